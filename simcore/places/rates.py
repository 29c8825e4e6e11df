"""An area's rates by [sex, single year of age, quintile]: its councils', and then its own."""

from functools import cache, lru_cache

import numpy as np

from simcore.base.axes import ADULT_BANDS, QUINTILES, SEXES, Array, band_of, regroup
from simcore.base.inputs import grid
from simcore.base.standardise import standardised_rates
from simcore.places import calibration
from simcore.places.catalogue import Area
from simcore.places.fitting import figure, fitted
from simcore.places.local_figures import Target
from simcore.places.nations import Nation
from simcore.places.population import (
    SINGLE_AGES,
    council_codes,
    in_councils,
    members,
    population,
    residents,
)

YEAR = calibration.YEAR


@lru_cache(maxsize=4096)  # enough for a map of every council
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


def early_rates(deaths: Array, people: Array) -> Array:
    """Standardised, per 100,000 under 75, by [group], from counts by [sex, single age, group]."""
    early, bands = (
        np.arange(len(SINGLE_AGES))[:, None] < calibration.EARLY.stop,
        calibration.FIVE_YEARS,
    )
    dying, living = (regroup(counts * early, SINGLE_AGES, bands) for counts in (deaths, people))
    return standardised_rates(dying, living, bands)


@cache
def prevalence(nation: Nation, factor: str, baseline: str) -> Array:
    """The share exposed, by [council, sex, single year of age, quintile]. No child is."""
    codes, adult = council_codes(nation), np.array(SINGLE_AGES)[:, None] >= ADULT_BANDS[0]
    if factor == "everyone":
        return np.broadcast_to(1.0 * adult, population(nation, YEAR).shape)
    rows = nation.table("prevalence").query("risk_factor == @factor")
    national = grid(
        rows, f"prevalence_{baseline}", sex=SEXES, age_from=ADULT_BANDS, quintile=QUINTILES
    )
    rows = nation.table("prevalence_by_council").query("risk_factor == @factor")
    local = grid(rows, "odds_ratio", council_code=codes, sex=SEXES)
    odds_ratio = np.nan_to_num(local, nan=1)[..., None, None]  # some have no local figures
    banded = national * odds_ratio / (1 - national + national * odds_ratio)
    return banded[:, :, band_of(SINGLE_AGES, ADULT_BANDS)] * adult


def exposed_share(area: Area, factor: str, baseline: str, year: int) -> Array:
    """A share from 0 to 1, with nothing local."""
    return pooled(area, prevalence(area.nation, factor, baseline), year)


def pooled(area: Area, by_council: Array, year: int = YEAR) -> Array:
    """The mean over its councils. An age that is empty now still needs a rate for later years.

    `by_council` is by [council, sex, single year of age, quintile].
    """
    at, _ = members(area)
    if len(at) == 1:
        return by_council[at[0]]
    people = in_councils(area, year)
    return np.average(by_council[at], axis=0, weights=np.where(people.sum(axis=0) > 0, people, 1))


def _borrowed(area: Area, measure: str) -> Array:
    events = {"deaths": calibration.death_risk, "stays": calibration.stay_rate}
    if measure in events:
        return pooled(area, events[measure](area.nation))
    return exposed_share(area, measure, "current", YEAR)
