"""The compiled heart of the model: one person of each subgroup, followed year by year."""

import numpy as np

from simcore.base.axes import Array
from simcore.base.compiling import kernel


@kernel()
def follow(
    mortality: Array, hospital: Array, mortality_ratio: Array, hospital_ratio: Array
) -> tuple[Array, Array]:
    """Deaths and hospital stays per starting person, by [year, sex, age, quintile].

    `mortality` is [year, moment, sex, age, quintile], where the moments are the year's start,
    middle and end. `hospital` has no moments. The ratios multiply them and have no age axis.
    """
    years, sexes, ages, quintiles = hospital.shape
    deaths, stays = np.empty_like(hospital), np.empty_like(hospital)
    alive = np.ones((sexes, ages, quintiles))
    for y in range(years):
        for s in range(sexes):
            for a in range(ages):
                for q in range(quintiles):
                    simpson = (
                        mortality[y, 0, s, a, q] * mortality_ratio[y, 0, s, q]
                        + mortality[y, 1, s, a, q] * mortality_ratio[y, 1, s, q] * 4
                        + mortality[y, 2, s, a, q] * mortality_ratio[y, 2, s, q]
                    ) / 6
                    living = alive[s, a, q]
                    stays[y, s, a, q] = living * hospital[y, s, a, q] * hospital_ratio[y, s, q]
                    deaths[y, s, a, q] = -living * np.expm1(-simpson)
                    alive[s, a, q] = living - deaths[y, s, a, q]
    return deaths, stays
