"""What the results page says about a package of interventions."""

import math
from dataclasses import dataclass
from typing import ClassVar

from dashboard.pages.plan.cohort.cards import PackageCards
from dashboard.ui import words
from dashboard.ui.cards.breakdown import ResultCards
from dashboard.ui.cards.summary import summarise
from dashboard.ui.content import Card, Notice, Summary
from dashboard.ui.figures.theme import Screen
from simcore.models.cohort.effects import IncomeEffect
from simcore.models.cohort.report import Report
from simcore.models.cohort.scenario import Scenario


@dataclass(frozen=True)
class PackageResults:
    scenario: Scenario
    report: Report

    # The outcomes in a workbook, and how their sheets' names begin.
    sheets: ClassVar = {
        "premature_deaths": "deaths",
        "years_of_life_lost": "years",
        "hospital_stays": "stays",
    }

    def outcome(self, chosen: str) -> str:
        return chosen

    def summary(self, outcome: str) -> Summary:
        scenario, row = self.scenario, words.total_row(self.report.rows, outcome)
        income = any(isinstance(part.intervention.effect, IncomeEffect) for part in scenario.parts)
        causal = income and not scenario.assumptions["confounding_pct"]
        caveats = filter(None, [words.chances(row), words.INCOME_CAVEAT * causal, row["note"]])
        return summarise(
            row, "This scenario", scenario.area.label, scenario.span, " ".join(caveats)
        )

    def notices(self) -> list[Notice]:
        empty = Notice(
            "Add an intervention to see a result.", "This scenario changes nothing", "empty"
        )
        return [] if self.scenario.parts else [empty]

    def cards(self, outcome: str, screen: Screen) -> list[Card]:
        scenario, report = self.scenario, self.report
        package = PackageCards(scenario, report, outcome, screen)
        if not scenario.parts:
            return [package.assumptions()]
        result = ResultCards.of_cohort(
            report.result, report.bands, outcome, scenario.start_year, package.card, screen
        )
        changes = not math.isnan(package.total["prevented"]) and package.total["prevented"] != 0
        value = package.value()
        return [
            package.parts(),
            *(result.health() if changes else []),
            value.table(),
            result.money(report.ledger, scenario.price_year),
            *value.planes(),
            *package.tornadoes(),
            package.assumptions(),
        ]
