"""Life expectancy from death rates by single year of age, the last of which is an open group.

Rates are per person-year, by [..., age, group].
"""

import numpy as np

from simcore.base.axes import Array

INFANTS_LIVE = 0.1  # the share of their first year that those who die in it live


def life_expectancy(rates: Array) -> Array:
    """At birth, by [..., group]."""
    return _columns(rates)[1].sum(axis=-2)


def gap_by_age(worse: Array, better: Array) -> Array:
    """The years that each age adds to the gap in life expectancy, by Arriaga's method."""
    (alive, lived), (others, their_years) = _columns(worse), _columns(better)
    ahead = np.flip(np.flip(their_years, -2).cumsum(axis=-2), -2) / others
    from_each_age = alive * ahead - np.flip(np.flip(lived, -2).cumsum(axis=-2), -2)
    return -np.diff(from_each_age, axis=-2, append=0)


def _columns(rates: Array) -> tuple[Array, Array]:
    """Of each baby, those who reach each age, and the years that they live at it."""
    part = np.where(np.arange(rates.shape[-2]) == 0, INFANTS_LIVE, 0.5)[:, None]
    dying = np.minimum(rates / (1 + (1 - part) * rates), 1 - 1e-9)
    alive = np.cumprod(1 - dying, axis=-2) / (1 - dying)
    lived = alive * (1 - (1 - part) * dying)
    lived[..., -1, :] = alive[..., -1, :] / rates[..., -1, :]
    return alive, lived
