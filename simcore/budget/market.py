"""What can be bought, and what each unit of it costs and does.

A lot is one service in one quintile, bought by the person, or one policy, bought whole. Within a
lot the engine is linear, so these figures are exact but for the overlap between interventions.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from simcore.base.axes import QUINTILES, Array, divide
from simcore.base.documents import Document
from simcore.base.inputs import constant
from simcore.budget.scenario import BALANCE, GAP, Budget
from simcore.measures.counts import QuintileResult
from simcore.measures.inequality import mean_rate, rii, sii
from simcore.models.cohort.doubt import Doubt
from simcore.models.interface import Findings

EVERYWHERE = -1  # a policy's quintile
SPARE = 1e-3  # of a person, left in a pool so that rounding never overdraws it
NO_COST = "Its cost here is not known"
# The engine's overlap falls most on the most deprived, so a plan keeps this far inside the line.
WIDENING_MARGIN = 0.03


@dataclass(frozen=True)
class Score:
    """What a plan spends and does. `health` is the gain in the budget's `health_outcome`."""

    spent_gbp: float
    health: float
    narrowing_pct: float  # of the SII
    rii_change_pct: float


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

    def strengths(self, doubt: Doubt) -> Array:
        """Multipliers of the options' effects, by [draw, option, quintile]."""
        raise NotImplementedError

    def score(self, units: Array) -> Score:
        raise NotImplementedError

    def by_fifth(self, units: Array) -> Array:
        """By [funded option, (people treated, pounds, health gained), quintile]."""
        raise NotImplementedError

    def refined(self, units: Array, found: Findings) -> Self:
        """In the light of this plan's full run."""
        return self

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
        result = self.result
        fall = self.together(units, result.prevented_rate, result.baseline_rate)
        return {
            "health": float(self.together(units, result.prevented, result.baseline).sum()),
            "narrowing_pct": float(self._narrowing(fall)),
        }

    def together(self, units: Array, gains: Array, baseline: Array) -> Array:
        """By [quintile], from each unit's gains by [lot, quintile]."""
        shares = divide(gains * units[:, None], baseline, 0)
        left = [1 - shares[self.option == at].sum(axis=0) for at in set(self.option)]
        return baseline * (1 - np.prod(left, axis=0))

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

    @cached_property
    def pools(self) -> dict[str, tuple[NDArray[np.bool_], Array]]:
        """By risk factor: its services' lots by [quintile, lot], and the most eligible for any."""
        items = [one.item for one in self.scenario.options]
        factors = np.array([item.factor * item.individual for item in items])[self.option]
        in_fifth = np.equal.outer(range(len(QUINTILES)), self.quintile)
        each = {
            str(factor): in_fifth & (factors == factor)
            for factor in dict.fromkeys(factors)
            if factor
        }
        return {factor: (lots, (lots * self.most).max(axis=1)) for factor, lots in each.items()}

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

    def scaled(self, strengths: Array, prices: Array) -> Self:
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
                    part_of(self.scenario, at) | {"treated": int(total), "quintile_shares": shares}
                )
            elif total:
                parts.append(part_of(self.scenario, at))
        return self.scenario.package(parts)


def part_of(scenario: Budget, at: int) -> Document:
    option = scenario.options[at]
    return {"id": option.item.id} | (
        {} if option.cost_gbp is None else {"cost_gbp": option.cost_gbp}
    )


def lots_of(scenario: Budget) -> NDArray[np.intp]:
    """Each lot's option and quintile, by [2, lot]."""
    return np.transpose(
        [
            (at, fifth)
            for at, one in enumerate(scenario.options)
            for fifth in (range(len(QUINTILES)) if one.item.individual else [EVERYWHERE])
        ]
    )
