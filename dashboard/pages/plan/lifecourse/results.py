"""What the results page says about changes to risk factors."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import ClassVar

from dashboard.pages.plan.lifecourse import inputs
from dashboard.pages.plan.lifecourse.notes import LIFECOURSE
from dashboard.ui import formats, words
from dashboard.ui.cards import tables
from dashboard.ui.cards.assumptions import Line, setting_lines
from dashboard.ui.cards.breakdown import Fifths
from dashboard.ui.cards.value import planes, value_card
from dashboard.ui.content import Card, Column, Notice, Series, Table
from dashboard.ui.figures import Screen
from dashboard.ui.results import Results
from simcore.models.interface import Row
from simcore.models.lifecourse.conditions import illnesses
from simcore.models.lifecourse.notes import DELAY
from simcore.models.lifecourse.outcomes import HEADLINES
from simcore.models.lifecourse.report import LifecourseReport

MOST_BARS = 12
MONTHS = 12
SHEETS = ("illness", "working age", "deaths", "under 75", "admissions", "alcohol deaths")
LONGER_LIVES = (
    "A figure below zero means more than with no action. That often happens because people live "
    "longer, and so have more time to fall ill."
)


class RiskResults(Results[LifecourseReport]):
    """The effect on each condition, on the headline outcomes, on life expectancy and on costs."""

    notes = LIFECOURSE
    evidence = staticmethod(inputs.evidence)
    assumptions_help = ("The relative risks are on the Methods page.",)
    sheets: ClassVar[dict[str, str]] = dict(zip(HEADLINES, SHEETS, strict=False))

    def outcome(self, chosen: str) -> str:
        return chosen if chosen in self.report.scenario.outcomes else f"cases_{chosen}"

    def notices(self) -> list[Notice]:
        if not self.report.total("premature_deaths")["treated"]:
            why = "Make a change that alters somebody's risk, to see a result."
            return [Notice(why, "This scenario changes nothing", "empty")]
        soon = Notice(
            f"{DELAY} Follow people for longer.", "It is too soon to see a result", "empty"
        )
        return [] if self._acts else [soon]

    def cards(self, outcome: str, screen: Screen) -> list[Card]:
        report, scenario, row = self.report, self.report.scenario, self.report.total(outcome)
        basis = [self.assumptions(), inputs.basis_card(scenario.area, self.card)]
        if not self._acts:
            return basis
        result = self.breakdown(report, outcome, screen)
        value = value_card(report, self.card, self.notes)
        before, after = self._own_cards(screen)
        return [
            *before,
            *(result.health() if row["prevented"] else []),
            *after,
            value if row["cost_gbp"] else self._worth(value, row),
            result.money(report.ledger, scenario.price_year),
            *(planes(report, outcome, self.card, screen, self.notes) if row["cost_gbp"] else []),
            *basis,
        ]

    def _own_cards(self, screen: Screen) -> tuple[list[Card], list[Card]]:
        """Those that go before the chosen outcome's, and those that go after."""
        help_text = [inputs.MAJOR_ILLNESS, inputs.ADMISSIONS]
        outcomes = self._outcomes(HEADLINES, "premature_deaths", help_text)
        return [self._conditions(screen)], [outcomes, self._life_expectancy(screen)]

    def settings(self) -> Iterator[Line]:
        scenario = self.report.scenario
        yield from self._own_settings()
        yield from super().settings()
        yield from setting_lines({"people": scenario.people}, scenario.document)

    def _own_settings(self) -> Iterator[Line]:
        return inputs.lines(self.report.scenario)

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
            tables.prevented_bars(largest, gained.heading, screen),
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
                Series.ranged("Months free of major illness", months[:, 1, groups]),
                Series.ranged("Months of life", months[:, 0, groups]),
            ),
            [inputs.EXPECTANCY, inputs.MAJOR_ILLNESS],
            fifths.chart([Series("", free[0], interval=free[1:])], "Months gained", screen.half),
        )

    def _worth(self, card: Card, row: Row) -> Card:
        """With no cost given, the net benefit is the most that would be worth spending."""
        if row["discounted_qalys"] <= 0 or row["net_benefit_gbp"] <= 0:
            return replace(card, title="Even at no cost, it would not be worth doing")
        most = formats.price(row["net_benefit_gbp"])
        return replace(card, title=f"It would be worth spending up to about {most} to achieve this")
