"""Uncertain quantities, as multipliers of their central values.

A multiplier is normal around 1, and its `spread` is the half-width of its 95% interval.
"""

import hashlib
from functools import cache, lru_cache
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from simcore.base.axes import QUINTILES, Array
from simcore.base.inputs import constant

CENTILES = (2.5, 97.5)
Z = NormalDist().inv_cdf(CENTILES[1] / 100)


@lru_cache(maxsize=512)
def multipliers(name: str, spread: float, draws: int, seed: int) -> Array:
    """A Latin hypercube: evenly spaced centiles, shuffled by the seed and the quantity's name.

    So a quantity has the same draws wherever it appears, whatever else is in the scenario.
    They are by [draw], and are kept, so do not change them.
    """
    return 1 + spread / Z * _normal_scores(draws)[_order(name, draws, seed)]


@lru_cache(maxsize=128)
def tilts(name: str, draws: int, seed: int) -> Array:
    """Multipliers by [draw, quintile] that average 1: an effect may be larger for rich or poor."""
    ratio = constant("effect_gradient_ratio")
    slopes = multipliers(f"gradient of {name}", (1 - ratio) / (1 + ratio), draws, seed) - 1
    return 1 + np.outer(slopes, np.linspace(1, -1, len(QUINTILES)))


@lru_cache(maxsize=16)
def ranks(name: str, draws: int, seed: int) -> Array:
    """The same hypercube as shares from 0 to 1, for a quantity that is not normal."""
    return (_order(name, draws, seed) + 0.5) / draws


def interval(draws: Array) -> Array:
    """The 95% interval by [(lower, upper), ...], from a figure by [draw, ...]."""
    # Hazen's centiles, which match those drawn. Sorting is several times quicker than NumPy's own.
    ordered = np.sort(draws, axis=0)
    ranks = np.clip(np.array(CENTILES) / 100 * len(ordered) - 0.5, 0, len(ordered) - 1)
    below, above = ordered[np.floor(ranks).astype(int)], ordered[np.ceil(ranks).astype(int)]
    ends = below + ((above - below).T * (ranks % 1)).T
    return np.where(np.isnan(ordered[-1]), np.nan, ends)


def chance(gains: Array) -> Array:
    """The share of draws, on the first axis, that are above zero. NaN where they all agree.

    The draws take the direction of most effects as given, so their agreeing is no evidence.
    """
    share = (gains > 0).mean(axis=0)
    return np.where((share > 0) & (share < 1), share, np.nan)


def _order(name: str, draws: int, seed: int) -> NDArray[np.intp]:
    key = int.from_bytes(hashlib.sha256(name.encode()).digest()[:8])
    return np.random.default_rng([seed, key]).permutation(draws)


@cache
def _normal_scores(draws: int) -> Array:
    return np.array([NormalDist().inv_cdf((rank + 0.5) / draws) for rank in range(draws)])
