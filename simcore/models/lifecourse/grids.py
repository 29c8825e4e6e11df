"""Moving figures between tables, single years of age, bands and the kernel's curves."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd

from simcore.base.axes import QUINTILES, Array, band_of, divide
from simcore.base.inputs import grid, single_figure
from simcore.models.lifecourse.kernel.tables import AGES, BAND_WIDTH, BANDS

FIFTHS = [f"q{quintile}" for quintile in QUINTILES]  # the columns of a wide table
DECADES = AGES[::10]
parameter = partial(single_figure, "lifecourse/parameters.csv")


def in_bands(counts: Array) -> Array:
    """Sums over the ages in each band of [..., age, quintile]."""
    return counts.reshape(*counts.shape[:-2], -1, BAND_WIDTH, counts.shape[-1]).sum(axis=-2)


def each_age(banded: Array) -> Array:
    """[..., band, quintile], repeated for each age in the band."""
    return banded.repeat(BAND_WIDTH, axis=-2)


def band_means(rates: Array, people: Array) -> Array:
    return divide(in_bands(rates * people), in_bands(people), otherwise=0)


def between_middles(values: Array, starts: Sequence[int], axis: int = -2) -> Array:
    """Values for age bands, as straight lines between their middles and flat beyond them."""
    middles = (np.array(starts) + np.array([*starts[1:], AGES[-1] + 1]) - 1) / 2
    weights = np.array([np.interp(AGES, middles, one) for one in np.eye(len(starts))])
    return np.moveaxis(np.moveaxis(values, axis, -1) @ weights, -1, axis)


def smoothed(rates: Array, people: Array) -> Array:
    """[..., band, quintile] rates by single age: a smooth curve that keeps each band's mean."""
    shape = np.exp(between_middles(np.log(np.maximum(rates, 1e-12)), BANDS))
    return shape * each_age(rates / band_means(shape, people))


def by_decade(rows: pd.DataFrame, value: str, **axes: Sequence[object]) -> Array:
    """A column that has a row for each ten years, by [..., age]."""
    return grid(rows, value, **axes, age_from=DECADES)[..., band_of(AGES, DECADES)]


def ramps(x: Array, y: Array) -> Array:
    """The kernel's form, [..., ramp, 3], of the curve through [..., point], in rising `x`."""
    x, y = np.broadcast_arrays(x, y)
    steepness = 1 / np.diff(x, prepend=-np.inf)
    return np.stack([steepness, 1 - steepness * x, np.diff(y, prepend=0)], axis=-1)
