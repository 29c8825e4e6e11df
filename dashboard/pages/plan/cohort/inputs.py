"""A scenario's settings as a table, so that a result can be checked and repeated."""

from collections.abc import Iterator

from dashboard.ui import background, formats
from dashboard.ui.content import Table
from simcore.base.documents import Document
from simcore.base.settings import settings
from simcore.base.text import span
from simcore.models.cohort.interventions import USERS_OWN
from simcore.models.cohort.parts import Part
from simcore.models.cohort.scenario import TRENDS, Scenario
from simcore.places.local_figures import STAY

Line = tuple[str, str, str, str]

YOURS = ("your choice", USERS_OWN)
LABELS = {
    "treated": "People treated a year",
    "targeting": "Who gets it",
    "quintile_shares": "Share of places, from most to least deprived (%)",
    "sex": "Sex",
    "risk_factor": "Risk factor",
}
SHOWN_APART = ("id", "name", "start_year", "delivery_years", "cost_gbp", "uncertainty_pct")


def inputs_table(scenario: Scenario) -> Table:
    given = scenario.document.get("interventions", [])
    lines = [
        line for pair in zip(scenario.parts, given, strict=True) for line in _part(scenario, *pair)
    ]
    return background.text_table(
        ["Setting", "Value", "Basis", "Source"], [*lines, *_shared(scenario)]
    )


def _part(scenario: Scenario, part: Part, given: Document) -> Iterator[Line]:
    item = part.intervention
    delivery = span(scenario.start_year + part.years.start, len(part.years))
    yield f"{part.name}: delivered", delivery, *YOURS
    for key, value in given.items():
        if key not in SHOWN_APART:
            label = LABELS.get(key) or settings()[key].label
            text = part.reach.targeting.label if key == "targeting" else text_of(value)
            yield f"{part.name}: {label.lower()}", text, *YOURS
    origin = YOURS if "cost_gbp" in given else background.cost_origin(item, scenario.baseline)
    yield f"{part.name}: cost", background.unit_cost(item), *origin
    yield f"{part.name}: uncertainty in the effect", f"± {item.spread:.0%}", *item.spread_origin


def _shared(scenario: Scenario) -> Iterator[Line]:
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


def text_of(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(map(text_of, value))
    return formats.exact(value) if isinstance(value, int | float) else str(value).replace("_", " ")
