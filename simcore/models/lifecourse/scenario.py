"""A scenario for the life-course model: changes to risk factors, and its assumptions."""

from dataclasses import dataclass, replace
from typing import ClassVar

from simcore.base.axes import Array
from simcore.base.documents import Document
from simcore.base.header import closed, opened
from simcore.base.reader import Reader
from simcore.base.settings import Setting, settings
from simcore.base.text import span
from simcore.models.lifecourse import demography
from simcore.models.lifecourse.baseline import Premises
from simcore.models.lifecourse.care_costs import COST_SETS, DEFAULT_COSTS, price_year, prices
from simcore.models.lifecourse.changes import Change, read_change
from simcore.models.lifecourse.kernel.tables import OLDEST
from simcore.models.lifecourse.outcomes import reported
from simcore.places.catalogue import Area, find_place
from simcore.places.own_area import read_scenarios_area, reference

MOST_CHANGES = 10
MOST_PEOPLE_IN_ALL = 50_000_000  # over all draws: about two minutes on two cores
ASSUMPTIONS = ("discount_pct", "qaly_value_gbp", "inequality_aversion", "cost_uncertainty_pct")
SWITCHES = {
    "trends": "Recent trends go on",
    "risks_affect_survival": "Risk factors also shorten life after a diagnosis",
}


@dataclass(frozen=True, eq=False)
class Scenario:
    title: str
    premises: Premises
    period: range
    draws: int
    seed: int
    people: int
    assumptions: dict[str, float]  # all the numbers, whether given or standard
    care_costs: str
    changes: tuple[Change, ...]
    document: Document  # what was given, checked and in its standard spelling

    oldest: ClassVar[int] = OLDEST  # whose results are counted

    @property
    def outcomes(self) -> tuple[str, ...]:
        return reported()

    @property
    def prices(self) -> dict[str, Array]:
        """Pounds for one of each [outcome, quintile]. The first kind counts as savings."""
        return {"healthcare": prices(self.care_costs)[:, None]}

    @property
    def area(self) -> Area:
        return self.premises.area

    @property
    def price_year(self) -> str:
        return price_year(self.care_costs)

    @property
    def span(self) -> str:
        return span(self.period.start, len(self.period))


def read_scenario(document: object) -> Scenario:
    """Raises a `ScenarioError` that lists everything wrong with the document."""
    top, title = opened(document)
    area = read_area(top)
    period = read_period(top, area)
    draws, seed, people = read_size(top)

    given = top.table("assumptions")
    assumptions = {name: given.setting(name) for name in ASSUMPTIONS}
    if not area.follows_scotland("deaths"):
        given.forbid(["mortality_trend_pct"], "England has its own projection. Clear this.")
    premises = Premises(
        area,
        min(period.start, demography.usual_start(area)),
        given.within("mortality_trend_pct", settings()["lifecourse_mortality_trend_pct"]),
        trends=given.switch("trends"),
        risks_affect_survival=given.switch("risks_affect_survival"),
    )
    care_costs = given.choice("care_costs", COST_SETS, "set of costs") or DEFAULT_COSTS
    given.finish()

    changes = [read_change(one, period) for one in top.tables("changes", MOST_CHANGES)]
    fixed = {
        "title": title,
        "model": "lifecourse",
        "area": reference(area),
        "start_year": period.start,
    }
    clean = closed(top, fixed | {"years": len(period), "draws": draws, "seed": seed})
    parts = tuple(filter(None, changes))
    return Scenario(
        title, premises, period, draws, seed, people, assumptions, care_costs, parts, clean
    )


def read_area(top: Reader) -> Area:
    return read_scenarios_area(top, find_place)


def read_period(top: Reader, area: Area) -> range:
    start = int(top.within("start_year", start_setting(area)))
    usual, most = settings()["lifecourse_years"], demography.LAST_YEAR + 1 - start
    label = f"{usual.label}, which end by {demography.LAST_YEAR},"
    years = replace(usual, label=label, default=min(usual.default, most), maximum=most)
    return range(start, start + int(top.within("years", years)))


def read_size(top: Reader) -> tuple[int, int, int]:
    """The draws, the seed, and the people in each draw."""
    draws = int(top.within("draws", settings()["lifecourse_draws"]))
    seed, people = int(top.setting("seed")), int(top.setting("people"))
    if draws * people > MOST_PEOPLE_IN_ALL:
        top.refuse("people", f"People times draws can be at most {MOST_PEOPLE_IN_ALL:,}.")
    return draws, seed, people


def start_setting(area: Area) -> Setting:
    return replace(
        settings()["start_year"],
        default=demography.usual_start(area),
        minimum=demography.earliest_start(area),
        maximum=demography.LAST_YEAR,
    )
