"""The cards of a place as it is today. Each says whether it is observed or modelled."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dashboard.address.choices import Choices
from dashboard.ui import formats, words
from dashboard.ui.cards.breakdown import EVERY_FIFTH, Fifths
from dashboard.ui.content import Card, CardMaker, KeyFigure, Series, Summary, Table
from dashboard.ui.figures import Mark, Screen, columns, ranked_bars
from dashboard.ui.figures.choropleth import choropleth
from dashboard.ui.model_notes import fifths_help
from simcore.base.axes import FIFTH_LABELS, SEX_LABELS, SEXES, Array
from simcore.models.cohort.interventions import interventions
from simcore.places.calibration import EXPECTANCIES, YEAR
from simcore.places.catalogue import COUNCIL, kinds
from simcore.places.notes import quintile_note
from simcore.profiles.gap import AGE_BANDS, CAUSES, Gap
from simcore.profiles.today import Standing, Today, rates_among

MAPPED = (COUNCIL, "board")  # the kinds of place that have outlines
EXPECTANCY = (
    "Life expectancy is how long a baby would live if today's death rates at each age lasted for "
    "life."
)
SPLIT = (
    "Each part is how much the gap would close if the most deprived fifth had the least deprived's "
    "death rates for it. The parts add up to the gap between those two fifths."
)


def service_for(factor: str) -> str:
    """The id of the first listed service for a risk factor."""
    services = (one for one in interventions().values() if one.individual)
    return next(one.id for one in services if one.risk_factor.id == factor)


@dataclass(frozen=True)
class TodayCards:
    today: Today
    choices: Choices
    screen: Screen

    @cached_property
    def fifths(self) -> Fifths:
        return Fifths(self.today.population[-1])

    @cached_property
    def card(self) -> CardMaker:
        area = self.today.area
        source = f"healthgap, from {area.nation['statistics']} and national surveys."
        return CardMaker(f"{area.label}, {YEAR}.", words.sentences(source, quintile_note(area)))

    @property
    def cautions(self) -> list[str]:
        nation = self.today.area.nation
        causes = (
            f"Causes of death have {nation}'s shares at each age, sex and fifth, and are rough."
        )
        return [causes] * self.fifths.has_gap

    def summary(self) -> Summary:
        today, observed = self.today, self.today.observed
        early, excess = (
            n[-1].sum() for n in (today.premature_deaths, today.excess_premature_deaths)
        )
        headline = (
            f"In {today.area.label}, about {formats.people(early)} people a year die before 75."
        )
        if self.fifths.has_gap:
            women, men = self._gap.by_age.sum(axis=-1)
            headline += (
                f" At the rates of its least deprived fifth, about {formats.effect(abs(excess))} "
                f"{'fewer' if excess >= 0 else 'more'} would. Men in its most deprived fifth live "
                f"{_shorter(men)} than in its least, and women {_shorter(women)}."
            )
        period = today.area.nation["life_table"].replace("-", " to ")
        lives = zip(SEXES, EXPECTANCIES, today.overall_life_expectancy, strict=False)
        deaths = observed.get("deaths", today.deaths[-1].sum())
        return Summary(
            headline,
            words.sentences(
                "These are modelled estimates, fitted to recorded deaths.",
                self._end_fifths * self.fifths.has_gap,
                today.area.nation["gap_note"] * self.fifths.has_gap,
            ),
            [
                *(
                    KeyFigure(
                        f"Life expectancy: {SEX_LABELS[sex].lower()}",
                        formats.years(observed.get(key, modelled)),
                        f"Observed, {period}" if key in observed else "Modelled",
                    )
                    for sex, key, modelled in lives
                ),
                KeyFigure(
                    "Deaths a year, at all ages",
                    formats.people(deaths),
                    f"Observed, {YEAR - 1}/{YEAR % 100}" if "deaths" in observed else "Modelled",
                ),
                KeyFigure("Early deaths a year", formats.people(early), "Modelled"),
            ],
        )

    @property
    def _end_fifths(self) -> str:
        people = self.today.population[-1]
        most, least = people[self.fifths.present][[0, -1]] / people.sum()
        return (
            f"The fifths are {self.today.area.nation}'s: the most deprived here holds {most:.0%} "
            f"of people, and the least {least:.0%}."
        )

    def life_expectancy(self) -> Card:
        series = self._by_sex(self.today.life_expectancy[:, self.fifths.present], formats.years)
        women, men, _ = self.today.life_expectancy_sii
        return self.card(
            "life-expectancy",
            "Along the whole slope of deprivation, the gap in life expectancy is "
            f"{men:.1f} years for men and {women:.1f} for women"
            if self.fifths.has_gap
            else "Everyone here is in one fifth, so there is no gap to measure",
            "Modelled life expectancy at birth, in years",
            Table.of(self.fifths.column, *series),
            [
                EXPECTANCY,
                "The gap in the title is the slope index (SII). It runs from the very most "
                "deprived to the very least, and so is usually wider than that between the end "
                "fifths.",
                fifths_help(self.today.area),
            ],
            self.fifths.slopes(series[::-1], "Years", self.screen.half, from_zero=False)
            if self.fifths.has_gap
            else None,
        )

    def early_deaths(self) -> Card:
        today, present = self.today, self.fifths.present
        early, excess = (
            n[-1, present] for n in (today.premature_deaths, today.excess_premature_deaths)
        )
        series = [
            Series("Early deaths", early, formats.level),
            Series("Of them, excess", excess, formats.level),
        ]
        rates = Series(
            "Rate per 100,000 a year", today.premature_death_rate[-1, present], formats.level
        )
        most = int(excess.argmax())
        return self.card(
            "early-deaths",
            f"About {formats.effect(excess[most])} early deaths a year in "
            f"{words.FIFTH_NAMES[self.fifths.numbers[most]]} would not happen at the least "
            "deprived's rates"
            if excess[most] > 0
            else f"About {formats.people(early.sum())} people a year die before 75",
            "Modelled deaths a year before 75, and those beyond the least deprived fifth's rates",
            Table.of(self.fifths.column, *series, rates),
            [
                "Excess deaths are those that would not happen if every fifth had the death rates "
                "of this place's least deprived fifth, at each age and sex.",
                "These are counts, so a fifth with more people has taller bars. The Data view has "
                "rates, adjusted for age and sex.",
            ],
            self.fifths.chart(series, "Deaths a year", self.screen.half),
        )

    def by_age(self) -> Card:
        bands, years = words.age_bands(AGE_BANDS), self._gap.by_age
        series = self._by_sex(years, formats.effect)
        return self.card(
            "gap-by-age",
            f"Deaths at {bands[int(years.sum(axis=0).argmax())]} add most to the gap",
            "Modelled years of the gap in life expectancy between the end fifths, by age at death",
            Table.of(("Age", bands), *series),
            [SPLIT],
            columns(words.shortened(bands), series, ("Age at death", "Years"), self.screen.half),
        )

    def by_cause(self) -> Card:
        years, names = self._gap.by_cause, list(CAUSES.values())
        both = Series("Average", years.mean(axis=0))
        order = [*np.argsort(-both.values[:-1]), -1]  # the remainder comes last
        marks = [Mark(names[at], both.values[at], text=both.texts[at]) for at in order]
        return self.card(
            "gap-by-cause",
            f"{names[order[0]]} adds most to the gap, of the causes that can be told apart",
            "Modelled years of the same gap by cause of death, for women and men on average",
            Table.of(("Cause", names), *self._by_sex(years, formats.effect), both),
            [
                SPLIT,
                "Other causes include drugs, suicide and injuries, which are not modelled apart.",
            ],
            ranked_bars(marks, "Years", self.screen.half),
        )

    def risk_factors(self) -> Card:
        factors, present = self.today.risk_factors, self.fifths.present
        shares = np.array(list(factors.values()))
        table = Table.of(
            ("Risk factor", [one.name for one in factors]),
            Series("Everyone (%)", shares[:, -1], formats.percent),
            *(
                Series(f"Fifth {FIFTH_LABELS[q]}", shares[:, at], formats.percent)
                for q, at in zip(self.fifths.numbers, present, strict=True)
            ),
        )
        links = [
            self.choices.link("intervention", intervention=service_for(one.id)) for one in factors
        ]
        ratios = shares[:, present[0]] / shares[:, present[-1]]
        return self.card(
            "risk-factors",
            f"{list(factors)[int(ratios.argmax())].name} differs most: it is {ratios.max():.1f} "
            "times as common in the most deprived fifth as in the least"
            if self.fifths.has_gap
            else "How common each risk factor is",
            "Modelled share of adults with each, from surveys. Select one to see a service for it",
            Table(table.rows.assign(link=links), table.columns),
            [
                *(f"{one.name}: {one.definition}." for one in factors),
                "They are not adjusted for age.",
            ],
            half=False,
        )

    def people(self) -> Card:
        people, nation = self.today.population[-1], self.today.area.nation
        shares = Series("Share (%)", 100 * people / people.sum(), formats.percent)
        return self.card(
            "people",
            f"{shares.texts[0]} of its people live in {nation}'s most deprived fifth",
            "Observed population, with a modelled split among the national fifths. Across the "
            "nation, each has about 20%",
            Table.of(EVERY_FIFTH.column, Series("People", people, formats.level), shares),
            [fifths_help(self.today.area)],
            EVERY_FIFTH.chart([shares], "Share of people (%)", self.screen),
            half=False,
        )

    def standing(self) -> Card:
        area, standing = self.today.area, Standing.of(self.today.area)
        kind = standing.kind if standing.kind in MAPPED else COUNCIL
        marks = {
            one.id: Mark(
                one.label,
                rate,
                text=f"{formats.level(rate)} per 100,000",
                link=self.choices.link("today", area=one.id),
            )
            for one, rate in rates_among(area.nation, kind).items()
        }
        within = (
            set(area.councils)
            if kind == COUNCIL and not (area.local and area.local.ages)
            else set()
        )
        outlined = {
            one.id
            for one in rates_among(area.nation, kind)
            if one == area or one.councils[0] in within
        }
        table = Table.of(
            (kinds(area.nation)[standing.kind].heading, [one.label for one in standing.peers]),
            Series("Rank", range(1, len(standing.peers) + 1), formats.whole),
            Series("Rate per 100,000 a year", list(standing.peers.values()), formats.level),
        )
        peers = f"{len(standing.peers)} in {area.nation}"
        title = (
            f"{'It ranks' if standing.is_one else 'It would rank'} {standing.rank} of {peers} for "
            "early deaths, where 1 is the worst"
        )
        if len(outlined) == len(marks):
            worst, *_, best = standing.peers
            title, outlined = (
                f"Early deaths are most common in {worst.label}, and least in {best.label}",
                set(),
            )
        return Card(
            "standing",
            title,
            f"Modelled deaths before 75 per 100,000 a year, adjusted for age and sex, in each "
            f"{table.columns[0].heading.lower()}. {area.label} has {formats.level(standing.rate)}.",
            table,
            [
                "Places whose rates are close could easily change ranks. Select one on the map to "
                "open it."
            ],
            f"{self.card.source} {area.nation['map_credit']}",
            choropleth(marks, area.nation, kind, outlined, "Early deaths per 100,000", self.screen),
        )

    @cached_property
    def _gap(self) -> Gap:
        return Gap(self.today)

    @staticmethod
    def _by_sex(values: Array, write: Callable[[float], str]) -> list[Series]:
        return [
            Series(SEX_LABELS[sex], row, write) for sex, row in zip(SEXES, values, strict=False)
        ]


def _shorter(years: float) -> str:
    return f"{abs(years):.1f} years {'less' if years >= 0 else 'more'}"
