"""Functions of `Lanes`, good to single precision. The system's own take one number at a time."""

import math

from simcore.models.lifecourse.kernel.lanes import (
    Lanes,
    flat,
    floor,
    inlined,
    lanes,
    multiply_add,
    sqrt,
    two_to_the,
    where,
    whole_log2,
)
from simcore.models.lifecourse.kernel.tables import Floats

LN2, ROOT2 = math.log(2), math.sqrt(2)
LARGEST_POWER = 80.0  # of e, within a float32
EXP_SERIES = tuple(1 / math.factorial(n) for n in range(6, 0, -1))
ATANH_SERIES = (2 / 7, 2 / 5, 2 / 3, 2.0)
# Abramowitz and Stegun, Handbook of Mathematical Functions, 26.2.17 and 26.2.23.
TAIL = (1.330274429, -1.821255978, 1.781477937, -0.356563782, 0.319381530, 0.0)
TAIL_SCALE, DENSITY = 0.2316419, 1 / math.sqrt(2 * math.pi)
SCORE_TOP, SCORE_BOTTOM = (0.010328, 0.802853, 2.515517), (0.001308, 0.189269, 1.432788, 1.0)


@inlined
def at_least(x: Lanes, lowest: Lanes) -> Lanes:
    return where(x > lowest, x, lowest)


@inlined
def at_most(x: Lanes, highest: Lanes) -> Lanes:
    return where(x < highest, x, highest)


@inlined
def between(x: Lanes, lowest: float, highest: float) -> Lanes:
    return at_most(at_least(x, lanes(lowest)), lanes(highest))


@inlined
def curve(x: Lanes, ramps: Floats, first: int, stop: int) -> Lanes:
    """Straight lines between points, and flat beyond them. The first ramp is the starting level."""
    y = flat(ramps, 3 * first + 2)
    for at in range(3 * (first + 1), 3 * stop, 3):
        climbed = between(multiply_add(x, flat(ramps, at), flat(ramps, at + 1)), 0.0, 1.0)
        y = multiply_add(climbed, flat(ramps, at + 2), y)
    return y


@inlined
def _polynomial(x: Lanes, highest_first: tuple[float, ...]) -> Lanes:
    y = lanes(highest_first[0])
    for at in range(1, len(highest_first)):
        y = multiply_add(y, x, highest_first[at])
    return y


@inlined
def _split_exp(x: Lanes) -> tuple[Lanes, Lanes]:
    """A power of two and a small excess, such that exp(x) = power * (1 + excess)."""
    whole = floor(multiply_add(x, 1 / LN2, 0.5))
    rest = multiply_add(whole, -LN2, x)
    return two_to_the(whole), rest * _polynomial(rest, EXP_SERIES)


@inlined
def exp(x: Lanes) -> Lanes:
    """For `x` within `LARGEST_POWER` of zero."""
    power, excess = _split_exp(x)
    return multiply_add(power, excess, power)


@inlined
def chance_of(hazard: Lanes) -> Lanes:
    """1 - exp(-hazard), without losing a tiny hazard to rounding."""
    power, excess = _split_exp(0.0 - at_most(hazard, lanes(LARGEST_POWER)))
    return (1.0 - power) - power * excess


@inlined
def log(x: Lanes) -> Lanes:
    whole = whole_log2(x * ROOT2)
    near_one = x * two_to_the(0.0 - whole)
    z = (near_one - 1.0) / (near_one + 1.0)
    return multiply_add(whole, LN2, z * _polynomial(z * z, ATANH_SERIES))


@inlined
def normal_score(rank: Lanes) -> Lanes:
    t = sqrt(-2.0 * log(at_most(rank, 1.0 - rank)))
    score = t - _polynomial(t, SCORE_TOP) / _polynomial(t, SCORE_BOTTOM)
    return where(rank < 0.5, 0.0 - score, score)


@inlined
def normal_rank(score: Lanes) -> Lanes:
    size = at_most(at_least(score, 0.0 - score), lanes(8.0))
    t = 1.0 / multiply_add(size, TAIL_SCALE, 1.0)
    tail = DENSITY * exp(-0.5 * size * size) * _polynomial(t, TAIL)
    return where(score < 0.0, tail, 1.0 - tail)
