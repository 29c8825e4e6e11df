"""A policy for an area: which treatment is offered, to whom, and at what cost."""

from dataclasses import dataclass, replace

from simcore.base.settings import Setting, settings
from simcore.measures.economics import PRICE_YEAR, repricing
from simcore.models.cvd.engine import RISK_YEARS
from simcore.models.cvd.treatments import QUITTING, Treatment
from simcore.models.interface import Scenario, ScenarioReader
from simcore.models.lifecourse.demography import usual_start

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
# Each is of first events, within the period.
OUTCOMES = {
    "first_cvd_events": "All first events",
    "nonfatal_chd": "Heart disease, survived",
    "nonfatal_cbvd": "Strokes, survived",
    "fatal_first_cvd_events": "First events that are fatal",
}


@dataclass(frozen=True, eq=False)
class HeartScenario(Scenario):
    """A treatment for life. The period is only that in which events and deaths are counted."""

    offer: str  # one of the treatments
    amounts: dict[str, float]  # all that apply, whether given or standard
    ages: range
    quintiles: tuple[int, ...]

    @property
    def outcomes(self) -> tuple[str, ...]:
        return tuple(OUTCOMES)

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


def amount_setting(name: str) -> Setting:
    """A standard cost is brought to today's prices, to the nearest pound."""
    usual = settings()[name]
    if not (name.endswith("_gbp") and usual.year):
        return usual
    source = f"{usual.source}: £{usual.default:g} in {usual.year}, brought to {PRICE_YEAR} prices"
    return replace(usual, default=round(usual.default * repricing(usual.year)), source=source)


def read_scenario(document: object) -> HeartScenario:
    """Raises a `ScenarioError` that lists everything wrong with the document."""
    top = ScenarioReader(document, "cvd")
    area = top.area()
    offer = top.choice("treatment", TREATMENTS, "treatment", required=True) or ""
    own = OWN_AMOUNTS.get(offer, ())
    for other, names in OWN_AMOUNTS.items():
        if offer and other != offer:
            top.forbid(names, f"This is only for {TREATMENTS[other].lower()}.")
    amounts = {name: top.within(name, amount_setting(name)) for name in (*AMOUNTS, *own)}
    ages, quintiles = top.ages(*(settings()[f"cvd_{key}"] for key in AGE_LIMITS)), top.quintiles()
    start, years = usual_start(area), int(top.setting("years", RISK_YEARS))
    assumptions = top.assumptions()
    clean = top.checked(**top.draws("cvd_draws"))
    shared = clean, area, range(start, start + years), assumptions, PRICE_YEAR
    return HeartScenario(*shared, offer, amounts, ages, quintiles)
