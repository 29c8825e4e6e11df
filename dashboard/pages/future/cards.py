"""The cards of an area's projection."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dashboard.address.choices import Choices
from dashboard.pages.plan.lifecourse.inputs import (
    ADMISSIONS,
    EXPECTANCY,
    MAJOR_ILLNESS,
    STAR_MEANS,
    starred,
)
from dashboard.pages.plan.lifecourse.notes import LIFECOURSE
from dashboard.ui import formats, words
from dashboard.ui.cards import tables
from dashboard.ui.cards.breakdown import Fifths
from dashboard.ui.content import Card, CardMaker, KeyFigure, Series, Summary, Table
from dashboard.ui.figures import Mark, Screen, columns, lines, ranked_bars
from dashboard.ui.model_notes import fifths_help
from simcore.base.axes import QUINTILES, Array, divide
from simcore.measures.inequality import relative_gap, rii, sii
from simcore.models.lifecourse.attribution import ALL_FACTORS, factors, fractions
from simcore.models.lifecourse.care_costs import DEFAULT_COSTS, price_year, unit_costs
from simcore.models.lifecourse.conditions import illnesses
from simcore.models.lifecourse.kernel.tables import BANDS, OLDEST
from simcore.models.lifecourse.notes import condition_in, rates_note
from simcore.models.lifecourse.outcomes import HEADLINES
from simcore.models.lifecourse.projection import Projection, charted
from simcore.places.catalogue import Area

COUNTED = {
    "years_with_major_illness": "people living with major illness",
    "working_age_years_with_major_illness": "working-age people with major illness",
    "deaths": "deaths a year",
    "premature_deaths": "premature deaths a year",
    "unplanned_admissions": "unplanned admissions a year",
    "deaths_alcohol_specific": "deaths a year wholly due to alcohol",
    "alcohol_admissions": "admissions a year wholly due to alcohol",
}
MAJOR, WORKING_AGE = list(HEADLINES)[:2]


@dataclass(frozen=True)
class FutureCards:
    future: Projection
    area: Area
    choices: Choices
    screen: Screen

    @cached_property
    def card(self) -> CardMaker:
        return CardMaker(f"{self.area.label}, with no action.", LIFECOURSE.source_line(self.area))

    @property
    def has_gap(self) -> bool:
        return self._fifths.has_gap

    def summary(self) -> Summary:
        first, last = self._years[0], self._years[-1]
        counts = self.future.total(self._outcome)
        whole, free = self.future.expectancy[:, self._end, -1].mean(axis=-1)
        people = self._growth(self.future.total("person_years"))
        return Summary(
            f"In {self.area.label}, the number of {self._counted} would go from about "
            f"{formats.level(counts[0])} in {first} to {formats.level(counts[self._end])} in "
            f"{last}.",
            f"That is a change of {formats.growth(self._growth(counts))}, while the number of "
            f"people aged 30 to 99 changes by {formats.growth(people)}. "
            + (
                rates_note(condition_in(self._outcome))
                or MAJOR_ILLNESS * ("major" in self._outcome)
            ),
            [
                self._key_figure("People with major illness", MAJOR),
                self._key_figure("Of them, at working age", WORKING_AGE),
                KeyFigure(
                    "Years free of major illness",
                    f"{free:.1f}",
                    f"Of {whole:.1f} to live from age 30",
                ),
                self._key_figure("Unplanned admissions", "unplanned_admissions"),
            ],
        )

    def over_time(self) -> Card:
        at, shown = charted().index(self._outcome), slice(self._end + 1)
        counts, heading = self.future.total(self._outcome)[shown], words.capital(self._counted)
        series = Series(heading, counts, formats.level, self.future.intervals[:, at, shown])
        growth = self._growth(counts)
        return self.card(
            "projection",
            f"The number of {self._counted} would {_moves(growth)} by {self._years[-1]}",
            f"{heading}. The 95% interval allows only for small errors in today's rates: the "
            "future is much less certain",
            Table.of(("Year", self._years), series),
            [
                "Much of any rise comes from there being more older people. The next chart takes "
                "that out.",
                LIFECOURSE.intervals,
            ],
            lines(self._years, [series], heading, self.screen.half),
        )

    def by_deprivation(self) -> Card:
        rates = self.future.rates[charted().index(self._outcome), : self._end + 1]
        people, present = self.future.people[self._end], self._fifths.present
        gap = float(relative_gap(rates[-1], people))
        fifths = [Series(f"Fifth {QUINTILES[at]}", rates[:, at], formats.level) for at in present]
        drawn = [fifths[at] for at in sorted({0, len(fifths) // 2, len(fifths) - 1})]
        return self.card(
            "by-deprivation",
            f"In {self._years[-1]} the rate would be {gap:.1f} times as high in the most deprived "
            "neighbourhoods as in the least",
            f"{words.capital(self._counted)} per 100,000, adjusted for age and sex; fifth 1 is the "
            "most deprived",
            Table.of(
                ("Year", self._years),
                *fifths,
                Series("Slope index", list(map(sii, rates, self.future.people)), formats.level),
                Series("Relative index", list(map(rii, rates, self.future.people)), formats.level),
            ),
            [
                fifths_help(self.area),
                "The Data view has every fifth, and the slope and relative indices of inequality.",
                "Each fifth keeps today's chances of falling ill and of recovering, except as its "
                "risk factors change. So the gap moves only with those, and with who survives.",
                "The gap in each condition is England's. At working age the model finds a somewhat "
                "smaller gap in major illness than the published study.",
            ],
            lines(self._years, drawn, "Rate per 100,000", self.screen.half),
        )

    def conditions(self) -> Card:
        listed, last = illnesses(), self._years[-1]
        living, new, dying = (
            np.array([self.future.total(f"{kind}_{one.id}") for one in listed])
            for kind in ("years_with", "cases", "deaths")
        )
        at = [charted().index(f"years_with_{one.id}") for one in listed]
        ends = 100 * (self.future.growth_intervals[:, at, self._end] - 1)
        table = Table.of(
            ("Condition", list(map(starred, listed))),
            Series(f"People in {self._years[0]}", living[:, 0], formats.level),
            Series(f"People in {last}", living[:, self._end], formats.level, key="last"),
            Series("Change (%)", self._growth(living.T), formats.growth, ends, key="growth"),
            Series(f"New cases in {last}", new[:, self._end], formats.level),
            Series(
                f"Deaths from it in {last}",
                np.where([one.fatal for one in listed], dying[:, self._end], np.nan),
                formats.level,
                blank="not fatal",
            ),
        )
        links = [self.choices.link("future", illness=one.id) for one in listed]
        rows = table.rows.assign(link=links).sort_values("last", ascending=False)
        marks = [
            Mark(
                row["name"],
                row["last"],
                text=f"{formats.level(row['last'])} ({formats.growth(row['growth'])})",
                link=row["link"],
            )
            for row in tables.records(rows)
        ]
        most = listed[int((living[:, self._end] - living[:, 0]).argmax())]
        return self.card(
            "conditions",
            f"The largest rise in numbers would be in {most.in_sentence}",
            f"People living with each condition in {last}, and the change since {self._years[0]}. "
            f"{STAR_MEANS}",
            Table(rows, table.columns),
            [
                "These are diagnosed conditions. A cancer counts for ten years after diagnosis.",
                "Select a condition to follow it through the other charts.",
            ],
            ranked_bars(marks, f"People in {last}", self.screen),
            half=False,
        )

    def by_age(self) -> Card:
        ill, bands = self.future.by_age[1, [0, self._end]], words.age_bands(BANDS, OLDEST)
        years = self._years[0], self._years[-1]
        series = [
            Series(str(year), n.sum(axis=0), formats.level)
            for year, n in zip(years, ill, strict=True)
        ]
        most = bands[int((series[1].values - series[0].values).argmax())]
        return self.card(
            "by-age",
            f"Major illness would grow most among people aged {most}",
            "People living with major illness, by age",
            Table.of(
                ("Age", bands),
                *(
                    Series(f"{sex}, {year}", counts, formats.level)
                    for year, both in zip(years, ill, strict=True)
                    for sex, counts in zip(("Women", "Men"), both, strict=True)
                ),
            ),
            [MAJOR_ILLNESS],
            columns(words.shortened(bands), series, ("Age", "People"), self.screen.half),
        )

    def life_expectancy(self) -> Card:
        present = self._fifths.present
        whole, free = self.future.expectancy[:, self._end].mean(axis=-1)
        first_free = self.future.expectancy[1, 0].mean(axis=-1)
        groups, last = [*present, -1], self._years[-1]
        gap = free[present[-1]] - free[present[0]]
        return self.card(
            "life-expectancy",
            f"The most deprived would have {abs(gap):.1f} {'fewer' if gap > 0 else 'more'} years "
            "free of major illness than the least",
            f"Years of life free of major illness from age 30, at the rates of {last}",
            Table.of(
                self._fifths.and_everyone,
                Series(f"Years free of it, {last}", free[groups], formats.level),
                Series("Years with it", (whole - free)[groups], formats.level),
                Series("Years in all", whole[groups], formats.level),
                Series(f"Years free of it, {self._years[0]}", first_free[groups], formats.level),
            ),
            [EXPECTANCY, MAJOR_ILLNESS],
            self._fifths.chart(
                [Series("", free[present], formats.level)], "Years from age 30", self.screen.half
            ),
        )

    def causes(self) -> Card:
        """For one condition by risk factor, or else for every condition that has any."""
        cases, listed = self.future.attributable, illnesses()
        shares = 100 * fractions(cases.sum(axis=-1))
        chosen = condition_in(self._outcome)
        if chosen and shares[-1, at := listed.index(chosen)]:
            fifths = [self._fifths.present[0], self._fifths.present[-1]]
            table = Table.of(
                ("Risk factor", factors()),
                Series("Share of new cases (%)", shares[:, at], formats.percent, key="share"),
                *(
                    Series(
                        f"In fifth {QUINTILES[fifth]} (%)",
                        100 * fractions(cases[:, at, fifth]),
                        formats.percent,
                    )
                    for fifth in fifths
                ),
            )
            subject, share = chosen, shares[-1, at]
        else:
            table = Table.of(
                ("Condition", list(map(starred, listed))),
                Series(f"{ALL_FACTORS} (%)", shares[-1], formats.percent, key="share"),
                *(
                    Series(
                        f"{name} (%)",
                        np.where(each == 0, np.nan, each),
                        formats.percent,
                        blank="none",
                    )
                    for name, each in zip(factors()[:-1], shares, strict=False)
                ),
            )
            subject, share = listed[int(shares[-1].argmax())], shares[-1].max()
        rows = table.rows[table.rows["share"] != 0].sort_values("share", ascending=False)
        marks = [
            Mark(row["name"], row["share"], text=formats.percent(row["share"]))
            for row in tables.records(rows)
        ]
        unlinked = (
            f"None is modelled for {chosen.in_sentence}. " if chosen and subject != chosen else ""
        )
        return self.card(
            "causes",
            f"Risk factors account for about {formats.percent(share)} of new cases of "
            f"{subject.in_sentence}",
            f"{unlinked}Share of new cases in {self._years[0]} that would not occur had risk "
            "factors always been at their best. Smoking's share of COPD is calibrated, and may "
            "still be too low",
            Table(rows, table.columns),
            [
                "These are attributable fractions. The best levels are ones that few people reach: "
                "never smoking or drinking, activity every day, ten portions of fruit and "
                "vegetables, and low weight, blood pressure and cholesterol.",
                "The factors overlap, so their shares add up to more than they do together. "
                "Light drinking is not taken to protect, as that is disputed. A factor's route "
                "through another condition is not counted.",
            ],
            ranked_bars(marks, "Share of new cases", self.screen),
            half=False,
        )

    def totals(self) -> Card:
        def total(outcome: str) -> Array:
            return self.future.total(outcome)[: self._end + 1]

        people, costs = total("person_years"), self.future.care_costs[: self._end + 1]
        figures = [
            Series("People aged 30 to 99", people, formats.level),
            Series("Deaths", total("deaths"), formats.level),
            Series("Mean score", divide(total("score"), people), formats.level),
            Series("Unplanned admissions", total("unplanned_admissions"), formats.level),
            Series("QALYs", total("qalys"), formats.level),
            Series("Health care (£)", costs, formats.money),
        ]
        costed = [one.in_sentence for one in illnesses() if one.id in unit_costs(DEFAULT_COSTS)]
        return self.card(
            "totals",
            f"Health care for the {len(costed)} costed conditions would "
            f"{_moves(self._growth(costs))}, costing {formats.price(costs[self._end])} in "
            f"{self._years[-1]}",
            f"Year by year, in {price_year(DEFAULT_COSTS)} prices",
            Table.of(("Year", self._years), *figures),
            [
                f"Costs cover only {', '.join(costed)}. They are from O'Flaherty 2021 and Laverty "
                "2019, and leave out social care.",
                MAJOR_ILLNESS,
                ADMISSIONS,
            ],
            half=False,
        )

    def _key_figure(self, label: str, outcome: str) -> KeyFigure:
        counts = self.future.total(outcome)
        change = (
            f"{formats.growth(self._growth(counts))} from {self._years[0]} to {self._years[-1]}"
        )
        return KeyFigure(label, formats.level(counts[self._end]), change)

    def _growth(self, by_year: Array) -> float:
        return 100 * (by_year[self._end] / by_year[0] - 1)

    @cached_property
    def _outcome(self) -> str:
        name = self.choices["illness"]
        return name if name in HEADLINES else f"years_with_{name}"

    @property
    def _counted(self) -> str:
        condition = condition_in(self._outcome)
        return f"people with {condition.in_sentence}" if condition else COUNTED[self._outcome]

    @cached_property
    def _years(self) -> range:
        return range(self.future.years.start, int(self.choices["until"]) + 1)

    @property
    def _end(self) -> int:
        return len(self._years) - 1

    @cached_property
    def _fifths(self) -> Fifths:
        return Fifths(self.future.people[0])


def _moves(change_pct: float) -> str:
    size = round(abs(change_pct))
    return f"{'rise' if change_pct > 0 else 'fall'} by {size}%" if size else "hardly change"
