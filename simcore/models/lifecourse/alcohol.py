"""Deaths and admissions wholly due to alcohol, and how soon they follow a change in drinking."""

from functools import cache

import numpy as np

from simcore.base.axes import OLDEST_AGE, Array, band_of
from simcore.base.inputs import table
from simcore.base.standardise import PER
from simcore.models.lifecourse.demography import RATES_YEAR, Place, england
from simcore.models.lifecourse.grids import FIFTHS
from simcore.models.lifecourse.kernel.tables import AGES, BANDS, YOUNGEST
from simcore.places.alcohol import death_rates

CAUSE = "alcohol_specific"  # among the conditions


def deaths(place: Place) -> Array:
    """Per person-year at the start, by [sex, age, quintile]."""
    people = place.nation[0, :, : OLDEST_AGE - YOUNGEST + 1]
    rates = death_rates(place.area.nation.lower(), place.base_year, people)
    return rates[:, np.minimum(AGES, OLDEST_AGE) - YOUNGEST]


def lags(place: Place) -> Array:
    """The share of a change's effect that arrives in each year, over the nation's mix of causes."""
    causes = table("lifecourse/alcohol_deaths_by_cause.csv").set_index("nation")
    mix = causes.loc[[place.area.nation.lower()]].to_numpy(float)[0]
    shares = table("lifecourse/alcohol_lags.csv")[list(causes.columns)].to_numpy() @ mix
    return shares / shares.sum()


@cache
def admissions_per_death() -> Array:
    """England's, by [quintile, band]."""
    rows, place = table("lifecourse/alcohol_admissions.csv"), england(RATES_YEAR)
    starts = list(rows["age_from"])
    dying, people = (
        np.add.reduceat(counts.sum(axis=0), np.searchsorted(AGES, starts))
        for counts in (deaths(place) * place.nation[0], place.nation[0])
    )
    return (rows[FIFTHS].to_numpy() / PER * people / dying)[band_of(BANDS, starts)].T
