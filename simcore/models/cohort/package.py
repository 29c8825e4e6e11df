"""Several interventions at once, with no death prevented twice.

The engine gives the share of a subgroup's events, to each year, that a part prevents alone. Parts
that share a pool treat different people, so their shares add. Any others may reach the same people,
independently, so each prevents its share of what the rest leave.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property, reduce

import numpy as np

from simcore.base.axes import ADULT_BANDS, Array, at_ages, divide, regroup
from simcore.base.standardise import PER, standardised_rates
from simcore.measures.counts import QuintileResult, Result
from simcore.measures.economics import Ledger, discount_factors
from simcore.measures.qalys import qalys_remaining
from simcore.models.cohort.delivery import Delivery, deliver
from simcore.models.cohort.effects import IncomeEffect, SpeedEffect, timeline
from simcore.models.cohort.engine import exposure, outcomes
from simcore.models.cohort.parts import Part
from simcore.models.cohort.people import build_cohort
from simcore.models.cohort.risk_factors import EVERYONE, RiskFactor
from simcore.models.cohort.scenario import CohortScenario

# Package results carry these after the three outcomes. The last are under 75, within the period.
QALYS, DISCOUNTED_QALYS, EARLY_YEARS_LOST = 3, 4, 5


class Package:
    """A scenario's parts, delivered to one cohort. `cost` is in pounds, by [part, year]."""

    def __init__(self, scenario: CohortScenario) -> None:
        self.scenario = scenario
        self.cohort = cohort = build_cohort(scenario.area, scenario.baseline, scenario.outlook)
        self.deliveries = deliver(cohort, scenario.parts)
        self.cost = np.reshape([one.cost(cohort) for one in self.deliveries], (-1, cohort.years))

        # Which parts add to one another, within each risk factor.
        self._pools: dict[RiskFactor, dict[object, list[int]]] = defaultdict(
            lambda: defaultdict(list)
        )
        for at, part in enumerate(scenario.parts):
            self._pools[part.intervention.risk_factor][part.pool or at].append(at)

        # All of these are totals to date.
        self._unsplit, self._exposed_share = _to_date(exposure(cohort, EVERYONE).baseline), {}
        for factor in self._pools:
            among_exposed = _to_date(exposure(cohort, factor).among_exposed)
            self._exposed_share[factor] = divide(among_exposed, self._unsplit, otherwise=0)
        # Splitting by a risk factor moves the baseline a little. With one at work, use its own.
        at_work = {
            one.part.intervention.risk_factor for one in self.deliveries if one.treated.any()
        }
        at_work = at_work or set(self._pools)
        own = at_work.pop() if len(at_work) == 1 else EVERYONE
        self._baseline = _to_date(exposure(cohort, own).baseline)
        shares = [self._share_prevented(delivery) for delivery in self.deliveries]
        self.stays_unknown = np.array([np.isnan(share).any() for share in shares], dtype=bool)
        self._shares = [np.nan_to_num(share) for share in shares]

        rates, discount = cohort.rates, scenario.assumptions["discount_pct"]
        self._per_death = (
            at_ages(qalys_remaining(rates.life_table, 0), rates.age_at_death),
            at_ages(qalys_remaining(rates.life_table, discount), rates.age_at_death)
            * discount_factors(cohort.years, discount)[:, None, None, None],
            rates.premature[::-1].cumsum(axis=0)[::-1] - rates.premature / 2,
        )

    def result(self, strengths: Array | None = None) -> Result:
        """With each part's effect scaled by `strengths`, which is [..., part].

        Stays leave out the parts in `stays_unknown`.
        """
        return self._as_result(
            self._prevented(np.ones(len(self._shares)) if strengths is None else strengths)
        )

    def alone(self) -> Result:
        """Each part as if there were no others, on a first axis."""
        factors = (part.intervention.risk_factor for part in self.scenario.parts)
        shares = [
            self._exposed_share[f] * one for f, one in zip(factors, self._shares, strict=True)
        ]
        return self._as_result(self._unsplit * np.array(shares))

    def ledger(self, result: QuintileResult) -> Ledger:
        return Ledger.of(self.cost.sum(axis=0), result, self.scenario.assumptions["stay_cost_gbp"])

    def early_death_rates(self, result: QuintileResult) -> tuple[Array, Array]:
        """Per 100,000 years lived under 75, by [..., quintile]: with no action, and with it.

        Triple I divides by the people at the start, which hides how many of them have died.
        """
        cohort, overall = self.cohort, result.overall()
        years = cohort.population * cohort.rates.premature.sum(axis=0)
        if_none_died = standardised_rates(
            regroup(years, cohort.rates.ages, ADULT_BANDS), self._no_action.population, ADULT_BANDS
        )
        before, after = (
            PER * divide(rate[..., 0, :], if_none_died - rate[..., EARLY_YEARS_LOST, :], 0)
            for rate in (overall.baseline_rate, overall.rate_after)
        )
        return before, after

    def by_part(self) -> Result:
        """Each part's Shapley share, on a first axis. Overlap is split evenly, so they add up.

        The total is linear in each strength, so a part's share is its marginal gain averaged as all
        the others grow from nothing together, and a few Gauss points give that exactly.
        """
        count = len(self._shares)
        points, weights = np.polynomial.legendre.leggauss(count // 2 + 1)
        shares = np.zeros((count, *self._baseline.shape))
        for point, weight in zip((points + 1) / 2, weights / 2, strict=True):
            others = np.full((count, count), point) * (1 - np.eye(count))
            shares += weight * (self._prevented(others + np.eye(count)) - self._prevented(others))
        return self._as_result(shares)

    def _prevented(self, strengths: Array) -> Array:
        scale = np.moveaxis(strengths, -1, 0)[..., None, None, None, None, None]

        def in_pool(parts: list[int]) -> Array:
            share = reduce(np.add, (scale[at] * self._shares[at] for at in parts))
            return np.minimum(share, 1, out=share)  # a drawn effect cannot prevent more than all

        by_factor = (
            self._exposed_share[factor] * _together(map(in_pool, pools.values()))
            for factor, pools in self._pools.items()
        )
        shape = (*strengths.shape[:-1], *self._baseline.shape)
        return np.broadcast_to(self._unsplit * _together(by_factor), shape)

    def _as_result(self, prevented: Array) -> Result:
        return replace(self._no_action, prevented=self._outcomes(prevented))

    @cached_property
    def _no_action(self) -> Result:
        population = regroup(self.cohort.population, self.cohort.rates.ages, ADULT_BANDS)
        baseline = self._outcomes(self._baseline)
        return Result(ADULT_BANDS, population, baseline, np.zeros_like(baseline))

    def _outcomes(self, to_date: Array) -> Array:
        yearly = np.array(to_date)
        yearly[..., 1:, :, :, :] -= to_date[..., :-1, :, :, :]
        return outcomes(self.cohort.rates, yearly, *self._per_death)

    def _share_prevented(self, delivery: Delivery) -> Array:
        split = exposure(self.cohort, delivery.part.intervention.risk_factor)
        prevented = np.zeros_like(split.baseline)
        for year, people in delivery.starters.items():
            prevented += split.prevented(
                people, self._ratios(delivery.part, year), delivery.part.is_new
            )
        return divide(_to_date(prevented), _to_date(split.among_exposed), otherwise=0)

    def _ratios(self, part: Part, start: int) -> Array:
        """Rate ratios over the whole of follow-up, for people treated in the year `start`."""
        effect, assumed = part.intervention.effect, self.scenario.assumptions
        if isinstance(effect, IncomeEffect):
            effect = replace(effect, confounding=assumed["confounding_pct"] / 100)
        if isinstance(effect, SpeedEffect):
            effect = effect.after_drop(assumed["speed_drop_mph"], part.air_effect_pct / 100)
        elapsed = timeline(self.cohort.years) - start - part.lag_years
        lasts = np.inf if part.intervention.individual else len(part.years)
        acting = ((elapsed[:, 0] >= 0) & (elapsed[:, 0] < lasts))[:, None, None, None]
        by_rate = [np.ones(2) * part.mortality_effect_pct, np.ones(2) * part.hospital_effect_pct]
        strength = part.effect_pct / 100 * np.array(by_rate)[:, None, None, :, None] / 100
        ratios = effect.ratios(np.maximum(elapsed, 0) * (part.fade_pct / 100))
        return np.maximum(1 - acting * strength * (1 - ratios), 0)


def _together(shares: Iterable[Array]) -> Array:
    """The share prevented by causes that act independently."""
    listed = list(shares) or [np.zeros(())]
    return reduce(lambda a, b: a + b * (1 - a), listed)


def _to_date(events: Array) -> Array:
    return events.cumsum(axis=-4)
