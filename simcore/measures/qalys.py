"""Quality-adjusted life years."""

from functools import lru_cache

from simcore.base.axes import SEXES, Array, band_of
from simcore.base.inputs import grid, table
from simcore.places.population import life_table


@lru_cache(maxsize=16)  # every bar of a tornado asks again
def qalys_remaining(period: str, discount_pct: float) -> Array:
    """What a death loses, by [sex, exact age], valued at the time of death."""
    rows = table("health/utility_norms.csv")
    starts = sorted(rows["age_from"].unique())
    dying, expectancy = life_table(period, "qx"), life_table(period, "ex")
    band = band_of(range(dying.shape[1]), starts)
    quality = grid(rows, "utility", sex=SEXES, age_from=starts)[:, band]
    a_year_on = 1 / (1 + discount_pct / 100)
    remaining = quality * expectancy  # stands only for the last age, where little time is left
    for age in reversed(range(dying.shape[1] - 1)):
        this_year = quality[:, age] * (1 - dying[:, age] / 2) * a_year_on**0.5
        remaining[:, age] = this_year + (1 - dying[:, age]) * a_year_on * remaining[:, age + 1]
    return remaining
