"""The axes that every model's arrays share. A subgroup is one [sex, age, quintile]."""

from collections.abc import Sequence
from functools import cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

SEXES = ("female", "male")
SEX_LABELS = {"female": "Women", "male": "Men"}
QUINTILES = (1, 2, 3, 4, 5)  # 1 is the most deprived
FIFTH_LABELS = {1: "1 (most deprived)", 2: "2", 3: "3", 4: "4", 5: "5 (least deprived)"}
OLDEST_AGE = 90  # and over
ADULT_BANDS = (16, *range(20, OLDEST_AGE + 1, 5))  # the youngest age in each


def divide(top: Array | float, bottom: Array | float, otherwise: float = np.nan) -> Array:
    """`top / bottom`, and `otherwise` wherever the bottom is zero."""
    shape = np.broadcast_shapes(np.shape(top), np.shape(bottom))
    return np.divide(
        top, bottom, out=np.full(shape, float(otherwise)), where=np.not_equal(bottom, 0)
    )


def regroup(counts: Array, ages: tuple[int, ...], bands: tuple[int, ...]) -> Array:
    """Sum [..., sex, age, quintile] counts from `ages` into wider `bands`, dropping any younger."""
    return np.add.reduceat(counts, _starts(ages, bands), axis=-2)


@cache
def _starts(ages: tuple[int, ...], bands: tuple[int, ...]) -> NDArray[np.intp]:
    return np.searchsorted(ages, bands)


def band_of(ages: Sequence[int], bands: Sequence[int]) -> NDArray[np.intp]:
    """For each age, the position of its band, given the youngest age in each."""
    return np.searchsorted(bands, ages, side="right") - 1


def at_ages(by_age: Array, ages: Array) -> Array:
    """A [sex, exact age] table, interpolated at ages given by [..., sex, age, quintile]."""
    exact = np.arange(by_age.shape[1])
    return np.stack(
        [np.interp(ages[..., sex, :, :], exact, row) for sex, row in enumerate(by_age)], axis=-3
    )
