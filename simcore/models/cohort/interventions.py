"""The interventions, each one a row of `data/cohort/interventions.csv`."""

import math
from dataclasses import dataclass
from functools import cache

from simcore.base.errors import one_of
from simcore.base.inputs import rows_of, sources
from simcore.base.settings import settings
from simcore.models.cohort.effects import Effect, published_effects
from simcore.models.cohort.risk_factors import EVERYONE, RiskFactor, risk_factors

INTERVALS = "cohort/effect_intervals.csv"
USERS_OWN = "Entered by the user"
ACTIONS = {
    "undo": "Undo the causes",
    "prevent": "Prevent harm",
    "mitigate": "Mitigate harm",
}
LEVELS = {"local": "Local", "national": "National"}


@dataclass(frozen=True)
class Intervention:
    """A service or a policy: whom it can reach, its effect, and its cost in pounds.

    A listed one's cost is in 2015/16 prices until a baseline has `priced` it.
    """

    id: str
    name: str
    short_name: str
    action: str
    level: str
    risk_factor: RiskFactor
    effect: Effect
    eligible_share: float
    cost_gbp: float
    cost_per: str  # "person" treated, "km" of road, "year" for all Scotland, or "area year"
    oldest_age: float = math.inf
    own_spread: float | None = None  # the user's, in place of the standard one
    eligible_people: str = ""  # completes "those who ..."
    eligible_source: str = ""
    cost_source: str = ""
    effect_source: str = ""
    description: str = ""
    caveat: str = ""

    @property
    def individual(self) -> bool:
        """Delivered to people one by one, so that reach and targeting apply."""
        return self.cost_per == "person"

    @property
    def is_transfer(self) -> bool:
        """Whether its cost is a tax or a benefit, and not resources used."""
        return self.cost_per in ("year", "area year")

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
        """The same for the whole effect."""
        if self.own_spread is not None:
            return self.own_spread
        return math.hypot(*self.doubts.values()) or settings()["uncertainty_pct"].default / 100

    @property
    def spread_origin(self) -> tuple[str, str]:
        """Its basis and its source."""
        if self.own_spread is not None:
            return "assumed", USERS_OWN
        if self.doubts:
            return sources()[INTERVALS].basis, "; ".join(self.doubts)
        return settings()["uncertainty_pct"].basis, settings()["uncertainty_pct"].source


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
