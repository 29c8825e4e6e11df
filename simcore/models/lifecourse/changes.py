"""A change to a risk factor: what is done to whom, when and at what cost."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from simcore.base.axes import QUINTILES, SEXES, Array
from simcore.models.interface.reach import Reach
from simcore.models.lifecourse.conditions import conditions
from simcore.models.lifecourse.engine import NO_CHANGES
from simcore.models.lifecourse.exposures import Exposure, exposures, history_rows
from simcore.models.lifecourse.kernel import tables as k

SMOKING = "smoking"
SMOKING_ROWS = ("current_smoker", "cigarettes_per_day")
FURTHEST_DRAW = 1.7  # times an effect's spread, in the most draws that a run may have


@dataclass(frozen=True)
class Course:
    """What follows a person's entry, in years on their own clock."""

    builds: float = 0  # to the full effect
    lasts: float = math.inf  # unless they stop sooner
    fades: float = 0  # from then, in a straight line to nothing
    first_stop: float = 0  # the share who stop within a year
    later_stop: float = 0  # and of the rest, in each later one
    until: float = math.inf  # the calendar year in which nobody is on it any longer


@dataclass(frozen=True)
class Intake:
    """So many people a year, who are eligible when they enter and are never treated twice."""

    reach: Reach
    course: Course
    willing: float = 1  # the share of those at risk who are eligible
    success: Sequence[float] = (1,) * len(QUINTILES)  # the share of each fifth's whom it changes


@dataclass(frozen=True)
class Change:
    """A value becomes `scale * value + shift`, and is then held from `floor` to `cap`.

    It stands for a share of people in each of its `years`, unless it has an `intake`.
    """

    row: str  # of a person's history
    years: range
    scale: float = 1
    shift: float = 0
    floor: float = -math.inf
    cap: float = math.inf
    above: float = -math.inf
    coverage: float = 1
    phase_in_years: int = 1
    doses: Sequence[float] = (1,)  # the share of it that is made, year by year; the last holds
    sexes: Sequence[str] = SEXES
    quintiles: Sequence[int] = QUINTILES
    ages: range = range(k.YOUNGEST, k.OLDEST + 1)
    cost_gbp: float = 0  # in each of its years
    cost_per_person_gbp: float = 0  # once
    has_cost: bool = False  # one that nobody gave is not known, which is not the same as free
    yearly_cost_gbp: float = 0  # for each person on it
    below: float = math.inf
    having: Sequence[str] = ()  # any one of these conditions
    lacking: Sequence[str] = ()  # and none of these
    pressure: float = 0  # mmHg that follow each unit of the change
    spread: float = 0  # half the 95% interval of its effect, as a share of that effect
    evidence: str = "a change"  # which keys its draws
    intake: Intake | None = None
    also: Sequence["Change"] = ()  # to the same people, at no more cost, by sex and age
    entries: Array | None = None  # the share who enter, by [year, sex, quintile, age], once known

    @property
    def is_switch(self) -> bool:
        """Whether it makes a yes of a no or the reverse, and so cannot be made in part."""
        return self.row == SMOKING_ROWS[0] or bool(exposures()[self.row].switchers)

    @property
    def applies(self) -> Array:
        """By [sex, quintile, age]."""
        groups = (SEXES, self.sexes), (QUINTILES, self.quintiles), (k.AGES, self.ages)
        return np.einsum("s,q,a->sqa", *(1.0 * np.isin(every, some) for every, some in groups))

    @property
    def most_reached(self) -> float:
        """In any group and any draw."""
        share = self.coverage if self.entries is None else self.entries.sum(axis=0).max()
        return float(share * (1 + FURTHEST_DRAW * self.spread * self.is_switch))

    def reach(self, years: Array) -> Array:
        """By [year, sex, quintile, age], as the kernel has it."""
        if self.entries is not None:
            to_date = np.concatenate([0 * self.entries[:1], self.entries.cumsum(axis=0)])
            return to_date.take((years - self.years.start + 1).astype(int), axis=0, mode="clip")
        phased = np.minimum((years - self.years.start + 1) / self.phase_in_years, 1)
        return np.multiply.outer(self.coverage * phased * np.isin(years, self.years), self.applies)

    def dose(self, years: Array) -> Array:
        return np.interp(years - self.years.start, range(len(self.doses)), self.doses)


def changeable() -> dict[str, Exposure]:
    """By the name that a scenario gives them."""
    listed = {key: one for key, one in exposures().items() if one.changeable}
    return {SMOKING: exposures()["smoking_status"], **listed}


def switched(name: str, years: range) -> Change:
    """For a yes or no, such as smoking or being on a statin."""
    to = changeable()[name].switch_to
    row = SMOKING_ROWS[0] if name == SMOKING else name
    return Change(row, years, scale=0, shift=to, above=0.5 - to, below=1.5 - to)


def changes_table(
    changes: Sequence[Change], base_year: int, count: int, sizes: Sequence[float] = ()
) -> tuple[k.Changes, float]:
    """The changes over `count` years from the base year, and the share of their effect to count.

    People never affect each other, so reaching a tenth of them has a tenth of the effect. Reaching
    them all and scaling the result gives the same answer with a third of the noise.

    Each change to an exposure reaches new people, until all have been reached. `sizes` multiply
    their effects: an amount, or the share of people in whom a switch is made.
    """
    if not changes:
        return NO_CHANGES, 1
    firsts, taken = [], dict[str, float]()
    for change in changes:
        pool = SMOKING if change.row in SMOKING_ROWS else change.row
        firsts.append(taken.get(pool, 0))
        taken[pool] = firsts[-1] + change.most_reached
    share = min(max(taken.values()), 1) or 1
    years = np.arange(base_year - k.LEAD_IN, base_year + count, dtype=float)
    rows: list[tuple[object, ...]] = []
    for change, first, size in zip(changes, firsts, sizes or [1] * len(changes), strict=True):
        reach = change.reach(years) / share * (size if change.is_switch else 1)
        leader = len(rows)
        for one in (change, *change.also):
            rules = _rules(one, first / share % 1, leader, years[0])
            dose = one.dose(years) * (1 if change.is_switch else size)
            wanted = [
                k.HAVING * (c.id in one.having) or k.LACKING * (c.id in one.lacking)
                for c in conditions()
            ]
            rows.append((history_rows().index(one.row), rules, reach * one.applies, dose, wanted))
    kinds = np.uint16, np.float32, np.float32, np.float32, np.uint16
    return k.Changes(*map(np.array, zip(*rows, strict=True), kinds)), share


def _rules(change: Change, first_rank: float, leader: int, first_year: float) -> list[float]:
    """In the order of the kernel's columns."""
    c, course = change, change.intake.course if change.intake else Course()
    stops = (-math.log1p(-min(share, 0.999)) for share in (course.first_stop, course.later_stop))
    return [
        *(c.scale, c.shift, c.floor, c.cap, c.above, c.below, c.pressure),
        *(c.cost_per_person_gbp, c.yearly_cost_gbp, first_rank),
        *(c.intake is not None, leader, course.builds, course.lasts, course.fades, *stops),
        course.until - first_year,
        bool(c.having or c.lacking),
    ]
