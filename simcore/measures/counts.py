"""What a model returns: counts without an intervention, and how many of them it prevents.

Storing the difference, and not the second arm, keeps small effects exact. NaN is "not known".
"""

from dataclasses import dataclass

import numpy as np

from simcore.base.axes import Array
from simcore.base.standardise import rate_weights

OUTCOMES = {
    "premature_deaths": "Premature deaths",
    "years_of_life_lost": "Years of life lost",
    "hospital_stays": "Hospital stays",
}


def outcome_index(outcome: str) -> int:
    """Where one of `OUTCOMES` stands on a result's outcome axis."""
    return list(OUTCOMES).index(outcome)


@dataclass(frozen=True)
class QuintileResult:
    """Each year's counts and standardised rates per 100,000, by [..., outcome, year, quintile]."""

    population: Array  # [quintile], at the start
    baseline: Array
    prevented: Array
    baseline_rate: Array
    prevented_rate: Array

    def to_date(self) -> "QuintileResult":
        """The same, with each year holding the total so far."""
        return QuintileResult(self.population, *(a.cumsum(axis=-2) for a in self.arrays))

    def pick(self, *index: int | slice) -> "QuintileResult":
        """Part of the result, indexed from the first axis."""
        return QuintileResult(self.population, *(a[index] for a in self.arrays))

    def pick_outcomes(self, which: slice) -> "QuintileResult":
        return QuintileResult(self.population, *(a[..., which, :, :] for a in self.arrays))

    def overall(self) -> "QuintileResult":
        """Totals for the whole period, by [..., outcome, quintile]."""
        return QuintileResult(self.population, *(a.sum(axis=-2) for a in self.arrays))

    @property
    def rate_after(self) -> Array:
        return self.baseline_rate - self.prevented_rate

    @property
    def arrays(self) -> tuple[Array, Array, Array, Array]:
        return self.baseline, self.prevented, self.baseline_rate, self.prevented_rate

    @staticmethod
    def stack(results: "list[QuintileResult]") -> "QuintileResult":
        """On a new first axis, with each population shaped to match `overall`."""
        arrays = zip(*(result.arrays for result in results), strict=True)
        population = np.stack([result.population for result in results])[:, None]
        return QuintileResult(population, *map(np.stack, arrays))


@dataclass(frozen=True)
class Result:
    """Each year's counts, by [..., outcome, year, sex, starting age, quintile]."""

    bands: tuple[int, ...]
    population: Array  # [sex, starting age, quintile]
    baseline: Array
    prevented: Array

    def by_quintile(self) -> QuintileResult:
        weights = rate_weights(self.population, self.bands)
        return QuintileResult(
            population=self.population.sum(axis=(0, 1)),
            baseline=np.einsum("...saq->...q", self.baseline),
            prevented=np.einsum("...saq->...q", self.prevented),
            baseline_rate=np.einsum("...saq,saq->...q", self.baseline, weights),
            prevented_rate=np.einsum("...saq,saq->...q", self.prevented, weights),
        )
