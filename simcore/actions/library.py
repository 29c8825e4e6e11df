"""Recent policies and services, each a row of `data/actions/library.csv`."""

import math
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, ClassVar, Self, cast

import numpy as np

from simcore.base.inputs import rows_of
from simcore.base.settings import settings
from simcore.measures.economics import PRICE_YEAR, repricing
from simcore.models.interface.action import Action
from simcore.models.lifecourse.changes import changeable
from simcore.places.calibration import YEAR
from simcore.places.catalogue import Area, find_area
from simcore.places.population import in_councils, members, urban_share

# The cohort model's names for the same risk factors.
FACTORS = {"bmi": "obesity", "alcohol": "harmful_drinking", "active_days": "inactivity"}
GOVERNMENT_ONLY = (
    "Its cost is government's alone. That to business is not known, and may be far more."
)
OWN_INTERVALS = ("published", "derived")


@dataclass(frozen=True)
class Effect:
    """A change to one exposure, and how it runs its course."""

    exposure: str
    change: str  # shift, scale, quit_pct or start
    value: float
    course: str
    years: float
    sex: str = ""
    min_age: float = 0
    source: str = ""

    @property
    def size(self) -> float:
        """Its distance from no effect."""
        return abs(self.value - (self.change == "scale"))


@dataclass(frozen=True, kw_only=True)
class Programme(Action):
    """One that the life-course model runs. `docs/actions.md` explains each column of its row.

    Its cost is in today's prices, for each "person", "person year" on treatment, "uk year" of a
    policy, or "year" of a tax in all Scotland. A user's is for a "local year" or an "area year".
    """

    model: ClassVar[str] = "lifecourse"
    evidence_set: ClassVar[str] = "recent"

    effects: tuple[Effect, ...]  # the first decides who is eligible
    interval: str
    price_year: str = ""  # of the source's cost
    read: str = "published"
    gradient: str = ""
    with_conditions: tuple[str, ...] = ()
    without_conditions: tuple[str, ...] = ()
    lower: float = math.nan
    upper: float = math.nan
    above: float = -math.inf
    min_age: float = 0
    max_age: float = math.inf
    build_years: float = 0
    longest_years: float = math.inf
    first_year_stop_pct: float = math.nan
    stop_pct: float = 0
    own_spread: float | None = None  # the user's
    reaches: str = ""  # "towns", if only those
    coverage: float = 1  # the share of a place's people to whom it would be new
    in_force: str = ""  # why it is not offered in a place, if it is not

    @property
    def effect(self) -> Effect:
        return self.effects[0]

    @property
    def factor(self) -> str:
        return FACTORS.get(self.effect.exposure, self.effect.exposure)

    @property
    def moves_pressure(self) -> bool:
        """Whether blood pressure follows weight by the usual amount, for want of its own figure."""
        exposures = [effect.exposure for effect in self.effects]
        return "bmi" in exposures and "sbp" not in exposures

    @property
    def caution(self) -> str:
        return " ".join(filter(None, [self.local_note, self.caveat, self.cost_note]))

    @property
    def cost_note(self) -> str:
        return GOVERNMENT_ONLY * (self.cost_per == "uk year" and not math.isnan(self.cost_gbp))

    @property
    def is_sure(self) -> bool:
        return self.interval in OWN_INTERVALS and self.read == "published"

    @property
    def spread(self) -> float:
        """Half the 95% interval of its effect, as a share of that effect.

        A large sample with no randomising is narrow, and not sure.
        """
        if self.own_spread is not None:
            return self.own_spread
        if self.effect.change == "start":  # the model draws a treatment's own relative risks
            return 0
        assumed = settings()["uncertainty_pct"].default / 100
        own = abs(self.upper - self.lower) / 2 / self.effect.size
        if math.isnan(own):
            return assumed
        return own if self.design == "trial" else max(own, assumed)

    @property
    def spread_origin(self) -> tuple[str, str]:
        if self.own_spread is not None:
            return super().spread_origin
        if self.spread == settings()["uncertainty_pct"].default / 100:
            why = "gives no interval" if math.isnan(self.lower) else "was not randomised"
            return "assumed", f"Our standard width, as its study {why}"
        return "published" if self.interval == "published" else "estimated", self.effect_source

    def at_cost(self, pounds: float) -> Self:
        """The user's: for each person as before, or for a year of a policy in their own area."""
        per = "area year" if self.is_transfer else "local year"
        return replace(self, cost_gbp=pounds, cost_per=self.cost_per if self.individual else per)

    def in_place(self, area: Area) -> Self:
        item = cast(Self, programmes()[self.id])  # without any other area's changes
        have_it: set[str] = set()  # councils
        for place, changes in _by_place().get(self.id, []):
            if place.nation == area.nation and set(area.councils) <= set(place.councils):
                item = replace(item, **changes)
            elif place.nation == area.nation and "in_force" in changes:
                have_it |= set(place.councils)
        if not (have_it or item.reaches):
            return item
        people = in_councils(area, YEAR).sum(axis=(1, 2))
        new = ~np.isin(area.councils, list(have_it))[:, None]
        within = urban_share(area.nation, YEAR)[members(area)[0]] if item.reaches else 1
        return replace(item, coverage=float((people * new * within).sum() / people.sum()))


@cache
def programmes() -> dict[str, Programme]:
    """Every one, by id, wherever it is offered."""
    rows = [_filled(row) for row in rows_of("actions/library.csv")]
    clashes = {(row["id"], other) for row in rows for other in row.pop("excludes", "").split()}
    clashes |= {(other, one) for one, other in clashes}
    return {
        row["id"]: _programme(row, frozenset(b for a, b in clashes if a == row["id"]))
        for row in rows
    }


def _programme(row: dict[str, Any], excludes: frozenset[str]) -> Programme:
    given = {name: row.pop(name, 0) for name in ("exposure", "change", "value", "course", "years")}
    if given["exposure"] not in changeable():
        raise ValueError(f"{row['id']} changes {given['exposure']}, which the model cannot.")
    further = (_filled(one) for one in rows_of("actions/further_effects.csv"))
    effects = [Effect(**given | one) for one in further if one.pop("id") == row["id"]]
    for name in ("with_conditions", "without_conditions"):
        row[name] = tuple(row.get(name, "").split())
    cost = row.pop("cost_gbp", math.nan) * repricing(row.get("price_year", PRICE_YEAR))
    return Programme(**row, effects=(Effect(**given), *effects), excludes=excludes, cost_gbp=cost)


@cache
def _by_place() -> dict[str, list[tuple[Area, dict[str, Any]]]]:
    found: dict[str, list[tuple[Area, dict[str, Any]]]] = {}
    for row in map(_filled, rows_of("actions/by_place.csv")):
        item, place = programmes()[row.pop("id")], find_area(row.pop("place"))
        row["local_note" if row.pop("offered") == "yes" else "in_force"] = row.pop("note", "")
        if "value" in row:
            row["effects"] = replace(item.effect, value=row.pop("value")), *item.effects[1:]
        found.setdefault(item.id, []).append((place, row))
    return found


def _filled(row: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in row.items() if value != ""}
