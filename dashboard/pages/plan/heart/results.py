"""What the results page says about a heart-health policy."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import ClassVar

import numpy as np

from dashboard.pages.plan.heart.notes import HEART
from dashboard.ui import background, formats, words
from dashboard.ui.cards import tables
from dashboard.ui.cards.assumptions import (
    YOURS,
    Line,
    setting_lines,
    table_lines,
    text_of,
)
from dashboard.ui.cards.breakdown import Fifths
from dashboard.ui.cards.summary import health_figure, noise, prevention
from dashboard.ui.content import Card, Column, KeyFigure, Summary, Table
from dashboard.ui.figures.series import Series
from dashboard.ui.figures.theme import Screen
from dashboard.ui.model_notes import fifths_help
from dashboard.ui.results import Results
from simcore.base.axes import Array
from simcore.base.inputs import sources
from simcore.measures.scorecard import ENDS
from simcore.models.cvd.report import HeartReport
from simcore.models.cvd.scenario import TREATMENTS

RULES = ("With deprivation", "Without it")
GAP = (
    "The gap is the slope index of inequality (SII) in expected age at death, among people aged 30 "
    "to 74 who are free of heart disease and stroke. It is adjusted for age and sex."
)
FIRST_ONLY = (
    "Only a person's first event is counted, and many that are prevented within the period happen "
    "later."
)
LIFETIME_HEALTH = {
    "lifetime_cvd_events_prevented": "First cases prevented for good",
    "life_years_gained": "Years of life gained",
    "qalys": "QALYs gained",
    "discounted_qalys": "QALYs gained, discounted",
}
LIFETIME_MONEY = {
    "discounted_cost_gbp": "Cost of treatment",
    "discounted_savings_gbp": "Hospital costs saved",
    "counted_net_cost_gbp": "Net cost",
    "net_benefit_gbp": "Net benefit",
}


class HeartResults(Results[HeartReport]):
    notes = HEART
    sheets: ClassVar = {"first_cvd_events": "events"}

    def summary(self, outcome: str) -> Summary:
        row, scenario = self.report.total(outcome), self.report.scenario
        if not row["treated"]:
            return Summary("This policy would treat nobody.", row["note"])
        subject = f"Treating about {formats.level(row['treated'])} people"
        events = prevention(row, subject, scenario.area.label, scenario.span)
        gap = self._gap[:, 0]
        price = self.report.findings["scorecard:cost_per_qaly_gbp"][0]
        known = not math.isnan(gap[0])
        narrows = row["chance_narrows_life_expectancy_gap"]
        return Summary(
            f"{events} It would {_moves(gap)}." if known else events,
            "If the model's assumptions hold, the chance is "
            + f"{formats.chance(narrows)} that it narrows that gap, and " * known
            + f"{formats.chance(row['chance_cost_effective'])} that it is cost-effective. "
            + noise(row),
            [
                health_figure(row),
                KeyFigure(
                    "Years of life gained",
                    formats.effect(row["life_years_gained"]),
                    f"Over their lives; {formats.effect(row['qalys'])} QALYs",
                ),
                KeyFigure(
                    "Change in the gap",
                    formats.days(gap[0]),
                    f"The gap is {row['life_expectancy_sii_baseline']:.1f} years now" * known,
                ),
                KeyFigure(
                    "Cost per QALY",
                    tables.NO_RATIO if math.isnan(price) else formats.price(price),
                    "Counts hospital care in the added years"
                    if not math.isnan(price)
                    else "It gains health and saves money"
                    if row["discounted_qalys"] > 0
                    else "It gains no health",
                ),
            ],
        )

    def evidence(self) -> Mapping[str, tuple[str, Table]]:
        return {"Equations": ("The risk of each first event", background.cvd_equations())}

    def cards(self, outcome: str, screen: Screen) -> list[Card]:
        if not self.report.rows["treated"].any():
            return [self.assumptions()]
        by_risk = self.report.scenario.amounts["risk_threshold_pct"] > 0
        return [
            self._by_fifth(screen),
            *self.early_deaths(screen),
            tables.outcomes_card(
                self.report.rows, "fatal_first_cvd_events", self.card, [FIRST_ONLY]
            ),
            *([self._treated(screen), self._rules()] if by_risk else []),
            *self._for_life(),
            self.assumptions(),
        ]

    def _by_fifth(self, screen: Screen) -> Card:
        days, *ends = formats.DAYS_A_YEAR * self._each("life_expectancy_gained")[:, 0]
        series = Series("", days, interval=np.array(ends))
        most = self._fifths.numbers[abs(days).argmax()]
        return self.card(
            "by-deprivation",
            f"Life expectancy would change most in {words.FIFTH_NAMES[most]}"
            if days.any()
            else "Life expectancy would not change",
            "Days of life gained for each adult, treated or not, with 95% intervals",
            Table.of(
                self._fifths.column,
                (Column("treated", "People treated", formats.level), self._each("treated")[0, 0]),
                (
                    Column("before", "Life expectancy now", formats.years),
                    self._each("life_expectancy")[0, 0],
                ),
                (Column("days", "Days gained", formats.effect, ranged=True), [days, *ends]),
                *(
                    (Column(key, heading, formats.effect, ranged=True), self._each(key)[:, 0])
                    for key, heading in (
                        ("prevented", "First cases prevented in the period"),
                        ("qalys", "QALYs gained"),
                    )
                ),
            ),
            [GAP, fifths_help(self.report.scenario.area), HEART.intervals],
            self._fifths.chart([series], "Days gained", screen.half),
        )

    def _treated(self, screen: Screen) -> Card:
        treated = self._each("treated")[0]
        series = [Series(*arm, formats.level) for arm in zip(RULES, treated, strict=True)]
        first = int(treated.any(axis=0).argmax())  # the most deprived that is offered it
        fewer = treated[0, first] - treated[1, first]
        return self.card(
            "treated",
            f"Leave deprivation out of the risk, and about {formats.effect(abs(fewer))} "
            f"{'fewer' if fewer >= 0 else 'more'} would be treated in "
            f"{words.FIFTH_NAMES[self._fifths.numbers[first]]}",
            "People treated, with and without deprivation in the ten-year risk",
            Table.of(
                self._fifths.column,
                *((Column(one.name, one.name, formats.level), one.values) for one in series),
            ),
            [
                "Without deprivation, everyone's risk is scored as if they lived in an average "
                "neighbourhood, against the same threshold. Their real risk does not change."
            ],
            self._fifths.chart(series, "People treated", screen.half),
        )

    def _rules(self) -> Card:
        treated, qalys = (self.report.findings[f"rule:{name}"][0] for name in ("treated", "qalys"))
        return self.card(
            "rules",
            f"Without deprivation in the risk, it would {_moves(self._gap[:, 1])}",
            "The same threshold under each way of scoring risk",
            Table.of(
                (Column("rule", "Risk scored"), RULES),
                (
                    Column("gap", "Change in the gap (days)", formats.effect, ranged=True),
                    formats.DAYS_A_YEAR * self._gap,
                ),
                (Column("treated", "People treated", formats.level), treated),
                (Column("qalys", "QALYs gained", formats.effect), qalys),
            ),
            [GAP, "A negative change narrows it."],
        )

    def _for_life(self) -> list[Card]:
        row, assumed = self.report.rows.iloc[0], self.report.scenario.assumptions
        return [
            self.card(
                "lifetime",
                f"It would {words.outcome('years_of_life_lost').would(row['life_years_gained'])}",
                "Over the lives of those treated. A longer life leaves more time for a first case",
                self._table(LIFETIME_HEALTH, "Estimate", formats.effect),
                [HEART.qalys, HEART.intervals],
            ),
            self.card(
                "value",
                f"At {formats.money(assumed['qaly_value_gbp'])} a QALY, its net benefit would be "
                f"about {formats.price(row['net_benefit_gbp'])}",
                f"Over their lives, discounted at {assumed['discount_pct']:g}%. Hospital costs are "
                f"in {row['price_year']} prices, and treatment as entered",
                self._table(LIFETIME_MONEY, "Estimate (£)", formats.price),
                [HEART.savings, "Net benefit is the value of the QALYs, less the net cost."],
            ),
        ]

    def _table(self, labels: dict[str, str], heading: str, write: Callable[[float], str]) -> Table:
        figures = [[self.report.rows[key + end][0] for key in labels] for end in ENDS]
        return Table.of(
            (Column("figure", "Figure"), list(labels.values())),
            (Column("estimate", heading, write, ranged=True), figures),
        )

    @property
    def _gap(self) -> Array:
        return self.report.findings["rule:life_expectancy_sii_change"]

    def settings(self) -> Iterator[Line]:
        scenario = self.report.scenario
        yield "Treatment", TREATMENTS[scenario.offer], *YOURS
        yield "Ages offered it", f"{scenario.ages[0]} to {scenario.ages[-1]}", *YOURS
        yield "Fifths offered it (1 is the most deprived)", text_of([*scenario.quintiles]), *YOURS
        yield from setting_lines(scenario.amounts, scenario.document)
        yield from super().settings()
        for label, taken_as, path in (
            ("HDL cholesterol", "The mean for each age and sex", "cvd/average_risk_factors.csv"),
            ("Family history", "As common as in the study, at random", "cvd/cohort.csv"),
            ("Deprivation score", "The mean for each fifth", "cvd/simd_scores.csv"),
        ):
            yield label, taken_as, "assumed", sources()[path].source
        yield from table_lines("cvd/parameters.csv")

    def _each(self, name: str) -> Array:
        return self.report.findings[name][..., self._fifths.present]

    @cached_property
    def _fifths(self) -> Fifths:
        return Fifths(self.report.findings["population"])


def _moves(gap: Array) -> str:
    """Completes "it would ...", from a change and the ends of its interval."""
    (change, lower, upper), what = gap, "the gap in life expectancy between rich and poor"
    if not lower * upper > 0:
        return f"make no clear change to {what}"
    ends = formats.interval(*sorted(abs(gap[1:]) * formats.DAYS_A_YEAR))
    return f"{'narrow' if change < 0 else 'widen'} {what} by {formats.days(abs(change))} ({ends})"
