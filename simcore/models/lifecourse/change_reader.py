"""Reading a user's own change to a risk factor."""

import math
from dataclasses import replace

from simcore.base.axes import QUINTILES
from simcore.base.errors import InputError, one_of
from simcore.base.inputs import single_figure
from simcore.base.reader import Reader
from simcore.base.settings import Setting, settings
from simcore.models.interface.reach import TARGETINGS, Reach
from simcore.models.lifecourse.changes import SMOKING, Change, Course, Intake, changeable, switched
from simcore.models.lifecourse.conditions import illnesses
from simcore.models.lifecourse.exposures import Exposure, exposures
from simcore.models.lifecourse.kernel import tables as k

AMOUNTS = ("shift", "scale", "cap", "floor")
LEVEL_LABELS = {
    "shift": "Change it by",
    "cap": "Bring it down to at most",
    "floor": "Bring it up to at least",
    "above": "Only where it is above",
}
COSTS = ("cost_gbp", "cost_per_person_gbp", "yearly_cost_gbp")
COURSE = ("build_years", "lasts_years", "fade_years", "first_year_stop_pct", "stop_pct")
FOR_INTAKES = ("targeting", "quit_pct", *COURSE)
MOST_ALSO = 4


def read_change(given: Reader, period: range) -> Change | None:
    """None if it is not clear what is changed. Any problem is left with `given`."""
    if (change := _effect(given, period)) is None:
        return None
    ranges = change_settings(period)
    start = int(given.within("start_year", ranges["start_year"]))
    ages = given.ages(ranges["min_age"], ranges["max_age"])
    by_intake = "treated" in given
    if by_intake:
        ranges["delivery_years"] = replace(ranges["delivery_years"], default=1)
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
        yearly_cost_gbp=given.setting("yearly_cost_gbp"),
        has_cost=any(key in given for key in COSTS),
        having=given.read("with_conditions", _conditions) or (),
        lacking=given.read("without_conditions", _conditions) or (),
        spread=given.setting("uncertainty_pct", 0) / 100,
    )
    if both := set(change.having) & set(change.lacking):
        given.refuse("without_conditions", f"Nobody both has and lacks {min(both)}.")
    if by_intake:
        change = _by_intake(given, change, period)
    else:
        given.forbid([*FOR_INTAKES, "also"], "This needs a number of people treated in each year.")
    given.finish()
    return change


def eligible_conditions() -> dict[str, str]:
    """The names, by id, of those that a change can be limited by, since they last for life."""
    return {one.id: one.name for one in illnesses() if one.course == "lifelong"}


def pressure_per_bmi() -> float:
    """The mmHg of blood pressure that go with one point of body mass index."""
    figures = (single_figure("actions/figures.csv", n) for n in ("mmhg_per_kg", "height_squared"))
    return math.prod(figures)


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


def _effect(given: Reader, period: range) -> Change | None:
    name = given.choice("exposure", changeable(), "risk factor", required=True)
    if name is None:
        given.abandon()
        return None
    if switchers := changeable()[name].switchers:
        why = f"This takes no amount. Give coverage_pct, the share of {switchers}."
        given.forbid((*AMOUNTS, "above"), why)
        return switched(name, period)
    if not any(key in given for key in AMOUNTS):
        given.refuse("shift", "Say how it changes: give a shift, a scale, a cap or a floor.")
    levels = level_settings(exposures()[name])
    shift, cap, floor, above = (given.within(key, setting) for key, setting in levels.items())
    if floor > cap:
        given.refuse("floor", "The floor cannot be above the cap.")
    pressure = pressure_per_bmi() if name == "bmi" and given.switch("moves_pressure", False) else 0
    return Change(name, period, given.setting("scale"), shift, floor, cap, above, pressure=pressure)


def _by_intake(given: Reader, change: Change, period: range) -> Change:
    given.forbid(["coverage_pct", "phase_in_years"], "Give a number treated or a share, not both.")
    targeting = TARGETINGS[given.choice("targeting", TARGETINGS, "targeting strategy") or "need"]
    if given.clean.get("exposure") == SMOKING:
        why = "Those who stop smoking start again at the model's own rates. Give quit_pct instead."
        given.forbid([*COURSE, "yearly_cost_gbp", "also"], why)
        course, success = Course(lasts=1), given.setting("quit_pct", 100) / 100
    else:
        given.forbid(["quit_pct"], "This is only for smoking.")
        course, success = _course(given, period), 1
    reach = Reach(given.number("treated") or 0, targeting=targeting)
    intake = Intake(reach, course, success=(success,) * len(QUINTILES))
    also = []
    for inner in given.tables("also", MOST_ALSO):
        inner.forbid(["above"], "It goes to the same people, so it has no limit of its own.")
        if (one := _effect(inner, change.years)) and one.is_switch:
            inner.refuse("exposure", "Only an amount can go with another change. List it apart.")
        elif one:
            also.append(replace(one, intake=intake))
        inner.finish()
    if change.scale == 1 and not change.shift:  # only those whom it would change are eligible
        if "floor" not in given:
            change = replace(change, above=max(change.above, change.cap))
        elif "cap" not in given:
            change = replace(change, below=change.floor)
    return replace(change, intake=intake, also=also)


def _course(given: Reader, period: range) -> Course:
    """Treatment ends with the period. An effect that needs none runs its course past it."""
    treatment = any(key in given for key in ("yearly_cost_gbp", "first_year_stop_pct", "stop_pct"))
    fades, lasts = given.setting("fade_years"), given.number("lasts_years")
    if lasts is None:
        lasts = 0 if fades and not treatment and "build_years" not in given else math.inf
    later = given.setting("stop_pct")
    return Course(
        builds=given.setting("build_years"),
        lasts=lasts,
        fades=fades,
        first_stop=given.setting("first_year_stop_pct", later) / 100,
        later_stop=later / 100,
        until=period.stop if treatment or lasts == math.inf else math.inf,
    )


def _conditions(given: object) -> list[str]:
    words = given if isinstance(given, list) else str(given).replace(",", " ").split()
    if len(words) > len(eligible_conditions()):
        raise InputError("List each condition once.")
    return [one_of(word, eligible_conditions(), "lifelong condition") for word in words]
