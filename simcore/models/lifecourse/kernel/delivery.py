"""Whom a scenario's changes reach in one year, and what they do to those people's exposures."""

from simcore.models.lifecourse.kernel import chance
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.kernel.chance import uniform
from simcore.models.lifecourse.kernel.disease import NEVER, SINCE
from simcore.models.lifecourse.kernel.lanes import (
    Lanes,
    Mask,
    floor,
    inlined,
    lanes,
    multiply_add,
    read,
    where,
    write,
)
from simcore.models.lifecourse.kernel.maths import at_most, between, log
from simcore.models.lifecourse.kernel.tables import LEAD_IN, Changes, Cohort, Floats, Scratch, Whole

# The uses of `scratch.spare`: the year in which each change first reached a person, and for how
# many years they stay on it. After the changes, `ENTERED` says whether a standing one has yet.
ENTERED, STAYS = range(2)
INSTANT = 1e-6  # years


@inlined
def forget(count: int, scratch: Scratch) -> None:
    """Nobody has been reached."""
    for at in range(count):
        write(scratch.spare, ENTERED, at, lanes(NEVER))
        write(scratch.spare, STAYS, at, lanes(0.0))
    write(scratch.spare, ENTERED, count, lanes(0.0))


@inlined
def change(changes: Changes, count: int, cohort: Cohort, t: int, scratch: Scratch) -> None:
    """Make the first `count` changes to year `t` of the history."""
    history, spare, spent = scratch.history, scratch.spare, lanes(0.0)
    before = reached = read(spare, ENTERED, count)
    in_model = t >= LEAD_IN or cohort.year == 0  # later entrants are not reached until they enter
    year, age = cohort.year + t, max(cohort.age + t - LEAD_IN, 0)
    for at in range(count):
        rule, was = changes.rules[at], read(history, t, changes.rows[at])
        reach = changes.reach[at, :, cohort.sex, cohort.quintile, age]
        now = between(multiply_add(was, rule[k.SCALE], rule[k.SHIFT]), rule[k.FLOOR], rule[k.CAP])
        rank = uniform(cohort.key, chance.COVERED, 0, 0) - rule[k.FIRST_RANK]
        rank -= floor(rank)
        suited = (rank < reach[year] * in_model) & (was > rule[k.ABOVE]) & (was < rule[k.BELOW])
        if rule[k.BY_CONDITION]:
            suited = suited & (_has_conditions(changes.conditions[at], t, scratch))
        entered = read(spare, ENTERED, at)
        if rule[k.ENTERS]:
            leader = int(rule[k.LEADER])
            if leader == at:
                enters = suited & (rank >= reach[max(year - 1, 0)]) & (entered >= NEVER)
                stays = _years_on(rule, uniform(cohort.key, chance.STOPPING, at, 0), year)
            else:  # it goes to the same people, who stop it at the same time
                enters = (read(spare, ENTERED, leader) >= t) & (rank < reach[year])
                enters = enters & (read(spare, ENTERED, leader) < NEVER)
                stays = _years_on(rule, uniform(cohort.key, chance.STOPPING, leader, 0), year)
            entered, stays = where(enters, t, entered), where(enters, stays, read(spare, STAYS, at))
            write(spare, STAYS, at, stays)
            dose = _dose(rule, (t + 0.5) - entered, stays) * changes.dose[at, year]
            now, changed = multiply_add(now - was, dose, was), entered < NEVER
            spent += (
                where(changed, between(stays - (t - entered), 0.0, 1.0), 0.0) * rule[k.YEARLY_GBP]
            )
        else:
            now = multiply_add(was - now, 1 - changes.dose[at, year], now)
            changed = suited & (now != was)
            once = where(entered < NEVER, 0.0, rule[k.ONCE_GBP])
            spent += where(changed, once + rule[k.YEARLY_GBP], 0.0)
            entered, reached = where(changed, t, entered), where(changed, 1.0, reached)
        write(spare, ENTERED, at, entered)
        write(history, t, changes.rows[at], where(changed, now, was))
        if rule[k.PRESSURE]:
            fall = where(changed, (was - now) * rule[k.PRESSURE], 0.0)
            write(history, t, k.SBP, read(history, t, k.SBP) - fall)
    write(spare, ENTERED, count, reached)
    write(history, t, k.FIRST_REACHED, reached - before)
    write(history, t, k.SPENT, spent)


@inlined
def _has_conditions(wanted: Whole, t: int, scratch: Scratch) -> Mask:
    """As the year starts, in the arm with no action, which has just been followed."""
    some, banned, any_will_do = lanes(0.0), lanes(0.0), 1.0
    for at in range(len(wanted)):
        has = (read(scratch.state, at, SINCE) < t) | (read(scratch.start, at, SINCE) < NEVER)
        if wanted[at] == k.HAVING:
            some, any_will_do = where(has, 1.0, some), 0.0
        elif wanted[at] == k.LACKING:
            banned = where(has, 1.0, banned)
    return (some + any_will_do > 0.0) & (banned < 1.0)


@inlined
def _years_on(rule: Floats, rank: Lanes, year: int) -> Lanes:
    """Until they stop by themselves, or it ends."""
    hazard = 0.0 - log(rank)
    later = 1.0 + (hazard - rule[k.FIRST_STOP]) / (rule[k.LATER_STOP] + INSTANT)
    years = where(hazard < rule[k.FIRST_STOP], hazard / (rule[k.FIRST_STOP] + INSTANT), later)
    return at_most(years, lanes(min(rule[k.LASTS], rule[k.ENDS] - year)))


@inlined
def _dose(rule: Floats, since: Lanes, stays: Lanes) -> Lanes:
    """It builds while they are on it, and then fades from wherever it had got to."""
    left = between(1.0 - (since - stays) / (rule[k.FADES] + INSTANT), 0.0, 1.0)
    if not rule[k.BUILDS]:
        return left
    return left * between(at_most(since, stays) / rule[k.BUILDS], 0.0, 1.0)
