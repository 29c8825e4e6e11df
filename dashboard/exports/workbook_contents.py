"""What goes into the workbook of results."""

from collections.abc import Iterable, Mapping
from importlib.metadata import version

from pandas.api.types import is_numeric_dtype

from dashboard.address.choices import Choices
from dashboard.address.fields import fields
from dashboard.exports.workbook import Sheet, workbook_bytes
from dashboard.pages.menu import PAGES
from dashboard.pages.plan.lifecourse import inputs
from dashboard.pages.results.page import results_of, scenario_context
from dashboard.ui import background, formats, words
from dashboard.ui.content import Card, Column, Table
from dashboard.ui.figures.theme import SCREENS
from simcore.plans.registry import Report, Scenario

RESULT_PAGES = ("compare", "intervention", "costs", "map")
SAME_FOR_EVERY_OUTCOME = (
    "value",
    "money",
    "cost-plane",
    "benefit-sensitivity",
    "assumptions",
    "conditions",
    "outcomes",
    "life-expectancy",
    "intake",
    "costs",
    "low-sodium",
    "basis",
)
PRESENTATION = ("unit", "scale")  # choices that change no figure


def described(choices: Choices, names: Iterable[str]) -> dict[str, str]:
    """The named choices in words."""
    named = {name: choices.describe(name) or "none" for name in names}
    if "years" in named:
        named["years"] = choices.question.span
    return {fields()[name].label: text for name, text in named.items() if name not in PRESENTATION}


def standard_workbook(choices: Choices) -> bytes:
    """Every table on every page of standard results, for these choices."""
    pages = {slug: PAGES[slug] for slug in RESULT_PAGES}
    used = {name for page in pages.values() for name in page.fields(choices)}
    cards = {
        f"{slug} {card.id}": card
        for slug, page in pages.items()
        for card in page.view(choices, SCREENS["laptop"]).cards.values()
    }
    return results_workbook(
        f"healthgap results for {words.place_and_period(choices.question)}",
        described(choices, [name for name in fields() if name in used]),
        cards,
    )


def future_workbook(choices: Choices) -> bytes:
    page = PAGES["future"]
    return results_workbook(
        f"healthgap projection for {choices.place.label}",
        described(choices, page.fields(choices)),
        page.view(choices, SCREENS["laptop"]).cards,
        "lifecourse",
    )


def scenario_workbook(scenario: Scenario, report: Report) -> bytes:
    """Every table of a scenario's results, for each outcome, and then its rows in full."""
    results, cards = results_of(scenario, report), {}
    for outcome, prefix in results.sheets.items():
        for card in results.cards(outcome, SCREENS["laptop"]):
            cards[card.id if card.id in SAME_FOR_EVERY_OUTCOME else f"{prefix} {card.id}"] = card
    columns = [
        Column(name, name, formats.effect if is_numeric_dtype(values) else None)
        for name, values in report.rows.items()
        if isinstance(name, str)
    ]
    source = cards["assumptions"].source
    rows = Card(
        "rows",
        "Every figure",
        "The rows of “healthgap run”.",
        Table(report.rows, columns),
        [],
        source,
    )
    return results_workbook(
        f"healthgap results for {scenario.title}",
        scenario_context(scenario),
        {**cards, "every figure": rows},
        scenario.document["model"],
    )


def results_workbook(
    title: str, choices: Mapping[str, str], cards: Mapping[str, Card], model: str = "cohort"
) -> bytes:
    cover = Sheet(
        "Choices",
        title,
        [
            f"Made by healthgap {version('healthgap')}, an independent tool and not an NHS "
            "product.",
            "Results are modelled estimates. Cells hold them unrounded: quote two figures at most.",
            "Health gains are positive. A narrowing of inequality is negative. A negative cost "
            "is revenue.",
            "“Not known” means that there is no evidence, which is not the same as no effect.",
        ],
        Table.of(
            (Column("choice", "Choice"), list(choices)),
            (Column("value", "What was chosen"), list(choices.values())),
        ),
    )
    tables = [
        Sheet(
            words.capital(name.replace("-", " ")),
            card.title,
            [card.subtitle, f"Source: {card.source}"],
            card.table,
        )
        for name, card in cards.items()
    ]
    appendix = [
        Sheet("Definitions", "Definitions", [], background.glossary()),
        _evidence(model),
        Sheet("Sources", "Sources of the input tables", [], background.input_tables()),
        Sheet("Single figures", "Single figures and assumptions", [], background.single_figures()),
    ]
    return workbook_bytes(cover, [*tables, *appendix])


def _evidence(model: str) -> Sheet:
    if model in ("cohort", "budget"):
        return Sheet(
            "Interventions",
            "Interventions and their evidence",
            [],
            background.intervention_inputs(),
        )
    if model == "cvd":
        return Sheet("Equations", "The risk of each first event", [], background.cvd_equations())
    if model == "sodium":
        return Sheet("Equations", "The model's parameters", [], background.us_parameters())
    return Sheet("Relative risks", "Relative risks and their lags", [], inputs.risks())
