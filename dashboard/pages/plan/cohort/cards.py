"""Cards that only a package has: its parts, and how much each assumption matters."""

import math
from collections.abc import Callable
from dataclasses import replace

from dashboard.ui import formats, words
from dashboard.ui.cards import tables
from dashboard.ui.content import Card, CardMaker, Column, Table
from dashboard.ui.figures import Mark, Screen, tornado
from simcore.models.cohort.report import CohortReport
from simcore.models.cohort.sensitivity import swings

MOST_BARS = 10


def parts(report: CohortReport, name: str, card: CardMaker, screen: Screen) -> Card:
    """Each part's share of the outcome with this name."""
    outcome, rows = words.OUTCOMES[name], report.rows[report.rows["outcome"] == name]
    parts, gained = rows.iloc[1:], tables.prevented_column(outcome)
    most = parts.sort_values("prevented", ascending=False).iloc[0]
    least = parts.sort_values("prevented").iloc[0]
    price = Column("cost_per_qaly_gbp", "Cost per QALY (£)", formats.price, "none")
    share = Column("share_pct", "Share of the result (%)", formats.percent, "does not apply")
    notes = [f"{row['name']}: {row['note']}" for row in tables.records(parts) if row["note"]]
    return card(
        "parts",
        f"{most['name']}{' does most: it' * (len(parts) > 1)} would "
        f"{outcome.would(most['prevented'])}"
        if most["prevented"] > 0 and not parts["prevented"].min() < 0
        else f"{least['name']} would {outcome.would(least['prevented'])}"
        if least["prevented"] < 0
        else f"No part of it is known to {outcome.verb} {outcome.things}",
        " ".join([f"{gained.heading} by each part, with 95% intervals.", *notes]).removesuffix("."),
        Table(
            rows.assign(
                name=["Whole scenario", *parts["name"]], treated=[math.nan, *parts["treated"]]
            ),
            [
                Column("name", "Part"),
                replace(tables.REACHED, blank="see each part"),
                gained,
                share,
                tables.INEQUALITY,
                replace(tables.COST, heading="Cost, with taxes and benefits (£)"),
                price,
            ],
        ),
        [
            "The parts add up to the whole. Where two of them would prevent the same death, "
            "it is counted once and shared between them.",
            "Services for the same risk factor never treat the same person. They take their "
            "places in the order listed.",
        ],
        tables.prevented_bars(parts, gained.heading, screen),
        half=False,
    )


def tornadoes(report: CohortReport, outcome: str, card: CardMaker, screen: Screen) -> list[Card]:
    """How far each assumption moves the outcome, and the net benefit."""
    total, tried = report.total(outcome), report.sensitivity.query("outcome == @outcome")

    def one(key: str, figure: str, heading: str, write: Callable[[float], str]) -> Card | None:
        central = total[figure]
        ranges = swings(tried, figure, central)
        if ranges.empty or math.isnan(central):
            return None
        marks = [
            Mark(
                f"{row['assumption']}: {row['values']}",
                central,
                text=formats.interval(row["lowest"], row["highest"], write),
                interval=(row["lowest"], row["highest"]),
            )
            for row in tables.records(ranges.head(MOST_BARS))
        ]
        columns = [
            Column("assumption", "Assumption"),
            Column("value", "Value tried"),
            Column(figure, heading, write),
            Column("basis", "Basis"),
            Column("source", "Source"),
        ]
        extremes = formats.interval(ranges["lowest"].min(), ranges["highest"].max(), write)
        measure = heading.removesuffix(" (£)")
        return card(
            key,
            f"Change one assumption, and {measure.lower()} could be anywhere from {extremes}",
            f"{measure} with one assumption changed at a time, from a central {write(central)}",
            Table(tried, columns),
            [
                "Each bar shows how far the result moves when that one assumption takes the values "
                f"named. The {MOST_BARS} that matter most are drawn, and the Data view has them "
                "all.",
                "Most alternatives are the ones that Triple I's authors tried.",
            ],
            tornado(marks, central, heading, screen),
            half=False,
        )

    gained = words.capital(words.OUTCOMES[outcome].gained)
    cards = (
        one("sensitivity", "prevented", gained, formats.effect),
        one("benefit-sensitivity", "net_benefit_gbp", "Net benefit (£)", formats.price),
    )
    return list(filter(None, cards))
