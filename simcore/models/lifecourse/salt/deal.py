"""England's mean salt intake with the Responsibility Deal, and had the earlier fall gone on.

The study's own fit could not be had, so both paths are rebuilt from its published figures. Arrays
are grams a day at ages 19 to 64, by [sex, year].
"""

from functools import cache, partial

import numpy as np

from simcore.base.axes import SEXES, Array
from simcore.base.inputs import single_figure, table

DECLINES = {"linear": "At the same pace", "logarithmic": "At a slowing pace"}
FALL_BEGAN, FIRST_YEAR, LAST_YEAR = 2003, 2011, 2025
YEARS = range(FIRST_YEAR, LAST_YEAR + 1)
_figure = partial(single_figure, "salt/trends.csv")


def earlier_trend(decline: str) -> Array:
    return _in_2010() - _by_sex("earlier_fall") * _years_of_fall(decline)


def with_the_deal(decline: str, step_g: float) -> Array:
    return _in_2010() + step_g - _by_sex("deal_fall") * _years_of_fall(decline)


@cache
def surveyed_step(decline: str) -> float:
    """The step in 2011, in grams a day, that best joins the published slope to later surveys."""
    surveys = table("lifecourse/salt_surveys.csv").query("nation == 'england'")
    at = [YEARS.index(int(year)) for year in surveys["year"]]
    return round(float((surveys["both"] - with_the_deal(decline, 0).mean(axis=0)[at]).mean()), 2)


def _years_of_fall(decline: str) -> Array:
    """How many years' worth of the old pace have passed since 2010."""
    since = np.arange(1, len(YEARS) + 1, dtype=float)
    if decline == "linear":
        return since
    # A logarithm through the 2010 mean and the two published points. Its origin is unknown.
    falls = _in_2010().mean() - np.array([_figure(f"slowing_{year}") for year in (2020, 2025)])
    origins = np.geomspace(0.1, 1000, 2000)
    first, last = (np.log1p(since[YEARS.index(year)] / origins) for year in (2020, 2025))
    shape = np.log1p(since / np.interp(falls[1] / falls[0], last / first, origins))
    return shape / shape[-1] * falls[1] / _by_sex("earlier_fall").mean()


def _in_2010() -> Array:
    return _by_sex("start") - _by_sex("earlier_fall") * (FIRST_YEAR - 1 - FALL_BEGAN)


def _by_sex(name: str) -> Array:
    return np.array([[_figure(f"{name}_{sex}")] for sex in SEXES])
