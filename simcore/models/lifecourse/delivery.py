"""From a number of people a year to the share of each group who enter."""

from dataclasses import dataclass, replace

import numpy as np

from simcore.base.axes import Array, divide
from simcore.models.lifecourse import engine
from simcore.models.lifecourse.baseline import Baseline
from simcore.models.lifecourse.changes import SMOKING_ROWS, Change, Intake, changes_table
from simcore.models.lifecourse.grids import each_age
from simcore.models.lifecourse.kernel import tables as k

BATCHES, KEY = 24, -2  # for counting the eligible; no seed gives that key
ROUNDING = 1e-6  # people
TRACE = 1e-4  # of any exposure's unit


@dataclass(frozen=True)
class Delivery:
    """A change with its `entries`, and the real people behind them."""

    change: Change
    treated: Array  # by [year of delivery, quintile]
    unfilled: float  # places for which nobody eligible was left

    @property
    def quitters(self) -> float:
        """Those who stop smoking for a year, and would not have."""
        intake = self.change.intake
        is_quitting = intake is not None and self.change.row == SMOKING_ROWS[0]
        return float((self.treated @ intake.success).sum()) if intake and is_quitting else 0.0


def deliver(model: Baseline, change: Change, intake: Intake) -> Delivery:
    """Places are filled year by year, until the eligible run out."""
    first, last = (year - model.place.base_year for year in (change.years[0], change.years[-1]))
    people = model.place.population[first : last + 1] * change.applies.swapaxes(-1, -2)
    at_risk = people * share_at_risk(model, change)
    treated, unfilled = fill(intake, at_risk * intake.willing, people)
    entries = (divide(treated, at_risk, 0) * intake.success).swapaxes(-1, -2)
    return Delivery(replace(change, entries=entries), treated.sum(axis=(1, 2)), unfilled)


def fill(intake: Intake, eligible: Array, people: Array) -> tuple[Array, float]:
    """Those treated, and the places left over. Arrays are by [year, sex, age, quintile]."""
    treated, taken, unfilled = np.zeros_like(eligible), np.zeros_like(eligible[0]), 0.0
    for year, (pool, adults) in enumerate(zip(eligible, people, strict=True)):
        places = intake.reach.places(pool, len(eligible))
        treated[year] = intake.reach.share_out(places, pool * np.maximum(1 - taken, 0), adults)
        taken += divide(treated[year], pool, 0)
        unfilled += places - treated[year].sum()
    return treated, unfilled * (unfilled > ROUNDING)


def share_at_risk(model: Baseline, change: Change) -> Array:
    """Those with the levels and conditions that it asks for, by [its year, sex, age, quintile]."""
    # The kernel counts them as the cost of a change that is too small to matter, at £1 a year.
    rules = {name: getattr(change, name) for name in ("above", "below", "having", "lacking")}
    probe = Change(change.row, change.years, shift=TRACE, yearly_cost_gbp=1, **rules)
    count = change.years.stop - model.place.base_year
    table, _ = changes_table([probe], model.place.base_year, count)
    who = engine.cohorts(count, engine.STRATA)
    tally = engine.run(model.tables._replace(changes=table), who, count, BATCHES, KEY).years
    found = (
        tally[1, -len(change.years) :, ..., k.SPENDING]
        / tally[0, -len(change.years) :, ..., k.YEARS]
    )
    return each_age(np.moveaxis(np.minimum(found, 1), 1, -1).astype(float))
