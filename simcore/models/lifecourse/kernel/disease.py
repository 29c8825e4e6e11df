"""A cohort's conditions and deaths, year by year.

Nobody is removed at death. Each person carries their chance of being alive instead, and events are
counted by their chances, which leaves far less noise than counting who happened to have one.
"""

import numpy as np

from simcore.models.lifecourse.kernel import chance
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.kernel.chance import uniform
from simcore.models.lifecourse.kernel.lanes import (
    Lanes,
    Mask,
    compiled,
    floor,
    inlined,
    lanes,
    multiply_add,
    read,
    total,
    where,
    write,
)
from simcore.models.lifecourse.kernel.maths import (
    at_least,
    at_most,
    between,
    chance_of,
    curve,
    exp,
    log,
    normal_score,
)
from simcore.models.lifecourse.kernel.tables import (
    LEAD_IN,
    Cohort,
    Conditions,
    Floats,
    Rates,
    Risks,
    Scratch,
    Whole,
)

SINCE, UNTIL, CLOCK = range(3)  # a condition is held from the first up to, not in, the second
HELD, FATAL, GROUP = range(3)  # the uses of `scratch.spare`
NEVER = 1e6  # a year
TINY, ONE = 1e-20, np.float32(1)


@compiled
def seed(
    conditions: Conditions,
    risks: Risks,
    rates: Rates,
    cohort: Cohort,
    scratch: Scratch,
    tally: Floats,
) -> None:
    """Who has each condition, and for how long, in the year before the cohort enters."""
    sex, band, key = cohort.sex, cohort.age // k.BAND_WIDTH, cohort.key
    weight = rates.weights[0, sex, cohort.quintile, cohort.age] * (cohort.year == 0)
    prone = _proneness(conditions, cohort.age, _proneness_score(key))
    for at in range(len(conditions.traits)):
        rate = rates.by_age[sex, cohort.quintile, cohort.age, at]
        course, cured_after = conditions.traits[at, k.COURSE], conditions.traits[at, k.CURED_AFTER]
        risk = _risk(risks, at, sex, band, LEAD_IN, scratch.history, scratch.start, False)
        # Existing cases are less sharply selected than new ones.
        hazard = (1.0 + risk) * (rate[k.START] * rates.by_year[0, at, k.START] / 2)
        likelihood = chance_of(hazard * prone if conditions.traits[at, k.PRONE] else hazard)
        has = uniform(key, chance.STARTING, at, 0) < likelihood
        rank, ramps = uniform(key, chance.LIVED, at, 0), conditions.years_lived[sex, band, at]
        since = LEAD_IN - floor(curve(rank, ramps, 0, len(ramps)) + 0.5)
        until = since + cured_after if course == k.CURED else lanes(NEVER)
        if course == k.SPELL:  # in a steady state, one spell in `mean` is in its last year
            mean = 1 + (1 - rate[k.ONE_YEAR]) / rate[k.LONGER]
            since, until = lanes(LEAD_IN - 1), _length(rank, 1 / mean, rate) + (LEAD_IN - 1)
        write(scratch.start, at, SINCE, where(has, since, NEVER))
        write(scratch.start, at, UNTIL, where(has, until, NEVER))
        write(scratch.start, at, CLOCK, 0.0 - log(uniform(key, chance.CLOCK, at, 0)))
        tally[band, at, k.CHANCE] += weight * total(likelihood)
        tally[band, at, k.RISK_IN_CASES] += weight * total(likelihood * risk)
        tally[band, at, k.RISK] += weight * total(risk)


@compiled
def follow(
    conditions: Conditions,
    risks: Risks,
    rates: Rates,
    cohort: Cohort,
    scratch: Scratch,
    tally: Floats,
    cuts: bool,
) -> None:
    """From the start to the end, adding to a `tally` of [year, band, column].

    `cuts` says whether anyone may have cut down on cigarettes, which takes longer to work out.
    """
    sex, quintile, count = cohort.sex, cohort.quintile, len(conditions.traits)
    state, spare = scratch.state, scratch.spare
    for at in range(count):
        for part in (SINCE, UNTIL, CLOCK):
            write(state, at, part, read(scratch.start, at, part))
    alive, score = lanes(1.0), _proneness_score(cohort.key)
    for step in range(cohort.years):
        t, year, age = LEAD_IN + step, cohort.year + step, cohort.age + step
        band = age // k.BAND_WIDTH
        row, people = tally[year, band], alive * rates.weights[year, sex, quintile, age]
        hazard, excess, prone = lanes(TINY), lanes(1.0), _proneness(conditions, age, score)
        mortality = rates.mortality[year, sex, quintile, band]
        for at in range(count):
            rate, factor = rates.by_age[sex, quintile, age, at], rates.by_year[year, at]
            risk = _risk(risks, at, sex, band, t, scratch.history, state, cuts)
            onset = risk * (rate[k.ONSET] * factor[k.ONSET])
            if conditions.traits[at, k.PRONE]:
                onset *= prone
            likelihood, starts = _onset(conditions, at, onset, rate, cohort.key, t, state)
            row[_column(at, k.CASES)] += total(people * likelihood)

            held = where(_held(state, at, t), 1.0, 0.0)
            fatal = (held * risk if conditions.traits[at, k.KILLS] else held) * rate[k.FATALITY]
            if rate[k.FIRST_FATALITY] > 0:
                fatal = where(starts, rate[k.FIRST_FATALITY], fatal)
            fatal *= factor[k.FATALITY] * (mortality if conditions.traits[at, k.SCALED] else ONE)
            hazard += fatal
            if conditions.death_ratio[at] != ONE:
                excess *= multiply_add(held, conditions.death_ratio[at] - ONE, 1.0)
            write(spare, HELD, at, held)
            write(spare, FATAL, at, fatal)

        dying = chance_of(hazard * excess)
        deaths = people * dying
        years = multiply_add(deaths, -0.5, people)  # half of the last one is lived
        deaths_per_hazard = deaths / hazard
        for at in range(count):
            row[_column(at, k.YEARS_WITH)] += total(years * read(spare, HELD, at))
            if rates.by_age[sex, quintile, age, at, k.FATALITY] > 0:
                row[_column(at, k.DEATHS_FROM)] += total(deaths_per_hazard * read(spare, FATAL, at))
        row[k.YEARS] += total(years)
        row[k.DEATHS] += total(deaths)
        row[k.TREATED] += total(people * read(scratch.history, t, k.FIRST_REACHED))
        row[k.SPENDING] += total(people * read(scratch.history, t, k.SPENT))
        row[k.YEARS_SMOKING] += total(years * read(scratch.history, t, k.SMOKES))
        row[k.YEARS_OBESE] += total(years * read(scratch.history, t, k.OBESE))
        _tally_illness(conditions, age, years, spare, row)
        alive *= 1.0 - dying


@inlined
def _risk(
    risks: Risks, at: int, sex: int, band: int, t: int, history: Floats, state: Floats, cuts: bool
) -> Lanes:
    """The product of a condition's relative risks, each from its own lag ago."""
    ramps = risks.ramps[sex, band]
    product, ratio = lanes(risks.level[sex, band, at]), lanes(1.0)
    for term in range(risks.first[at, 0], risks.first[at + 1, 0]):
        form, first, stop = risks.terms[term, 0], risks.terms[term, 3], risks.terms[term, 4]
        x = read(history, t - risks.terms[term, 2], risks.terms[term, 1])
        if form == k.QUIT_SHARE:  # these two soften the smoking term that they follow
            stopped, left = lanes(0.0), curve(x, ramps, first, stop)
            if cuts:  # the part of the habit that was given up has been fading for longer
                then = t - risks.terms[term, 2]
                stopped = _excess_given_up(risks.terms[term - 1], ramps, ratio, history, then)
                stopped *= left - curve(read(history, then, k.CUT_YEARS), ramps, first, stop)
            ratio = multiply_add(ratio - 1.0, left, 1.0) - stopped
        elif form == k.QUIT_RATIO:
            ratio = at_least(ratio * curve(x, ramps, first, stop), lanes(1.0))
        elif form == k.CURVE:
            product, ratio = product * ratio, curve(x, ramps, first, stop)
        elif form == k.PER_UNIT:
            power = between((x - ramps[first, 1]) * ramps[first, 0], 0.0, ramps[first, 2])
            product, ratio = product * ratio, exp(power)
        else:
            product, ratio = product * ratio, exp(log(x / ramps[first, 1]) * ramps[first, 0])
    for link in range(risks.first[at, 1], risks.first[at + 1, 1]):
        had = _held(state, risks.links[link, 0], t - risks.links[link, 1])
        product *= where(had, risks.ratios[sex, band, link], 1.0)
    return product * ratio


@inlined
def _excess_given_up(term: Whole, ramps: Floats, ratio: Lanes, history: Floats, t: int) -> Lanes:
    """The part of a smoker's `ratio` that is due to the cigarettes no longer smoked."""
    kept = read(history, t, k.KEPT)
    if term[1] == k.CIGARETTES:
        return ratio - curve(kept * read(history, t, k.CIGARETTES), ramps, term[3], term[4])
    return (ratio - 1.0) * (1.0 - kept)


@inlined
def _proneness_score(key: int) -> Lanes:
    return normal_score(uniform(key, chance.PRONE, 0, 0))


@inlined
def _proneness(conditions: Conditions, age: int, score: Lanes) -> Lanes:
    """A multiplier that averages one, and that a person's conditions share."""
    spread = conditions.proneness[age]
    return exp(multiply_add(score, spread, -spread * spread / 2))


@inlined
def _onset(
    conditions: Conditions, at: int, hazard: Lanes, rate: Floats, key: int, t: int, state: Floats
) -> tuple[Lanes, Mask]:
    """Each person's chance of getting the condition this year, and who does."""
    course, recurs = conditions.traits[at, k.COURSE], conditions.traits[at, k.RECURS]
    since, until = read(state, at, SINCE), read(state, at, UNTIL)
    if recurs:
        likelihood = where((since > t) | (until < t), chance_of(hazard), 0.0)
        starts = uniform(key, chance.ONSET, at, t) < likelihood
    else:
        # One threshold for life: a lower risk then delays an onset, and does not reshuffle it.
        likelihood = where(since > t, chance_of(hazard), 0.0)
        clock = read(state, at, CLOCK) - hazard
        starts = (since > t) & (clock < 0.0)
        write(state, at, CLOCK, clock)
    write(state, at, SINCE, where(starts, t, since))
    if course == k.SPELL:
        length = _length(uniform(key, chance.LENGTH, at, t), rate[k.ONE_YEAR], rate)
        write(state, at, UNTIL, where(starts, length + t, until))
    elif course == k.CURED:
        write(state, at, UNTIL, where(starts, t + conditions.traits[at, k.CURED_AFTER], until))
    return likelihood, starts


@inlined
def _tally_illness(
    conditions: Conditions, age: int, years: Lanes, spare: Floats, row: Floats
) -> None:
    groups = conditions.groups
    for group in range(len(groups)):
        write(spare, GROUP, group, lanes(0.0))
    utility = lanes(conditions.utility[age])
    for at in range(len(conditions.traits)):
        held, group = read(spare, HELD, at), conditions.traits[at, k.GROUP]
        write(spare, GROUP, group, at_least(read(spare, GROUP, group), held))
        utility = multiply_add(held, -conditions.utility_loss[at], utility)
    score = admissions = count = lanes(0.0)
    for group in range(len(groups)):
        held = read(spare, GROUP, group)
        score = multiply_add(held, groups[group, 0], score)
        admissions = multiply_add(held, groups[group, 1], admissions)
        count = multiply_add(held, groups[group, 2], count)
    utility += curve(count, conditions.by_count, 0, len(conditions.by_count))
    row[k.MAJOR] += total(where(score > conditions.major_above, years, 0.0))
    row[k.SCORE] += total(years * score) / 100
    row[k.COUNT] += total(years * count)
    row[k.ADMISSIONS] += total(years * admissions)
    row[k.QALYS] += total(years * between(utility, 0.0, 1.0))


@inlined
def _held(state: Floats, at: int, t: int) -> Mask:
    return (read(state, at, SINCE) <= t) & (read(state, at, UNTIL) > t)


@inlined
def _length(rank: Lanes, one_year: float, rate: Floats) -> Lanes:
    """Years in a spell. After its first, each is the last with the same chance."""
    extra = log(at_most(rank / (1 - one_year), lanes(1.0))) / log(lanes(1 - rate[k.LONGER]))
    return 1.0 - floor(0.0 - extra)


@inlined
def _column(at: int, which: int) -> int:
    return len(k.TOTALS) + len(k.PER_CONDITION) * at + which
