"""An area's adults at the start of follow-up: who is exposed, who is eligible, what it costs."""

from dataclasses import dataclass, replace
from functools import cache, lru_cache

import numpy as np

from simcore.base.axes import Array, divide, regroup
from simcore.base.inputs import grid
from simcore.measures.economics import repricing
from simcore.models.cohort.baselines import BASELINES, Baseline
from simcore.models.cohort.effects import IncomeEffect
from simcore.models.cohort.incomes import adding_up_to, incomes
from simcore.models.cohort.interventions import Intervention, interventions
from simcore.models.cohort.rates import Outlook, Rates
from simcore.models.cohort.risk_factors import risk_factors
from simcore.places.catalogue import Area, scotland
from simcore.places.nations import SCOTTISH, Nation
from simcore.places.population import (
    SINGLE_AGES,
    council_codes,
    in_councils,
    members,
    population,
    residents,
    urban_share,
)
from simcore.places.rates import current, exposed_share, pooled


@dataclass(frozen=True, eq=False)
class Cohort:
    """People are counted by [sex, starting age, quintile]."""

    nation: Nation
    rates: Rates
    population: Array
    by_single_age: Array  # children too
    exposed: dict[str, Array]  # by risk factor
    in_scotland: dict[str, Array]  # the same for Scotland, whose policies are costed, by [quintile]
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
            case _:
                units[years] = 1
                return units * self.transfers(intervention).sum()
        return units * intervention.cost_gbp

    def transfers(self, item: Intervention) -> Array:
        """The pounds that a tax or a benefit moves to each fifth in a year, by [quintile].

        A national cost is shared by who gets it. Triple I's own baseline shares it by head.
        """
        here = self.exposed[item.risk_factor.id].sum(axis=(0, 1))
        nation = self.in_scotland[item.risk_factor.id]
        by_head = item.cost_gbp * here / nation.sum()
        if not isinstance(item.effect, IncomeEffect):
            return by_head
        flows = incomes() * item.effect.income_change_pct / 100
        if item.cost_per == "area year":
            return adding_up_to(item.cost_gbp, flows * repricing("2015/16") * here / nation, here)
        flows *= item.cost_gbp / interventions()[item.id].cost_gbp
        local = adding_up_to(item.cost_gbp, flows, nation) * here / nation
        return local if self.is_current else adding_up_to(by_head.sum(), local, here)

    def share_exposed(self, item: Intervention) -> Array:
        """Of each fifth's adults, by [quintile]."""
        exposed = self.exposed[item.risk_factor.id].sum(axis=(0, 1))
        return divide(exposed, self.population.sum(axis=(0, 1)), otherwise=0)


@lru_cache(maxsize=32)
def build_cohort(area: Area, baseline: Baseline, outlook: Outlook) -> Cohort:
    """An area of several councils pools their people and their exposed."""
    if not baseline.takes_local_figures and area.nation != SCOTTISH:  # a user's people, elsewhere
        area = replace(scotland(), kind=area.kind, name=area.name, local=area.local)
    rates, people = baseline.rates(area, outlook), residents(area, baseline.year)

    def adults(share: Array | float) -> Array:
        return regroup(people * share, SINGLE_AGES, rates.ages)

    exposed = {name: adults(_share(area, baseline, name)) for name in risk_factors()}
    urban, road_km = _roads(area, baseline.year)
    return Cohort(
        nation=area.nation,
        rates=rates,
        population=adults(1),
        by_single_age=people,
        exposed=exposed,
        in_scotland=_exposed_in_scotland(BASELINES[baseline.id]),
        near_roads=adults(urban),
        road_km=road_km,
        is_current=baseline.takes_local_figures,
    )


def _share(area: Area, baseline: Baseline, factor: str) -> Array:
    if baseline.takes_local_figures:
        return current(area, factor)
    return exposed_share(area, factor, baseline.id, baseline.year)


@cache
def _exposed_in_scotland(baseline: Baseline) -> dict[str, Array]:
    people = residents(scotland(), baseline.year)
    shares = {name: _share(scotland(), baseline, name) for name in risk_factors()}
    return {name: (people * share).sum(axis=(0, 1)) for name, share in shares.items()}


@cache
def councils_with_20mph(nation: Nation) -> frozenset[str]:
    return frozenset(nation.table("minor_roads").query("already_20mph == 1")["council_code"])


def _roads(area: Area, year: int) -> tuple[Array, float]:
    """The share whom new limits would reach, and km of road, which cannot be borrowed."""
    urban, road_km = _roads_by_council(area.nation, year)
    by_age = np.broadcast_to(urban[:, None, None], population(area.nation, year).shape)
    if not (area.local and area.local.ages):
        at, _ = members(area)  # a part of a council has roads in proportion to its people
        part = in_councils(area, year).sum(axis=(1, 2, 3)) / _totals(area.nation, year)[at]
        return pooled(area, by_age, year), road_km[at] @ part
    without = tuple(sorted(set(area.councils) - councils_with_20mph(area.nation)))
    unknown = np.nan if without else 0
    share = pooled(replace(area, councils=without or area.councils), by_age, year)
    return share, unknown if area.local.road_km is None else area.local.road_km


@cache
def _roads_by_council(nation: Nation, year: int) -> tuple[Array, Array]:
    codes = council_codes(nation)
    urban = urban_share(nation, year) * ~np.isin(codes, list(councils_with_20mph(nation)))[:, None]
    return urban, grid(nation.table("minor_roads"), "eligible_km", council_code=codes)


@cache
def _totals(nation: Nation, year: int) -> Array:
    return population(nation, year).sum(axis=(1, 2, 3))
