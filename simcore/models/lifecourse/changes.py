"""A change to a risk factor: what is done to whom, when and at what cost."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from simcore.base.axes import QUINTILES, SEXES, Array
from simcore.base.reader import Reader
from simcore.base.settings import Setting, settings
from simcore.models.lifecourse.engine import NO_CHANGES
from simcore.models.lifecourse.exposures import Exposure, exposures, history_rows
from simcore.models.lifecourse.kernel import tables as k

SMOKING = "smoking"
AMOUNTS = ("shift", "scale", "cap", "floor")
SMOKING_ROWS = ("current_smoker", "cigarettes_per_day")
LEVEL_LABELS = {
    "shift": "Change it by",
    "cap": "Bring it down to at most",
    "floor": "Bring it up to at least",
    "above": "Only where it is above",
}


@dataclass(frozen=True)
class Change:
    """A value becomes `scale * value + shift`, and is then held from `floor` to `cap`."""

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

    def reach(self, years: Array) -> Array:
        phased = np.minimum((years - self.years.start + 1) / self.phase_in_years, 1)
        return self.coverage * phased * np.isin(years, self.years)

    def dose(self, years: Array) -> Array:
        return np.interp(years - self.years.start, range(len(self.doses)), self.doses)

    @property
    def applies(self) -> Array:
        """By [sex, quintile, age]."""
        groups = (SEXES, self.sexes), (QUINTILES, self.quintiles), (k.AGES, self.ages)
        return np.einsum("s,q,a->sqa", *(1.0 * np.isin(every, some) for every, some in groups))


def changeable() -> dict[str, Exposure]:
    """By the name that a scenario gives them."""
    listed = {key: one for key, one in exposures().items() if one.changeable}
    return {SMOKING: exposures()["smoking_status"], **listed}


def changes_table(changes: Sequence[Change], base_year: int, count: int) -> tuple[k.Changes, float]:
    """The changes over `count` years from the base year, and the share of their effect to count.

    People never affect each other, so reaching a tenth of them has a tenth of the effect. Reaching
    them all and scaling the result gives the same answer with a third of the noise.

    Each change to an exposure reaches new people, until all have been reached.
    """
    if not changes:
        return NO_CHANGES, 1
    firsts, taken = [], dict[str, float]()
    for change in changes:
        pool = SMOKING if change.row in SMOKING_ROWS else change.row
        firsts.append(taken.get(pool, 0))
        taken[pool] = firsts[-1] + change.coverage
    share = min(max(taken.values()), 1) or 1
    years = np.arange(base_year - k.LEAD_IN, base_year + count, dtype=float)
    rules = [
        (c.scale, c.shift, c.floor, c.cap, c.above, c.cost_per_person_gbp, first / share % 1)
        for c, first in zip(changes, firsts, strict=True)
    ]
    table = k.Changes(
        rows=np.array([history_rows().index(change.row) for change in changes], np.uint16),
        rules=np.array(rules, np.float32),
        reach=np.array([change.reach(years) / share for change in changes], np.float32),
        dose=np.array([change.dose(years) for change in changes], np.float32),
        applies=np.array([change.applies for change in changes], np.float32),
    )
    return table, share


def read_change(given: Reader, period: range) -> Change | None:
    name = given.choice("exposure", changeable(), "risk factor", required=True)
    if name is None:
        given.abandon()
        return None
    change = (_switching if changeable()[name].switchers else _amounts)(given, name, period)
    ranges = change_settings(period)
    start = int(given.within("start_year", ranges["start_year"]))
    ages = given.ages(ranges["min_age"], ranges["max_age"])
    phase_in, years = (
        int(given.within(key, ranges[key])) for key in ("phase_in_years", "delivery_years")
    )
    sexes = given.sexes()
    change = replace(
        change,
        years=range(start, min(start + years, period.stop)),
        coverage=given.setting("coverage_pct") / 100,
        phase_in_years=phase_in,
        sexes=sexes,
        quintiles=given.quintiles(),
        ages=ages,
        cost_gbp=given.setting("cost_gbp", 0),
        cost_per_person_gbp=given.setting("cost_per_person_gbp"),
        has_cost="cost_gbp" in given or "cost_per_person_gbp" in given,
    )
    given.finish()
    return change


def change_settings(period: range) -> dict[str, Setting]:
    """The range and default of each of a change's years and ages, in a scenario of this period."""
    listed = settings()
    longest = listed["lifecourse_years"].maximum
    return {
        "start_year": replace(
            listed["start_year"], default=period[0], minimum=period[0], maximum=period[-1]
        ),
        "delivery_years": replace(listed["delivery_years"], default=longest, maximum=longest),
        "phase_in_years": listed["phase_in_years"],
        "min_age": replace(
            listed["min_age"], default=k.YOUNGEST, minimum=k.YOUNGEST, maximum=k.OLDEST
        ),
        "max_age": replace(
            listed["max_age"], default=k.OLDEST, minimum=k.YOUNGEST, maximum=k.OLDEST
        ),
    }


def level_settings(exposure: Exposure) -> dict[str, Setting]:
    """In the exposure's own unit. Each default leaves it as it is."""
    low, high = exposure.lowest, exposure.highest
    ranges = {
        "shift": (0, low - high, high - low),
        "cap": (high, low, high),
        "floor": (low, low, high),
        # Whatever is set, a change to the cigarettes that people smoke makes nobody start.
        "above": (0 if low > 0 else -math.inf, 0, high),
    }
    return {
        key: replace(
            settings()["scale"],
            label=f"“{LEVEL_LABELS[key]}”",
            default=default,
            minimum=least,
            maximum=most,
        )
        for key, (default, least, most) in ranges.items()
    }


def _switching(given: Reader, name: str, period: range) -> Change:
    exposure = changeable()[name]
    why = f"This takes no amount. Give coverage_pct, the share of {exposure.switchers}."
    given.forbid((*AMOUNTS, "above"), why)
    row = "current_smoker" if name == SMOKING else name
    return Change(row, period, scale=0, shift=exposure.switch_to)


def _amounts(given: Reader, name: str, period: range) -> Change:
    if not any(key in given for key in AMOUNTS):
        given.refuse("shift", "Say how it changes: give a shift, a scale, a cap or a floor.")
    levels = level_settings(exposures()[name])
    shift, cap, floor, above = (given.within(key, setting) for key, setting in levels.items())
    if floor > cap:
        given.refuse("floor", "The floor cannot be above the cap.")
    return Change(name, period, given.setting("scale"), shift, floor, cap, above)
