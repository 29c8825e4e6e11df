"""The quality of a year of life."""

from functools import cache

import numpy as np

from simcore.base.axes import SEXES, Array, band_of
from simcore.base.inputs import grid, table

OLDEST = 300  # past any age that a model reaches, however few are left


@cache
def utility_norms() -> Array:
    """The QALYs in a year lived, by [sex, age in whole years]."""
    rows = table("health/utility_norms.csv")
    starts = sorted(rows["age_from"].unique())
    bands = np.maximum(band_of(range(OLDEST + 1), starts), 0)
    return grid(rows, "utility", sex=SEXES, age_from=starts)[:, bands]
