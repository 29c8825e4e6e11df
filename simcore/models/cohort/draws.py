"""A package under uncertainty. Each draw's two arms share their parameters, so they are paired."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from simcore.base.axes import Array
from simcore.measures.counts import QuintileResult
from simcore.measures.economics import Ledger
from simcore.measures.uncertainty import multipliers
from simcore.models.cohort.interventions import Intervention
from simcore.models.cohort.package import Package
from simcore.models.interface import Effort

BLOCK = 10  # draws: few enough to stay in the processor's cache


def part_multipliers(
    items: Sequence[Intervention], cost_spread: float, draws: int, seed: int
) -> tuple[Array, Array]:
    """Of each effect, and of each cost, by [draw, item]."""
    effects = [multipliers(f"effect of {one.evidence}", one.spread, draws, seed) for one in items]
    costs = [multipliers(f"cost of {one.name}", cost_spread, draws, seed) for one in items]
    return np.reshape(effects, (-1, draws)).T, np.reshape(costs, (-1, draws)).T


def draw(package: Package, effort: Effort) -> tuple[QuintileResult, Ledger, Array]:
    """Results by [draw, ...], and costs by [draw, part, year].

    The blocks are fixed, so the number of threads changes no bit.
    """
    scenario = package.scenario
    items = [part.intervention for part in scenario.parts]
    cost_spread = scenario.assumptions["cost_uncertainty_pct"] / 100

    strengths, prices = part_multipliers(items, cost_spread, scenario.draws, scenario.seed)
    stays = multipliers("cost of a stay", cost_spread, scenario.draws, scenario.seed)
    stay_cost = scenario.assumptions["stay_cost_gbp"] * stays[:, None]

    blocks = np.split(strengths, range(BLOCK, scenario.draws, BLOCK))
    results = list(effort.each(lambda at: package.result(blocks[at]).by_quintile(), len(blocks)))
    result = replace(
        results[0],
        prevented=np.concatenate([one.prevented for one in results]),
        prevented_rate=np.concatenate([one.prevented_rate for one in results]),
    )
    costs = prices[..., None] * package.cost
    return result, Ledger.of(costs.sum(axis=1), result, stay_cost), costs
