"""Compare: every intervention, on health and on inequality."""

from collections.abc import Iterator

import pandas as pd

from dashboard.address.choices import Choices
from dashboard.pages.compare.sets import EVIDENCE, KIND, Ranking, by_set, filter_fields
from dashboard.ui import formats, words
from dashboard.ui.cards import tables
from dashboard.ui.content import Card, Table, View
from dashboard.ui.figures import Screen, ranged, ranked_bars
from dashboard.ui.figures.quadrant import quadrant
from dashboard.ui.page import Page
from simcore.actions.catalogue import GRADE_RULE

GROUPS = {"individual": "services", "population": "policies"}
TYPES = (
    "Undo means changing incomes, which lie behind health inequality. Prevent means making "
    "places and work healthier. Mitigate means helping people who are already at risk."
)
HARM = "A negative number means that the option does harm, as when a tax rise cuts incomes."


def view(choices: Choices, screen: Screen) -> View:
    def cards(ranking: Ranking) -> Iterator[Card]:
        yield _quadrant(ranking, screen)
        for delivery, group in GROUPS.items():
            if len(members := ranking.rows[ranking.rows["delivery"] == delivery]):
                yield _ranking(ranking, members, group, screen)
        yield _everything(ranking)

    return View(
        f"What would help most in {choices.question.area.label}?",
        "Each option is set against doing nothing. Select one to see it in depth.",
        by_set(choices, "compare", cards),
    )


def _quadrant(ranking: Ranking, screen: Screen) -> Card:
    outcome, rows = ranking.outcome, ranking.rows
    known = rows[(rows["treated"] > 0) & rows["rii_change_pct"].notna()]
    both = ((known["prevented"] > 0) & (known["rii_change_pct"] < 0)).sum()
    sure = ((known["prevented_lower"] > 0) & (known["rii_change_pct_upper"] < 0)).sum()
    clearly = f", {sure or 'none'} of them clearly" * bool(sure < both)
    # Local options get their labels first, since those are the ones that an officer can act on.
    by_priority = known.sort_values(["level", "prevented"], key=_label_priority)
    marks = [
        ranking.mark(row, row["prevented_pct"], row["rii_change_pct"], row["short_name"])
        for row in tables.records(by_priority)
    ]
    x_title = f"Share of {outcome.things} {outcome.done}"
    left_out = len(rows) - len(known)
    return ranking.card(
        "quadrant",
        f"{both} of {len(rows)} options would both {outcome.verb} {outcome.things} and narrow "
        f"inequality{clearly}",
        f"{x_title} and change in relative inequality"
        + f". Not drawn: {left_out} with no known effect here" * bool(left_out),
        Table(rows, [tables.NAME, KIND, tables.SHARE, tables.INEQUALITY]),
        [
            "Bottom right is best. The further right, the more health is gained. The further "
            "down, the more the gap narrows. Clearly means across both of the 95% intervals.",
            words.INEQUALITY,
            "On the stretched scale each gridline is ten or more times the one before, so small "
            "services can be read beside national policies. Choose the even scale to see how "
            "different their sizes really are. Where a name does not fit, point at its mark.",
            TYPES,
        ],
        quadrant(marks, x_title, ranking.choices["scale"] == "stretched", screen),
    )


def _label_priority(column: pd.Series) -> pd.Series:
    return column != "local" if column.name == "level" else -column.abs()


def _ranking(ranking: Ranking, rows: pd.DataFrame, group: str, screen: Screen) -> Card:
    outcome, best = ranking.outcome, rows.iloc[0]
    marks = [
        ranged(ranking.mark(row), row, "prevented", formats.effect) for row in tables.records(rows)
    ]
    who = "services for individuals" if group == "services" else "whole-population policies"
    return ranking.card(
        group,
        f"“{best['name']}” leads the {group}, on {best['evidence']} evidence: it would "
        f"{outcome.would(best['prevented'])}"
        if best["prevented"] > 0
        else f"With these choices, none of these {group} reaches anybody"
        if not rows["treated"].any()
        else f"None of these {group} is known to {outcome.verb} {outcome.things} here",
        f"{words.capital(outcome.gained)} by {who}",
        Table(
            rows,
            [tables.NAME, tables.REACHED, tables.prevented_column(outcome), tables.SHARE, EVIDENCE],
        ),
        [
            "Services take in people for one year, and most of their effects then fade. "
            "Policies reach the whole population and stay in place. The two have separate "
            "charts, with separate scales, so compare the numbers and not the bars.",
            HARM,
            words.INTERVALS,
        ],
        ranked_bars(marks, f"{words.capital(outcome.gained)}, with 95% interval", screen),
        among=rows,
    )


def _everything(ranking: Ranking) -> Card:
    outcome, rows, choices = ranking.outcome, ranking.rows, ranking.choices
    columns = [
        tables.NAME,
        tables.REACHED,
        tables.prevented_column(outcome),
        tables.INEQUALITY,
        tables.COST,
        tables.NET_COST,
        tables.price_column(outcome),
        EVIDENCE,
    ]
    return ranking.card(
        "all-options",
        f"{(rows['prevented'] > 0).sum()} of {len(rows)} options would {outcome.verb} "
        f"{outcome.things}",
        f"Effects and costs, in {choices.question.baseline.price_year} prices",
        Table(rows, columns),
        [
            "Select a heading to sort by it.",
            "A negative cost is money raised. Net cost is the cost less the health care "
            "avoided. A cost per outcome is given only where money is spent and good is done.",
            HARM,
            words.INTERVALS,
            words.INEQUALITY,
            GRADE_RULE,
        ],
    )


PAGE = Page("Compare", view, lambda choices: (*filter_fields(choices), "scale"))
