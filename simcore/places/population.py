"""Scottish tables as arrays whose first axis is the council."""

from dataclasses import dataclass
from functools import cache, lru_cache
from typing import ClassVar

import numpy as np

from simcore.base.axes import ADULT_BANDS, OLDEST_AGE, QUINTILES, SEXES, Array, divide, regroup
from simcore.base.inputs import grid, table, wide
from simcore.places.catalogue import ENGLAND, Area, council_names, find_area

SINGLE_AGES = tuple(range(OLDEST_AGE + 1))
PATTERN_YEAR = 2024  # whose people fill in the detail that a user's population lacks


def council_codes() -> list[str]:
    """In the order of the council axis."""
    return list(council_names())


def members(area: Area) -> list[int]:
    """Where an area's councils stand on the council axis."""
    return [council_codes().index(code) for code in area.councils]


@cache
def population(year: int) -> Array:
    """People by [council, sex, single year of age, quintile]."""
    rows = table(f"scotland/population_{year}.csv")
    ages = list(rows.columns[-len(SINGLE_AGES) :])
    people = wide(rows, ages, council_code=council_codes(), sex=SEXES, simd_quintile=QUINTILES)
    return people.swapaxes(2, 3).copy()


@lru_cache(maxsize=64)
def residents(area: Area, year: int) -> Array:
    """By [sex, single year of age, quintile]. A user's population is the same in every year."""
    if not (area.local and area.local.ages):
        return population(year)[members(area)].sum(axis=0)
    ages, shares = area.local.ages, area.local.shares
    counts = np.array(area.local.counts, float).swapaxes(1, 2)
    national = population(PATTERN_YEAR).sum(axis=0)[:, ages[0] :]
    pattern = national.sum(axis=-1, keepdims=True) if shares else national
    starts, widths = np.subtract(ages, ages[0]), np.diff([*ages, OLDEST_AGE + 1])
    within = pattern / np.add.reduceat(pattern, starts, axis=1).repeat(widths, axis=1)
    people = np.pad(counts.repeat(widths, axis=1) * within, [(0, 0), (ages[0], 0), (0, 0)])
    return people * _split(shares) if shares else people


def _split(shares: tuple[float, ...] | str) -> Array:
    """Each fifth's share. One that is borrowed differs by sex and age."""
    if shares == ENGLAND.id:
        return np.full(len(QUINTILES), 1 / len(QUINTILES))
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
def life_table(period: str, column: str) -> Array:
    """`qx` or `ex` by [sex, exact age from 0 to 100].

    They are the chance of dying within a year, and the years of life left.
    """
    rows = table("scotland/life_tables.csv")
    return grid(rows[rows["period"] == period], column, sex=SEXES, age=range(101))
