"""What can be bought, and what each unit of it costs and does.

A lot is one service in one quintile, bought by the person, or one policy, bought whole. Within a
lot the engine is linear, so these figures are exact but for the overlap between interventions.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from simcore.base.axes import QUINTILES, Array, divide
from simcore.base.documents import Document
from simcore.base.inputs import constant
from simcore.budget.scenario import BALANCE, GAP, QALYS, Budget
from simcore.measures import appraisal
from simcore.measures.counts import QuintileResult, outcome_index
from simcore.measures.inequality import mean_rate, rii, sii
from simcore.models.cohort import lifetime
from simcore.models.cohort import package as cohort
from simcore.models.cohort.lifetime import Lifetime
from simcore.models.cohort.scenario import read_scenario

EVERYWHERE = -1  # a policy's quintile
SAMPLE_PCT = 10  # of those eligible: few enough for every service on one pool to find its own
SPARE = 1e-3  # of a person, left in a pool so that rounding never overdraws it
# The engine's overlap falls most on the most deprived, so a plan keeps this far inside the line.
WIDENING_MARGIN = 0.03


@dataclass(frozen=True, eq=False)
class Market:
    """Arrays are by lot, and for one unit."""

    scenario: Budget
    option: NDArray[np.intp]  # by its position in the scenario
    quintile: NDArray[np.intp]  # by position
    most: Array  # units
    cost: Array
    # By [lot, quintile], with counts of the aim's outcome and rates of the gap's.
    # What is not known counts for nothing.
    result: QuintileResult
    left_out: dict[str, str]  # options that cannot be chosen on their merits, and why
    exposed: list[Array]  # by option: each fifth's share who have its risk factor

    @staticmethod
    def of(scenario: Budget) -> "Market":
        options, fifths = scenario.options, range(len(QUINTILES))
        sample = [
            _part(scenario, at) | ({"reach_pct": SAMPLE_PCT} if one.item.individual else {})
            for at, one in enumerate(options)
        ]
        package = cohort.Package(read_scenario(scenario.package(sample)))
        option, quintile = np.transpose(
            [
                (at, fifth)
                for at, one in enumerate(options)
                for fifth in (fifths if one.item.individual else [EVERYWHERE])
            ]
        )
        is_policy = quintile == EVERYWHERE
        treated = np.array([one.starters[0].sum(axis=(0, 1)) for one in package.deliveries])[option]
        sampled = np.where(is_policy, 1, treated[range(len(option)), quintile])
        unit = divide(is_policy[:, None] | np.equal.outer(quintile, fifths), sampled[:, None], 0)
        most = np.where(is_policy, treated.any(axis=1), sampled * 100 / SAMPLE_PCT - SPARE)
        prices = np.array([part.intervention.cost_gbp for part in package.scenario.parts])
        cost = np.where(is_policy, package.cost.sum(axis=1)[option], prices[option])

        each, gap = (
            package.each_alone().by_quintile().overall(),
            outcome_index(scenario.gap_outcome),
        )
        if scenario.health_outcome == QALYS:
            # Gains in whole lives hardly overlap, so they are set against all that could be lived.
            expected, gained = (
                each.population * lifetime.YEARS,
                _qalys(Lifetime(package.scenario).each_alone()),
            )
        else:
            health = outcome_index(scenario.health_outcome)
            expected, gained = each.baseline[health], each.prevented[:, health]
        result = QuintileResult(
            each.population,
            expected,
            gained[option] * unit,
            each.baseline_rate[gap],
            each.prevented_rate[option, gap] * unit,
        )
        most = np.floor(np.maximum(most, 0)) * ~np.isnan(cost)
        exposed = list(map(package.cohort.share_exposed, package.scenario.items))
        lots = option, quintile, most, np.nan_to_num(cost)
        return Market(scenario, *lots, result, _left_out(scenario, package), exposed)

    @property
    def is_policy(self) -> NDArray[np.bool_]:
        return self.quintile == EVERYWHERE

    @cached_property
    def health(self) -> Array:
        return self.result.prevented.sum(axis=-1)

    @property
    def expected(self) -> float:
        """Of the health outcome, with no action."""
        return float(self.result.baseline.sum())

    @cached_property
    def has_gap(self) -> bool:
        gap = rii(self.result.baseline_rate, self.result.population)
        return bool(gap >= constant("flat_gradient_rii"))

    @cached_property
    def narrowing(self) -> Array:
        """Of the SII, in per cent."""
        return self._narrowing(self.result.prevented_rate)

    @property
    def fairness(self) -> Array:
        """Above zero where the SII falls faster than the mean rate, so that the RII narrows too."""
        people, result = self.result.population, self.result
        fall = (
            100 * mean_rate(result.prevented_rate, people) / mean_rate(result.baseline_rate, people)
        )
        return self.narrowing - fall - WIDENING_MARGIN * np.abs(fall)

    def estimate(self, units: Array) -> dict[str, float]:
        """A plan's gains, allowing for options that would prevent the same events."""

        def together(gains: Array, baseline: Array) -> Array:
            shares = divide(gains * units[:, None], baseline, 0)
            return baseline * (
                1
                - np.prod(
                    [1 - shares[self.option == at].sum(axis=0) for at in set(self.option)], axis=0
                )
            )

        result = self.result
        return {
            "health": float(together(result.prevented, result.baseline).sum()),
            "narrowing_pct": float(
                self._narrowing(together(result.prevented_rate, result.baseline_rate))
            ),
        }

    def _narrowing(self, falls: Array) -> Array:
        people = self.result.population
        share = divide(sii(falls, people), sii(self.result.baseline_rate, people))
        return np.where(self.has_gap, 100 * share, 0)

    @cached_property
    def spend(self) -> Array:
        """What it takes from the budget."""
        return self.cost if self.scenario.spend_revenue else np.maximum(self.cost, 0)

    @property
    def merit(self) -> Array:
        """By the scenario's aim."""
        if self.scenario.aim != BALANCE:
            return self.narrowing if self.scenario.aim == GAP else self.health
        weight = self.scenario.equality_weight_pct / 100
        return (1 - weight) * 100 * self.health / self.expected + weight * self.narrowing

    def capacity(self, at: int) -> float:
        """The most people that a service may treat."""
        reach = self.most[self.option == at].sum() * self.scenario.capacity_pct / 100
        return min(self.scenario.options[at].capacity, reach)

    @property
    def poorest_fifth(self) -> int:
        """The most deprived in which anyone lives."""
        return QUINTILES[np.flatnonzero(self.result.population)[0]]

    def by_option(self, amounts: Array) -> Array:
        return np.bincount(self.option, amounts, len(self.scenario.options)).astype(float)

    def scaled(self, strengths: Array, prices: Array) -> "Market":
        """With each option's effect multiplied by [option, quintile], and its cost by [option]."""
        strength, result = strengths[self.option], self.result
        effects = {
            name: getattr(result, name) * strength for name in ("prevented", "prevented_rate")
        }
        return replace(
            self, cost=self.cost * prices[self.option], result=replace(result, **effects)
        )

    def package(self, units: Array) -> Document:
        """A plan as a scenario for the full engine. Its parts are in the options' order."""
        parts = []
        for at, total in enumerate(self.by_option(units)):
            if total and self.scenario.options[at].item.individual:
                shares = [float(f"{100 * n / total:.10g}") for n in units[self.option == at]]
                parts.append(
                    _part(self.scenario, at) | {"treated": int(total), "quintile_shares": shares}
                )
            elif total:
                parts.append(_part(self.scenario, at))
        return self.scenario.package(parts)


def health_gained(package: cohort.Package, outcome: str) -> Array:
    """Each part's share of an aim's outcome, by [part, quintile]. QALYs are for life."""
    if outcome == QALYS:
        return _qalys(Lifetime(package.scenario).by_part)
    return package.by_part().by_quintile().overall().prevented[:, outcome_index(outcome)]


def _qalys(gains: Array) -> Array:
    return gains[:, appraisal.QALYS].sum(axis=1)


def _left_out(scenario: Budget, package: cohort.Package) -> dict[str, str]:
    unknown = package.stays_unknown & (scenario.health_outcome == "hospital_stays")
    reasons = {
        "Its effect on hospital stays is not known": unknown,
        "Its cost here is not known": np.isnan(package.cost.sum(axis=1)),
    }
    options = scenario.options
    return {
        options[at].item.id: why for why, holds in reasons.items() for at in np.flatnonzero(holds)
    }


def _part(scenario: Budget, at: int) -> Document:
    option = scenario.options[at]
    return {"id": option.item.id} | (
        {} if option.cost_gbp is None else {"cost_gbp": option.cost_gbp}
    )
