"""A library action in any place, at any reach, from its nation's stored effects per person.

Each age, sex and fifth has its nation's effect, for as many as are treated there, at the place's
own death rate. Arrays are by [..., quintile, sex, band] unless they say otherwise.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from simcore.actions.answer import Answer
from simcore.actions.delivery import policy_cost, shared_caveats
from simcore.actions.effects import effects_of, expected_in
from simcore.actions.library import Programme
from simcore.base.axes import ADULT_BANDS, OLDEST_AGE, Array, divide
from simcore.base.inputs import constant, single_figure
from simcore.base.standardise import rate_weights
from simcore.measures.counts import QuintileResult
from simcore.measures.economics import Ledger
from simcore.measures.summary import TOO_FLAT, Breakdown
from simcore.measures.uncertainty import interval, ranks, tilts
from simcore.models.cohort.doubt import Doubt
from simcore.models.cohort.notes import STAYS_OF_SURVIVORS, shortage_note
from simcore.models.cohort.question import Question
from simcore.models.lifecourse.demography import LAST_YEAR, OPEN_GROUP, today
from simcore.models.lifecourse.exposures import share_above, share_with
from simcore.models.lifecourse.grids import band_means, in_bands
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.outcomes import years_left
from simcore.places.calibration import YEAR
from simcore.places.catalogue import Area, whole
from simcore.places.nations import Nation
from simcore.places.population import residents
from simcore.places.rates import current

NO_TOWNS = "It reaches nobody here, as nobody lives in a town that is without it."
TOO_SOON = "Its effects take years to build, so this period misses nearly all of them."
SHORT_YEARS = 5
LOCAL_RATIOS = "actions/local_ratios.csv"


@dataclass(frozen=True, eq=False)
class Local:
    """A place, beside its nation."""

    adults: Array  # by [quintile], from 16 as in the cohort model
    by_age: Array  # [sex, age from 30, quintile]
    people: Array  # by [year, ...]
    standard: Array  # likewise: each cell's share of its fifth's rate per 100,000
    dying: Array  # its death rates over the nation's
    worth: Array  # by [2, sex, band]: a death's premature deaths, and its years of life lost


@dataclass(frozen=True)
class StoredAnswer(Answer):
    action: Programme
    by_sex_and_age: Array  # prevented, by [outcome, sex, band]
    fewer: Array  # by [year]: people who smoke, or else who have obesity
    qalys: Array  # for life, by [quintile]

    @staticmethod
    def of(question: Question, item: Programme) -> "StoredAnswer":
        area, years = question.area, slice(question.years)
        here, found, usual = _local(area), effects_of(item, area.nation), expected_in(area.nation)
        offered = here.by_age * found.at_risk * item.eligible_share  # at the nation's levels
        more, diluted = _beside_the_nation(item, area)
        eligible = offered * more * item.coverage
        treated = eligible
        if item.individual:
            places = question.places(question.targeting.within(eligible).sum())
            treated = question.targeting.share_out(places, eligible, here.by_age)
        by_band = np.moveaxis(divide(in_bands(treated), in_bands(offered), 0), -1, 0)
        ageing = _ageing()[years] if item.individual else np.eye(len(k.BANDS))[None]
        weight = _shifted(by_band, in_bands(offered), ageing)

        people, standard = here.people[years], here.standard[years]
        saved, gained = (
            one[years] * diluted[0] * here.dying for one in (found.deaths, found.years)
        )

        def avoided(net: Array, ordinary: Array) -> Array:
            """Those who are kept alive need care too, and they are more where more would die."""
            each = single_figure(LOCAL_RATIOS, "survivors") * ordinary[years]
            return (net[years] + each * found.years[years]) * diluted[1] - each * gained

        admissions = avoided(found.admissions, usual.admissions)
        lived = 1 + weight * gained
        prevented = weight * _outcomes(here, saved + found.alcohol_deaths[years], admissions)
        before = _outcomes(here, usual.deaths[years] * here.dying, usual.admissions[years])
        fall = before - (before - prevented) / lived
        pairs = (before, people), (prevented, people), (before, standard), (fall, standard)
        result = QuintileResult(here.adults, *(np.einsum("oyqsb,yqsb->oyq", *one) for one in pairs))

        def yearly(each: Array) -> Array:
            return np.einsum("yqsb,yqsb->y", each[years], weight * people)

        by_fifth, on_it = treated.sum(axis=(0, 1)), found.treated_years.sum(axis=(1, 2, 3))
        units = {
            "person": by_fifth.sum() * (np.arange(question.years) == 0),
            "person year": yearly(found.treated_years),
        }
        cost = (
            item.cost_gbp * units[item.cost_per]
            if item.individual
            else np.full(question.years, policy_cost(item, area).sum())
        )
        ends_with_period = item.effect.course not in ("fades", "holds", "relapse")
        lasting = on_it[years].sum() / on_it.sum() if ends_with_period else 1
        return StoredAnswer(
            question,
            item,
            result,
            eligible.sum(axis=(0, 1)),
            by_fifth,
            Ledger(cost, yearly(avoided(found.savings, usual.care))),
            np.einsum("oyqsb,yqsb->osb", prevented, people),
            yearly(found.fewer),
            found.qalys * by_fifth * lasting,
        )

    @property
    def at_risk(self) -> dict[str, float]:
        return {f"Aged {k.YOUNGEST} and over": _local(self.question.area).by_age.sum()}

    @property
    def headcounts(self) -> tuple[float, float]:
        changed, peak = [one.exposure for one in self.action.effects], float(self.fewer.max())
        return peak * ("smoking" in changed), peak * ("bmi" in changed)

    @property
    def cautions(self) -> list[str]:
        return [self.action.caveat, *shared_caveats([self.action])]

    @property
    def reach_note(self) -> str:
        if not self.action.coverage:
            return NO_TOWNS
        return shortage_note(self.question, self.eligible) * self.action.individual

    def notes(self, flat: Iterable[bool]) -> list[str]:
        deaths, _, stays = self.result.prevented.sum(axis=(1, 2))
        shared = [
            self.reach_note,
            self.action.local_note,
            self.action.cost_note,
            TOO_SOON * (self.question.years < SHORT_YEARS),
        ]
        own = "", "", STAYS_OF_SURVIVORS * bool(deaths > 0 > stays)
        each = (
            [*shared, TOO_FLAT * bool(is_flat), why] for is_flat, why in zip(flat, own, strict=True)
        )
        return [" ".join(filter(None, notes)) for notes in each]

    def strengths(self, doubt: Doubt) -> Array:
        return _strengths(self.action, self.question.area.nation, doubt)

    def breakdown(self, doubt: Doubt) -> Breakdown:
        result = self.result
        drawn = result.prevented * self.strengths(doubt)[:, None, None]
        return Breakdown(
            result.population,
            np.array(k.BANDS),
            np.array(result.arrays),
            self.by_sex_and_age,
            interval(drawn.sum(axis=-1).cumsum(axis=-1)),
            interval(drawn.sum(axis=-2)),
            np.ones_like(result.baseline[0]),
        )


def _outcomes(here: Local, deaths: Array, admissions: Array) -> Array:
    return np.array([*(deaths * worth for worth in here.worth), admissions])


def _shifted(weights: Array, offered: Array, ageing: Array) -> Array:
    """By [year, ...]: the mean weight of those who are in each band by then, and were eligible."""
    counts = np.moveaxis(offered > 0, -1, 0)
    total, mass = (np.einsum("ybe,qse->yqsb", ageing, one) for one in (weights, 1.0 * counts))
    return divide(total, mass, 0)


@cache
def _ageing() -> Array:
    """By [year, band, band at the start]: the share of the first that were in the second."""
    years, ages = np.arange(LAST_YEAR + 1 - YEAR), np.arange(len(k.AGES))
    bands = np.maximum(ages - years[:, None], 0) // k.BAND_WIDTH
    return in_bands(np.eye(len(k.BANDS))[bands]) / k.BAND_WIDTH


@lru_cache(maxsize=512)
def _local(area: Area) -> Local:
    nation, everyone = whole(area.nation), residents(area, YEAR)
    by_age = _opened(everyone[:, k.YOUNGEST :], area.nation)
    people = np.moveaxis(in_bands(by_age), -1, 0) * expected_in(area.nation).growth
    each_year = np.moveaxis(people, 1, -1)
    standard = np.stack([rate_weights(year, k.BANDS) * year for year in each_year])
    rates = (current(one, "deaths")[:, np.minimum(k.AGES, OLDEST_AGE)] for one in (area, nation))
    own, national = (band_means(one, by_age) for one in rates)
    early = np.array(k.BANDS) < constant("premature_age")
    return Local(
        everyone[:, ADULT_BANDS[0] :].sum(axis=(0, 1)),
        by_age,
        people,
        np.moveaxis(standard, -1, 1),
        np.moveaxis(divide(own, national, 1), -1, 0),
        np.array(np.broadcast_arrays(early, years_left(area.nation))),
    )


def _opened(people: Array, nation: Nation) -> Array:
    """With those of 90 and over spread across single ages, as the nation's are."""
    return np.concatenate([people[:, :OPEN_GROUP], people[:, OPEN_GROUP:] * _oldest(nation)], 1)


@cache
def _oldest(nation: Nation) -> Array:
    people = today(whole(nation)).population[0, :, OPEN_GROUP:]
    return people / people.sum(axis=1, keepdims=True)


def _beside_the_nation(item: Programme, area: Area) -> tuple[Array, Array]:
    """The share at risk over its nation's, by [sex, age, quintile], and what each of them gains
    over the nation's, by [(deaths, illness), ...].

    A place's total of deaths or illness is given, so the more who share it, the less each has.
    """
    exposure = item.effect.exposure
    if exposure not in ("smoking", "bmi"):  # which alone differ from place to place
        return np.ones(1), np.ones((2, 1))
    here, nation = (_share(exposure, item.above, one) for one in (area, whole(area.nation)))
    ratios = [single_figure(LOCAL_RATIOS, f"{exposure}_{of}") for of in ("deaths", "illness")]
    own, usual = (
        1 + np.multiply.outer(np.subtract(ratios, 1), in_bands(one) / k.BAND_WIDTH)
        for one in (here, nation)
    )
    return divide(here, nation, 1), np.moveaxis(usual / own, -1, 1)


@lru_cache(maxsize=2048)
def _share(exposure: str, above: float, area: Area) -> Array:
    return (
        share_with(exposure, area) if exposure == "smoking" else share_above(exposure, above, area)
    )


@lru_cache(maxsize=256)
def _strengths(item: Programme, nation: Nation, doubt: Doubt) -> Array:
    drawn = ranks(f"effect of {item.id}", doubt.draws, doubt.seed)
    sizes = np.quantile(effects_of(item, nation).sizes, drawn, method="hazen")
    return sizes[:, None] * tilts(item.id, doubt.draws, doubt.seed)
