"""Who receives a benefit, and who pays a tax."""

from functools import cache

import numpy as np

from simcore.base.axes import QUINTILES, Array
from simcore.models.cohort.effects import IncomeEffect
from simcore.models.cohort.interventions import interventions


@cache
def incomes() -> Array:
    """The yearly income of all Scotland's households in each fifth, in 2015/16 pounds.

    A policy's cost is the sum of its changes to them, so they are fitted to the listed policies.
    Those tell a level and a slope across the fifths, and no more.
    """
    listed = [(one, one.effect) for one in interventions().values()]
    pairs = [
        (e.income_change_pct, one.cost_gbp) for one, e in listed if isinstance(e, IncomeEffect)
    ]
    changes, costs = map(np.array, zip(*pairs, strict=True))
    sizes, line = np.abs(changes).sum(axis=1), np.vander(QUINTILES, 2)
    return line @ np.linalg.lstsq(changes @ line / sizes[:, None] / 100, costs / sizes)[0]


def adding_up_to(total: float, flows: Array, people: Array) -> Array:
    """Estimated `flows` by [quintile], each moved in proportion to its size until they add up."""
    sizes = np.abs(flows) if flows.any() else people
    return flows + (total - flows.sum()) * sizes / sizes.sum()
