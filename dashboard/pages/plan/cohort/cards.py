"""Cards that only a package has: its parts, and how much each assumption matters."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from dashboard.pages.plan.cohort.inputs import inputs_table
from dashboard.ui import formats, words
from dashboard.ui.cards import tables
from dashboard.ui.cards.value import ValueCards
from dashboard.ui.content import Card, CardMaker, Column, Table
from dashboard.ui.figures.marks import Mark, ranged
from dashboard.ui.figures.rankings import ranked_bars, tornado
from dashboard.ui.figures.theme import Screen
from dashboard.ui.model_notes import COHORT
from simcore.models.cohort.report import Report
from simcore.models.cohort.scenario import Scenario
from simcore.models.cohort.sensitivity import swings

MOST_BARS = 10


@dataclass(frozen=True)
class PackageCards:
    scenario: Scenario
    report: Report
    outcome: str
    screen: Screen

    @cached_property
    def total(self) -> words.Row:
        return words.total_row(self.report.rows, self.outcome)

    @cached_property
    def card(self) -> CardMaker:
        scenario = self.scenario
        setting = f"{scenario.title}; {scenario.area.label}, {scenario.span}."
        if self.total["discounted_qalys"] < 0:
            setting += " It harms health overall, so any net benefit is only the money raised."
        return CardMaker(setting, words.source(scenario.baseline, scenario.area))

    def parts(self) -> Card:
        outcome, rows = words.OUTCOMES[self.outcome], self._for_outcome(self.report.rows)
        parts, gained = rows.iloc[1:], tables.prevented_column(outcome)
        marks = [
            ranged(Mark(row["name"]), row, "prevented", formats.effect)
            for row in tables.records(parts)
        ]
        most = parts.sort_values("prevented", ascending=False).iloc[0]
        share = Column("share_pct", "Share of the result (%)", formats.percent, "does not apply")
        notes = [f"{row['name']}: {row['note']}" for row in tables.records(parts) if row["note"]]
        return self.card(
            "parts",
            f"{most['name']} does most: it would {outcome.would(most['prevented'])}"
            if most["prevented"] > 0
            else f"No part of it is known to {outcome.verb} {outcome.things}",
            " ".join([f"{gained.heading} by each part, with 95% intervals.", *notes]).removesuffix(
                "."
            ),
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
                    tables.COST,
                ],
            ),
            [
                "The parts add up to the whole. Where two of them would prevent the same death, "
                "it is counted once and shared between them.",
                "Services for the same risk factor never treat the same person. They take their "
                "places in the order listed.",
            ],
            ranked_bars(marks, gained.heading, self.screen),
            half=False,
        )

    def value(self) -> ValueCards:
        scenario, draws = self.scenario, self._for_outcome(self.report.draws)
        return ValueCards(self.total, draws, scenario.assumptions, self.card, self.screen, COHORT)

    def tornadoes(self) -> list[Card]:
        gained = words.capital(words.OUTCOMES[self.outcome].gained)
        cards = (
            self._tornado("sensitivity", "prevented", gained, formats.effect),
            self._tornado(
                "benefit-sensitivity", "net_benefit_gbp", "Net benefit (£)", formats.price
            ),
        )
        return [card for card in cards if card]

    def assumptions(self) -> Card:
        return self.card(
            "assumptions",
            "What this scenario assumes",
            "Every setting, whether yours or standard",
            inputs_table(self.scenario),
            ["Each listed intervention's evidence is on the In depth page."],
            half=False,
        )

    def _tornado(
        self, key: str, figure: str, heading: str, write: Callable[[float], str]
    ) -> Card | None:
        central = self.total[figure]
        tried = self._for_outcome(self.report.sensitivity)
        ranges = swings(tried, figure, central)
        if ranges.empty:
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
        return self.card(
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
            tornado(marks, central, heading, self.screen),
            half=False,
        )

    def _for_outcome(self, rows: pd.DataFrame) -> pd.DataFrame:
        return rows[rows["outcome"] == self.outcome]
