"""A cohort's exposures over its whole life. Disease never changes them, so they come first."""

from simcore.models.lifecourse.kernel import chance
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.kernel.chance import uniform
from simcore.models.lifecourse.kernel.delivery import change, forget
from simcore.models.lifecourse.kernel.lanes import (
    Lanes,
    compiled,
    inlined,
    lanes,
    multiply_add,
    read,
    where,
    write,
)
from simcore.models.lifecourse.kernel.maths import (
    at_least,
    at_most,
    curve,
    log,
    normal_rank,
    normal_score,
)
from simcore.models.lifecourse.kernel.tables import (
    LEAD_IN,
    Changes,
    Cohort,
    Floats,
    People,
    Scratch,
)

PACK = 20.0  # cigarettes


@compiled
def draw_exposures(people: People, cohort: Cohort, scratch: Scratch) -> None:
    """Each exposure's value at a person's rank, which wanders a little from year to year."""
    for at in range(len(people.drawn)):
        write(scratch.spare, 0, at, normal_score(uniform(cohort.key, chance.RANK, at, 0)))
        score = lanes(0.0)
        for earlier in range(at + 1):
            score = multiply_add(read(scratch.spare, 0, earlier), people.mixing[at, earlier], score)
        rank = normal_rank(score)
        row, first, stop = people.drawn[at, 0], people.drawn[at, 1], people.drawn[at, 2]
        once = people.drawn[at, 3]
        for t in range(LEAD_IN if once else 0, LEAD_IN + (1 if once else cohort.years)):
            step = multiply_add(uniform(cohort.key, chance.RANK_STEP, at, t), 2.0, -1.0)
            moved = multiply_add(step, people.rank_step, rank)
            rank = where((moved > 0.0) & (moved < 1.0), moved, rank)
            trend = people.trends[cohort.sex, cohort.year + t, at]
            ramps = people.by_rank[cohort.sex, cohort.quintile, _age(cohort, t)]
            value = trend[0] * curve(
                multiply_add(rank - 1.0, 1 / trend[1], 1.0), ramps, first, stop
            )
            write(scratch.drawn, t, row, at_most(value, lanes(people.highest[at])))


@compiled
def live(people: People, changes: Changes, count: int, cohort: Cohort, scratch: Scratch) -> None:
    """Fill the history: the drawn exposures after `count` changes, and those that follow."""
    drawn, history = scratch.drawn, scratch.history
    status = read(drawn, LEAD_IN, k.STATUS)  # 0 never, 1 once and 2 now
    adult_years = k.YOUNGEST + cohort.age - people.first_cigarette_age
    gave_up = at_most(read(drawn, LEAD_IN, k.QUIT_YEARS), lanes(adult_years - 1))
    gave_up = where(status > 1.5, 0.0, gave_up)
    ever = where(status > 0.5, 1.0, 0.0)
    quit_years = ever * at_least(gave_up - (LEAD_IN + 1), lanes(0.0))
    years = ever * (adult_years - (LEAD_IN + 1) - quit_years)
    smokes = cigarettes = pack_years = lanes(0.0)
    kept, cut_years = lanes(1.0), quit_years
    met_minutes = _met_minutes_a_day(people.met, cohort.key)
    forget(count, scratch)

    for t in range(LEAD_IN + cohort.years):
        for at in range(len(people.drawn)):
            write(history, t, people.drawn[at, 0], read(drawn, t, people.drawn[at, 0]))
        if t <= LEAD_IN:  # the past is worked back from the first year
            smokes = where(gave_up - (LEAD_IN - t) < 1.0, ever, 0.0)
        else:
            odds = people.smoking[cohort.sex, cohort.quintile, _age(cohort, t)]
            relapse = curve(quit_years, people.relapse, 0, len(people.relapse))
            switch = where(smokes > 0.0, odds[1], where(ever > 0.0, relapse, odds[0]))
            switches = uniform(cohort.key, chance.SMOKING, 0, t) < switch
            smokes = where(switches, 1.0 - smokes, smokes)
        write(history, t, k.SMOKES, smokes)
        # Those who have stopped keep the habit that they had, which is set in the earliest year.
        write(history, t, k.CIGARETTES, read(drawn, t, k.CIGARETTES) * (smokes if t else ever))
        change(changes, count, cohort, t, scratch)
        if count and t:
            _follow_salt(people.salt, k.YOUNGEST + _age(cohort, t), t, scratch)

        smokes, today = read(history, t, k.SMOKES), read(history, t, k.CIGARETTES)
        # Cutting down leaves the habit as it was, and stops a share of it. At none, it never began.
        habit = where(today > 0.0, at_least(today, read(drawn, t, k.CIGARETTES)), 0.0)
        cigarettes = where(smokes > 0.0, habit, cigarettes) if t else habit
        pack_years = (pack_years if t else habit * years * (1 / PACK)) + smokes * today * (1 / PACK)
        ever, years = at_least(ever, smokes), years + smokes
        quit_years = where(smokes > 0.0, 0.0, quit_years + ever)
        if count:
            kept = where(smokes > 0.0, where(today < habit, today / habit, 1.0), kept)
            cut_years = where((smokes > 0.0) & (today >= habit), 0.0, cut_years + ever)
            write(history, t, k.KEPT, kept)
            write(history, t, k.CUT_YEARS, cut_years)
        write(history, t, k.SMOKES, where(cigarettes > 0.0, smokes, 0.0))
        write(history, t, k.SMOKING_YEARS, where(cigarettes > 0.0, years, 0.0))
        write(history, t, k.CIGARETTES, cigarettes)
        write(history, t, k.PACK_YEARS, pack_years)
        write(history, t, k.QUIT_YEARS, quit_years)
        write(history, t, k.PASSIVE, read(history, t, k.PASSIVE) * (1.0 - ever))
        write(history, t, k.MET_MINUTES, read(history, t, k.ACTIVE_DAYS) * met_minutes)
        both = read(history, t, k.FRUIT) + read(history, t, k.VEGETABLES)
        write(history, t, k.FRUIT_AND_VEGETABLES, both)
        started = read(history, t, k.STATIN) - read(drawn, t, k.STATIN)
        write(history, t, k.LDL_FALL, started * people.ldl_fall)
        write(history, t, k.OBESE, where(read(history, t, k.BMI) < people.obese_bmi, 0.0, 1.0))
        _follow_alcohol(people, t, history)


@inlined
def _follow_salt(salt: Floats, age: int, t: int, scratch: Scratch) -> None:
    """Blood pressure follows last year's change in salt, as far down as the ideal level."""
    ideal, was, now = (
        lanes(salt[0]),
        read(scratch.drawn, t - 1, k.SALT),
        read(scratch.history, t - 1, k.SALT),
    )
    high = read(scratch.drawn, t, k.SBP) > salt[4]
    per_gram = where(high, salt[3], 0.0) + (salt[1] + salt[2] * age)
    rise = (at_least(now, ideal) - at_least(was, ideal)) * per_gram
    write(scratch.history, t, k.SBP, read(scratch.history, t, k.SBP) + rise)


@inlined
def _follow_alcohol(people: People, t: int, history: Floats) -> None:
    """Today's harm is from the excess drunk in past years, which before the lead-in were alike."""
    over = at_least(read(history, t, k.ALCOHOL) - people.alcohol[0], lanes(0.0))
    write(history, t, k.ALCOHOL_EXCESS, over + people.alcohol[1])
    if t >= LEAD_IN:
        harm = lanes(0.0)
        for ago in range(len(people.alcohol_lags)):
            then = read(history, max(t - ago, 0), k.ALCOHOL_EXCESS)
            harm = multiply_add(then, people.alcohol_lags[ago], harm)
        write(history, t, k.ALCOHOL_HARM, harm)


@inlined
def _met_minutes_a_day(met: Floats, key: int) -> Lanes:
    intensity = lanes(met[0])
    for trial in range(int(met[1])):
        intensity += where(uniform(key, chance.ACTIVITY, trial, 0) < met[2], 1.0, 0.0)
    return intensity * (met[3] - met[4] * log(uniform(key, chance.ACTIVITY, 0, 1)))


@inlined
def _age(cohort: Cohort, t: int) -> int:
    """Years before the youngest age borrow its figures."""
    return max(cohort.age + t - LEAD_IN, 0)
