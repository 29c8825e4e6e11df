"""Columns, marks and notices that several pages of standard results have in common."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from dashboard.ui import formats, words
from dashboard.ui.content import Card, CardMaker, Column, Figure, Notice, Table
from dashboard.ui.figures import Mark, Screen, ranged, ranked_bars
from simcore.models.cohort.question import Question
from simcore.models.interface import Row
from simcore.places.notes import place_note

NO_RATIO = "does not apply"

NAME = Column("name", "Intervention")
REACHED = Column("treated", "People reached", formats.people)
SHARE = Column(
    "prevented_pct", "Share of all (%)", formats.percent, harmful=lambda pct: pct < 0, ranged=True
)
INEQUALITY = Column(
    "rii_change_pct",
    "Change in inequality (%)",
    words.gap_change,
    harmful=lambda pct: pct > 0,
    ranged=True,
)
COST = Column("cost_gbp", "Cost (£)", formats.money)
SAVINGS = Column("savings_gbp", "Savings on care (£)", formats.money)
NET_COST = Column("net_cost_gbp", "Net cost (£)", formats.money)
NOISE = Column("prevented_noise", "Simulation noise (±)", formats.effect)
EXPECTED = Column("baseline", "Expected with no action", formats.level)
CHECKS = [
    Column("figure", "Figure"),
    Column("published", "Published", formats.exact),
    Column("ours", "Ours", lambda value: formats.rounded(value, 4)),
    Column("tolerance", "Allowed difference", formats.effect),
]
NOISE_HELP = (
    "Simulation noise is how far the figure would typically move with a different set of simulated "
    "people. It is kept out of the intervals."
)


def outcomes_card(
    rows: pd.DataFrame, leading: str, card: CardMaker, help_text: Sequence[str]
) -> Card:
    """A simulation's rows, one for each outcome, under a title about the `leading` one."""
    names = [words.capital(words.outcome(name).things) for name in rows["outcome"]]
    prevented = replace(prevented_column(words.QALYS), heading="Prevented")
    return card(
        "outcomes",
        f"It would {words.outcome(leading).would(rows.set_index('outcome')['prevented'][leading])}",
        "Each outcome, with 95% intervals",
        Table(rows.assign(name=names), [Column("name", "Outcome"), prevented, NOISE]),
        [*help_text, NOISE_HELP],
    )


def prevented_bars(rows: pd.DataFrame, title: str, screen: Screen) -> Figure:
    """A bar for each row's `name`, at what it prevents, which follows its `link` if it has one."""
    marks = [
        ranged(Mark(row["name"], link=row.get("link", "")), row, "prevented", formats.effect)
        for row in records(rows)
    ]
    return ranked_bars(marks, title, screen)


def prevented_column(outcome: words.Outcome) -> Column:
    """The count prevented with its interval, headed in the outcome's words. Below zero is harm."""
    return Column(
        "prevented",
        words.capital(outcome.gained),
        formats.effect,
        harmful=lambda n: n < 0,
        ranged=True,
    )


def price_column(outcome: words.Outcome) -> Column:
    """Pounds for each one prevented, with its interval, or that no ratio applies."""
    heading = f"Cost per {outcome.thing} {outcome.done} (£)"
    return Column("cost_per_prevented_gbp", heading, formats.price, NO_RATIO, ranged=True)


def area_notices(asked: Question) -> list[Notice]:
    """One that says what the area borrows or which fifths it lacks, or none."""
    note = place_note(asked.area, asked.baseline.year)
    return [Notice(note)] if note else []


def row_notices(rows: pd.DataFrame) -> list[Notice]:
    """The reasons behind zeros, blanks and capped numbers, each said once."""
    noted = rows[rows["note"] != ""].groupby("note", sort=False)["name"]
    lines = [f"{', '.join(names)}: {note}" for note, names in noted]
    return [Notice("\n".join(lines), "Notes on these results")] if lines else []


def records(rows: pd.DataFrame) -> list[Row]:
    """As `to_dict("records")`, which is several times slower on a frame this wide."""
    return [dict(zip(rows.columns, row, strict=True)) for row in rows.to_numpy(object).tolist()]
