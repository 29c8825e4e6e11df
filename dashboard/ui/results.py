"""What the results page says about a report. Each model's own class adds to this."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Generic, TypeVar

from dashboard.address.choices import Choices
from dashboard.ui import background, words
from dashboard.ui.cards.assumptions import HEADINGS, YOURS, Line, setting_lines
from dashboard.ui.cards.breakdown import ResultCards
from dashboard.ui.cards.opinions import opinion_cards
from dashboard.ui.cards.scorecard import key_figures, scorecard_card
from dashboard.ui.cards.summary import gap_figure, headline, health_figure, noise
from dashboard.ui.cards.value import ValueCards
from dashboard.ui.content import Card, CardMaker, Notice, Series, Summary, Table
from dashboard.ui.figures import Screen, lines
from dashboard.ui.model_notes import ModelNotes
from simcore.models.interface import Report, Row, Scenario, YearlyReport

R = TypeVar("R", bound=Report[Any])


@dataclass(frozen=True)
class Results(Generic[R]):
    """As it stands, it needs only a scorecard and rows of `health_figures`."""

    report: R

    # The outcomes in a workbook, and how their sheets' names begin.
    sheets: ClassVar[Mapping[str, str]] = {"premature_deaths": "deaths"}
    assumptions_help: ClassVar[Sequence[str]] = (background.BASES_HELP,)

    @property
    def notes(self) -> ModelNotes:
        return ModelNotes()

    def outcome(self, chosen: str) -> str:
        """The one to show, given the choice in the address, which may be empty."""
        return chosen or next(iter(self.sheets))

    def summary(self, outcome: str) -> Summary:
        """The headline's cost and the last two key figures are the scorecard's."""
        scenario, row, card = self.report.scenario, self.row(outcome), self.report.scorecard
        would = (
            words.money_would(card.figures["cost_gbp"], card.figures["transfers_gbp"])
            if card
            else []
        )
        note = row["note"] * (row["note"] not in self.report.cautions)
        detail = words.sentences(words.chances(row), noise(row), note) * bool(row["prevented"])
        counted = words.headcount(row.get("people_who_quit", 0), row.get("fewer_obese", 0))
        return Summary(
            headline(row, self.subject, scenario.area.label, scenario.span, would),
            words.sentences(counted, detail),
            [health_figure(row), gap_figure(row), *(key_figures(card) if card else [])],
        )

    def row(self, outcome: str) -> Row:
        """The figures behind the summary."""
        return self.report.total(outcome)

    @property
    def subject(self) -> str:
        """What a headline starts with."""
        return "This scenario"

    def links(self, choices: Choices) -> list[tuple[str, str]]:
        """To offer beside Edit and Pin."""
        return []

    def notices(self) -> list[Notice]:
        """Any that this model adds to the page, such as that the scenario changes nothing."""
        return []

    def cards(self, outcome: str, screen: Screen) -> list[Card]:
        """Those that follow the scorecard."""
        return [*self.early_deaths(screen), *self.value(screen), self.assumptions()]

    def evidence(self) -> Mapping[str, tuple[str, Table]]:
        """For a workbook's appendix: titles and tables, by the names of their sheets."""
        return {}

    @property
    def basis(self) -> str:
        """Follows the place and the period, under the page's heading."""
        return f"People aged {self.notes.covers}."

    @property
    def context(self) -> dict[str, str]:
        """What an export needs, to make sense on its own."""
        scenario = self.report.scenario
        return {"Scenario": scenario.title, "Area": scenario.area.label, "Period": scenario.span}

    @cached_property
    def card(self) -> CardMaker:
        """Makes cards that carry this scenario's title, place, period and source."""
        scenario = self.report.scenario
        setting = f"{scenario.title}; {scenario.area.label}, {scenario.span}."
        return CardMaker(setting, self.notes.source_line(scenario.area))

    def scorecard(self) -> list[Card]:
        """Its card, if it has one."""
        if not (plan := self.report.scorecard):
            return []
        title, card = "Health, the gap and money, at a glance", self.card
        return [scorecard_card("scorecard", title, {"Estimate": plan}, card.setting, card.source)]

    def breakdown(
        self, report: YearlyReport[Scenario], outcome: str, screen: Screen
    ) -> ResultCards:
        """The cards that take an outcome apart, for a model that keeps it by year."""
        result = report.breakdown(outcome)
        where = (report.scenario.area, report.scenario.period.start)
        return ResultCards(result, words.outcome(outcome), *where, self.card, screen, self.notes)

    def early_deaths(self, screen: Screen) -> list[Card]:
        """The scorecard's premature deaths, year by year."""
        if not (plan := self.report.scorecard):
            return []
        deaths = words.OUTCOMES["premature_deaths"]
        total = Series("Running total", plan.deaths_to_date)
        gained, table = words.capital(deaths.gained), Table.of(("Year", plan.period), total)
        title = f"By the end of {plan.period[-1]} it would {deaths.would(total.values[-1])}"
        figure = lines(plan.period, [total], gained, screen.half)
        help_text = ["A death is premature before 75. The scorecard has the total's interval."]
        return [
            self.card("early-deaths", title, f"{gained}, running total", table, help_text, figure)
        ]

    def value(self, screen: Screen) -> list[Card]:
        """Its value for money, who gains, and what other models say."""
        if not (plan := self.report.scorecard):
            return []
        cards = ValueCards(plan, self.report.scenario, self.card, screen, self.notes).all()
        return [*cards, *opinion_cards(self.report.second_opinions, screen)]

    def assumptions(self) -> Card:
        """The card that lists every one of `settings`, with its basis and source."""
        return self.card(
            "assumptions",
            "What this scenario assumes",
            "Every setting, whether yours or standard",
            background.text_table(HEADINGS, self.settings()),
            self.assumptions_help,
            half=False,
        )

    def settings(self) -> Iterator[Line]:
        """The lines of the card of assumptions."""
        scenario = self.report.scenario
        yield from setting_lines(scenario.assumptions, scenario.document.get("assumptions", {}))
        yield "Draws and seed", f"{scenario.draws:,} draws, seed {scenario.seed}", *YOURS
