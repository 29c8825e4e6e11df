"""Trials and cohort studies, run in the model: the same people, with and without a change."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from simcore.base.axes import SEXES, Array
from simcore.models.lifecourse import engine
from simcore.models.lifecourse.baseline import Baseline
from simcore.models.lifecourse.changes import Change, changes_table
from simcore.models.lifecourse.exposures import history_rows
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.outcomes import outcomes

BATCHES = 24
LIFE = len(k.AGES)  # years, which is as long as anyone is followed

# Who is studied, and for how long.
SMOKERS = {"smoking_status": 2.0}
HEAVY_SMOKERS = SMOKERS | {"cigarettes_per_day": 25}
UNTREATED, HIGH_PRESSURE = {"statin": 0.0}, {"sbp": 150.0}
QUITTING_AGES = (30, 40, 50, 60)
IN_COHORTS, IN_TRIALS = range(42, 63, 5), range(52, 73, 5)  # ages at entry
ON_STATINS = range(42, 70, 5)
COHORT_YEARS, TRIAL_YEARS = 15, 5


@dataclass(frozen=True)
class Trial:
    """What happened to each person who entered, by [arm, year, sex, tallied outcome]."""

    counts: Array

    @staticmethod
    def of(
        baseline: Baseline,
        ages: range,
        years: int,
        change: Change,
        having: Mapping[str, float] = {},
    ) -> "Trial":
        """The same number enter at each age in each fifth, all with the exposures in `having`.

        Nobody starts or stops smoking by themselves, and rates stay as they are in the first year.
        """
        place = baseline.place
        changes, _ = changes_table([change], place.base_year, years)
        tables = _held_still(baseline.tables, years, having)._replace(changes=changes)
        who = [(*group, age - k.YOUNGEST, 0, 2) for group in engine.STRATA for age in ages]
        tally = engine.run(tables, np.array(who, np.uint16), years, BATCHES, 0, None).years
        each_sex = len(who) / len(SEXES) * BATCHES * k.LANES
        return Trial(tally.sum(axis=(2, 4), dtype=float) / each_sex)

    def ratio(self, names: Sequence[str], years: slice = slice(None)) -> float:
        """The rate of these outcomes with the change, over that without it."""
        total = self.counts[:, years].sum(axis=(1, 2))
        without, changed = (
            total[:, list(map(outcomes().index, names))].sum(axis=1) / total[:, k.YEARS]
        )
        return float(changed / without)

    def gained(self, column: int) -> Array:
        """For each person, by [sex]."""
        return np.diff(self.counts[..., column].sum(axis=1), axis=0)[0]


def _held_still(tables: k.Tables, years: int, having: Mapping[str, float]) -> k.Tables:
    people, rates = tables.people, tables.rates
    by_rank = people.by_rank.copy()
    trends = people.trends[:, [k.LEAD_IN] * (k.LEAD_IN + years)].copy()
    for at, (row, first, stop, _) in enumerate(people.drawn):
        if (name := history_rows()[row]) in having:
            by_rank[..., first:stop, 2], trends[:, :, at] = 0, 1
            by_rank[..., first, 2] = having[name]
    still = people._replace(
        by_rank=by_rank, trends=trends, smoking=0 * people.smoking, relapse=0 * people.relapse
    )
    first_year = {name: getattr(rates, name)[[0] * years] for name in ("by_year", "mortality")}
    weights = np.ones((years, *rates.weights.shape[1:]), np.float32)
    return tables._replace(people=still, rates=rates._replace(weights=weights, **first_year))
