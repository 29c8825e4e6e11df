"""What the results page says about a package of interventions."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar, TypeVar

from dashboard.pages.plan.cohort import cards, inputs
from dashboard.pages.plan.cohort.notes import notes_for
from dashboard.ui import words
from dashboard.ui.cards.assumptions import Line
from dashboard.ui.content import Card, CardMaker, Notice
from dashboard.ui.figures import Screen
from dashboard.ui.model_notes import ModelNotes
from dashboard.ui.results import Results
from simcore.models.cohort.report import CohortReport
from simcore.models.cohort.scenario import OnBaseline
from simcore.models.interface import Report, Row

R = TypeVar("R", bound=Report[OnBaseline])


class BaselineResults(Results[R]):
    """What a package shares with the best plan for a budget."""

    evidence = staticmethod(inputs.evidence)
    assumptions_help = ("Each listed intervention's evidence is on the In depth page.",)

    @property
    def notes(self) -> ModelNotes:
        return notes_for(self.report.scenario.engines)

    def row(self, outcome: str) -> Row:
        """With the scorecard's gap, where it is of the same outcome."""
        row, plan = self.report.total(outcome), self.report.scorecard
        if outcome == "premature_deaths" and plan:
            row.update((key, value) for key, value in plan.figures.items() if "ii_change" in key)
        return row

    @cached_property
    def card(self) -> CardMaker:
        scenario = self.report.scenario
        setting = f"{scenario.title}; {scenario.area.label}, {scenario.span}."
        return CardMaker(setting, words.source(scenario.baseline, scenario.area, self.notes.study))

    @property
    def basis(self) -> str:
        return f"Baseline: {self.report.scenario.baseline.label}."

    @property
    def context(self) -> dict[str, str]:
        return super().context | {"Baseline": self.report.scenario.baseline.label}


class PackageResults(BaselineResults[CohortReport]):
    """Each part's share, the total taken apart, its value for money and its sensitivity."""

    sheets: ClassVar = {
        "premature_deaths": "deaths",
        "years_of_life_lost": "years",
        "hospital_stays": "stays",
    }

    def notices(self) -> list[Notice]:
        why = "Add an intervention to see a result."
        empty = Notice(why, "This scenario changes nothing", "empty")
        return [] if self.report.scenario.parts else [empty]

    def cards(self, outcome: str, screen: Screen) -> list[Card]:
        report, prevented = self.report, self.report.total(outcome)["prevented"]
        if not (scenario := report.scenario).parts:
            return [self.assumptions()]
        result = self.breakdown(report, outcome, screen)
        return [
            cards.parts(report, outcome, self.card, screen),
            *(result.health() if prevented and not math.isnan(prevented) else []),
            *self.value(screen),
            *[result.money(report.ledger, scenario.price_year)] * (not scenario.is_transfer.all()),
            *cards.tornadoes(report, outcome, self.card, screen),
            self.assumptions(),
        ]

    def settings(self) -> Iterator[Line]:
        return inputs.lines(self.report.scenario)
