"""Harmful drinking's risk in each fifth.

The better-off drink harmfully more often, yet the deprived die of it four times as often. One rate
ratio for every fifth would put most of the harm among the better-off.
"""

from functools import lru_cache

import numpy as np

from simcore.base.axes import ADULT_BANDS, Array
from simcore.models.cohort.risk_factors import RiskFactor
from simcore.places import alcohol
from simcore.places.catalogue import scotland
from simcore.places.population import residents
from simcore.places.rates import YEAR, current

DRINKING = "harmful_drinking"
MOST_DUE_TO_IT = 0.6  # of a subgroup's events


@lru_cache(maxsize=8)
def ratios_by_fifth(factor: RiskFactor) -> Array:
    """The rate in the exposed over the unexposed, by [rate, sex, adult age, quintile].

    At each sex and age, the published ratio gives Scotland's deaths and stays that are due to
    drinking. These ratios share them among the fifths as deaths wholly due to alcohol are shared.
    """
    adults, area = slice(ADULT_BANDS[0], None), scotland()
    people, share = residents(area, YEAR)[:, adults], current(area, factor.id)[:, adults]
    rates = np.array([current(area, events)[:, adults] for events in ("deaths", "stays")])
    extra = share * (np.array([factor.mortality, factor.hospital])[..., None, None] - 1)
    harmed = (people * rates * extra / (1 + extra)).sum(axis=-1, keepdims=True)
    dying = alcohol.gradient("scotland")[:, adults]
    harm = harmed * dying / (people * dying).sum(axis=-1, keepdims=True)
    due = np.minimum(harm / rates, MOST_DUE_TO_IT)
    return 1 + due / (1 - due) / share
