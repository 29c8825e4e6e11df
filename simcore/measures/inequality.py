"""Gaps and slopes across deprivation groups, ordered from most to least deprived.

Rates are [..., group], and `population` broadcasts against them. Empty groups are passed over. With
fewer than two groups there is no inequality to measure, and the answer is NaN.
"""

import numpy as np

from simcore.base.axes import Array, divide


def midpoints(population: Array) -> Array:
    """Each group's rank: the share of people more deprived than its middle member."""
    share = population / population.sum(axis=-1, keepdims=True)
    return share.cumsum(axis=-1) - share / 2


def mean_rate(rates: Array, population: Array) -> Array:
    """Over the groups, weighted by their people: by [...], in the unit of `rates`."""
    counts = np.where(population > 0, rates, 0) * population
    return np.asarray(counts.sum(axis=-1) / population.sum(axis=-1))


def absolute_gap(rates: Array, population: Array) -> Array:
    most, least = _ends(rates, population)
    return most - least


def relative_gap(rates: Array, population: Array) -> Array:
    """The most deprived group's rate over the least deprived group's, by [...]."""
    return divide(*_ends(rates, population))


def sii(rates: Array, population: Array) -> Array:
    """Slope index of inequality: positive when the most deprived have the higher rate.

    It is by [...], in the unit of `rates`.
    """
    offset = 0.5 - midpoints(population)
    return divide(mean_rate(rates * offset, population), mean_rate(offset**2, population))


def rii(rates: Array, population: Array, overall_rate: Array | float | None = None) -> Array:
    """Relative index of inequality (Pamuk 1985): the SII over the mean rate."""
    denominator = mean_rate(rates, population) if overall_rate is None else overall_rate
    return divide(sii(rates, population), denominator)


def slope_line(rates: Array, population: Array, ranks: Array) -> Array:
    """The line whose fall from rank 0 to rank 1 is the SII, at `ranks`."""
    return mean_rate(rates, population) + sii(rates, population) * (0.5 - ranks)


def _ends(rates: Array, population: Array) -> tuple[Array, Array]:
    present = population > 0
    place, count = present.cumsum(axis=-1), present.sum(axis=-1, keepdims=True)
    most, least = (np.where(present & (place == at), rates, 0).sum(axis=-1) for at in (1, count))
    return most, np.where(count[..., 0] > 1, least, np.nan)


MEASURES = {"absolute_gap": absolute_gap, "relative_gap": relative_gap, "sii": sii, "rii": rii}
