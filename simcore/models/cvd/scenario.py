"""A policy for an area: which treatment is offered, to whom, and at what cost."""

from dataclasses import dataclass

from simcore.base.axes import QUINTILES
from simcore.base.documents import Document
from simcore.base.header import closed, opened
from simcore.base.settings import settings
from simcore.base.text import span
from simcore.models.cvd.engine import RISK_YEARS
from simcore.models.cvd.equations import parameter
from simcore.models.cvd.treatments import QUITTING, Treatment
from simcore.models.lifecourse.changes import listed_quintiles
from simcore.models.lifecourse.demography import usual_start
from simcore.models.lifecourse.scenario import ASSUMPTIONS as SHARED_ASSUMPTIONS
from simcore.places.catalogue import Area
from simcore.places.own_area import read_scenarios_area, reference

TREATMENTS = {
    "statin": "Statins",
    "blood-pressure": "Blood-pressure treatment",
    "stop-smoking": "Help to stop smoking",
}
OWN_AMOUNTS = {
    "statin": ("statin_cost_gbp",),
    "blood-pressure": ("min_sbp", "sbp_fall", "pressure_cost_gbp"),
    "stop-smoking": ("quit_pct", "quit_cost_gbp"),
}
AMOUNTS = ("risk_threshold_pct", "uptake_pct", "one_off_cost_gbp")
AGE_LIMITS = ("min_age", "max_age")
ASSUMPTIONS = tuple(name for name in SHARED_ASSUMPTIONS if name != "cost_uncertainty_pct")
PRICE_YEAR = f"{parameter('price_year'):.0f}"


@dataclass(frozen=True, eq=False)
class Scenario:
    title: str
    area: Area
    offer: str  # one of the treatments
    amounts: dict[str, float]  # all that apply, whether given or standard
    ages: range
    quintiles: tuple[int, ...]
    assumptions: dict[str, float]
    draws: int
    seed: int
    document: Document  # what was given, checked and in its standard spelling

    price_year = PRICE_YEAR

    @property
    def period(self) -> range:
        """In which events are counted. Years of life and costs run for life."""
        return range(usual_start(self.area), usual_start(self.area) + RISK_YEARS)

    @property
    def span(self) -> str:
        return span(self.period.start, RISK_YEARS)

    @property
    def treatment(self) -> Treatment:
        amounts = self.amounts
        if self.offer == "statin":
            return Treatment(statin=True, yearly_cost=amounts["statin_cost_gbp"])
        if self.offer == "blood-pressure":
            return Treatment(sbp_fall=amounts["sbp_fall"], yearly_cost=amounts["pressure_cost_gbp"])
        return QUITTING

    @property
    def success(self) -> float:
        """The share of those treated whose risk factor changes."""
        return self.amounts.get("quit_pct", 100) / 100

    @property
    def one_off_cost(self) -> float:
        return self.amounts["one_off_cost_gbp"] + self.amounts.get("quit_cost_gbp", 0)


def read_scenario(document: object) -> Scenario:
    """Raises a `ScenarioError` that lists everything wrong with the document."""
    top, title = opened(document)
    area = read_scenarios_area(top)
    offer = top.choice("treatment", TREATMENTS, "treatment", required=True) or ""
    own = OWN_AMOUNTS.get(offer, ())
    for other, names in OWN_AMOUNTS.items():
        if offer and other != offer:
            top.forbid(names, f"This is only for {TREATMENTS[other].lower()}.")
    amounts = {name: top.setting(name) for name in (*AMOUNTS, *own)}
    youngest, oldest = (int(top.within(key, settings()[f"cvd_{key}"])) for key in AGE_LIMITS)
    if youngest > oldest:
        top.refuse("max_age", f"This cannot be below the youngest age, {youngest}.")
    quintiles = tuple(top.read("quintiles", listed_quintiles) or QUINTILES)
    assumed = top.table("assumptions")
    assumptions = {name: assumed.setting(name) for name in ASSUMPTIONS}
    assumed.finish()
    draws, seed = int(top.within("draws", settings()["cvd_draws"])), int(top.setting("seed"))
    fixed = {"title": title, "model": "cvd", "area": reference(area), "draws": draws, "seed": seed}
    ages = range(youngest, oldest + 1)
    return Scenario(
        title, area, offer, amounts, ages, quintiles, assumptions, draws, seed, closed(top, fixed)
    )
