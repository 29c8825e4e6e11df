"""The share of each condition's new cases that is due to each risk factor."""

from functools import cache

import numpy as np

from simcore.base.axes import Array, divide
from simcore.models.lifecourse.baseline import Baseline
from simcore.models.lifecourse.changes import Change
from simcore.models.lifecourse.conditions import illnesses
from simcore.models.lifecourse.experiment import Experiment
from simcore.models.lifecourse.exposures import exposures
from simcore.models.lifecourse.kernel.tables import LEAD_IN
from simcore.models.lifecourse.outcomes import positions

ALL_FACTORS = "All of these"
BATCHES = 8


@cache
def factors() -> tuple[str, ...]:
    """The names under which harm is reported, and last `ALL_FACTORS`: the factor axis."""
    return (*dict.fromkeys(one.factor for one in exposures().values() if one.factor), ALL_FACTORS)


def at_their_best(factor: str, years: range) -> list[Change]:
    return [
        Change(one.id, years, scale=0, shift=one.best)
        for one in exposures().values()
        if one.factor and factor in (one.factor, ALL_FACTORS)
    ]


def attributable_cases(model: Baseline, threads: int | None = None) -> Array:
    """In the first year, by [factor and last all cases, illness, quintile, sex, band].

    Each factor is set to its best level for the whole of people's past. The conditions that they
    already have stay as they are, so a factor's route through another condition is not counted.
    """
    year, cases = model.place.base_year, positions(f"cases_{one.id}" for one in illnesses())
    past, first = range(year - LEAD_IN, year + 1), range(year, year + 1)
    arms = [
        Experiment(model, first, at_their_best(factor, past)).central(BATCHES, threads).detail
        for factor in factors()
    ]
    counts = np.stack([*(before - after for before, after in arms), arms[0][0]])
    return np.moveaxis(counts[:, 0][..., cases], -1, 1)


def fractions(cases: Array) -> Array:
    """By [factor, ...], from `attributable_cases` summed over any of its last axes.

    Each is a share of all new cases, and not a percentage.
    """
    return divide(cases[:-1], cases[-1])
