"""What the results page says about a heart-health policy."""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import ClassVar

from dashboard.pages.plan.heart.notes import HEART
from dashboard.ui import background, formats, words
from dashboard.ui.cards import tables
from dashboard.ui.cards.assumptions import YOURS, Line, line, table_lines, text_of
from dashboard.ui.cards.breakdown import Fifths
from dashboard.ui.cards.summary import noise, prevention
from dashboard.ui.content import Card, KeyFigure, Series, Summary, Table
from dashboard.ui.figures import Screen
from dashboard.ui.model_notes import fifths_help
from dashboard.ui.results import Results
from simcore.base.axes import Array
from simcore.base.inputs import rows_of, sources
from simcore.models.cvd.report import HeartReport
from simcore.models.cvd.scenario import TREATMENTS, amount_setting
from simcore.models.lifecourse.care_costs import DEFAULT_COSTS, unit_costs

RULES = ("With deprivation", "Without it")
CARE = {"chd": "heart disease", "stroke": "a stroke"}
GAP = (
    "The gap is the slope index of inequality (SII) in expected age at death, among people aged 30 "
    "to 74 who are free of heart disease and stroke. It is adjusted for age and sex."
)
FIRST_ONLY = (
    "Only a person's first event is counted, and many that are prevented within the period happen "
    "later."
)


class HeartResults(Results[HeartReport]):
    """Gains by fifth and over whole lives, and what leaving deprivation out of risk would do."""

    notes = HEART
    sheets: ClassVar = {"first_cvd_events": "events"}

    @property
    def subject(self) -> str:
        return f"Treating about {formats.level(self.report.rows['treated'][0])} people"

    def summary(self, outcome: str) -> Summary:
        """With the gap in life expectancy, in place of that in the outcome."""
        row, scenario, gap = self.report.total(outcome), self.report.scenario, self._gap[:, 0]
        if not row["treated"]:
            return Summary("This policy would treat nobody.", row["note"])
        (health, _, *rest), known = super().summary(outcome).figures, not math.isnan(gap[0])
        row["chance_narrows_inequality"] = row["chance_narrows_life_expectancy_gap"]
        now = f"The gap is {row['life_expectancy_sii_baseline']:.1f} years now" * known
        return Summary(
            prevention(row, self.subject, scenario.area.label, scenario.span)
            + f" It would {_moves(gap)}." * known,
            words.sentences(words.chances(row), noise(row)),
            [health, KeyFigure("Change in the gap", formats.days(gap[0]), now), *rest],
        )

    def evidence(self) -> Mapping[str, tuple[str, Table]]:
        named = {
            "sex": "Sex",
            "event": "First event",
            "term": "Term",
            "coefficient": "Log hazard ratio",
        }
        table = background.input_table("cvd/first_events.csv", named)
        return {"Equations": ("The risk of each first event", table)}

    def cards(self, outcome: str, screen: Screen) -> list[Card]:
        if not self.report.rows["treated"].any():
            return [self.assumptions()]
        for_good = formats.effect(self.report.rows["lifetime_cvd_events_prevented"][0])
        later = f"Over whole lives, about {for_good} first cases never happen."
        by_risk = self.report.scenario.amounts["risk_threshold_pct"] > 0
        return [
            self._by_fifth(screen),
            *self.early_deaths(screen),
            tables.outcomes_card(
                self.report.rows, "fatal_first_cvd_events", self.card, [FIRST_ONLY, later]
            ),
            *([self._treated(screen), self._rules()] if by_risk else []),
            *self.value(screen),
            self.assumptions(),
        ]

    def _by_fifth(self, screen: Screen) -> Card:
        gained = formats.DAYS_A_YEAR * self._each("life_expectancy_gained")[:, 0]
        series = Series.ranged("Days gained", gained)
        most = self._fifths.numbers[abs(series.values).argmax()]
        return self.card(
            "by-deprivation",
            f"Life expectancy would change most in {words.FIFTH_NAMES[most]}"
            if series.values.any()
            else "Life expectancy would not change",
            "Days of life gained for each adult, treated or not, with 95% intervals",
            Table.of(
                self._fifths.column,
                Series("People treated", self._each("treated")[0, 0], formats.level),
                Series("Life expectancy now", self._each("life_expectancy")[0, 0], formats.years),
                series,
                Series.ranged("First cases prevented in the period", self._each("prevented")[:, 0]),
                Series.ranged("QALYs gained", self._each("qalys")[:, 0]),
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
            Table.of(self._fifths.column, *series),
            [
                "Without deprivation, everyone's risk is scored as if they lived in an average "
                "neighbourhood, against the same threshold. Their real risk does not change."
            ],
            self._fifths.chart(series, "People treated", screen.half),
        )

    def _rules(self) -> Card:
        treated, qalys = (
            self.report.findings[name][0].sum(axis=-1) for name in ("treated", "qalys")
        )
        return self.card(
            "rules",
            f"Without deprivation in the risk, it would {_moves(self._gap[:, 1])}",
            "The same threshold under each way of scoring risk",
            Table.of(
                ("Risk scored", RULES),
                Series.ranged("Change in the gap (days)", formats.DAYS_A_YEAR * self._gap),
                Series("People treated", treated, formats.level),
                Series("QALYs gained", qalys),
            ),
            [GAP, "A negative change narrows it."],
        )

    @property
    def _gap(self) -> Array:
        return self.report.findings["rule:life_expectancy_sii_change"]

    def settings(self) -> Iterator[Line]:
        scenario = self.report.scenario
        yield "Treatment", TREATMENTS[scenario.offer], *YOURS
        yield "Ages offered it", f"{scenario.ages[0]} to {scenario.ages[-1]}", *YOURS
        yield "Fifths offered it (1 is the most deprived)", text_of([*scenario.quintiles]), *YOURS
        for name, amount in scenario.amounts.items():
            yield line(amount_setting(name), amount, name in scenario.document)
        yield from super().settings()
        for label, taken_as, path in (
            ("HDL cholesterol", "The mean for each age and sex", "cvd/average_risk_factors.csv"),
            ("Family history", "As common as in the study, at random", "cvd/cohort.csv"),
            ("Deprivation score", "The mean for each fifth", "cvd/simd_scores.csv"),
        ):
            yield label, taken_as, "assumed", sources()[path].source
        for row in rows_of("lifecourse/care_costs.csv"):
            if row["cost_set"] == DEFAULT_COSTS and row["condition"] in CARE:
                first, later = map(formats.money, unit_costs(DEFAULT_COSTS)[row["condition"]])
                cost = f"{first} in the first year, and then {later} a year"
                yield f"Care after {CARE[row['condition']]}", cost, row["basis"], row["source"]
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
