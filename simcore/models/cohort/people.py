"""An area's adults at the start of follow-up: who is exposed, who is eligible, what it costs."""

from dataclasses import dataclass, replace
from functools import cache, lru_cache

import numpy as np

from simcore.base.axes import QUINTILES, Array, divide, regroup
from simcore.base.inputs import grid, table
from simcore.models.cohort.baselines import BASELINES, Baseline
from simcore.models.cohort.interventions import Intervention
from simcore.models.cohort.rates import Outlook, Rates
from simcore.models.cohort.risk_factors import risk_factors
from simcore.places.catalogue import Area, scotland
from simcore.places.population import SINGLE_AGES, council_codes, members, population, residents
from simcore.places.rates import current, exposed_share, pooled


@dataclass(frozen=True, eq=False)
class Cohort:
    """People are counted by [sex, starting age, quintile]."""

    rates: Rates
    population: Array
    by_single_age: Array  # children too
    exposed: dict[str, Array]  # by risk factor
    share_of_scotland: dict[str, float]  # of the people exposed to each
    near_roads: Array  # in towns that have no 20 mph limits yet
    road_km: float  # NaN if it is not known
    is_current: bool  # and not a published baseline, which stays as it was printed

    @property
    def years(self) -> int:
        return len(self.rates.hospital)

    def eligible(self, intervention: Intervention) -> Array:
        exposed = self.exposed[intervention.risk_factor.id]
        return (self.near_roads if intervention.on_roads else exposed) * intervention.eligible_share

    def share_aged(self, youngest: float, oldest: float) -> Array:
        """The share of each subgroup within these ages at the start."""
        within = (np.array(SINGLE_AGES) >= youngest) & (np.array(SINGLE_AGES) <= oldest)
        people = regroup(self.by_single_age * within[:, None], SINGLE_AGES, self.rates.ages)
        return divide(people, self.population, otherwise=0)

    def cost(self, intervention: Intervention, treated: Array, years: range) -> Array:
        """What is paid in each year, given the number treated in each and the years of delivery."""
        units = np.zeros(self.years)
        match intervention.cost_per:
            case "person":
                units = treated
            case "km":
                units[years.start] = self.road_km * intervention.eligible_share
            case "year":
                units[years] = self.share_of_scotland[intervention.risk_factor.id]
            case _:
                units[years] = 1
        return units * intervention.cost_gbp


@lru_cache(maxsize=32)
def build_cohort(area: Area, baseline: Baseline, outlook: Outlook) -> Cohort:
    """An area of several councils pools their people and their exposed."""
    rates, people = baseline.rates(area, outlook), residents(area, baseline.year)

    def adults(share: Array | float) -> Array:
        return regroup(people * share, SINGLE_AGES, rates.ages)

    exposed = {name: adults(_share(area, baseline, name)) for name in risk_factors()}
    in_scotland = _exposed_in_scotland(BASELINES[baseline.id])
    urban, road_km = _roads(area, baseline.year)
    return Cohort(
        rates=rates,
        population=adults(1),
        by_single_age=people,
        exposed=exposed,
        share_of_scotland={name: n.sum() / in_scotland[name] for name, n in exposed.items()},
        near_roads=adults(urban),
        road_km=road_km,
        is_current=baseline.takes_local_figures,
    )


def _share(area: Area, baseline: Baseline, factor: str) -> Array:
    if baseline.takes_local_figures:
        return current(area, factor)
    return exposed_share(area, factor, baseline.id, baseline.year)


@cache
def _exposed_in_scotland(baseline: Baseline) -> dict[str, float]:
    people = residents(scotland(), baseline.year)
    return {name: (people * _share(scotland(), baseline, name)).sum() for name in risk_factors()}


@cache
def councils_with_20mph() -> frozenset[str]:
    return frozenset(table("scotland/minor_roads.csv").query("already_20mph == 1")["council_code"])


def _roads(area: Area, year: int) -> tuple[Array, float]:
    """The share whom new limits would reach, and km of road, which cannot be borrowed."""
    urban, road_km = _roads_by_council(year)
    by_age = np.broadcast_to(urban[:, None, None], population(year).shape)
    if not (area.local and area.local.ages):
        return pooled(area, by_age, year), road_km[members(area)].sum()
    without = tuple(sorted(set(area.councils) - councils_with_20mph()))
    unknown = np.nan if without else 0
    share = pooled(replace(area, councils=without or area.councils), by_age, year)
    return share, unknown if area.local.road_km is None else area.local.road_km


@cache
def _roads_by_council(year: int) -> tuple[Array, Array]:
    codes = council_codes()
    rows = table("scotland/urban_share.csv").query("population_year == @year")
    urban = grid(rows, "urban_share", council_code=codes, simd_quintile=QUINTILES)
    urban = np.where(np.isin(codes, list(councils_with_20mph()))[:, None], 0, urban)
    return urban, grid(table("scotland/minor_roads.csv"), "eligible_km", council_code=codes)
