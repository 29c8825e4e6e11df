"""Today's death and hospital rates, fitted to what was observed.

Arrays are [council, sex, single year of age, quintile]. Nobody publishes that whole table, so it is
scaled to each margin that a nation has in turn until all of them hold (iterative proportional
fitting).
"""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

import numpy as np

from simcore.base.axes import OLDEST_AGE, QUINTILES, SEXES, Array, band_of, divide, regroup
from simcore.base.inputs import constant, grid, wide
from simcore.base.life_table import life_expectancy
from simcore.base.standardise import standard_weights, standardised_rates
from simcore.places.nations import Nation, nations
from simcore.places.population import SINGLE_AGES, council_codes, life_table, population

YEAR = 2024
ROUNDS = 30
FIVE_YEARS = tuple(range(0, OLDEST_AGE + 1, 5))
EARLY, LATE = slice(int(constant("premature_age"))), slice(int(constant("premature_age")), None)
YEARS_FOR_A_LOG = 5  # roughly what life expectancy loses for each unit on the log of early deaths
LEEWAY_YEARS = 0.4  # how far a council's life expectancy may give way to its recorded deaths
EXPECTANCIES = [f"life_expectancy_{sex}" for sex in SEXES]

Margin = Callable[[Array], None]  # scales rates in place


@cache
def open_group_age(nation: Nation) -> int:
    """The average age of people of 90 and over, in the life table's population."""
    alive = np.cumprod(1 - life_table(nation, "qx")[:, OLDEST_AGE:], axis=1).sum(axis=0)
    return OLDEST_AGE + round(np.average(np.arange(len(alive)), weights=alive))


@cache
def death_risk(nation: Nation) -> Array:
    """Deaths per person-year."""
    people = population(nation, YEAR)
    risk = _pattern(nation) * np.ones_like(people)
    if float(nation["deaths_within_pct"]):  # its margins disagree, so life expectancy comes first
        _fit(risk, list(_margins(nation, risk, 0))[:-1], ROUNDS // 3)
    margins = list(_margins(nation, risk, LEEWAY_YEARS))
    _fit(risk, margins)
    if nation.has("deaths_by_council_and_quintile"):
        risk *= _local_gradients(nation, risk)[:, None, None]
        _fit(risk, margins)
    return risk


@cache
def stay_rate(nation: Nation) -> Array:
    """Stays per person in a year, fitted so that today's people have the recorded number."""
    people, observed = population(nation, YEAR), nation.table("stays_by_age")
    bands = tuple(observed["age_from"].unique())
    by_council = grid(nation.table("stays_by_council"), "stays", council_code=council_codes(nation))
    by_age, by_quintile = (
        counts * by_council.sum() / counts.sum()
        for counts in (
            grid(observed, "stays", sex=SEXES, age_from=bands),
            grid(nation.table("stays_by_quintile"), "stays", quintile=QUINTILES),
        )
    )
    crude = by_age / regroup(people, SINGLE_AGES, bands).sum(axis=(0, 3))
    shape = np.exp([np.interp(SINGLE_AGES, _middles(bands), np.log(row)) for row in crude])
    rate = shape[None, :, :, None] * np.ones_like(people)
    for _ in range(ROUNDS):
        rate *= by_quintile / (rate * people).sum(axis=(0, 1, 2))
        rate *= _to_age_totals(rate * people, by_age, bands)
        rate *= (by_council / (rate * people).sum(axis=(1, 2, 3)))[:, None, None, None]
    return rate


def warm_up() -> None:
    """Fit every nation's rates now, so that no user waits for them later."""
    for nation in nations():
        death_risk(nation)
        stay_rate(nation)


def observed_under_75_rates(nation: Nation) -> Array:
    """The published, standardised death rates per 100,000, by [quintile]."""
    rows = nation.table("death_rates_by_quintile").query("sex == 'all'")
    return grid(rows, "rate_per_100k", quintile=QUINTILES)


def mean_over(risk: Array, people: Array, axis: int) -> Array:
    """Rates pooled along an axis. The tiny weight gives one to a cell in which nobody lives."""
    return np.average(risk, axis=axis, weights=people + 1e-9)


def _pattern(nation: Nation) -> Array:
    """By [sex, age, quintile or 1]: the life table's rates, with any ratios that each fifth has."""
    shape = life_table(nation, "qx")[:, [*SINGLE_AGES[:-1], open_group_age(nation)], None]
    shape = shape / (1 - shape / 2)  # from a chance to a rate
    if not nation.has("death_rates"):
        return shape
    rows, people = nation.table("death_rates"), population(nation, YEAR).sum(axis=0)
    bands = tuple(rows["age_from"].unique())
    rates = grid(rows, "rate", sex=SEXES, age_from=bands, quintile=QUINTILES)
    usual = regroup(shape * people, SINGLE_AGES, bands) / regroup(people, SINGLE_AGES, bands)
    return shape * (rates / usual)[:, band_of(SINGLE_AGES, bands)]


def _fit(risk: Array, margins: list[Margin], rounds: int = ROUNDS) -> None:
    for _ in range(rounds):
        for margin in margins:
            margin(risk)


def _margins(nation: Nation, start: Array, leeway_years: float) -> Iterator[Margin]:
    """The last is each council's deaths."""
    people, codes = population(nation, YEAR), council_codes(nation)
    councils = nation.table("deaths_by_council")
    deaths = grid(councils, "deaths", council_code=codes)
    if nation.has("death_rates_by_quintile"):
        yield _gradients(nation, people)
    if nation.has("life_expectancy_by_quintile"):
        yield _lives_by_quintile(nation, people)
    known: Any = np.ones(len(codes), bool)  # whose deaths under 75 have a margin of their own
    if "under_75_rate_per_100k" in councils:
        yield _early_rates(grid(councils, "under_75_rate_per_100k", council_code=codes), people)
        by_age = regroup(start * people, SINGLE_AGES, FIVE_YEARS).sum(axis=(0, 3))
        yield _age_totals(by_age * deaths.sum() / by_age.sum(), people)
    else:
        lives = wide(councils, EXPECTANCIES, council_code=codes)
        known = ~np.isnan(lives).any(axis=1)
        yield _lives_by_council(lives, leeway_years, people)
    yield _totals(deaths, float(nation["deaths_within_pct"]) / 100, known, people)


def _gradients(nation: Nation, people: Array) -> Margin:
    """To the pattern of standardised rates by sex and quintile, under 75 and over it."""
    rows, ages = nation.table("death_rates_by_quintile"), ("under_75", "all")
    early, every = grid(rows, "rate_per_100k", ages=ages, sex=SEXES, quintile=QUINTILES)
    young, old = standard_weights((0, EARLY.stop))
    late = (every * (young + old) - early * young) / old
    # The newest under-75 figures have no split by sex, so they update the year before's.
    early = early * observed_under_75_rates(nation) / early.mean(axis=0)

    def scale(risk: Array) -> None:
        for within, gradient in ((EARLY, early), (LATE, late)):
            for sex, wanted in enumerate(gradient):
                fitted = _standardised(risk[:, [sex]], people[:, [sex]], within, _by_quintile)
                risk[:, sex, within] *= _reshaped(fitted, wanted)

    return scale


def _lives_by_quintile(nation: Nation, people: Array) -> Margin:
    rows = nation.table("life_expectancy_by_quintile")
    wanted = grid(rows, "life_expectancy", sex=SEXES, quintile=QUINTILES)

    def scale(risk: Array) -> None:
        over = life_expectancy(mean_over(risk, people, 0)) - wanted
        risk[:, :, EARLY] *= np.exp(over / YEARS_FOR_A_LOG)[:, None]

    return scale


def _early_rates(wanted: Array, people: Array) -> Margin:
    def scale(risk: Array) -> None:
        fitted = _standardised(risk, people, EARLY, _by_council)
        risk[:, :, EARLY] *= _reshaped(fitted, wanted)[:, None, None, None]

    return scale


def _age_totals(wanted: Array, people: Array) -> Margin:
    def scale(risk: Array) -> None:
        risk *= _to_age_totals(risk * people, wanted, FIVE_YEARS)

    return scale


def _lives_by_council(wanted: Array, leeway: float, people: Array) -> Margin:
    """A council's excess varies with age as the gap between its nation's end fifths does."""

    def scale(risk: Array) -> None:
        over = life_expectancy(mean_over(risk, people, 3)[..., None])[..., 0] - wanted
        over -= over.clip(-leeway, leeway)
        national = mean_over(risk, people, 0)
        gap = np.log(national[..., 0] / national[..., -1]).clip(0)
        risk *= np.exp(np.nan_to_num(over)[..., None] * gap / (2 * YEARS_FOR_A_LOG))[..., None]

    return scale


def _totals(deaths: Array, leeway: float, early_is_known: Array, people: Array) -> Margin:
    """Where deaths under 75 have their own margin, the rest of a council's fall on the old."""
    ages = np.arange(len(SINGLE_AGES)) >= EARLY.stop * early_is_known[:, None]
    free = ages[:, None, :, None]

    def scale(risk: Array) -> None:
        every, movable = ((risk * people * some).sum(axis=(1, 2, 3)) for some in (1, free))
        short = np.clip(every, deaths * (1 - leeway), deaths * (1 + leeway)) - every
        risk *= 1 + free * (short / movable)[:, None, None, None]

    return scale


def _local_gradients(nation: Nation, risk: Array) -> Array:
    """Factors by [council, quintile] that move each council towards its own observed gradient.

    A departure is believed as far as its deaths show it to be more than chance (empirical Bayes).
    """
    rows, people = nation.table("deaths_by_council_and_quintile"), population(nation, YEAR)
    axes = {"council_code": council_codes(nation), "quintile": QUINTILES}
    observed, deaths = (grid(rows, name, **axes) for name in ("rate_per_100k", "deaths_in_all"))
    standard = np.einsum("csaq,a->cq", risk, standard_weights(SINGLE_AGES))
    deaths = np.nan_to_num(deaths) * (people.sum(axis=(1, 2)) > 0)
    departure = np.nan_to_num(np.log(observed / standard))
    for axis in (1, 0, 1):  # a council's level and the nation's gradient have their own margins
        departure -= np.average(departure, axis, deaths + 1e-9, keepdims=True)
    rank = np.subtract(
        QUINTILES, np.average(np.broadcast_to(QUINTILES, deaths.shape), 1, deaths, keepdims=True)
    )
    certainty = (deaths * rank**2).sum(axis=1)
    slope = divide((deaths * rank * departure).sum(axis=1), certainty, 0)
    # A whole gradient is better known than any one fifth's step from it.
    steps = departure - slope[:, None] * rank
    return np.exp(_shrunk(slope, certainty)[:, None] * rank + _shrunk(steps, deaths))


def _shrunk(estimates: Array, certainty: Array) -> Array:
    """Towards zero, given one over the variance that chance alone gives each."""
    chance = np.count_nonzero(certainty) / certainty.sum()
    real = max(np.average(estimates**2, weights=certainty) - chance, 0)
    return estimates * real * certainty / (real * certainty + 1)


def _middles(bands: tuple[int, ...]) -> Array:
    return np.minimum((np.add(bands, [*bands[1:], OLDEST_AGE + 10]) - 1) / 2, OLDEST_AGE)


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


def _reshaped(fitted: Array, wanted: Array) -> Array:
    """Factors that give `fitted` the pattern of `wanted`, but keep its level."""
    return (wanted / wanted.mean()) / (fitted / fitted.mean())


def _to_age_totals(counts: Array, wanted: Array, bands: tuple[int, ...]) -> Array:
    factors = divide(wanted, regroup(counts, SINGLE_AGES, bands).sum(axis=(0, 3)))
    return factors[:, band_of(SINGLE_AGES, bands), None]
