"""Today's death and hospital rates, fitted to what was observed.

Arrays are [council, sex, single year of age, quintile]. Nobody publishes that whole table, so it is
scaled to each published margin in turn until all of them hold (iterative proportional fitting).
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from simcore.base.axes import OLDEST_AGE, QUINTILES, SEXES, Array, band_of, divide, regroup
from simcore.base.inputs import constant, grid, table
from simcore.base.standardise import standard_weights, standardised_rates
from simcore.places.population import SINGLE_AGES, council_codes, life_table, population

YEAR = 2024
LIFE_TABLE = "2022-2024"
ROUNDS = 30
FIVE_YEARS = tuple(range(0, OLDEST_AGE + 1, 5))


@cache
def open_group_age() -> int:
    """The average age of people of 90 and over, in the life table's population."""
    alive = np.cumprod(1 - life_table(LIFE_TABLE, "qx")[:, OLDEST_AGE:], axis=1).sum(axis=0)
    return OLDEST_AGE + round(np.average(np.arange(len(alive)), weights=alive))


@cache
def death_risk() -> Array:
    """Deaths per person-year: the life table's by age and sex, scaled to those recorded."""
    people, young = population(YEAR), int(constant("premature_age"))
    councils = table("health/deaths_by_council.csv")
    deaths, early_rate = (
        grid(councils, column, council_code=council_codes())
        for column in ("deaths", "under_75_rate_per_100k")
    )
    early_gradient, late_gradient = _gradients()
    early, late = slice(young), slice(young, None)

    shape = life_table(LIFE_TABLE, "qx")[:, [*SINGLE_AGES[:-1], open_group_age()]]
    shape = shape / (1 - shape / 2)  # from a chance to a rate
    by_age = regroup(shape[..., None] * people.sum(axis=0), SINGLE_AGES, FIVE_YEARS).sum(axis=-1)
    by_age *= deaths.sum() / by_age.sum()
    risk = shape[None, :, :, None] * np.ones_like(people)
    for _ in range(ROUNDS):
        for ages, gradient in ((early, early_gradient), (late, late_gradient)):
            for sex, wanted in enumerate(gradient):
                fitted = _standardised(risk[:, [sex]], people[:, [sex]], ages, _by_quintile)
                risk[:, sex, ages] *= _reshaped(fitted, wanted)
        fitted = _standardised(risk, people, early, _by_council)
        risk[:, :, early] *= _reshaped(fitted, early_rate)[:, None, None, None]
        risk *= _to_age_totals(risk * people, by_age, FIVE_YEARS)
        # Under-75 rates have their own margin, so the rest of a council's total falls on the old.
        younger, older = ((risk * people)[:, :, ages].sum(axis=(1, 2, 3)) for ages in (early, late))
        risk[:, :, late] *= ((deaths - younger) / older)[:, None, None, None]
    return risk


@cache
def stay_rate() -> Array:
    """Stays per person in a year, fitted so that today's people have 2019's number of them."""
    people, observed = population(YEAR), table("health/stays_by_age.csv")
    bands = tuple(observed["age_from"].unique())
    by_council = grid(table("health/stays_by_council.csv"), "stays", council_code=council_codes())
    by_age, by_quintile = (
        counts * by_council.sum() / counts.sum()
        for counts in (
            grid(observed, "stays", sex=SEXES, age_from=bands),
            grid(table("health/stays_by_quintile.csv"), "stays", simd_quintile=QUINTILES),
        )
    )
    crude = by_age / regroup(people, SINGLE_AGES, bands).sum(axis=(0, 3))
    middles = np.minimum(np.array(bands) + 4.5, OLDEST_AGE)
    shape = np.exp([np.interp(SINGLE_AGES, middles, np.log(row)) for row in crude])
    rate = shape[None, :, :, None] * np.ones_like(people)
    for _ in range(ROUNDS):
        rate *= by_quintile / (rate * people).sum(axis=(0, 1, 2))
        rate *= _to_age_totals(rate * people, by_age, bands)
        rate *= (by_council / (rate * people).sum(axis=(1, 2, 3)))[:, None, None, None]
    return rate


def under_75_rates_relative_to_scotland() -> Array:
    """The fitted, standardised death rate by [quintile], as a ratio to the whole country's."""
    risk, people, young = death_risk(), population(YEAR), slice(int(constant("premature_age")))
    return _standardised(risk, people, young, _by_quintile) / _standardised(
        risk, people, young, _as_one
    )


def observed_under_75_rates() -> Array:
    """Scotland's published, standardised death rates in 2018, per 100,000, by [quintile]."""
    rows = table("health/death_rates_by_quintile.csv").query("sex == 'all'")
    return grid(rows, "rate_per_100k", simd_quintile=QUINTILES)


def _gradients() -> tuple[Array, Array]:
    """Standardised rates by [sex, quintile], under 75 and over it."""
    rows = table("health/death_rates_by_quintile.csv")
    ages = ("under_75", "all")
    early, every = grid(rows, "rate_per_100k", ages=ages, sex=SEXES, simd_quintile=QUINTILES)
    young, old = standard_weights((0, int(constant("premature_age"))))
    late = (every * (young + old) - early * young) / old
    # The newest under-75 figures have no split by sex, so they update the year before's.
    return early * observed_under_75_rates() / early.mean(axis=0), late


def _standardised(
    risk: Array, people: Array, ages: slice, grouped: Callable[[Array], Array]
) -> Array:
    """Rates within `ages` for each group. `grouped` sums counts to [sex, age, group]."""
    within = np.zeros_like(people)
    within[:, :, ages] = people[:, :, ages]
    counts, base = (regroup(grouped(a), SINGLE_AGES, FIVE_YEARS) for a in (risk * within, within))
    return standardised_rates(counts, base, FIVE_YEARS)


def _by_council(counts: Array) -> Array:
    return counts.sum(axis=3).transpose(1, 2, 0)


def _by_quintile(counts: Array) -> Array:
    return counts.sum(axis=0)


def _as_one(counts: Array) -> Array:
    return counts.sum(axis=(0, 3))[..., None]


def _reshaped(fitted: Array, wanted: Array) -> Array:
    """Factors that give `fitted` the pattern of `wanted`, but keep its level."""
    return (wanted / wanted.mean()) / (fitted / fitted.mean())


def _to_age_totals(counts: Array, wanted: Array, bands: tuple[int, ...]) -> Array:
    factors = divide(wanted, regroup(counts, SINGLE_AGES, bands).sum(axis=(0, 3)))
    return factors[:, band_of(SINGLE_AGES, bands), None]
