"""Who lives in a place, and how fast they die. Arrays are [year, sex, age, quintile]."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from simcore.base.axes import OLDEST_AGE, QUINTILES, SEXES, Array, band_of
from simcore.base.inputs import table, wide
from simcore.models.lifecourse.grids import FIFTHS, each_age, in_bands, smoothed
from simcore.models.lifecourse.kernel.tables import AGES, BAND_WIDTH, BANDS, OLDEST, YOUNGEST
from simcore.places import calibration
from simcore.places.catalogue import ENGLAND, Area, whole
from simcore.places.population import life_table, residents
from simcore.places.rates import current

RATES_YEAR = 2013  # of England's disease rates and exposures
LATER_RATES_YEAR = 2018  # of its second set of death rates
EARLIEST_YEAR, LAST_YEAR = 2006, 2043
OPEN_GROUP = OLDEST_AGE - YOUNGEST


@dataclass(frozen=True, eq=False)
class Place:
    area: Area
    base_year: int
    population: Array  # at mid-year, to the last year
    nation: Array  # the same for the whole country, in which no cell is empty
    mortality: Array  # deaths per person-year


def usual_start(area: Area) -> int:
    """The year that its baseline starts in: 2013 for England as published, or else today's."""
    return RATES_YEAR if area == ENGLAND else calibration.YEAR


def earliest_start(area: Area) -> int:
    return EARLIEST_YEAR if area == ENGLAND else calibration.YEAR


def england(base_year: int) -> Place:
    years = np.arange(base_year, LAST_YEAR + 1)
    people = np.stack([england_population(int(year))[:, -len(AGES) :] for year in years])
    columns = ["rate_2013", "rate_2018", "change_before", "change_after"]
    rows = table("lifecourse/england_mortality.csv")
    first, later, before, after = np.moveaxis(
        wide(rows, columns, sex=SEXES, age_from=BANDS, quintile=QUINTILES), -1, 0
    )
    year = years[:, None, None, None]
    part_way = np.clip((year - RATES_YEAR) / (LATER_RATES_YEAR - RATES_YEAR), 0, 1)
    rates = (
        first
        * (1 + before) ** np.minimum(year - RATES_YEAR, 0)
        * (later / first) ** part_way
        * (1 + after) ** np.maximum(year - LATER_RATES_YEAR, 0)
    )
    return Place(ENGLAND, base_year, people, people, smoothed(rates, people))


def england_population(year: int) -> Array:
    """By [sex, age from 20, quintile]. The latest split by quintile is carried forward."""
    counted_in, counts, projection = _england_counts()
    weights = [np.interp(year, counted_in, one) for one in np.eye(len(counted_in))]
    pattern = np.tensordot(weights, counts, axes=1)
    totals = in_bands(pattern).sum(axis=-1, keepdims=True)
    return pattern * each_age(projection[..., year - EARLIEST_YEAR, None] / totals)


def today(area: Area, mortality_trend_pct: float = 0) -> Place:
    """The area from today on, ageing as its nation is projected to, at ages 30 to 99.

    Its death rates change by `mortality_trend_pct` per cent a year.
    """
    years, rows = range(calibration.YEAR, LAST_YEAR + 1), area.nation.table("projection")
    bands = list(rows["age_from"].unique())
    projected = wide(rows, list(map(str, years)), sex=SEXES, age_from=bands)
    if bands[-1] > OLDEST_AGE:  # our people of 90 and over are one group
        projected = np.add.reduceat(projected, range(bands.index(OLDEST_AGE) + 1), axis=1)
    projected = projected[:, band_of(range(YOUNGEST, OLDEST_AGE + 1), bands)]
    growth = np.moveaxis(projected / projected[..., :1], -1, 0)[..., None]

    dying = life_table(area.nation, "qx")[:, OLDEST_AGE:, None]
    living = np.cumprod(1 - dying, axis=1) / (1 - dying) * (1 - dying / 2)
    shares, rates = living / living.sum(axis=1, keepdims=True), dying / (1 - dying / 2)
    rising = rates / (rates * shares).sum(axis=1, keepdims=True)

    trend = (1 + mortality_trend_pct / 100) ** np.arange(len(years))[:, None, None, None]
    here, nation = (
        _opened(residents(one, calibration.YEAR)[:, YOUNGEST:] * growth, shares)
        for one in (area, whole(area.nation))
    )
    mortality = _opened(current(area, "deaths")[:, YOUNGEST:] * trend, rising)
    return Place(area, calibration.YEAR, here, nation, mortality)


def _opened(values: Array, factors: Array) -> Array:
    """With the group of 90 and over spread across single ages."""
    oldest = values[..., OPEN_GROUP:, :] * factors[:, : OLDEST - OLDEST_AGE + 1]
    return np.concatenate([values[..., :OPEN_GROUP, :], oldest], axis=-2)


@cache
def _england_counts() -> tuple[list[int], Array, Array]:
    counted = table("lifecourse/england_population.csv")
    years, ages = list(counted["year"].unique()), list(counted["age"].unique())
    projection = wide(
        table("lifecourse/england_projection.csv"),
        list(map(str, range(EARLIEST_YEAR, LAST_YEAR + 1))),
        sex=SEXES,
        age_from=ages[::BAND_WIDTH],
    )
    return list(map(int, years)), wide(counted, FIFTHS, year=years, sex=SEXES, age=ages), projection
