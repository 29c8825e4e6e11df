"""Deaths wholly due to alcohol. A place has its nation's rates at each sex, age and fifth."""

from functools import cache

import numpy as np

from simcore.base.axes import QUINTILES, SEXES, Array, band_of
from simcore.base.inputs import grid, table
from simcore.base.standardise import PER, standard_weights
from simcore.places.population import SINGLE_AGES

ROUNDS = 20
LATER_FROM = 2020  # deaths rose then, and have stayed up


def death_rates(nation: str, year: int, people: Array) -> Array:
    """Per person-year, by [sex, age, quintile], for the nation's `people` on the same axes.

    Its ages are the last of those from 0 to 90.
    """
    ages = slice(-people.shape[1], None)
    ratios = gradient(nation)[:, ages]
    average = (ratios * people).sum(axis=-1, keepdims=True) / people.sum(axis=-1, keepdims=True)
    return _by_age(nation, year)[:, ages, None] * ratios / average


@cache
def gradient(nation: str) -> Array:
    """Each fifth's rate over the mean of the five, by [sex, single year of age, quintile].

    It is steepest in the young, and gives the published standardised rates by sex and fifth.
    """
    rows = table("health/alcohol_gradient_by_age.csv")
    starts = list(rows["age_from"].unique())
    middles = np.add(starts, [*starts[1:], SINGLE_AGES[-1]]) / 2
    logs = np.log(grid(rows, "rate_ratio_q1_to_q5", sex=SEXES, age_from=starts)).clip(0)
    steepness = np.array([np.interp(SINGLE_AGES, middles, one) for one in logs])[..., None]

    rows = table("health/alcohol_deaths_by_quintile.csv").query("nation == @nation")
    wanted = grid(rows, "rate_per_100k", sex=SEXES, quintile=QUINTILES)
    deaths = (_by_age(nation, LATER_FROM) * standard_weights(SINGLE_AGES))[..., None]
    slopes = np.zeros((len(SEXES), 1, len(QUINTILES)))
    for _ in range(ROUNDS):
        ratios = np.exp(slopes * steepness)
        ratios /= ratios.mean(axis=-1, keepdims=True)
        slopes += np.log(wanted / (deaths * ratios).sum(axis=1))[:, None] / 2
    return ratios


def _by_age(nation: str, year: int) -> Array:
    rows = table("health/alcohol_death_rates.csv")
    period, starts = sorted(set(rows["period"]))[year >= LATER_FROM], sorted(set(rows["age_from"]))
    rates = grid(
        rows, "rate_per_100k", nation=[nation], period=[period], sex=SEXES, age_from=starts
    )
    return np.pad(rates[0, 0], [(0, 0), (1, 0)])[:, band_of(SINGLE_AGES, starts) + 1] / PER
