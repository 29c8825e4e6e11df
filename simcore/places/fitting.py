"""Bringing borrowed rates to an area's own figures. Arrays are [sex, single age, quintile]."""

import numpy as np

from simcore.base.axes import Array
from simcore.places.local_figures import COUNTED, Target

ROUNDS = 60


def fitted(rates: Array, people: Array, targets: list[Target]) -> Array:
    """Each group is scaled in turn, so the borrowed pattern holds within it.

    The widest goes last. Where figures disagree with one another, it is the one that is met.
    """
    groups = sorted(((one.who, one) for one in targets), key=lambda pair: pair[0].sum())
    for _ in range(ROUNDS):
        for who, target in groups:
            if (now := figure(rates, people, target)) > 0:
                rates = np.where(who, _moved(rates, now, target), rates)
    return rates


def figure(rates: Array, people: Array, target: Target) -> float:
    """What these rates give for a target's group: events, or a percentage of those it can touch."""
    weights = people * target.who * (rates > 0)
    total = float((rates * weights).sum())
    return total if target.measure in COUNTED or not total else 100 * total / float(weights.sum())


def _moved(rates: Array, now: float, target: Target) -> Array:
    if target.measure == "stays":
        return rates * (target.value / now)
    # A chance moves on the odds scale, so that it never passes 1.
    ratio = target.value / now
    if target.measure not in COUNTED:
        ratio *= (100 - now) / (100 - target.value)
    return rates * ratio / (1 - rates + rates * ratio)
