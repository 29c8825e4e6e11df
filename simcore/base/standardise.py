"""Direct standardisation to the 2013 European Standard Population."""

from functools import cache

import numpy as np

from simcore.base.axes import Array, divide
from simcore.base.inputs import table

PER = 100_000


@cache
def standard_weights(bands: tuple[int, ...]) -> Array:
    """The standard population in bands that start at these ages, the last one open."""
    standard = table("european_standard_population.csv")
    edges = [*standard["age_from"], standard["age_from"].max() + 5]
    younger = np.concatenate([[0], standard["weight"].cumsum()])
    return np.diff(np.interp([*bands, edges[-1]], edges, younger))


def rate_weights(population: Array, bands: tuple[int, ...]) -> Array:
    """What one event in each [sex, age, group] adds to its group's rate per 100,000.

    The standard is rescaled over the sexes and ages that a group has.
    """
    weights = np.where(population > 0, standard_weights(bands)[:, None], 0.0)
    return PER * divide(weights, weights.sum(axis=(0, 1)) * population, otherwise=0)


def standardised_rates(counts: Array, population: Array, bands: tuple[int, ...]) -> Array:
    """Rates by [..., group] from counts by [..., sex, age, group]; zero for an empty group."""
    return np.einsum("...sag,sag->...g", counts, rate_weights(population, bands))
