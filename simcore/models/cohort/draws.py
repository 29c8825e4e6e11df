"""A package under uncertainty. Each draw's two arms share their parameters, so they are paired."""

from dataclasses import dataclass, replace

import numpy as np

from simcore.base.axes import Array
from simcore.measures.counts import QuintileResult
from simcore.models.cohort.package import Package
from simcore.models.interface import Effort

BLOCK = 10  # draws: few enough to stay in the processor's cache


@dataclass(frozen=True)
class Draws:
    """Each has the draws on its first axis."""

    strengths: Array  # multipliers of the effects, by [draw, part, quintile]
    prices: Array  # of the costs, by [draw, part]
    care: Array  # of the cost of a stay
    result: QuintileResult

    @staticmethod
    def of(package: Package, effort: Effort) -> "Draws":
        """The blocks are fixed, so the number of threads changes no bit."""
        items, doubt = package.scenario.items, package.scenario.doubt
        strengths = doubt.effects(items, list(map(package.cohort.share_exposed, items)))
        blocks = np.split(strengths, range(BLOCK, doubt.draws, BLOCK))
        each = list(effort.each(lambda at: package.result(blocks[at]).by_quintile(), len(blocks)))
        result = replace(
            each[0],
            prevented=np.concatenate([one.prevented for one in each]),
            prevented_rate=np.concatenate([one.prevented_rate for one in each]),
        )
        return Draws(strengths, doubt.costs(items), doubt.price("a stay"), result)

    def priced(self, pounds: Array) -> Array:
        """The total over parts of amounts by [part, ...], at each draw's prices."""
        return np.einsum("dp,p...->d...", self.prices, pounds)
