"""Sharing places on a service among subgroups. Arrays are [sex, age, quintile]."""

from dataclasses import dataclass

import numpy as np

from simcore.base.axes import QUINTILES, Array, divide


@dataclass(frozen=True)
class Targeting:
    id: str
    label: str
    quintiles: tuple[int, ...] = QUINTILES
    by_population: bool = False

    def within(self, eligible: Array) -> Array:
        """The eligible people whom this strategy may treat."""
        return eligible * np.array([one in self.quintiles for one in QUINTILES])

    def share_out(self, places: float, eligible: Array, population: Array) -> Array:
        """People treated in each subgroup: `places` in all, but never more than are eligible."""
        pool = self.within(eligible)
        if places >= pool.sum():
            return pool
        if not self.by_population:
            return pool * float(places / pool.sum())
        # Treat one share of every subgroup. Those that run out pass their places to the rest,
        # so the total is linear in that share between the points where one does.
        full_at = np.unique(np.append(divide(pool, population, otherwise=0), 0))
        totals = np.minimum(np.multiply.outer(full_at, population), pool).sum(axis=(1, 2, 3))
        return np.minimum(np.interp(places, totals, full_at) * population, pool)


TARGETINGS = {
    targeting.id: targeting
    for targeting in (
        Targeting("need", "In proportion to need"),
        Targeting("even", "Evenly across the population", by_population=True),
        Targeting("most-deprived-40", "Most deprived 40% only", (1, 2)),
        Targeting("most-deprived-20", "Most deprived 20% only", (1,)),
    )
}


def even_limit(eligible: Array, population: Array) -> float:
    """The most that can be treated evenly before some subgroup runs out of eligible people."""
    has_any = eligible > 0
    if not has_any.any():
        return 0.0
    return float((eligible[has_any] / population[has_any]).min() * population[has_any].sum())
