"""Keeping a simulation's noise apart from real uncertainty.

Each draw of the parameters has its own people, in two halves. How far the halves differ measures
the noise, and the rest of the spread between draws is due to the parameters.
"""

from dataclasses import dataclass

import numpy as np

from simcore.base.axes import Array, divide
from simcore.measures import uncertainty


@dataclass(frozen=True)
class Estimate:
    """A simulated figure's mean, its draws with the noise taken out, and the noise in its mean."""

    mean: Array
    draws: Array  # [draw, ...], pulled in towards the mean by as much as noise spread them
    noise: Array  # the standard error of the mean

    @staticmethod
    def of(halves: Array) -> "Estimate":
        """From a figure by [draw, half, ...]."""
        draws = halves.mean(axis=1)
        mean, spread = draws.mean(axis=0), draws.var(axis=0, ddof=1)
        # Any steady difference between the halves is how they were split, and is not noise.
        noise = (halves[:, 0] - halves[:, 1]).var(axis=0, ddof=1) / 4
        # Where noise swamps the rest, the difference is not trusted below its own standard error.
        real = np.maximum(spread - noise, 2 * noise / np.sqrt(len(draws))) + noise / len(draws)
        pulled = mean + np.sqrt(divide(real, spread, 0)) * (draws - mean)
        return Estimate(mean, pulled, np.sqrt(noise / len(draws)))

    @property
    def interval(self) -> Array:
        return uncertainty.interval(self.draws)

    @property
    def ranged(self) -> Array:
        """By [(mean, lower, upper), ...]."""
        return np.array([self.mean, *self.interval])
