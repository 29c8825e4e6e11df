"""A policy's tallies as health and inequality."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from simcore.base.axes import Array, divide
from simcore.base.standardise import PER
from simcore.measures.counts import QuintileResult
from simcore.measures.scorecard import Effects
from simcore.measures.summary import health_figures
from simcore.models.cvd import equations as e
from simcore.models.cvd.charts import expectancy_gap
from simcore.models.cvd.policy import (
    COUNTED,
    EARLY_DEATHS,
    EARLY_YEARS,
    EXPECTANCY,
    PEOPLE,
    STANDARDISED,
    results_in,
)

EVENTS_COUNTED = np.array([(1, 1, 1, 0), (1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0)])


@dataclass(frozen=True, eq=False)
class Figures:
    """Each is by [tally, rule, outcome or quintile], or has an axis of one for all outcomes."""

    tallies: Array
    population: Array  # [quintile]

    @cached_property
    def health(self) -> dict[str, Array]:
        before, prevented = np.broadcast_arrays(
            *(
                np.einsum("trwqe,oe->wtroq", results_in(some)[..., e.WITHIN, :], EVENTS_COUNTED)
                for some in (self.tallies[:, :1], -self.tallies[:, 1:])
            )
        )
        rates = PER * before[STANDARDISED], PER * prevented[STANDARDISED]
        result = QuintileResult(self.population, before[COUNTED], prevented[COUNTED], *rates)
        return health_figures(result)

    @cached_property
    def by_quintile(self) -> dict[str, Array]:
        counted = self.tallies[:, 1:, COUNTED]
        gained = results_in(counted)
        expectancy = self.tallies[:, :, STANDARDISED, :, EXPECTANCY]
        return {
            "treated": counted[..., PEOPLE],
            "prevented": -gained[..., e.WITHIN, :] @ EVENTS_COUNTED[0],
            "qalys": gained[..., e.PLAIN, e.QALYS],
            "life_expectancy": np.broadcast_to(expectancy[:, :1], expectancy[:, 1:].shape),
            "life_expectancy_gained": expectancy[:, 1:],
        }

    @cached_property
    def for_life(self) -> dict[str, Array]:
        each, gained = self.by_quintile, results_in(self.tallies[:, 1:, COUNTED].sum(axis=-2))
        gaps = {"baseline": each["life_expectancy"], "change": each["life_expectancy_gained"]}
        figures = {
            "lifetime_cvd_events_prevented": -gained[..., e.EVER, :] @ EVENTS_COUNTED[0],
            **{
                f"life_expectancy_sii_{name}": expectancy_gap(years, self.population)
                for name, years in gaps.items()
            },
        }
        return {name: values[..., None] for name, values in figures.items()}

    @cached_property
    def effects(self) -> Effects:
        """With deprivation in the risk. `tallies` may be one alone."""
        level, change, _ = np.moveaxis(self.tallies, (-4, -3), (0, 1))
        before, after = (
            PER * divide(one[..., EARLY_DEATHS].sum(axis=-1), one[..., EARLY_YEARS], otherwise=0)
            for one in (level[STANDARDISED], (level + change)[STANDARDISED])
        )
        gained = results_in(change[COUNTED].sum(axis=-2))
        return Effects(
            deaths=-change[COUNTED, ..., EARLY_DEATHS].swapaxes(-1, -2),
            rate_before=before,
            rate_after=after,
            stays=-gained[..., e.WITHIN, : len(e.SURVIVED)].sum(axis=-1),
        )
