"""An area's rates by [sex, single year of age, quintile]: its councils', and then its own."""

from functools import cache, lru_cache

import numpy as np

from simcore.base.axes import ADULT_BANDS, QUINTILES, SEXES, Array, band_of
from simcore.base.inputs import grid, table
from simcore.places import calibration
from simcore.places.catalogue import Area
from simcore.places.fitting import figure, fitted
from simcore.places.local_figures import Target
from simcore.places.population import SINGLE_AGES, council_codes, members, population, residents

YEAR = calibration.YEAR


@lru_cache(maxsize=64)
def current(area: Area, measure: str) -> Array:
    """The chance of dying in a year, stays for each person, or the share with a risk factor."""
    return with_local(area, measure, _borrowed(area, measure))


def with_local(area: Area, measure: str, rates: Array) -> Array:
    """Rates per person, fitted to the area's own figures for this measure if it has any."""
    targets = [target for target in area.targets if target.measure == measure]
    return fitted(rates, residents(area, YEAR), targets) if targets else rates


def borrowed_figure(area: Area, target: Target) -> float:
    """Events a year, or the percentage exposed, in a target's group at the borrowed rates."""
    return figure(_borrowed(area, target.measure), residents(area, YEAR), target)


def modelled_figure(area: Area, target: Target) -> float:
    """Events a year, or the percentage exposed, in a target's group at the fitted rates."""
    return figure(current(area, target.measure), residents(area, YEAR), target)


@cache
def prevalence(factor: str, baseline: str) -> Array:
    """The share exposed, by [council, sex, adult age band, quintile]."""
    if factor == "everyone":
        return np.ones((len(council_codes()), len(SEXES), len(ADULT_BANDS), len(QUINTILES)))
    rows = table("cohort/prevalence.csv").query("risk_factor == @factor")
    national = grid(
        rows, f"prevalence_{baseline}", sex=SEXES, age_from=ADULT_BANDS, simd_quintile=QUINTILES
    )
    rows = table("cohort/prevalence_by_council.csv").query("risk_factor == @factor")
    local = grid(rows, "odds_ratio", council_code=council_codes(), sex=SEXES)
    odds_ratio = np.nan_to_num(local, nan=1)[..., None, None]  # depression has no local figures
    return national * odds_ratio / (1 - national + national * odds_ratio)


def exposed_share(area: Area, factor: str, baseline: str, year: int) -> Array:
    """A share from 0 to 1, with nothing local. No child is exposed."""
    adult = np.array(SINGLE_AGES) >= ADULT_BANDS[0]
    by_age = prevalence(factor, baseline)[:, :, band_of(SINGLE_AGES, ADULT_BANDS)]
    return pooled(area, by_age, year) * adult[:, None]


def pooled(area: Area, by_council: Array, year: int = YEAR) -> Array:
    """The mean over its councils. An age that is empty now still needs a rate for later years.

    `by_council` is by [council, sex, single year of age, quintile].
    """
    people = population(year)[members(area)]
    weights = np.where(people.sum(axis=0) > 0, people, 1)
    return np.average(by_council[members(area)], axis=0, weights=weights)


def _borrowed(area: Area, measure: str) -> Array:
    events = {"deaths": calibration.death_risk, "stays": calibration.stay_rate}
    if measure in events:
        return pooled(area, events[measure]())
    return exposed_share(area, measure, "current", YEAR)
