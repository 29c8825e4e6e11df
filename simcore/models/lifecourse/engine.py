"""Calling the kernel: which cohorts to follow, where it works, and what it adds up in."""

import os
from collections.abc import Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from simcore.base.axes import QUINTILES, SEXES
from simcore.models.lifecourse.exposures import history_rows
from simcore.models.lifecourse.kernel import tables as k

Stratum = tuple[int, int]  # a sex and a quintile, by position
STRATA = tuple((sex, fifth) for sex in range(len(SEXES)) for fifth in range(len(QUINTILES)))
CACHE_LINE = 64  # bytes

NO_CHANGES = k.Changes(
    rows=np.empty(0, np.uint16),
    rules=np.empty((0, 0), np.float32),
    reach=np.empty((0,) * 5, np.float32),
    dose=np.empty((0, 0), np.float32),
    conditions=np.empty((0, 0), np.uint16),
)


@lru_cache(maxsize=64)
def cohorts(years: int, changed: Collection[Stratum] = (), every: int = 1) -> k.Whole:
    """Each age in the first year, and then those who turn 30. `every` thins the ages out."""
    entries = [(age, 0) for age in range(every // 2, len(k.AGES), every)]
    entries += [(0, year) for year in range(1, years)]
    return np.array(
        [(*stratum, *entry, 1 + (stratum in changed)) for stratum in STRATA for entry in entries],
        np.uint16,
    )


def halves(who: k.Whole) -> list[k.Whole]:
    """Those born in alternate years. Either half has the whole's mean age in every band."""
    odd = (who[:, 2] + who[:, 3]) % 2 == 1
    return [who[~odd], who[odd]]


def run(
    tables: k.Tables,
    who: k.Whole,
    years: int,
    batches: int,
    key: int,
    threads: int | None = 1,
    unchanged_years: int | None = None,
) -> k.Tally:
    """Threads take a stratum each and share no sum, so their number changes no bit.

    Cohorts with only one arm are followed for `unchanged_years`, if that is given.
    """
    from simcore.models.lifecourse.kernel.run import simulate  # numba is slow to import

    arms = int(who[:, -1].max())
    tally = _tally(tables, arms, years)

    def follow(some: k.Whole) -> None:
        simulate(
            tables, some, batches, key, unchanged_years or years, _scratch(tables, years), tally
        )

    strata = np.split(who, len(STRATA))
    if threads == 1:
        follow(who)
    else:
        with ThreadPoolExecutor(threads or os.cpu_count()) as pool:
            list(pool.map(follow, strata))
    for (sex, fifth), some in zip(STRATA, strata, strict=True):
        if some[0, -1] < arms:  # nothing changes for them, so they were followed only once
            tally.years[1, :, fifth, sex] = tally.years[0, :, fifth, sex]
    return tally


def people(
    tables: k.Tables, who: Sequence[tuple[int, int, int]], key: int
) -> tuple[dict[str, k.Floats], NDArray[np.bool_]]:
    """The people of each [sex, quintile, age] cohort, as they are at the start.

    Their exposures are by [cohort, person], and their conditions by [cohort, condition, person].
    """
    from simcore.models.lifecourse.kernel.disease import NEVER, SINCE
    from simcore.models.lifecourse.kernel.run import simulate

    scratch, tally = _scratch(tables, 1), _tally(tables, 1, 1)
    levels, held = [], []
    for cohort in who:  # one at a time, as the working space keeps only the last
        simulate(tables, np.array([(*cohort, 0, 1)], np.uint16), 1, key, 1, scratch, tally)
        levels.append(scratch.history[k.LEAD_IN].copy())
        held.append(scratch.start[:, SINCE] < NEVER)
    return dict(zip(history_rows(), np.stack(levels, axis=1), strict=True)), np.array(held)


def _tally(tables: k.Tables, arms: int, years: int) -> k.Tally:
    count, cells = len(tables.conditions.traits), (len(QUINTILES), len(SEXES), len(k.BANDS))
    columns = len(k.TOTALS) + len(k.PER_CONDITION) * count
    return k.Tally(
        np.zeros((*cells, count, 3), np.float32),
        np.zeros((arms, years, *cells, columns), np.float32),
    )


def _scratch(tables: k.Tables, years: int) -> k.Scratch:
    rows, count = len(history_rows()), len(tables.conditions.traits)
    history, state = (k.LEAD_IN + years, rows), (count, 3)
    spare = 3, max(rows, count, len(tables.changes.rows) + 1)
    return k.Scratch(*map(_aligned, (history, history, state, state, spare)))


def _aligned(shape: tuple[int, int]) -> k.Floats:
    """Zeros for each person, placed so that no vector straddles two cache lines."""
    size = shape[0] * shape[1] * k.LANES
    space = np.zeros(size + CACHE_LINE, np.float32)
    skip = -space.ctypes.data % CACHE_LINE // space.itemsize
    return space[skip : skip + size].reshape(*shape, k.LANES)
