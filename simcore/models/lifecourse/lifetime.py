"""Following everyone on from the end of the period to the end of life.

Nobody joins and nothing more is delivered. Rates follow their trends to the last year that is
projected, and then stay as they are.
"""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from simcore.base.axes import QUINTILES, Array, divide
from simcore.models.lifecourse import alcohol
from simcore.models.lifecourse.demography import Place
from simcore.models.lifecourse.grids import each_age
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.outcomes import Population, outcomes

AFTER = len(k.AGES) - 1  # years, until the youngest reach the oldest age


@dataclass(frozen=True, eq=False)
class Lifetime:
    place: Place
    period: range
    prices: Array  # pounds for one of each [outcome, quintile or 1]
    related: Collection[str]  # the conditions whose care counts in added years too

    @property
    def years(self) -> int:
        """From the baseline's first."""
        return self.period.stop - self.place.base_year + AFTER

    def tables(self, tables: k.Tables) -> k.Tables:
        """For all those years. After the period, each cohort stands for the real one of its age."""
        rates, people, within = tables.rates, tables.people, self.years - AFTER
        real = each_age(np.moveaxis(self._people[-1], 0, -1)).swapaxes(-1, -2)
        last = rates.weights[within - 1] * real
        later = [np.roll(last, year, axis=-1) for year in range(1, AFTER + 1)]
        rates = rates._replace(
            by_year=_held(rates.by_year, self.years, 0),
            mortality=_held(rates.mortality, self.years, 0),
            weights=np.concatenate([rates.weights[:within], later], dtype=np.float32),
        )
        trends = _held(people.trends, k.LEAD_IN + self.years, 1)
        return tables._replace(rates=rates, people=people._replace(trends=trends))

    def gains(self, tally: k.Floats) -> Array:
        """By [stream, year from the period's first, quintile], as an `Account` has them."""
        tally, count = tally[:, -len(self.period) - AFTER :], len(self.period)
        totals = np.moveaxis(tally @ self._worth[:, None, : tally.shape[-1]], -1, 0).astype(float)
        (lived, _, _, unrelated), (years, qalys, spent, _) = (
            totals[:, 0],
            totals[:, -1] - totals[:, 0],
        )
        dying = np.diff(tally[..., outcomes().index(f"deaths_{alcohol.CAUSE}")][[0, -1]], axis=0)[0]
        price = self.prices[outcomes().index("alcohol_admissions"), :, None, None]
        spent += dying * alcohol.admissions_per_death()[:, None] * price
        ordinary = years * divide(unrelated, lived, otherwise=0)

        # How many real people each simulated one stands for.
        real, found = self._people[-1], lived[count - 1]
        later = divide(real.sum(axis=-1), (real * found).sum(axis=-1), otherwise=0)[..., None]
        scale = np.concatenate(
            [self._people / lived[:count], np.broadcast_to(later, (AFTER, *real.shape))]
        )
        return np.einsum("xyqsb,yqsb->xyq", [years, qalys, ordinary - spent, ordinary], scale)

    @cached_property
    def _worth(self) -> k.Floats:
        """By [quintile, outcome, (years, QALYs, all care, unrelated care)]."""
        related = [f"{kind}_{one}" for one in self.related for kind in k.PER_CONDITION]
        unrelated = self.prices * ~np.isin(outcomes(), related)[:, None]
        years, qalys = np.eye(len(outcomes()))[[k.YEARS, k.QALYS], :, None] * np.ones(
            len(QUINTILES)
        )
        return np.array(
            np.broadcast_arrays(years, qalys, self.prices, unrelated), np.float32
        ).T.copy()

    @cached_property
    def _people(self) -> Array:
        """By [year of the period, quintile, sex, band]."""
        return Population.of(self.place, self.period, k.OLDEST).people


def _held(by_year: k.Floats, years: int, axis: int) -> k.Floats:
    """Cut or carried on to this many years."""
    return by_year.take(range(years), axis, mode="clip")
