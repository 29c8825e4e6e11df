"""An area's death and hospital rates over follow-up, on each of the two baselines."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from simcore.base.axes import (
    ADULT_BANDS,
    OLDEST_AGE,
    QUINTILES,
    SEXES,
    Array,
    at_ages,
    divide,
    regroup,
)
from simcore.base.inputs import constant, table
from simcore.base.settings import settings
from simcore.models.cohort.effects import MOMENTS, timeline
from simcore.places import calibration
from simcore.places.catalogue import Area
from simcore.places.nations import SCOTTISH
from simcore.places.population import SINGLE_AGES, life_table, residents
from simcore.places.rates import current

PUBLISHED_YEAR = 2016
PUBLISHED_LIFE_TABLE = "2014-2016"
TREND_YEARS = settings()["years"].maximum  # after the longest period, rates stay as they are


@dataclass(frozen=True)
class Outlook:
    """When follow-up happens, and how rates move meanwhile."""

    years: int
    delay: int = 0  # from the baseline's year to the first of follow-up
    mortality_trend_pct: float = 0
    hospital_trend_pct: float = 0


@dataclass(frozen=True)
class Rates:
    """By [year, sex, starting age, quintile]."""

    ages: tuple[int, ...]  # the youngest in each subgroup
    mortality: Array  # with the moment of the year as a second axis
    hospital: Array
    age_at_death: Array
    life_lost: Array  # years, for each death

    @cached_property
    def premature(self) -> Array:
        return (self.age_at_death < constant("premature_age")).astype(float)


def published_rates(area: Area, outlook: Outlook) -> Rates:
    """Triple I's: each five-year group is followed at its mean age, on a clock that starts at 1."""
    people = residents(area, PUBLISHED_YEAR)
    total_age = regroup(people * np.array(SINGLE_AGES)[:, None], SINGLE_AGES, ADULT_BANDS)
    age = divide(total_age, regroup(people, SINGLE_AGES, ADULT_BANDS), otherwise=0)
    clock = 1 + timeline(outlook.years)[..., None, None, None]
    year, start = PUBLISHED_YEAR + outlook.delay + np.minimum(clock, 1 + TREND_YEARS), clock[:, 0]
    return Rates(
        ages=ADULT_BANDS,
        mortality=_log_linear("mortality", age + clock, year),
        hospital=_log_linear("hospital", age + start, year[:, 0]),
        age_at_death=age + start,
        life_lost=np.maximum(
            at_ages(life_table(SCOTTISH, "ex", PUBLISHED_LIFE_TABLE), age) - start, 0
        ),
    )


def current_rates(area: Area, outlook: Outlook) -> Rates:
    """Calibrated rates by single year of age. A death loses the life expectancy at that age."""
    risk, stays = current(area, "deaths"), current(area, "stays")
    ages = SINGLE_AGES[ADULT_BANDS[0] :]
    elapsed, open_age = np.arange(outlook.years), calibration.open_group_age(area.nation)
    age = np.add.outer(elapsed, [*ages[:-1], open_age])
    # Past 90 there is one observed rate, which the life table spreads over the ages.
    standard = -np.log1p(-life_table(area.nation, "qx"))
    rise = standard[:, np.minimum(age, standard.shape[1] - 1)] / standard[:, [[open_age]]]
    hazard = (
        -np.log1p(-risk[:, np.minimum(age, OLDEST_AGE)])
        * np.where(age < OLDEST_AGE, 1, rise)[..., None]
    )

    def with_trend(rate: Array, trend_pct: float) -> Array:
        growth = (1 + trend_pct / 100) ** (outlook.delay + np.minimum(elapsed, TREND_YEARS))
        return rate.swapaxes(0, 1) * growth[:, None, None, None]

    mortality = with_trend(hazard, outlook.mortality_trend_pct)
    age_at_death = age[:, None, :, None] + np.full_like(mortality, 0.5)
    return Rates(
        ages=ages,
        mortality=np.repeat(mortality[:, None], len(MOMENTS), axis=1),
        hospital=with_trend(stays[:, np.minimum(age, OLDEST_AGE)], outlook.hospital_trend_pct),
        age_at_death=age_at_death,
        life_lost=at_ages(life_table(area.nation, "ex"), age_at_death),
    )


def _log_linear(rate: str, age: Array, year: Array) -> Array:
    term = table("cohort/rate_coefficients.csv").set_index("term")[rate].to_dict()
    male = np.equal(SEXES, "male")[:, None, None]
    return np.exp(
        term["intercept"]
        + np.array([term[f"simd_{quintile}"] for quintile in QUINTILES])
        + term["year"] * year
        + term["age"] * age
        + male * (term["male"] + term["age_male"] * age)
    )
