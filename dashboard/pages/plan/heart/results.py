"""What the results page says about a heart-health policy."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from dashboard.pages.plan.cohort.inputs import YOURS, Line, text_of
from dashboard.pages.plan.lifecourse.inputs import line
from dashboard.ui import background, formats, words
from dashboard.ui.cards import tables
from dashboard.ui.cards.breakdown import FIFTHS
from dashboard.ui.cards.summary import headline, health_figure
from dashboard.ui.content import Card, CardMaker, Column, KeyFigure, Notice, Summary, Table
from dashboard.ui.figures.series import Series, columns
from dashboard.ui.figures.theme import Screen
from dashboard.ui.model_notes import HEART, HEART_LIMITS, source_line
from simcore.base.axes import FIFTH_LABELS, QUINTILES, Array
from simcore.base.inputs import rows_of, sources
from simcore.base.settings import settings
from simcore.models.cvd.report import Report
from simcore.models.cvd.scenario import TREATMENTS

RULES = ("With deprivation", "Without it")
PEOPLE = (
    "The people are simulated. Smoking is set to this area's figures and diabetes to Scotland's; "
    "blood pressure and cholesterol are borrowed from England. HDL cholesterol is assumed to be "
    "average for each age and sex, and family history as common in every fifth."
)
CAUTIONS = {
    "statin": "People already on a statin are not offered one. The model understates the benefit "
    "for people at high risk, and can even show harm.",
    "blood-pressure": "The fall in pressure and its cost are assumed. People already on treatment "
    "are offered more if their pressure is still high.",
    "stop-smoking": "Someone who stops at once gets the risk of someone who never smoked, and "
    "nobody stops unaided. Both overstate the gain.",
}
GAP = (
    "The gap is the slope index of inequality (SII) in expected age at death, among people aged 30 "
    "to 74 who are free of heart disease and stroke. It is adjusted for age and sex."
)


@dataclass(frozen=True)
class HeartResults:
    report: Report

    sheets: ClassVar = {"first_cvd_events": "events"}

    def outcome(self, chosen: str) -> str:
        return chosen

    def summary(self, outcome: str) -> Summary:
        row, scenario = words.total_row(self.report.rows, outcome), self.report.scenario
        if not row["treated"]:
            return Summary("This policy would treat nobody.", row["note"])
        subject = f"Treating about {formats.level(row['treated'])} people"
        events = headline(
            row | {"rii_change_pct": math.nan}, subject, scenario.area.label, scenario.span, ""
        )
        gap, price = self._gap[:, 0], row["cost_per_qaly_gbp"]
        known = not math.isnan(gap[0])
        narrows = row["chance_narrows_life_expectancy_gap"]
        return Summary(
            f"{events} It would {_moves(gap)}." if known else events,
            "If the model's assumptions hold, the chance is "
            + f"{formats.chance(narrows)} that it narrows that gap, and " * known
            + f"{formats.chance(row['chance_cost_effective'])} that it is cost-effective. "
            f"Simulation noise is about ±{formats.effect(row['prevented_noise'])} cases.",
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

    def notices(self) -> list[Notice]:
        text = f"{CAUTIONS[self.report.scenario.offer]}\n{PEOPLE}\n{HEART_LIMITS}"
        return [Notice(text, "Before you quote this")]

    def cards(self, outcome: str, screen: Screen) -> list[Card]:
        assumptions = self._card(
            "assumptions",
            "What this policy assumes",
            "Every setting, and each figure that is not the paper's own",
            background.text_table(["Setting", "Value", "Basis", "Source"], self._lines()),
            [background.BASES_HELP],
            half=False,
        )
        if not self.report.rows["treated"].any():
            return [assumptions]
        by_risk = self.report.scenario.amounts["risk_threshold_pct"] > 0
        return [
            self._by_fifth(screen),
            self._outcomes(),
            *([self._treated(screen), self._rules()] if by_risk else []),
            *self._for_life(),
            assumptions,
        ]

    def _by_fifth(self, screen: Screen) -> Card:
        days, *ends = formats.DAYS_A_YEAR * self._each("life_expectancy_gained")[:, 0]
        series = Series("", days, interval=np.array(ends))
        most = self._fifths[abs(days).argmax()]
        return self._card(
            "by-deprivation",
            f"Life expectancy would change most in {words.FIFTH_NAMES[most]}"
            if days.any()
            else "Life expectancy would not change",
            "Days of life gained for each adult, treated or not, with 95% intervals",
            Table.of(
                self._fifth_column,
                (Column("treated", "People treated", formats.level), self._each("treated")[0, 0]),
                (
                    Column("before", "Life expectancy now", formats.years),
                    self._each("life_expectancy")[0, 0],
                ),
                (Column("days", "Days gained", formats.effect, ranged=True), [days, *ends]),
                *(
                    (Column(key, heading, formats.effect, ranged=True), self._each(key)[:, 0])
                    for key, heading in (
                        ("prevented", "First cases prevented in ten years"),
                        ("qalys", "QALYs gained"),
                    )
                ),
            ),
            [GAP, HEART.fifths, HEART.intervals],
            columns(list(map(str, self._fifths)), [series], (FIFTHS, "Days gained"), screen.half),
        )

    def _outcomes(self) -> Card:
        fatal = words.total_row(self.report.rows, "fatal_first_cvd_events")
        return self._card(
            "outcomes",
            f"It would {words.outcome(fatal['outcome']).would(fatal['prevented'])}",
            "Each outcome within ten years, with 95% intervals",
            tables.outcomes_table(self.report.rows),
            [
                "Only a person's first event is counted, and many that are prevented within ten "
                "years happen later.",
                tables.NOISE_HELP,
            ],
        )

    def _treated(self, screen: Screen) -> Card:
        treated = self._each("treated")[0]
        series = [Series(*arm, formats.level) for arm in zip(RULES, treated, strict=True)]
        first = int(treated.any(axis=0).argmax())  # the most deprived that is offered it
        fewer = treated[0, first] - treated[1, first]
        return self._card(
            "treated",
            f"Leave deprivation out of the risk, and about {formats.effect(abs(fewer))} "
            f"{'fewer' if fewer >= 0 else 'more'} would be treated in "
            f"{words.FIFTH_NAMES[self._fifths[first]]}",
            "People treated, with and without deprivation in the ten-year risk",
            Table.of(
                self._fifth_column,
                *((Column(one.name, one.name, formats.level), one.values) for one in series),
            ),
            [
                "Without deprivation, everyone's risk is scored as if they lived in an average "
                "neighbourhood, against the same threshold. Their real risk does not change."
            ],
            columns(
                list(map(str, self._fifths)),
                series,
                (FIFTHS, "People treated"),
                screen.half,
            ),
        )

    def _rules(self) -> Card:
        treated, qalys = (self.report.by_rule(name)[0] for name in ("treated", "qalys"))
        return self._card(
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
            self._card(
                "lifetime",
                f"It would {words.outcome('years_of_life_lost').would(row['life_years_gained'])}",
                "Over the lives of those treated. A longer life leaves more time for a first case",
                self._table(words.LIFETIME_HEALTH, "Estimate", formats.effect),
                [HEART.qalys, HEART.intervals],
            ),
            self._card(
                "value",
                f"At {formats.money(assumed['qaly_value_gbp'])} a QALY, its net benefit would be "
                f"about {formats.price(row['net_benefit_gbp'])}",
                f"Over their lives, discounted at {assumed['discount_pct']:g}%. Hospital costs are "
                f"in {row['price_year']} prices, and treatment as entered",
                self._table(words.LIFETIME_MONEY, "Estimate (£)", formats.price),
                [HEART.savings, "Net benefit is the value of the QALYs, less the net cost."],
            ),
        ]

    def _table(self, labels: dict[str, str], heading: str, write: Callable[[float], str]) -> Table:
        figures = np.array([self.report.by_rule(key)[:, 0] for key in labels]).T
        return Table.of(
            (Column("figure", "Figure"), list(labels.values())),
            (Column("estimate", heading, write, ranged=True), figures),
        )

    @property
    def _gap(self) -> Array:
        return self.report.by_rule("life_expectancy_sii_change")

    def _lines(self) -> Iterator[Line]:
        scenario, given = self.report.scenario, self.report.scenario.document
        yield "Treatment", TREATMENTS[scenario.offer], *YOURS
        yield "Ages offered it", f"{scenario.ages[0]} to {scenario.ages[-1]}", *YOURS
        yield "Fifths offered it (1 is the most deprived)", text_of([*scenario.quintiles]), *YOURS
        for name, value in (scenario.amounts | scenario.assumptions).items():
            yield line(settings()[name], value, name in given | given.get("assumptions", {}))
        yield "Draws and seed", f"{scenario.draws:,} draws, seed {scenario.seed}", *YOURS
        for label, taken_as, path in (
            ("HDL cholesterol", "The mean for each age and sex", "cvd/average_risk_factors.csv"),
            ("Family history", "As common as in the study, at random", "cvd/cohort.csv"),
            ("Deprivation score", "The mean for each fifth", "cvd/simd_scores.csv"),
        ):
            yield label, taken_as, "assumed", sources()[path].source
        for row in rows_of("cvd/parameters.csv"):
            yield row["label"], f"{row['value']:g}", row["basis"], row["source"]

    def _each(self, name: str) -> Array:
        """For the fifths in which anyone lives."""
        return self.report.findings[name][..., self.report.findings["population"] > 0]

    @property
    def _fifths(self) -> list[int]:
        return [q for q, n in zip(QUINTILES, self.report.findings["population"], strict=True) if n]

    @property
    def _fifth_column(self) -> tuple[Column, list[str]]:
        return Column("fifth", "Deprivation"), [FIFTH_LABELS[q] for q in self._fifths]

    @cached_property
    def _card(self) -> CardMaker:
        scenario = self.report.scenario
        setting = f"{scenario.title}; {scenario.area.label}, from {scenario.period.start}."
        return CardMaker(setting, source_line(HEART, scenario.area))


def _moves(gap: Array) -> str:
    """Completes "it would ...", from a change and the ends of its interval."""
    (change, lower, upper), what = gap, "the gap in life expectancy between rich and poor"
    if not lower * upper > 0:
        return f"make no clear change to {what}"
    ends = formats.interval(*sorted(abs(gap[1:]) * formats.DAYS_A_YEAR))
    return f"{'narrow' if change < 0 else 'widen'} {what} by {formats.days(abs(change))} ({ends})"
