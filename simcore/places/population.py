"""A nation's tables as arrays whose first axis is the council."""

from dataclasses import dataclass
from functools import cache, lru_cache
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from simcore.base.axes import ADULT_BANDS, OLDEST_AGE, QUINTILES, SEXES, Array, divide, regroup
from simcore.base.inputs import grid, wide
from simcore.places.catalogue import Area, council_names, find_area
from simcore.places.nations import Nation

SINGLE_AGES = tuple(range(OLDEST_AGE + 1))
PATTERN_YEAR = 2024  # whose people fill in the detail that a user's population lacks


def council_codes(nation: Nation) -> list[str]:
    """In the order of the council axis."""
    return list(council_names(nation))


@lru_cache(maxsize=1024)
def members(area: Area) -> tuple[NDArray[np.intp], Array]:
    """Where an area's councils stand on the council axis, and its share of each by [those, 1, 1,
    quintile]."""
    split, whole = dict(area.shares), (1.0,) * len(QUINTILES)
    shares = np.array([split.get(code, whole) for code in area.councils])
    return np.searchsorted(council_codes(area.nation), area.councils), shares[:, None, None]


@cache
def population(nation: Nation, year: int) -> Array:
    """People by [council, sex, single year of age, quintile]."""
    rows, codes = nation.table(f"population_{year}"), council_codes(nation)
    ages = list(rows.columns[-len(SINGLE_AGES) :])
    return wide(rows, ages, council_code=codes, sex=SEXES, quintile=QUINTILES).swapaxes(2, 3).copy()


@cache
def urban_share(nation: Nation, year: int) -> Array:
    """The share who live in towns, by [council, quintile]."""
    rows = nation.table("urban_share").query("population_year == @year")
    return np.nan_to_num(
        grid(rows, "urban_share", council_code=council_codes(nation), quintile=QUINTILES)
    )


def in_councils(area: Area, year: int) -> Array:
    """The people of an area's councils, by [each of those, sex, single year of age, quintile]."""
    at, shares = members(area)
    return population(area.nation, year)[at] * shares


@lru_cache(maxsize=512)
def residents(area: Area, year: int) -> Array:
    """By [sex, single year of age, quintile]. A user's population is the same in every year."""
    if not (area.local and area.local.ages):
        return in_councils(area, year).sum(axis=0)
    ages, shares = area.local.ages, area.local.shares
    counts = np.array(area.local.counts, float).swapaxes(1, 2)
    national = population(area.nation, PATTERN_YEAR).sum(axis=0)[:, ages[0] :]
    pattern = national.sum(axis=-1, keepdims=True) if shares else national
    starts, widths = np.subtract(ages, ages[0]), np.diff([*ages, OLDEST_AGE + 1])
    within = pattern / np.add.reduceat(pattern, starts, axis=1).repeat(widths, axis=1)
    people = np.pad(counts.repeat(widths, axis=1) * within, [(0, 0), (ages[0], 0), (0, 0)])
    return people * _split(shares) if shares else people


def _split(shares: tuple[float, ...] | str) -> Array:
    """Each fifth's share. One that is borrowed differs by sex and age."""
    if not isinstance(shares, str):
        return np.divide(shares, sum(shares))
    lender = residents(find_area(shares), PATTERN_YEAR)
    at_each_age, overall = lender.sum(axis=-1, keepdims=True), lender.sum(axis=(0, 1))
    return np.where(at_each_age > 0, divide(lender, at_each_age), overall / overall.sum())


@dataclass(frozen=True, eq=False)
class Profile:
    """An area's people in a few totals, by which to check them.

    `by_sex` is people by [sex]. `by_quintile` and `shares_pct` are by [quintile].
    """

    BANDS: ClassVar = SINGLE_AGES[::5]

    total: float
    adults: float
    by_sex: Array
    by_age: Array  # [sex, band]
    by_quintile: Array
    shares_pct: Array

    @staticmethod
    def of(area: Area, year: int) -> "Profile":
        people = residents(area, year)
        return Profile(
            total=people.sum(),
            adults=people[:, ADULT_BANDS[0] :].sum(),
            by_sex=people.sum(axis=(1, 2)),
            by_age=regroup(people, SINGLE_AGES, Profile.BANDS).sum(axis=-1),
            by_quintile=people.sum(axis=(0, 1)),
            shares_pct=100 * people.sum(axis=(0, 1)) / people.sum(),
        )


@cache
def life_table(nation: Nation, column: str, period: str = "") -> Array:
    """`qx` or `ex` by [sex, exact age from 0 to 100], for today unless a period is given.

    They are the chance of dying within a year, and the years of life left.
    """
    rows = nation.table("life_tables")
    return grid(
        rows[rows["period"] == (period or nation["life_table"])], column, sex=SEXES, age=range(101)
    )
