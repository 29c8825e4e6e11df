"""How common each condition is at the start: England's rates, or those fitted to Scotland's."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import pandas as pd

from simcore.base.axes import SEXES, Array, divide
from simcore.base.inputs import grid, table, wide
from simcore.models.lifecourse import alcohol
from simcore.models.lifecourse.conditions import Condition
from simcore.models.lifecourse.demography import Place, england, scottish
from simcore.models.lifecourse.exposures import log_time
from simcore.models.lifecourse.grids import FIFTHS, between_middles, by_decade, smoothed
from simcore.models.lifecourse.kernel.tables import AGES, BANDS, OLDEST
from simcore.places.catalogue import scotland

OTHER_CAUSES = "other_mortality"
ROUNDS = 6
HIGHEST_PREVALENCE = 0.95
# Floors, for where two sources disagree: the least of what England's rates would suggest.
LEAST_INCIDENCE = LEAST_OTHER_DEATHS = 0.25


@dataclass(frozen=True, eq=False)
class DiseaseRates:
    """By [condition, sex, age, quintile], and per person-year of everyone."""

    prevalence: Array
    cases: Array
    deaths: Array
    recovery: Array  # the chance in a year, among those who have it
    spell_years: Array
    one_year_spells: Array  # the share of them


def disease_rates(chosen: Sequence[Condition], place: Place) -> DiseaseRates:
    """A council has its nation's rates at each age, sex and quintile."""
    nation = england(place.base_year) if place.area.in_england else scottish(scotland(), 0)
    people, rates = nation.population[0], _english(chosen, nation)
    if not place.area.in_england:
        rates = _fitted_to_scotland(rates, [one.id for one in chosen], people)
    deaths, names = rates.deaths.copy(), np.array([one.id for one in chosen])
    deaths[names == alcohol.CAUSE] = alcohol.deaths(nation)
    rest = names == OTHER_CAUSES
    left = _over_quintiles(nation.mortality[0] - deaths[~rest].sum(axis=0), people)
    deaths[rest] *= np.maximum(left / _over_quintiles(deaths[rest], people), LEAST_OTHER_DEATHS)
    return _steady_by_fifth(replace(rates, deaths=deaths), chosen, nation)


def scottish_targets() -> pd.DataFrame:
    """With each band's oldest age."""
    rows = table("lifecourse/scotland_disease_rates.csv")
    following = rows.groupby(["conditions", "measure", "sex"])["age_from"].shift(-1)
    return rows.assign(age_to=following.fillna(OLDEST + 1).astype(int) - 1)


def _steady_by_fifth(
    rates: DiseaseRates, chosen: Sequence[Condition], nation: Place
) -> DiseaseRates:
    """Bring each fifth's cases, prevalence and deaths into line, keeping the nation's.

    They come from different sources. Left apart, the deprived lose cases faster than they gain
    them, and the gap closes by itself. A cancer's new cases are what is known by fifth, so its
    prevalence gives way. For the other conditions it is the new cases that do.
    """
    people, mortality = nation.population[0], nation.mortality[0]
    ill, cancer = (
        np.array(flags)[:, None, None, None]
        for flags in ([one.is_illness for one in chosen], [one.is_cancer for one in chosen])
    )

    def shaped(pattern: Array, level: Array) -> Array:
        return pattern * divide(_over_quintiles(level, people), _over_quintiles(pattern, people), 0)

    fatality = divide(rates.deaths, rates.prevalence, 0)
    dying = fatality * mortality / rates.deaths.sum(axis=0)  # as calibration will scale it
    lasting = shaped(divide(rates.cases, dying + rates.recovery, 0), rates.prevalence)
    prevalence = np.where(cancer, lasting, rates.prevalence)

    needed = np.gradient(prevalence, axis=-2) + prevalence * (
        rates.recovery + (1 - prevalence) * dying
    )
    # Whatever else the nation's cases replace is taken to be deaths from other causes.
    others = shaped(prevalence * mortality, rates.cases - needed)
    needed = np.maximum(needed + np.maximum(others, 0), LEAST_INCIDENCE * rates.cases)
    cases = np.where(ill & ~cancer, shaped(needed, rates.cases), rates.cases)
    deaths = shaped(fatality * prevalence, rates.deaths)
    return replace(rates, prevalence=prevalence, cases=cases, deaths=deaths)


def _english(chosen: Sequence[Condition], nation: Place) -> DiseaseRates:
    names, people = [one.id for one in chosen], nation.population[0]
    rows, gradients = table("lifecourse/disease_rates.csv"), _gradients(names)

    def measure(name: str) -> Array:
        banded = grid(rows, name, condition=names, sex=SEXES, age_from=BANDS)[..., None]
        banded = np.nan_to_num(banded)  # alcohol's deaths have a table of their own
        ratios = gradients[name] / _over_quintiles(gradients[name], people)
        return smoothed(banded, people.sum(axis=-1, keepdims=True)) * ratios

    everyone = np.array([not one.is_illness for one in chosen])[:, None, None, None]
    prevalence = np.where(everyone, 1, np.minimum(measure("prevalence"), HIGHEST_PREVALENCE))
    trend = np.array([one.fatality_trend for one in chosen])[:, None, None, None]
    since = log_time(np.array(nation.base_year))
    spells = table("lifecourse/spell_lengths.csv")
    years, one_year = (
        by_decade(spells, name, condition=names, sex=SEXES)[..., None] * np.ones_like(people)
        for name in ("mean_years", "share_one_year")
    )
    years /= gradients["remission"]
    return DiseaseRates(
        prevalence=prevalence,
        cases=measure("incidence") * (1 - prevalence),
        deaths=measure("case_fatality") * np.exp(trend * since) * prevalence,
        recovery=np.where(np.isnan(years), -np.expm1(-measure("remission")), 1 / years),
        spell_years=years,
        one_year_spells=one_year,
    )


def _gradients(names: list[str]) -> dict[str, Array]:
    """For each measure, ratios by [condition, 1, age or 1, quintile]."""
    aged, steady = ("prevalence", "incidence"), ("case_fatality", "remission")
    by_age = wide(
        table("lifecourse/gradients_by_age.csv"),
        FIFTHS,
        measure=aged,
        condition=names,
        age_from=BANDS,
    )
    at_any_age = wide(
        table("lifecourse/disease_gradients.csv"), FIFTHS, measure=steady, condition=names
    )
    ratios = (
        *between_middles(np.nan_to_num(by_age, nan=1), BANDS),
        *np.nan_to_num(at_any_age, nan=1)[:, :, None],
    )
    return {name: one[:, None] for name, one in zip((*aged, *steady), ratios, strict=True)}


def _fitted_to_scotland(rates: DiseaseRates, names: list[str], people: Array) -> DiseaseRates:
    """What has no Scottish figure moves with what has, so that prevalence stays steady."""
    prevalence, cases, deaths = rates.prevalence.copy(), rates.cases.copy(), rates.deaths.copy()
    targets = scottish_targets()
    for measure in ("prevalence", "incidence", "deaths"):
        for listed, rows in targets[targets["measure"] == measure].groupby("conditions"):
            at = [names.index(name) for name in str(listed).split(";") if name in names]
            if len(at) <= str(listed).count(";"):
                continue
            fitted = {"prevalence": prevalence, "incidence": cases, "deaths": deaths}[measure]
            ratio = _ratio_to(rows, fitted[at].sum(axis=0), people)
            if measure == "prevalence":
                rising = prevalence[at] * np.gradient(ratio, axis=1)
                cases[at] = np.maximum(cases[at] * ratio + rising, cases[at] * LEAST_INCIDENCE)
                deaths[at] *= ratio
            elif measure == "incidence" and not _has(targets, listed, "prevalence"):
                prevalence[at] *= ratio
                deaths[at] *= ratio
            fitted[at] *= ratio
    return replace(rates, prevalence=prevalence, cases=cases, deaths=deaths)


def _has(targets: pd.DataFrame, listed: object, measure: str) -> bool:
    return bool(((targets["conditions"] == listed) & (targets["measure"] == measure)).any())


def _ratio_to(targets: pd.DataFrame, rates: Array, people: Array) -> Array:
    """A smooth [sex, age, 1] factor that brings `rates` to each band's target."""
    ratio = np.ones((len(SEXES), len(AGES), 1))
    for sex, rows in targets.groupby("sex"):
        who = list(range(len(SEXES))) if sex == "all" else [SEXES.index(str(sex))]
        starts = list(rows["age_from"])
        edges = np.searchsorted(AGES, starts)
        wanted = np.add.reduceat(people[who].sum(axis=(0, 2)), edges) * rows["rate_per_100k"] / 1e5
        for _ in range(ROUNDS):
            found = np.add.reduceat((rates * ratio * people)[who].sum(axis=(0, 2)), edges)
            ratio[who] *= between_middles(divide(wanted.to_numpy(), found, 1), starts, 0)[:, None]
    return ratio


def _over_quintiles(rates: Array, people: Array) -> Array:
    return (rates * people).sum(axis=-1, keepdims=True) / people.sum(axis=-1, keepdims=True)


@cache
def scottish_measures() -> dict[str, list[str]]:
    """For each condition that is calibrated to Scotland, which of its rates are."""
    found: dict[str, list[str]] = {}
    for names, measure in (
        scottish_targets()[["conditions", "measure"]].drop_duplicates().to_numpy()
    ):
        for name in names.split(";"):
            found.setdefault(name, []).append(measure)
    return found
