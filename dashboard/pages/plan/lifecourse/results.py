"""What the results page says about changes to risk factors."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import ClassVar

from dashboard.pages.plan.lifecourse import inputs
from dashboard.pages.plan.lifecourse.notes import LIFECOURSE
from dashboard.ui import formats, words
from dashboard.ui.cards import tables
from dashboard.ui.cards.assumptions import (
    Line,
    line,
)
from dashboard.ui.cards.breakdown import Fifths, ResultCards
from dashboard.ui.cards.summary import gap_figure, headline, health_figure, noise
from dashboard.ui.cards.value import ValueCards
from dashboard.ui.content import Card, Column, KeyFigure, Notice, Summary, Table
from dashboard.ui.figures.marks import Mark, ranged
from dashboard.ui.figures.rankings import ranked_bars
from dashboard.ui.figures.series import Series
from dashboard.ui.figures.theme import Screen
from dashboard.ui.results import Results
from simcore.base.settings import settings
from simcore.models.lifecourse.conditions import illnesses
from simcore.models.lifecourse.notes import DELAY
from simcore.models.lifecourse.outcomes import HEADLINES
from simcore.models.lifecourse.report import LifecourseReport

MOST_BARS = 12
MONTHS = 12
LONGER_LIVES = (
    "A figure below zero means more than with no action. That often happens because people live "
    "longer, and so have more time to fall ill."
)


class RiskResults(Results[LifecourseReport]):
    notes = LIFECOURSE
    assumptions_help = ("The relative risks are on the Methods page.",)
    sheets: ClassVar[dict[str, str]] = dict(
        zip(HEADLINES, ("illness", "working age", "deaths", "under 75", "admissions"), strict=True)
    )

    def outcome(self, chosen: str) -> str:
        return chosen if chosen in self.report.scenario.outcomes else f"cases_{chosen}"

    def summary(self, outcome: str) -> Summary:
        scenario, row = self.report.scenario, self.report.total(outcome)
        cost = words.cost_would(row["cost_gbp"]) if row["cost_gbp"] else ""
        detail = [self._chances(row), noise(row), row["note"]] if self._acts else []
        return Summary(
            headline(row, self._subject, scenario.area.label, scenario.span, cost),
            words.sentences(*detail),
            [health_figure(row), gap_figure(row), *self._gains(row)],
        )

    def notices(self) -> list[Notice]:
        if not self.report.total("premature_deaths")["treated"]:
            why = "Make a change that alters somebody's risk, to see a result."
            return [Notice(why, "This scenario changes nothing", "empty")]
        soon = Notice(
            f"{DELAY} Follow people for longer.", "It is too soon to see a result", "empty"
        )
        return [] if self._acts else [soon]

    def evidence(self) -> Mapping[str, tuple[str, Table]]:
        return inputs.evidence()

    def cards(self, outcome: str, screen: Screen) -> list[Card]:
        report, scenario, row = self.report, self.report.scenario, self.report.total(outcome)
        basis = [self.assumptions(), inputs.basis_card(scenario.area, self.card)]
        if not self._acts:
            return basis
        result = ResultCards.of(report, outcome, self.card, screen, self.notes)
        value = ValueCards.of(report, outcome, self.card, screen, self.notes)
        before, after = self._own_cards(screen)
        return [
            *before,
            *(result.health() if row["prevented"] else []),
            *after,
            value.table() if row["cost_gbp"] else self._worth(value.table(), row),
            result.money(report.ledger, scenario.price_year),
            *(value.planes() if row["cost_gbp"] else []),
            *basis,
        ]

    @property
    def _subject(self) -> str:
        return "This scenario"

    def _chances(self, row: words.Row) -> str:
        return words.chances(row)

    def _gains(self, row: words.Row) -> list[KeyFigure]:
        return [
            KeyFigure(
                "Years gained free of major illness",
                formats.effect(row["years_free_of_major_illness_gained"]),
                f"Years of life gained: {formats.effect(row['life_years_gained'])}",
            ),
            KeyFigure(
                f"Health care costs {'saved' if row['savings_gbp'] >= 0 else 'added'}",
                formats.price(abs(row["savings_gbp"])),
                f"In {row['price_year']} prices, for the conditions that are costed",
            ),
        ]

    def _own_cards(self, screen: Screen) -> tuple[list[Card], list[Card]]:
        """Those that go before the chosen outcome's, and those that go after."""
        help_text = [inputs.MAJOR_ILLNESS, inputs.ADMISSIONS]
        outcomes = self._outcomes(HEADLINES, "premature_deaths", help_text)
        return [self._conditions(screen)], [outcomes, self._life_expectancy(screen)]

    def settings(self) -> Iterator[Line]:
        scenario = self.report.scenario
        yield from inputs.change_lines(scenario)
        yield from super().settings()
        yield line(settings()["people"], scenario.people, "people" in scenario.document)
        yield from inputs.premise_lines(scenario)

    @cached_property
    def _acts(self) -> bool:
        return bool(self.report.rows["prevented"].any())

    def _conditions(self, screen: Screen) -> Card:
        named = self.report.rows.set_index("outcome")
        listed = illnesses()
        deaths = named["prevented"].reindex([f"deaths_{one.id}" for one in listed]).to_numpy()
        rows = (
            named.loc[[f"cases_{one.id}" for one in listed]]
            .assign(
                name=[inputs.starred(one) + " (spells)" * one.in_spells for one in listed],
                deaths=deaths,
            )
            .sort_values("prevented", ascending=False)
        )
        largest = rows[rows["prevented"].abs().rank(ascending=False, method="first") <= MOST_BARS]
        most = str(rows["prevented"].abs().idxmax())
        marks = [
            ranged(Mark(row["name"]), row, "prevented", formats.effect)
            for row in tables.records(largest)
        ]
        gained = replace(tables.prevented_column(words.QALYS), heading="Cases prevented")
        return self.card(
            "conditions",
            f"The largest change: it would {words.outcome(most).would(named['prevented'][most])}",
            f"New cases prevented, with 95% intervals, for the {MOST_BARS} conditions that change "
            f"most. {inputs.STAR_MEANS}",
            Table(
                rows,
                [
                    Column("name", "Condition"),
                    tables.EXPECTED,
                    gained,
                    tables.NOISE,
                    Column("deaths", "Deaths from it put off", formats.effect, "not fatal"),
                ],
            ),
            [
                LONGER_LIVES,
                "Each spell of a condition that comes and goes is a case.",
                tables.NOISE_HELP,
            ],
            ranked_bars(marks, gained.heading, screen),
            half=False,
        )

    def _outcomes(self, names: Iterable[str], leading: str, help_text: list[str]) -> Card:
        rows = self.report.rows[self.report.rows["outcome"].isin(list(names))]
        return tables.outcomes_card(rows, leading, self.card, [*help_text, LONGER_LIVES])

    def _life_expectancy(self, screen: Screen) -> Card:
        """The findings hold [(mean, lower, upper), (in all, free), quintile and then all]."""
        months, last = MONTHS * self.report.findings["expectancy"], self.report.scenario.period[-1]
        fifths = Fifths(self.report.findings["population"])
        free, overall = months[:, 1, fifths.present], months[0, 1, -1]
        groups = [*fifths.present, -1]
        return self.card(
            "life-expectancy",
            f"By {last}, life free of major illness would be {formats.effect(abs(overall))} months "
            f"{'longer' if overall >= 0 else 'shorter'}",
            f"Months gained free of major illness from age 30, at the rates of {last}, with 95% "
            "intervals",
            Table.of(
                fifths.and_everyone,
                (
                    Column("free", "Months free of major illness", formats.effect, ranged=True),
                    months[:, 1, groups],
                ),
                (
                    Column("life", "Months of life", formats.effect, ranged=True),
                    months[:, 0, groups],
                ),
            ),
            [inputs.EXPECTANCY, inputs.MAJOR_ILLNESS],
            fifths.chart([Series("", free[0], interval=free[1:])], "Months gained", screen.half),
        )

    def _worth(self, card: Card, row: words.Row) -> Card:
        """With no cost given, the net benefit is the most that would be worth spending."""
        if row["discounted_qalys"] <= 0 or row["net_benefit_gbp"] <= 0:
            return replace(card, title="Even at no cost, it would not be worth doing")
        most = formats.price(row["net_benefit_gbp"])
        return replace(card, title=f"It would be worth spending up to about {most} to achieve this")
