"""Random numbers that depend only on who, what for and when, and never on what happened before."""

import numpy as np

from simcore.models.lifecourse.kernel.lanes import Lanes, floor, inlined, lane_numbers, multiply_add
from simcore.models.lifecourse.kernel.tables import LANES

RANK, RANK_STEP, SMOKING, ACTIVITY, COVERED, STARTING = range(6)
LIVED, CLOCK, ONSET, LENGTH, PRONE, STOPPING = range(6, 12)
GOLDEN, FIRST_MIX, SECOND_MIX = map(
    np.uint64, (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB)
)
FINENESS = 1 << 22  # few enough values that a float32 adds them exactly


@inlined
def mixed(key: int, number: int) -> int:
    """A new key: the `number`th output of Steele's SplitMix64 generator."""
    z = np.uint64(key) + np.uint64(number) * GOLDEN
    z = (z ^ (z >> np.uint64(30))) * FIRST_MIX
    z = (z ^ (z >> np.uint64(27))) * SECOND_MIX
    return np.int64(z ^ (z >> np.uint64(31)))  # type: ignore[return-value]


@inlined
def uniform(key: int, purpose: int, which: int, year: int) -> Lanes:
    """Strictly between 0 and 1.

    One person's numbers are independent of each other. A cohort's are evenly spaced, in a random
    order and from a random start, so it has nearly its fair share of every event.
    """
    bits = mixed(key, (purpose << 32) + (which << 16) + year)
    start = np.float32(2 * (bits & (FINENESS - 1)) + 1) * np.float32(0.5 / FINENESS)
    stride = np.float32(((bits >> 32) & (LANES - 1)) | 1) * np.float32(1 / LANES)
    steps = lane_numbers() * stride
    spaced = multiply_add(floor(steps), -1.0, steps) + start
    return spaced - floor(spaced)
