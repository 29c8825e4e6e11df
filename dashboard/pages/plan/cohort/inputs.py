"""A scenario's settings as a table, so that a result can be checked and repeated."""

from collections.abc import Iterator, Mapping

from dashboard.ui import background, formats
from dashboard.ui import evidence as sourced
from dashboard.ui.cards.assumptions import YOURS, Line, given_lines
from dashboard.ui.content import Table
from simcore.actions.plan.scenario import Order, Plan
from simcore.base.documents import Document
from simcore.base.settings import settings
from simcore.base.text import span
from simcore.models.cohort.parts import Part
from simcore.models.cohort.scenario import TRENDS, CohortScenario, OnBaseline
from simcore.places.local_figures import STAY

LABELS = {
    "treated": "People treated a year",
    "targeting": "Who gets it",
    "quintile_shares": "Share of places, from most to least deprived (%)",
    "sex": "Sex",
    "risk_factor": "Risk factor",
}
SHOWN_APART = ("id", "name", "start_year", "delivery_years", "cost_gbp", "uncertainty_pct")


def evidence() -> Mapping[str, tuple[str, Table]]:
    """For a workbook's appendix."""
    return {"Interventions": ("Interventions and their evidence", sourced.catalogue())}


def lines(scenario: CohortScenario | Plan) -> Iterator[Line]:
    """Each part's settings, and then those that they share."""
    for pair in zip(scenario.parts, scenario.document.get("interventions", []), strict=True):
        yield from _part(scenario, *pair)
    yield from _shared(scenario)


def _part(scenario: OnBaseline, part: Part | Order, given: Document) -> Iterator[Line]:
    item = part.intervention
    delivery = span(scenario.period.start + part.years.start, len(part.years))
    yield f"{part.name}: delivered", delivery, *YOURS
    targeting = {"targeting": part.reach.targeting.label} if "targeting" in given else {}
    yield from given_lines(part.name, given | targeting, LABELS, SHOWN_APART)
    origin = YOURS if "cost_gbp" in given else sourced.cost_origin(item, scenario.baseline)
    yield f"{part.name}: cost", sourced.unit_cost(item), *origin
    yield f"{part.name}: uncertainty in the effect", f"± {item.spread:.0%}", *item.spread_origin


def _shared(scenario: OnBaseline) -> Iterator[Line]:
    baseline, given = scenario.baseline, scenario.document.get("assumptions", {})
    yield "Baseline", baseline.label, baseline.basis, baseline.source
    for name, value in scenario.assumptions.items():
        setting = settings()[name]
        if not (name in TRENDS and baseline.own_trend):
            origin = YOURS if name in given else (setting.basis, setting.source)
            if name == "stay_cost_gbp" and name not in given and baseline.is_local(STAY):
                origin = background.LOCAL
            yield setting.label, formats.exact(round(value, 2)), *origin
    yield "Draws and seed", f"{scenario.draws:,} draws, seed {scenario.seed}", *YOURS
