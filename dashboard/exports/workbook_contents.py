"""What goes into the workbook of results."""

from collections.abc import Iterable, Mapping, Sequence
from importlib.metadata import version

from dashboard.address.choices import Choices
from dashboard.address.fields import fields
from dashboard.exports.workbook import Sheet, workbook_bytes
from dashboard.pages.menu import PAGES
from dashboard.pages.plan.cohort import inputs as cohort_inputs
from dashboard.pages.plan.lifecourse import inputs
from dashboard.pages.presenters import results_of
from dashboard.ui import background, formats, words
from dashboard.ui.content import Card, Column, Table, View
from dashboard.ui.figures import SCREENS
from simcore.models.interface import Report, Scenario

RESULT_PAGES = ("compare", "intervention", "costs", "map")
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
        cohort_inputs.evidence(),
    )


def today_workbook(choices: Choices) -> bytes:
    view = PAGES["today"].view(choices, SCREENS["laptop"])
    about = described(choices, ["area"])
    return results_workbook(f"healthgap: {view.heading}", about, view.cards, {}, view.cautions)


def future_workbook(choices: Choices) -> bytes:
    page = PAGES["future"]
    view = page.view(choices, SCREENS["laptop"])
    return results_workbook(
        f"healthgap projection for {choices.place.label}",
        described(choices, page.fields(choices)),
        view.cards,
        inputs.evidence(),
        view.cautions,
    )


def scenario_workbook(report: Report[Scenario], page: View | None = None) -> bytes:
    """The `page`'s pins, its scorecard, its tables for each outcome, and its rows in full."""
    results, versions = results_of(report), dict[str, dict[str, Card]]()
    for outcome, prefix in results.sheets.items():
        for card in [*results.scorecard(), *results.cards(outcome, SCREENS["laptop"])]:
            versions.setdefault(card.id, {})[f"{prefix} {card.id}"] = card
    cards = {key: card for key, card in (page.cards if page else {}).items() if "pinned" in key}
    for key, each in versions.items():
        first, *rest = each.values()
        shared = len(each) == len(results.sheets) and all(_alike(first, one) for one in rest)
        cards |= {key: first} if shared else each
    numbers = report.rows.select_dtypes("number")
    columns = [
        Column(n, n, formats.effect if n in numbers else None) for n in map(str, report.rows)
    ]
    about, table = "The rows of “healthgap run”.", Table(report.rows, columns)
    cards["every figure"] = Card("rows", "Every figure", about, table, [], results.card.source)
    title = f"healthgap results for {report.scenario.title}"
    return results_workbook(
        title, results.context, cards, results.evidence(), (page or report).cautions
    )


def results_workbook(
    title: str,
    choices: Mapping[str, str],
    cards: Mapping[str, Card],
    evidence: Mapping[str, tuple[str, Table]],
    cautions: Sequence[str] = (),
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
            *cautions,
        ],
        background.text_table(["Choice", "What was chosen"], choices.items()),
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
        *(Sheet(name, title, [], table) for name, (title, table) in evidence.items()),
        Sheet("Sources", "Sources of the input tables", [], background.input_tables()),
        Sheet("Single figures", "Single figures and assumptions", [], background.single_figures()),
    ]
    return workbook_bytes(cover, [*tables, *appendix])


def _alike(one: Card, other: Card) -> bool:
    return one.title == other.title and one.table.cells() == other.table.cells()
