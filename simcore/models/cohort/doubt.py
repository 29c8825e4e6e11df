"""How much larger or smaller an intervention's effect and its cost may be, draw by draw.

Draws are keyed by the evidence and never by a name, so options that rest on one study move
together, and renaming or adding a part changes no other's.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from simcore.base.axes import QUINTILES, Array
from simcore.base.inputs import constant, rows_of
from simcore.base.settings import settings
from simcore.measures.uncertainty import multipliers, ranks, tilts
from simcore.models.cohort.effects import IncomeEffect
from simcore.models.cohort.interventions import Intervention, interventions
from simcore.models.cohort.risk_factors import RiskFactor


@dataclass(frozen=True)
class Doubt:
    """Its defaults are those of a scenario that changes none."""

    draws: int = int(settings()["draws"].default)
    seed: int = int(settings()["seed"].default)
    confounding_pct: float = settings()["confounding_pct"].default
    cost_uncertainty_pct: float = settings()["cost_uncertainty_pct"].default

    def effects(self, items: Sequence[Intervention], exposed: Sequence[Array]) -> Array:
        """Multipliers by [draw, item, quintile], given each one's `exposed` share by fifth."""
        each = [self._effect(*one) for one in zip(items, _keys(items), exposed, strict=True)]
        return np.reshape(each, (-1, self.draws, len(QUINTILES))).swapaxes(0, 1)

    def costs(self, items: Sequence[Intervention]) -> Array:
        """Multipliers by [draw, item]."""
        return np.reshape(list(map(self.price, _keys(items))), (-1, self.draws)).T

    def price(self, of: str) -> Array:
        """Multipliers by [draw]."""
        return self._normal(f"cost of {of}", self.cost_uncertainty_pct / 100)

    def _effect(self, item: Intervention, key: str, exposed: Array) -> Array:
        is_income = isinstance(item.effect, IncomeEffect)
        key = "income" if is_income else key
        steps = item.doubts or {key: item.spread}
        size = np.prod([self._normal(f"effect of {step}", s) for step, s in steps.items()], axis=0)
        if item.own_spread is not None:  # the user's range is the whole of the doubt about size
            return size[:, None] * (self._tilts(key) if item.own_spread else np.ones(len(exposed)))
        rest = self._unconfounded() if is_income else self._risk(item.risk_factor, exposed)
        return size[:, None] * self._tilts(key) * rest

    def _unconfounded(self) -> Array:
        """From the share of confounding that is given up to Triple I's most, evenly."""
        given = self.confounding_pct / 100
        room = max(constant("most_confounding_pct") / 100 - given, 0)
        shares = np.append(given, given + room * ranks("confounding", self.draws, self.seed))
        left = np.log1p((constant("income_doubling_mortality") - 1) * (1 - shares))
        return left[1:, None] / left[0] if room else np.ones(1)

    def _risk(self, factor: RiskFactor, exposed: Array) -> Array:
        """A higher risk ratio puts more of a fifth's deaths among those who are treated."""
        drawn = np.exp(self._normal(f"risk of {factor.id}", _log_widths().get(factor.id, 0)) - 1)
        ratio = np.mean(factor.mortality)
        of_deaths = exposed * ratio / (exposed * ratio + 1 - exposed)
        return drawn[:, None] / (1 + of_deaths * (drawn[:, None] - 1))

    def _normal(self, name: str, spread: float) -> Array:
        return multipliers(name, spread, self.draws, self.seed)

    def _tilts(self, key: str) -> Array:
        return tilts(key, self.draws, self.seed)


def _keys(items: Sequence[Intervention]) -> Iterator[str]:
    """A listed intervention is one thing wherever it appears. Each of the user's own is another."""
    for at, item in enumerate(items):
        earlier = sum(one.id == item.id for one in items[:at])
        yield item.id if item.id in interventions() else f"{item.id} {earlier}"


@cache
def _log_widths() -> dict[str, float]:
    rows = rows_of("cohort/risk_ratio_intervals.csv")
    return {row["risk_factor"]: np.log(row["upper"] / row["lower"]) / 2 for row in rows}
