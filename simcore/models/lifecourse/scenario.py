"""A scenario for the life-course model: changes to risk factors, and its assumptions."""

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from simcore.base.axes import Array
from simcore.base.documents import Document
from simcore.base.settings import Setting, settings
from simcore.models.interface import VALUE_ASSUMPTIONS, Scenario, ScenarioReader
from simcore.models.lifecourse import demography
from simcore.models.lifecourse.baseline import Premises
from simcore.models.lifecourse.care_costs import COST_SETS, DEFAULT_COSTS, price_year, prices
from simcore.models.lifecourse.change_reader import read_change
from simcore.models.lifecourse.changes import Change, changeable
from simcore.models.lifecourse.kernel.tables import OLDEST
from simcore.models.lifecourse.notes import limits_note
from simcore.models.lifecourse.outcomes import reported
from simcore.places.catalogue import ENGLAND, Area, find_place

MOST_CHANGES = 10
MOST_PEOPLE_IN_ALL = 50_000_000  # over all draws: about five minutes on two cores
ASSUMPTIONS = (*VALUE_ASSUMPTIONS, "cost_uncertainty_pct")
SWITCHES = {
    "trends": "Recent trends go on",
    "risks_affect_survival": "Risk factors also shorten life after a diagnosis",
}


@dataclass(frozen=True, eq=False)
class LifecourseScenario(Scenario):
    """Changes to risk factors."""

    premises: Premises
    people: int  # in each draw
    care_costs: str
    changes: tuple[Change, ...]

    oldest: ClassVar[int] = OLDEST  # whose results are counted

    @property
    def exposures(self) -> list[str]:
        """Those that the user named."""
        changes = self.document.get("changes", [])
        return [one["exposure"] for change in changes for one in (change, *change.get("also", []))]

    @property
    def evidence(self) -> str:
        """What keys the draws of its gradient and its cost."""
        return "a change"

    @property
    def outcomes(self) -> tuple[str, ...]:
        return reported()

    @property
    def prices(self) -> dict[str, Array]:
        """Pounds for one of each [outcome, quintile]. The first kind counts as savings."""
        return {"healthcare": prices(self.care_costs)[:, None]}

    @property
    def standing_cost(self) -> Array:
        """Pounds by [year] that do not depend on whom it reaches. NaN if any cost is not known."""
        cost = [sum(c.cost_gbp for c in self.changes if year in c.years) for year in self.period]
        return np.array(cost) * (1.0 if {c.has_cost for c in self.changes} == {True} else np.nan)

    @property
    def size(self) -> int:
        return self.draws * self.people

    @property
    def evidence_cautions(self) -> list[str]:
        """What to know about the figures that it rests on."""
        moves = {"bmi"} if any(one.pressure for one in self.changes) else set()
        return [
            *(one.caution for key, one in changeable().items() if key in {*self.exposures} - moves),
            limits_note(self.area),
        ]


def read_scenario(document: object) -> LifecourseScenario:
    """Raises a `ScenarioError` that lists everything wrong with the document."""
    top = ScenarioReader(document, "lifecourse")
    area, period = read_area_and_period(top)
    draws, people = read_size(top)

    given = top.table("assumptions")
    assumptions = {name: given.setting(name) for name in ASSUMPTIONS}
    if area == ENGLAND:
        given.forbid(
            ["mortality_trend_pct"], "England as published has its own projection. Clear this."
        )
    premises = Premises(
        area,
        min(period.start, demography.usual_start(area)),
        given.within("mortality_trend_pct", settings()["lifecourse_mortality_trend_pct"]),
        trends=given.switch("trends"),
        risks_affect_survival=given.switch("risks_affect_survival"),
    )
    care_costs = given.choice("care_costs", COST_SETS, "set of costs") or DEFAULT_COSTS
    given.finish()

    read = (read_change(one, period) for one in top.tables("changes", MOST_CHANGES))
    changes = [replace(one, evidence=f"change {at}") for at, one in enumerate(read) if one]
    shared = top.checked(**draws), area, period, assumptions, price_year(care_costs)
    return LifecourseScenario(*shared, premises, people, care_costs, tuple(changes))


def read_area_and_period(top: ScenarioReader) -> tuple[Area, range]:
    """Any area, or England as published, and its calendar years, ending by `LAST_YEAR`."""
    area = top.area(find_place)
    start = int(top.within("start_year", start_setting(area)))
    usual, most = settings()["lifecourse_years"], demography.LAST_YEAR + 1 - start
    label = f"{usual.label}, which end by {demography.LAST_YEAR},"
    years = replace(usual, label=label, default=min(usual.default, most), maximum=most)
    top.fixed |= {"start_year": start, "years": int(top.within("years", years))}
    return area, range(start, start + top.fixed["years"])


def read_size(top: ScenarioReader) -> tuple[Document, int]:
    """The draws and the seed, and the people in each draw."""
    draws, people = top.draws("lifecourse_draws"), int(top.setting("people"))
    if draws["draws"] * people > MOST_PEOPLE_IN_ALL:
        top.refuse("people", f"People times draws can be at most {MOST_PEOPLE_IN_ALL:,}.")
    return draws, people


def start_setting(area: Area) -> Setting:
    """The years in which a scenario for this area may start, with its usual one as the default."""
    return replace(
        settings()["start_year"],
        default=demography.usual_start(area),
        minimum=demography.earliest_start(area),
        maximum=demography.LAST_YEAR,
    )
