"""What the results page says about changes to risk factors."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

from dashboard.pages.plan.lifecourse import inputs
from dashboard.ui import formats, words
from dashboard.ui.cards import tables
from dashboard.ui.cards.breakdown import FIFTHS, ResultCards
from dashboard.ui.cards.summary import gap_figure, headline, health_figure
from dashboard.ui.cards.value import ValueCards
from dashboard.ui.content import Card, CardMaker, Column, KeyFigure, Notice, Summary, Table
from dashboard.ui.figures.marks import Mark, ranged
from dashboard.ui.figures.rankings import ranked_bars
from dashboard.ui.figures.series import Series, columns
from dashboard.ui.figures.theme import Screen
from dashboard.ui.model_notes import source_line, wording_of
from simcore.base.axes import FIFTH_LABELS, QUINTILES
from simcore.models.lifecourse.changes import changeable
from simcore.models.lifecourse.conditions import illnesses
from simcore.models.lifecourse.kernel.tables import BANDS
from simcore.models.lifecourse.outcomes import HEADLINES
from simcore.models.lifecourse.report import Report

MOST_BARS = 12
MONTHS = 12
SHORT_YEARS = 10
LONGER_LIVES = (
    "A figure below zero means more than with no action. That often happens because people live "
    "longer, and so have more time to fall ill."
)


@dataclass(frozen=True)
class RiskResults:
    report: Report

    # The outcomes in a workbook, and how their sheets' names begin.
    sheets: ClassVar[dict[str, str]] = dict(
        zip(HEADLINES, ("illness", "working age", "deaths", "under 75", "admissions"), strict=True)
    )

    def outcome(self, chosen: str) -> str:
        return chosen if chosen in self.report.scenario.outcomes else f"cases_{chosen}"

    def summary(self, outcome: str) -> Summary:
        scenario, row = self.report.scenario, self._row(outcome)
        cost = words.cost_would(row["cost_gbp"]) if row["cost_gbp"] else ""
        noise = f"Simulation noise is about ±{formats.effect(row['prevented_noise'])}."
        detail = [self._chances(row), noise, row["note"], self._uncosted(row)] if self._acts else []
        return Summary(
            headline(row, self._subject, scenario.area.label, scenario.span, cost),
            " ".join(filter(None, detail)),
            [health_figure(row), gap_figure(row), *self._gains(row)],
        )

    def notices(self) -> list[Notice]:
        if not self._row("premature_deaths")["treated"]:
            why = "Make a change that alters somebody's risk, to see a result."
            return [Notice(why, "This scenario changes nothing", "empty")]
        delay = "A change takes about five years to affect most conditions, and nine for cancers."
        if not self._acts:
            return [
                Notice(
                    f"{delay} Follow people for longer.", "It is too soon to see a result", "empty"
                )
            ]
        scenario = self.report.scenario
        short = (
            scenario.period.stop - min(one.years.start for one in scenario.changes) < SHORT_YEARS
        )
        cautions = [f"{delay} This period misses most of the benefit." * short, *self._cautions()]
        return [Notice("\n".join(filter(None, cautions)), "Before you quote this")]

    def cards(self, outcome: str, screen: Screen) -> list[Card]:
        report, scenario, row = self.report, self.report.scenario, self._row(outcome)
        basis = [self._assumptions(), inputs.basis_card(scenario.area, self._card)]
        if not self._acts:
            return basis
        wording, ages = wording_of(scenario), [age for age in BANDS if age <= scenario.oldest]
        result = ResultCards(
            report.result(outcome),
            words.age_bands(ages, scenario.oldest),
            report.by_sex_and_age(outcome)[:, : len(ages)],
            report.bands(outcome),
            words.outcome(outcome),
            scenario.period.start,
            self._card,
            screen,
            wording,
        )
        value = ValueCards(
            row, report.draws(outcome), scenario.assumptions, self._card, screen, wording
        )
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

    def _uncosted(self, row: words.Row) -> str:
        return "" if row["cost_gbp"] else "No cost was given for bringing this about."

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

    def _cautions(self) -> list[str]:
        named = {change["exposure"] for change in self.report.scenario.document["changes"]}
        cautions = [one.caution for key, one in changeable().items() if key in named]
        return [*cautions, inputs.limits(self.report.scenario.area).text]

    def _own_cards(self, screen: Screen) -> tuple[list[Card], list[Card]]:
        """Those that go before the chosen outcome's, and those that go after."""
        outcomes = self._outcomes(
            HEADLINES,
            "premature_deaths",
            [inputs.MAJOR_ILLNESS, inputs.ADMISSIONS],
        )
        return [self._conditions(screen)], [outcomes, self._life_expectancy(screen)]

    def _settings(self) -> Table:
        return inputs.settings_table(self.report.scenario)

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
        return self._card(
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
        return self._card(
            "outcomes",
            f"It would {words.outcome(leading).would(self._row(leading)['prevented'])}",
            "Each overall outcome, with 95% intervals",
            tables.outcomes_table(rows),
            [*help_text, LONGER_LIVES, tables.NOISE_HELP],
        )

    def _life_expectancy(self, screen: Screen) -> Card:
        """The findings hold [(mean, lower, upper), (in all, free), quintile and then all]."""
        months, last = MONTHS * self.report.findings["expectancy"], self.report.scenario.period[-1]
        present = [at for at, people in enumerate(self.report.findings["population"]) if people]
        fifths, free = [QUINTILES[at] for at in present], months[:, 1, present]
        overall, groups = months[0, 1, -1], [*present, -1]
        return self._card(
            "life-expectancy",
            f"By {last}, life free of major illness would be {formats.effect(abs(overall))} months "
            f"{'longer' if overall >= 0 else 'shorter'}",
            f"Months gained free of major illness from age 30, at the rates of {last}, with 95% "
            "intervals",
            Table.of(
                (
                    Column("fifth", "Deprivation"),
                    [*map(FIFTH_LABELS.get, fifths), "Everyone"],
                ),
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
            columns(
                list(map(str, fifths)),
                [Series("", free[0], interval=free[1:])],
                (FIFTHS, "Months gained"),
                screen.half,
            ),
        )

    def _worth(self, card: Card, row: words.Row) -> Card:
        """With no cost given, the net benefit is the most that would be worth spending."""
        if row["discounted_qalys"] <= 0 or row["net_benefit_gbp"] <= 0:
            return replace(card, title="Even at no cost, it would not be worth doing")
        most = formats.price(row["net_benefit_gbp"])
        return replace(card, title=f"It would be worth spending up to about {most} to achieve this")

    def _assumptions(self) -> Card:
        return self._card(
            "assumptions",
            "What this scenario assumes",
            "Every setting, whether yours or standard",
            self._settings(),
            ["The relative risks are on the Methods page."],
            half=False,
        )

    def _row(self, outcome: str) -> words.Row:
        return words.total_row(self.report.rows, outcome)

    @cached_property
    def _card(self) -> CardMaker:
        scenario = self.report.scenario
        setting = f"{scenario.title}; {scenario.area.label}, {scenario.span}."
        return CardMaker(setting, source_line(wording_of(scenario), scenario.area))
