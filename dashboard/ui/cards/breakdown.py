"""Cards that take one result apart: over time, by deprivation, by age and by cost."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from dashboard.ui import formats, words
from dashboard.ui.content import Card, CardMaker, Figure, Series, Table
from dashboard.ui.figures import Screen, columns, lines, panels, slopes
from dashboard.ui.model_notes import ModelNotes, fifths_help
from simcore.base.axes import FIFTH_LABELS, QUINTILES, SEX_LABELS, SEXES, Array
from simcore.measures.counts import QuintileResult
from simcore.measures.economics import Ledger
from simcore.measures.inequality import midpoints, slope_line
from simcore.measures.summary import TOO_FLAT, Breakdown, health_figures
from simcore.places.catalogue import Area

FIFTHS = "Deprivation fifth (1 is the most deprived)"
GAPS = {
    "rii": "Relative gap (RII)",
    "relative_gap": "End fifths' ratio",
    "sii": "Absolute gap (SII)",
    "absolute_gap": "End fifths' difference",
}
ABSOLUTE = ("sii", "absolute_gap")  # which are per 100,000 a year


class Fifths:
    """Those in which anyone lives, given the people in each."""

    def __init__(self, population: Array) -> None:
        self._population = population
        self.present = [at for at, people in enumerate(population) if people > 0]
        self.numbers = [QUINTILES[at] for at in self.present]
        self.has_gap = len(self.present) > 1
        self._ticks = list(map(str, self.numbers))
        self.column = ("Deprivation", [FIFTH_LABELS[q] for q in self.numbers])
        self.and_everyone = self.column[0], [*self.column[1], "Everyone"]

    def chart(self, series: Sequence[Series], measure: str, screen: Screen) -> Figure:
        return columns(self._ticks, series, (FIFTHS, measure), screen)

    def slopes(
        self, series: Sequence[Series], measure: str, screen: Screen, from_zero: bool = True
    ) -> Figure:
        """Each series by deprivation rank, with the line whose fall is its slope index."""
        people = self._population[self.present]
        arms = [(one, slope_line(one.values, people, np.array([0.0, 1.0]))) for one in series]
        return slopes(midpoints(people), self._ticks, arms, (FIFTHS, measure), screen, from_zero)


EVERY_FIFTH = Fifths(np.ones(len(QUINTILES)))


@dataclass(frozen=True)
class ResultCards:
    """Makes the cards for one outcome of a result, each with its chart and its table."""

    result: Breakdown  # of one outcome
    outcome: words.Outcome
    area: Area
    start_year: int
    card: CardMaker
    screen: Screen
    notes: ModelNotes

    def health(self) -> list[Card]:
        gaps = [self.by_quintile(), self.rates(), self.gaps()] if self._fifths.has_gap else []
        ages = [] if np.isnan(self.result.by_sex_and_age).all() else [self.by_age()]
        return [self.over_time(), *ages, *gaps]

    def over_time(self) -> Card:
        total, yearly = self._to_date["prevented"], self.result.quintiles.prevented.sum(axis=-1)
        gained, peak = words.capital(self.outcome.gained), int(np.abs(total).argmax())
        so_far = Series("Running total", total, interval=self.result.to_date)
        title = f"By the end of {self._years[-1]} it would {self.outcome.would(total[-1])}"
        if abs(total[peak]) > 1.05 * abs(total[-1]):
            title += f", down from {formats.effect(abs(total[peak]))} by {self._years[peak]}"
        return self.card(
            "over-time",
            title,
            f"{gained}, running total with 95% interval",
            Table.of(("Year", self._years), Series(f"{gained} in the year", yearly), so_far),
            [self.notes.over_time, self.notes.intervals],
            lines(self._years, [so_far], gained, self.screen.half),
        )

    def by_age(self) -> Card:
        counts, gained = self.result.by_sex_and_age, words.capital(self.outcome.gained)
        bands = words.age_bands(self.result.ages.tolist(), self.notes.oldest)
        age = f"Age{self.notes.age_is}"
        most = bands[int(np.abs(counts.sum(axis=0)).argmax())]
        series = [Series(SEX_LABELS[sex], row) for sex, row in zip(SEXES, counts, strict=True)]
        return self.card(
            "by-age",
            f"The effect is largest among people aged {most}{self.notes.age_is}",
            f"{gained}, by age and sex",
            Table.of(
                (age, bands),
                *(Series(f"{gained}: {one.name.lower()}", one.values) for one in series),
            ),
            [
                self.notes.ages,
                "A death is premature only before 75, so older groups gain nothing on that "
                "outcome.",
            ],
            columns(words.shortened(bands), series, (age, gained), self.screen.half),
        )

    def by_quintile(self) -> Card:
        overall, present = self._overall, self._fifths.present
        gained, counts = words.capital(self.outcome.gained), overall.prevented[present]
        most = int(np.abs(counts).argmax())
        series = Series(gained, counts, interval=self.result.by_quintile[:, present])
        return self.card(
            "by-deprivation",
            f"The effect is largest in {words.FIFTH_NAMES[self._fifths.numbers[most]]}, where it "
            f"would {self.outcome.would(counts[most])}",
            f"{gained} by deprivation, with 95% intervals",
            Table.of(
                self._fifths.column,
                Series("Adults", overall.population[present], formats.whole),
                Series("Expected with no action", overall.baseline[present], formats.level),
                series,
            ),
            [
                fifths_help(self.area),
                "These are counts, so a fifth with more people tends to have a taller bar.",
            ],
            self._fifths.chart([series], gained, self.screen.half),
        )

    def rates(self) -> Card:
        rate, fall = (each[self._fifths.present] for each in self.result.yearly_rates)
        before = Series("No action", rate, formats.level)
        after = Series("With action", rate - fall, formats.level)
        slope = words.gap_would(self._to_date["sii_change_pct"][-1], "absolute inequality")
        return self.card(
            "rates",
            f"It would {slope}",
            f"{words.capital(self.outcome.counted)} a year for every 100,000 living adults, "
            "adjusted for age and sex, with the slope index line",
            Table.of(
                self._fifths.column,
                replace(before, name="Per 100,000 a year: no action"),
                replace(after, name="Per 100,000 a year: with action"),
                Series("Fall in the rate", fall),
            ),
            [
                "The line is the best fit through the fifths, giving more weight to those with "
                "more people. Its drop from left to right is the slope index of inequality (SII).",
                "The two lines often lie on top of each other, because one intervention is small "
                "beside the gap. The Data view shows the difference.",
                "Both rates are for the years that people would live with no action. The scorecard "
                "allows for the years gained too, so its gaps can differ a little.",
            ],
            self._fifths.slopes([before, after], "Per 100,000 a year", self.screen.half),
        )

    def gaps(self) -> Card:
        figures = self._to_date
        series = [
            Series(name, figures[f"{gap}_change_pct"], formats.change) for gap, name in GAPS.items()
        ]
        sloped = not np.isnan(series[0].values[-1])
        a_year = {gap: self.result.years_to_date ** (gap in ABSOLUTE) for gap in GAPS}
        table = [
            column
            for gap, name in GAPS.items()
            for column in (
                Series(
                    f"{name}, no action", figures[f"{gap}_baseline"] / a_year[gap], formats.level
                ),
                Series(f"{name}, change", figures[f"{gap}_change"] / a_year[gap]),
                Series(
                    f"{name}, change (%)",
                    figures[f"{gap}_change_pct"],
                    formats.change,
                    blank="too flat",
                ),
            )
        ]
        return self.card(
            "gaps",
            f"It would {words.gap_would(series[0].values[-1], 'relative inequality')} and "
            f"{words.gap_would(series[2].values[-1], 'absolute inequality')}"
            if sloped
            else TOO_FLAT,
            f"Change in four measures of inequality in {self.outcome.counted}, to each year; "
            "below zero is narrower",
            Table.of(("Year", self._years), *table),
            [
                "Absolute measures subtract one yearly rate from another. Relative ones divide. "
                "They can disagree: cutting everyone's risk by a tenth narrows the absolute gap "
                "and leaves the relative gap as it was.",
                "The ratio and the difference compare only the most and least deprived fifths. "
                "The two gaps use all five.",
            ],
            panels(self._years, series, self.screen) if sloped else None,
            half=False,
        )

    def money(self, ledger: Ledger, price_year: str) -> Card:
        total = ledger.to_date()
        named = {"Cost": total.cost, "Savings": total.savings, "Net cost": total.net}
        cost, saved, net = (values[-1] for values in named.values())
        if np.isnan(cost):
            title = "Its cost is not known"
        elif np.isnan(saved):
            title = f"It would {words.cost_would(cost)}; any hospital savings are not known"
        else:
            care = self.notes.care
            after = f"savings on {care}" if saved >= 0 else f"the cost of extra {care}"
            overall = f"{'cost' if net >= 0 else 'free up'} {formats.money(abs(net))}"
            title = f"By {self._years[-1]}, after {after}, it would {overall}"
        unit, scale = words.money_unit(float(np.abs(np.nan_to_num(list(named.values()))).max()))
        series = [
            Series(name, values / scale, lambda v: formats.money(v * scale))
            for name, values in named.items()
        ]
        return self.card(
            "money",
            title,
            f"Running totals within the period, in {price_year} prices, not discounted",
            Table.of(
                ("Year", self._years),
                *(
                    Series(f"{name} to date (£)", values, formats.money)
                    for name, values in named.items()
                ),
            ),
            [
                "Net cost is the cost less the savings. Below zero, more money comes in than "
                "goes out. It counts all care in the years of life that are added, where value for "
                "money counts only what is related.",
                self.notes.savings,
            ],
            None if np.isnan(cost) else lines(self._years, series, unit, self.screen.half),
        )

    @cached_property
    def _overall(self) -> QuintileResult:
        return self.result.quintiles.overall()

    @cached_property
    def _to_date(self) -> dict[str, Array]:
        return health_figures(self.result.quintiles.to_date())

    @cached_property
    def _fifths(self) -> Fifths:
        return Fifths(self.result.population)

    @property
    def _years(self) -> range:
        return range(self.start_year, self.start_year + len(self.result.quintiles.prevented))
