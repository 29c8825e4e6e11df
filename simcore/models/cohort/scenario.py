"""A scenario for the cohort model: a package of interventions, and the assumptions behind it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from simcore.base.errors import InputError
from simcore.base.reader import Reader
from simcore.measures.counts import OUTCOMES
from simcore.models.cohort.baselines import BASELINES, DEFAULT_BASELINE, Baseline
from simcore.models.cohort.doubt import Doubt
from simcore.models.cohort.interventions import Intervention
from simcore.models.cohort.parts import NEW, Part, read_part
from simcore.models.cohort.rates import Outlook
from simcore.models.interface import VALUE_ASSUMPTIONS, Scenario, ScenarioReader
from simcore.models.interface.action import Action
from simcore.places.catalogue import Area
from simcore.places.notes import place_note

MOST_PARTS = 40
TRENDS = ("mortality_trend_pct", "hospital_trend_pct")
ASSUMPTIONS = (
    *TRENDS,
    "confounding_pct",
    "speed_drop_mph",
    "stay_cost_gbp",
    "cost_uncertainty_pct",
    *VALUE_ASSUMPTIONS,
)


@dataclass(frozen=True, eq=False)
class OnBaseline(Scenario):
    """A scenario that starts from one of the cohort model's baselines."""

    baseline: Baseline

    @property
    def outcomes(self) -> tuple[str, ...]:
        return tuple(OUTCOMES)

    @property
    def area_note(self) -> str:
        return place_note(self.area, self.baseline.year)


@dataclass(frozen=True, eq=False)
class CohortScenario(OnBaseline):
    """A package of interventions."""

    parts: tuple[Part, ...]

    @property
    def outlook(self) -> Outlook:
        trends = (self.assumptions[name] for name in TRENDS)
        return Outlook(self.years, self.period.start - self.baseline.year, *trends)

    @property
    def items(self) -> list[Intervention]:
        return [part.intervention for part in self.parts]

    @property
    def is_transfer(self) -> NDArray[np.bool_]:
        """By [part]."""
        return np.array([item.is_transfer for item in self.items], bool)

    @property
    def doubt(self) -> Doubt:
        assumed = self.assumptions["confounding_pct"], self.assumptions["cost_uncertainty_pct"]
        return Doubt(self.draws, self.seed, *assumed)


def read_scenario(document: object) -> CohortScenario:
    """Raises a `ScenarioError` that lists everything wrong with the document."""
    top = ScenarioReader(document, "cohort")
    area, baseline, period, assumptions = read_setting(top)
    draws, readers = top.draws(), top.tables("interventions", MOST_PARTS)
    parts = [read_part(reader, area, baseline, period) for reader in readers]
    refuse_repeats([part.intervention if part else None for part in parts], readers)
    shared = top.checked(years=len(period), **draws), area, period, assumptions, baseline.price_year
    return CohortScenario(*shared, baseline, tuple(filter(None, parts)))


def read_setting(top: ScenarioReader) -> tuple[Area, Baseline, range, dict[str, float]]:
    """Where and when a package is, and its assumptions."""
    area, baseline = read_area_and_baseline(top)
    start_year = int(top.setting("start_year", baseline.year))
    if start_year < baseline.year:
        top.refuse("start_year", f"This baseline cannot start before {baseline.year}.")
    period = range(start_year, start_year + int(top.setting("years")))
    return area, baseline, period, _assumptions(top.table("assumptions"), baseline)


def read_area_and_baseline(top: ScenarioReader) -> tuple[Area, Baseline]:
    """The baseline has the area's own costs, if it has any."""
    area = top.area()
    chosen = top.fixed["baseline"] = (
        top.choice("baseline", BASELINES, "baseline") or DEFAULT_BASELINE
    )
    try:
        return area, BASELINES[chosen].in_area(area)
    except InputError as error:
        top.refuse("baseline", str(error))
        return area, BASELINES[DEFAULT_BASELINE].in_area(area)


def standard_assumptions(baseline: Baseline) -> dict[str, float]:
    """Each one's value when the user gives none. The cost of a stay is the baseline's."""
    return _assumptions(Reader({}), baseline)


def _assumptions(given: Reader, baseline: Baseline) -> dict[str, float]:
    if baseline.own_trend:
        given.forbid(
            TRENDS, "The 2016 baseline has its own trends. Clear this, or use the current one."
        )
    defaults = {"stay_cost_gbp": baseline.stay_cost}
    values = {name: given.setting(name, defaults.get(name)) for name in ASSUMPTIONS}
    given.finish()
    return values


def refuse_repeats(items: Sequence[Action | None], readers: list[Reader]) -> None:
    seen = set()
    for item, reader in zip(items, readers, strict=True):
        if item and not item.individual and item.id not in NEW:
            if item.id in seen:
                reader.refuse("id", "This policy is in the package already, and applies only once.")
            seen.add(item.id)
