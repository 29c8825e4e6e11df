"""Several interventions at once, with no death prevented twice.

The engine gives the share of a subgroup's events, to each year, that a part prevents alone. Parts
that share a pool treat different people, so their shares add. Any others may reach the same people,
independently, so each prevents its share of what the rest leave.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import reduce

import numpy as np

from simcore.base.axes import Array, divide
from simcore.models.cohort.delivery import Delivery, deliver
from simcore.models.cohort.effects import IncomeEffect, SpeedEffect, timeline
from simcore.models.cohort.engine import exposure
from simcore.models.cohort.parts import ROAD_YEARS, Part
from simcore.models.cohort.people import Cohort
from simcore.models.cohort.risk_factors import EVERYONE, RiskFactor
from simcore.models.cohort.scenario import CohortScenario


class Overlap:
    """A scenario's parts, delivered to one cohort.

    What they prevent is a total to date, by [..., event, year, sex, age, quintile]. Stays leave out
    the parts in `stays_unknown`.
    """

    def __init__(self, scenario: CohortScenario, cohort: Cohort, added_stays: bool = True) -> None:
        self.scenario, self.cohort = scenario, cohort
        self.deliveries = deliver(cohort, scenario.parts)

        # Which parts add to one another, within each risk factor.
        self.pools: dict[RiskFactor, dict[object, list[int]]] = defaultdict(
            lambda: defaultdict(list)
        )
        for at, part in enumerate(scenario.parts):
            self.pools[part.intervention.risk_factor][part.pool or at].append(at)

        self._unsplit, self._exposed_share = to_date(exposure(cohort, EVERYONE).baseline), {}
        for factor in self.pools:
            among_exposed = to_date(exposure(cohort, factor).among_exposed)
            self._exposed_share[factor] = divide(among_exposed, self._unsplit, otherwise=0)
        shares = [self._share_prevented(delivery, added_stays) for delivery in self.deliveries]
        self.stays_unknown = np.array([np.isnan(share).any() for share in shares], dtype=bool)
        self._shares = [np.nan_to_num(share) for share in shares]

    def together(self, strengths: Array) -> Array:
        """With each part's effect scaled by `strengths`, which is [..., part, quintile or 1]."""
        scale = np.moveaxis(strengths, -2, 0)[..., None, None, None, None, :]

        def in_pool(parts: list[int]) -> Array:
            share = reduce(np.add, (scale[at] * self._shares[at] for at in parts))
            return np.minimum(share, 1, out=share)  # a drawn effect cannot prevent more than all

        by_factor = (
            self._exposed_share[factor] * _independent(map(in_pool, pools.values()))
            for factor, pools in self.pools.items()
        )
        shape = (*strengths.shape[:-2], *self._unsplit.shape)
        return np.broadcast_to(self._unsplit * _independent(by_factor), shape)

    def alone(self, at: int) -> Array:
        """One part, as if there were no others."""
        factor = self.scenario.parts[at].intervention.risk_factor
        return self._unsplit * self._exposed_share[factor] * self._shares[at]

    def share_of(self, at: int, growing: Array, held: Array | float = 0, points: int = 0) -> Array:
        """A part's Shapley share of what those marked `growing` add to those that are `held`.

        Overlap is split evenly, so the shares add up. The total is linear in each strength, so a
        share is the part's marginal gain averaged as the others grow from nothing together. A few
        Gauss points give that exactly, and fewer `points` very nearly.
        """
        enough = int(growing.sum()) // 2 + 1
        nodes, weights = np.polynomial.legendre.leggauss(min(points or enough, enough))
        own, share = np.arange(len(growing)) == at, np.zeros_like(self._unsplit)
        for node, weight in zip((nodes + 1) / 2, weights / 2, strict=True):
            others = ((held + node * growing) * ~own)[:, None]
            share += weight * (self.together(others + own[:, None]) - self.together(others))
        return share

    def _share_prevented(self, delivery: Delivery, added_stays: bool) -> Array:
        part = delivery.part
        split = exposure(self.cohort, part.intervention.risk_factor)
        prevented = np.zeros_like(split.baseline)
        for year, people in delivery.starters.items():
            prevented += split.prevented(people, self._ratios(part, year), part.is_new, added_stays)
        return divide(to_date(prevented), to_date(split.among_exposed), otherwise=0)

    def _ratios(self, part: Part, start: int) -> Array:
        """Rate ratios over the whole of follow-up, for people treated in the year `start`."""
        effect, assumed = part.intervention.effect, self.scenario.assumptions
        if isinstance(effect, IncomeEffect):
            effect = replace(effect, confounding=assumed["confounding_pct"] / 100)
        if isinstance(effect, SpeedEffect):
            effect = effect.after_drop(assumed["speed_drop_mph"], part.air_effect_pct / 100)
        elapsed = timeline(self.cohort.years) - start - part.lag_years
        lasts = np.inf if part.intervention.individual else len(part.years)
        if part.intervention.on_roads and part.years.stop == self.scenario.years:
            lasts = ROAD_YEARS  # signs are paid for once, and outlast a short period
        acting = ((elapsed[:, 0] >= 0) & (elapsed[:, 0] < lasts))[:, None, None, None]
        by_rate = [np.ones(2) * part.mortality_effect_pct, np.ones(2) * part.hospital_effect_pct]
        strength = part.effect_pct / 100 * np.array(by_rate)[:, None, None, :, None] / 100
        ratios = effect.ratios(np.maximum(elapsed, 0) * (part.fade_pct / 100))
        return np.maximum(1 - acting * strength * (1 - ratios), 0)


def to_date(events: Array) -> Array:
    """Running totals of events by [..., year, sex, age, quintile]."""
    return events.cumsum(axis=-4)


def each_year(totals: Array) -> Array:
    """The events in each year, from their running totals."""
    return np.diff(totals, axis=-4, prepend=0)


def _independent(shares: Iterable[Array]) -> Array:
    """The share prevented by causes that act independently."""
    listed = list(shares) or [np.zeros(())]
    return reduce(lambda a, b: a + b * (1 - a), listed)
