"""Uncertain quantities, as multipliers of their central values.

A multiplier is normal around 1, and its `spread` is the half-width of its 95% interval.
"""

import hashlib
from functools import cache
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from simcore.base.axes import Array

CENTILES = (2.5, 97.5)
Z = NormalDist().inv_cdf(CENTILES[1] / 100)


def multipliers(name: str, spread: float, draws: int, seed: int) -> Array:
    """A Latin hypercube: evenly spaced centiles, shuffled by the seed and the quantity's name.

    So a quantity has the same draws wherever it appears, whatever else is in the scenario.
    They are by [draw].
    """
    return 1 + spread / Z * _normal_scores(draws)[_order(name, draws, seed)]


def ranks(name: str, draws: int, seed: int) -> Array:
    """The same hypercube as shares from 0 to 1, for a quantity that is not normal."""
    return (_order(name, draws, seed) + 0.5) / draws


def interval(draws: Array) -> Array:
    """The 95% interval by [(lower, upper), ...], from a figure by [draw, ...]."""
    return np.percentile(draws, CENTILES, axis=0, method="hazen")  # matches the centiles drawn


def chance(gains: Array) -> Array:
    """The share of draws, on the first axis, that are above zero."""
    return np.where(np.isnan(gains[0]), np.nan, (gains > 0).mean(axis=0))


@cache
def ratio_interval(top_spread: float, bottom_spread: float) -> tuple[float, float]:
    """The interval of one multiplier over another (Fieller's); unbounded if the second may be 0."""
    if bottom_spread >= 1:
        return np.nan, np.nan
    width = np.sqrt(top_spread**2 + bottom_spread**2 - (top_spread * bottom_spread) ** 2)
    return (1 - width) / (1 - bottom_spread**2), (1 + width) / (1 - bottom_spread**2)


def _order(name: str, draws: int, seed: int) -> NDArray[np.intp]:
    key = int.from_bytes(hashlib.sha256(name.encode()).digest()[:8])
    return np.random.default_rng([seed, key]).permutation(draws)


@cache
def _normal_scores(draws: int) -> Array:
    return np.array([NormalDist().inv_cdf((rank + 0.5) / draws) for rank in range(draws)])
