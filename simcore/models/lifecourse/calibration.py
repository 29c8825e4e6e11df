"""Fitting the hazards at no excess risk, so that the baseline returns its inputs.

Arrays are [condition, sex, age or band, quintile]. Only the baseline is ever fitted: fitting a
scenario too would erase its benefit.
"""

from collections.abc import Sequence

import numpy as np

from simcore.base.axes import Array, divide
from simcore.models.lifecourse import engine
from simcore.models.lifecourse.conditions import Condition
from simcore.models.lifecourse.demography import Place
from simcore.models.lifecourse.disease_rates import DiseaseRates
from simcore.models.lifecourse.exposures import log_time
from simcore.models.lifecourse.grids import band_means, each_age, in_bands
from simcore.models.lifecourse.kernel import tables as k

KEY = -1  # of the random numbers; no seed gives it
# Batches in each pass. The early passes only need to get close.
FIRST_YEAR_PASSES = (1, 1, 1, 2, 4, 16, 32)
MORTALITY_PASSES = (2, 4, 24)
MORTALITY_BENDS = 4  # the degree of the curve through the years, which smooths out noise
HALF_BELIEVED_CASES, HALF_BELIEVED_DYING = 4000, 200
CERTAIN = 1e3  # a hazard
HIGHEST_CHANCE = 0.95
LEAST_OLD_CASES = 0.2  # as a share of prevalence, where a condition is nearly all new cases


def calibrated(
    tables: k.Tables,
    chosen: Sequence[Condition],
    wanted: DiseaseRates,
    place: Place,
    threads: int | None,
) -> k.Tables:
    """`tables`, with the rates that its first year and its deaths need."""
    tables = _first_year(tables, chosen, wanted, place, threads)
    years, target = len(place.mortality), band_means(place.mortality, place.nation)
    # Square roots stretch the early years, in which the starting cases settle.
    time = np.polynomial.legendre.legvander(
        2 * np.linspace(0, 1, years) ** 0.5 - 1, MORTALITY_BENDS
    )
    smoother = time @ np.linalg.pinv(time)
    for batches in MORTALITY_PASSES:
        counts = engine.run(tables, engine.cohorts(years), years, batches, KEY, threads).years[0]
        found = np.moveaxis(counts[..., k.DEATHS] / counts[..., k.YEARS], 1, -1)
        excess = np.tensordot(smoother, found / target, axes=1).clip(0.2, 5)
        factors = tables.rates.mortality / excess.swapaxes(-1, -2)
        tables = _with_rates(tables, mortality=factors)
    return tables


def plain_rates(chosen: Sequence[Condition], place: Place, with_trends: bool) -> k.Rates:
    """Everything but the hazards by age."""
    years, sexes, ages, fifths = place.nation.shape
    time = log_time(place.base_year + np.arange(years, dtype=float) * with_trends)
    by_year = np.ones((years, len(chosen), 3), np.float32)
    by_year[..., k.FATALITY] = np.exp(np.outer(time - time[0], [c.fatality_trend for c in chosen]))

    # A cohort stands for its age's share of the band, however many of it have died so far.
    surviving = 1 - place.mortality / (1 + place.mortality / 2)
    alive = np.ones_like(surviving)
    for year in range(1, years):
        alive[year, :, 1:] = (alive * surviving)[year - 1, :, :-1]
    weights = place.nation / each_age(in_bands(place.nation)) / (alive * (1 + surviving) / 2)
    return k.Rates(
        by_age=np.zeros((sexes, fifths, ages, len(chosen), 6), np.float32),
        by_year=by_year,
        mortality=np.ones((years, sexes, fifths, len(k.BANDS)), np.float32),
        weights=weights.swapaxes(-1, -2).astype(np.float32, "C"),
    )


def _first_year(
    tables: k.Tables,
    chosen: Sequence[Condition],
    wanted: DiseaseRates,
    place: Place,
    threads: int | None,
) -> k.Tables:
    people = place.nation[0]
    ill, kills, first_share = (
        np.array(values)[:, None, None, None]
        for values in (
            [one.is_illness for one in chosen],
            tables.conditions.traits[:, k.KILLS],
            [one.first_year_share for one in chosen],
        )
    )
    # A rate is per year lived, and those who die live half of their last one.
    dying_new = np.minimum(divide(first_share * wanted.deaths, wanted.cases, 0), HIGHEST_CHANCE)
    new = wanted.cases * (1 - dying_new / 2)
    old = np.maximum(wanted.prevalence - new, LEAST_OLD_CASES * wanted.prevalence)
    fatality = divide(
        wanted.deaths - dying_new * wanted.cases, np.where(first_share, old, wanted.prevalence), 0
    )
    starting = old / (1 - wanted.recovery) * (1 + fatality / 2)
    longer = (1 - wanted.one_year_spells) / (wanted.spell_years - 1)

    start, onset = _hazard(starting), wanted.cases
    risk_in_cases = np.ones_like(start)
    excess = risk_in_cases * tables.conditions.death_ratio[:, None, None, None]
    for batches in (*FIRST_YEAR_PASSES, 0):
        columns = {
            k.START: np.where(ill, start, CERTAIN),
            k.ONSET: onset,
            k.FATALITY: fatality / np.where(kills, risk_in_cases, 1),
            k.FIRST_FATALITY: _hazard(dying_new),
            k.ONE_YEAR: wanted.one_year_spells,
            k.LONGER: np.minimum(longer, HIGHEST_CHANCE),
        }
        by_age = np.nan_to_num(np.stack([columns[at] for at in sorted(columns)], axis=-1))
        alone = _with_rates(tables, by_age=by_age.transpose(1, 3, 2, 0, 4))
        by_age[..., [k.FATALITY, k.FIRST_FATALITY]] /= excess[..., None]
        tables = _with_rates(tables, by_age=by_age.transpose(1, 3, 2, 0, 4))
        if not batches:
            break
        tally = engine.run(tables, engine.cohorts(1), 1, batches, KEY, threads)
        seeded, risk, _ = tally.start.astype(float).transpose(4, 3, 1, 2, 0)
        each = _per_year_lived(tally)
        followed = k.LANES * batches * in_bands(tables.rates.weights[0].swapaxes(-1, -2))

        risk_in_cases = each_age(divide(risk, seeded, 1))
        onset = onset * each_age(divide(band_means(wanted.cases, people), each[:, k.CASES], 1))
        if batches > FIRST_YEAR_PASSES[-3]:  # by now, what is left is not just noise
            starting *= _shortfall(wanted.prevalence, each[:, k.YEARS_WITH], old, people, batches)
            excess = excess * _extra_deaths(alone, each, batches, threads)
        hazards = _hazard(band_means(starting, people)), _hazard(seeded / followed)
        start = start * each_age(divide(*hazards, 1))
    return tables


def _per_year_lived(tally: k.Tally) -> Array:
    """In the first year, by [condition, (cases, years with it, deaths), sex, band, quintile]."""
    counts = tally.years[0, 0].astype(float).transpose(3, 1, 2, 0)
    each = counts[len(k.TOTALS) :].reshape(-1, len(k.PER_CONDITION), *counts.shape[1:])
    return each / counts[k.YEARS]


def _extra_deaths(alone: k.Tables, found: Array, batches: int, threads: int | None) -> Array:
    """How many times more deaths each cause has than if no condition multiplied them all.

    The same people are run without that, so most noise cancels. A cause's own pattern by age is
    believed only as far as enough cases were simulated to show it.
    """
    plain = alone.conditions._replace(death_ratio=np.ones_like(alone.conditions.death_ratio))
    tally = engine.run(
        alone._replace(conditions=plain), engine.cohorts(1), 1, batches, KEY, threads
    )
    real, without = found.sum(axis=-1), _per_year_lived(tally).sum(axis=-1)
    # Those with a deadly condition live less of the year, which its prevalence already allows for.
    lived = divide(real[:, k.YEARS_WITH], without[:, k.YEARS_WITH], 1)
    deaths, wanted = real[:, k.DEATHS_FROM], without[:, k.DEATHS_FROM] * lived
    usual = deaths.sum(axis=0) / wanted.sum(axis=0)
    expected = usual * divide(deaths.sum(axis=-1), (usual * wanted).sum(axis=-1), 1)[..., None]
    cases = real[:, k.YEARS_WITH] * batches * k.LANES * k.BAND_WIDTH
    believed = cases / (cases + HALF_BELIEVED_DYING)
    return each_age((expected + believed * (divide(deaths, wanted, 1) - expected))[..., None])


def _shortfall(wanted: Array, found: Array, old: Array, people: Array, batches: int) -> Array:
    """The factor on existing cases that makes up each condition's prevalence, by sex.

    It is believed only as far as enough cases were simulated to show it.
    """
    missing = in_bands(wanted * people) - found * in_bands(people)
    missing, existing, simulated = (
        counts.sum(axis=(-1, -2), keepdims=True)
        for counts in (missing, old * people, wanted * batches * k.LANES)
    )
    return 1 + divide(missing, existing, 0) * simulated / (simulated + HALF_BELIEVED_CASES)


def _hazard(chance: Array) -> Array:
    return -np.log1p(-np.minimum(chance, HIGHEST_CHANCE))


def _with_rates(tables: k.Tables, **arrays: Array) -> k.Tables:
    fitted = {name: array.astype(np.float32, "C") for name, array in arrays.items()}
    return tables._replace(rates=tables.rates._replace(**fitted))
