"""The interventions, each one a row of `data/cohort/interventions.csv`."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, ClassVar, Self

from simcore.base.errors import one_of
from simcore.base.inputs import rows_of, sources
from simcore.base.settings import settings
from simcore.models.cohort.effects import Effect, published_effects
from simcore.models.cohort.risk_factors import EVERYONE, RiskFactor, risk_factors
from simcore.models.interface.action import Action
from simcore.places.catalogue import Area
from simcore.places.nations import Nation

INTERVALS = "cohort/effect_intervals.csv"


@dataclass(frozen=True, kw_only=True)
class Intervention(Action):
    """One of Triple I's, or the user's own.

    Its cost is for each "person" treated, "km" of road, "year" in all Scotland, or "area year". A
    listed one's is in 2015/16 prices until a baseline has `priced` it.
    """

    model: ClassVar[str] = "cohort"
    evidence_set: ClassVar[str] = "triple-i"

    risk_factor: RiskFactor
    effect: Effect
    oldest_age: float = math.inf
    own_spread: float | None = None  # the user's, in place of the standard one

    @property
    def factor(self) -> str:
        return self.risk_factor.id

    @property
    def is_sure(self) -> bool:
        return bool(self.doubts)

    def in_place(self, area: Area) -> Self:
        wording = _wording(area.nation).get(self.id)
        return replace(self, **wording) if wording else self

    @property
    def on_roads(self) -> bool:
        return self.cost_per == "km"

    @property
    def doubts(self) -> dict[str, float]:
        """By study, half the 95% interval of each step in the effect, as a share of that step.

        It is empty where the width is assumed, or is the user's.
        """
        return {} if self.own_spread is not None else _intervals().get(self.id, {})

    @property
    def spread(self) -> float:
        if self.own_spread is not None:
            return self.own_spread
        return math.hypot(*self.doubts.values()) or settings()["uncertainty_pct"].default / 100

    @property
    def spread_origin(self) -> tuple[str, str]:
        if self.own_spread is not None:
            return super().spread_origin
        if self.doubts:
            return sources()[INTERVALS].basis, "; ".join(self.doubts)
        return settings()["uncertainty_pct"].basis, settings()["uncertainty_pct"].source


@cache
def _wording(nation: Nation) -> dict[Hashable, dict[str, Any]]:
    rows = nation.table("wording").to_dict("records") if nation.has("wording") else []
    return {row.pop("intervention"): {str(k): v for k, v in row.items()} for row in rows}


@cache
def _intervals() -> dict[str, dict[str, float]]:
    found: dict[str, dict[str, float]] = {}
    for row in rows_of(INTERVALS):
        half, size = (row["upper"] - row["lower"]) / 2, abs(row["estimate"] - row["no_effect"])
        found.setdefault(row["intervention"], {})[row["source"]] = half / size
    return found


@cache
def interventions() -> dict[str, Intervention]:
    """Every listed one, by id, at its published cost in 2015/16 prices."""
    found = {}
    for row in rows_of("cohort/interventions.csv"):
        name, factor = row.pop("intervention"), row.pop("risk_factor") or EVERYONE.id
        found[name] = Intervention(
            id=name,
            risk_factor=risk_factors()[factor],
            effect=published_effects()[name],
            oldest_age=row.pop("oldest_age") or math.inf,
            **row,
        )
    return found


def find_intervention(name: object) -> Intervention:
    """The intervention with this id or name."""
    by_name = {item.name.lower(): item for item in interventions().values()}
    return (
        by_name.get(str(name).strip().lower())
        or interventions()[one_of(name, interventions(), "intervention")]
    )
