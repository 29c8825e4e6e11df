"""The compiled heart of the model: each person's expected life, over every way that it can go."""

import math
from typing import Any

import numpy as np
from numba import njit

from simcore.base.axes import Array
from simcore.base.compiling import kernel
from simcore.models.cvd.equations import (
    CONSTANT,
    COST,
    CYCLES,
    DISCOUNTED,
    EVER,
    FREE_YEARS,
    GAMMA,
    PLAIN,
    QALYS,
    WITHIN,
    YEARS,
    Values,
)

NEGLIGIBLE = 1e-10  # chance of being alive, before an event
CERTAIN = -math.log(1e-7)  # cumulative hazard of death, after one
AGES = 2 * CYCLES + 1  # at which an event can happen
# The normal distribution function is read from a table, which is several times faster than erfc
# and good to one part in two million.
WIDEST_SCORE, STEPS = 8, 256
NORMAL = np.array(
    [
        math.erfc((WIDEST_SCORE - step / STEPS) / math.sqrt(2)) / 2
        for step in range(2 * WIDEST_SCORE * STEPS + 2)
    ]
)
RISES = np.diff(NORMAL)

# Sums may be regrouped, so that several years are added at once.
ARITHMETIC: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract", "reassoc", "nsz"}}
compiled = kernel(**ARITHMETIC)
UNCOUNTED: dict[str, Any] = {"_nrt": False}  # no reference counts, where nothing is allocated
inlined = njit(forceinline=True, **ARITHMETIC, **UNCOUNTED)


@compiled
def first_events(hazards: Array, gammas: Array, chances: Array) -> int:
    """Fills `chances` by [year, event], and gives the last year in which anyone is still free."""
    a, b, c, d = hazards[0], hazards[1], hazards[2], hazards[3]
    ga, gb, gc, gd = np.exp(gammas[0]), np.exp(gammas[1]), np.exp(gammas[2]), np.exp(gammas[3])
    free = 1.0
    for year in range(1, CYCLES + 1):
        a, b, c, d = a * ga, b * gb, c * gc, d * gd
        total = a + b + c + d
        share = free / max(total, 1.0)  # the paper has no cap, and its survival turns negative
        chances[year, 0], chances[year, 1] = share * a, share * b
        chances[year, 2], chances[year, 3] = share * c, share * d
        free *= 1 - min(total, 1.0)
        if free < NEGLIGIBLE:
            break
    return year


@compiled
def survival(equation: Array, age: float, simd: float, family: float, alive: Array) -> int:
    """Fills `alive` by year since an event at `age`, and gives the last year that matters."""
    rate = np.exp(equation[CONSTANT] + _linear(equation, age, simd, family))
    gamma = equation[GAMMA]
    step, growth = rate * (np.expm1(gamma) / gamma if gamma else 1.0), np.exp(gamma)
    alive[0], hazard = 1.0, 0.0
    for year in range(1, CYCLES + 1):
        hazard += step
        step *= growth
        alive[year] = hazard
        if hazard > CERTAIN:
            break
    for at in range(1, year):
        alive[at] = _surviving(alive[at])
    alive[year] = np.exp(-hazard)
    return year


@compiled
def survivors(people: Array, hazards: Array, gammas: Array, after: Array, years: int) -> Array:
    """The chance of being alive by [person, year from 0], from `hazards` by [person, event]."""
    alive, chances = np.ones((len(people), years + 1)), np.empty((CYCLES + 1, 4))
    living = np.empty((years + 1, 2, CYCLES + 1))  # after each survived event in each year
    kept_for = (np.nan, np.nan, np.nan)
    for at in range(len(people)):
        age, simd, family = people[at, 0], people[at, 1], people[at, 2]
        if kept_for != (age, simd, family):
            kept_for, living[:] = (age, simd, family), 0
            for year, event in np.ndindex(years + 1, 2):
                survival(after[event], age + year, simd, family, living[year, event])
        for year in range(1, min(first_events(hazards[at], gammas, chances), years) + 1):
            a, b, c, d = chances[year, 0], chances[year, 1], chances[year, 2], chances[year, 3]
            for since in range(years + 1 - year):
                left = a * living[year, 0, since] + b * living[year, 1, since]
                alive[at, year + since] -= a + b + c + d - left
    return np.maximum(alive, 0)


@compiled
def lifetimes(
    people: Array,
    hazards: Array,
    gammas: Array,
    after: Array,
    values: Values,
    discount: Array,
    horizon: int,
) -> Array:
    """Results by [draw, person, arm, 4, 4], from `hazards` by [draw, person, arm, event].

    As in the paper's Table 2, each first event in each year has a chance and a payoff. Payoffs are
    most of the work and depend only on the lasting factors, so each part of them is worked out
    when first needed, and kept for as long as the people who follow can share it.
    """
    results = np.zeros((*hazards.shape[:3], 4, 4))
    chances, alive = np.empty((CYCLES + 1, 4)), np.empty(CYCLES + 1)
    payoffs, before = np.empty((CYCLES + 1, 4, 2, 4)), np.empty((4, 2, 4))
    # By age at the event, so that people of all ages share them.
    ahead, known = np.zeros((AGES, 2, 2, 4)), np.empty(AGES, np.bool_)
    yearly, valued = np.empty((AGES, 2, 2, CYCLES + 1)), np.empty((AGES, 2), np.int64)
    kept_for = (np.nan, np.nan, np.nan)
    for draw in range(len(hazards)):
        known[:], kept_age, paid = False, np.nan, 0
        for at in range(len(people)):
            age, simd, family = people[at, 0], people[at, 1], people[at, 2]
            if kept_for != (age % 1, simd, family):
                kept_for, kept_age, known[:], valued[:] = (age % 1, simd, family), np.nan, False, 0
            if kept_age != age:
                kept_age, paid, before[:] = age, 0, 0
            for arm in range(hazards.shape[2]):
                last = first_events(hazards[draw, at, arm], gammas[draw], chances)
                for year in range(paid + 1, last + 1):
                    then, who = int(age) + year, (age + year, simd, family)
                    for event in range(0 if known[then] else 2):
                        lasts = survival(after[draw, event], age + year, simd, family, alive)
                        done, each = valued[then, event], yearly[then, event]
                        _value_years(values, event, who, done + 1, lasts, each)
                        valued[then, event] = max(done, lasts)
                        _live_on(alive, lasts, each, discount, ahead[then, event])
                    known[then] = True
                    _pay(values, people[at], year, discount[year], before, ahead[then], payoffs)
                paid = max(paid, last)
                _expect(chances, last, payoffs, horizon, results[draw, at, arm])
    return results


@compiled
def year_by_year(
    people: Array, weights: Array, hazards: Array, gammas: Array, after: Array, values: Values
) -> Array:
    """The totals of `lifetimes` over these people, by [total, year from the first], not discounted.

    `hazards` is by [person, event]. People who share the lasting factors share what follows an
    event, so their chances are added up first. No cost is counted before an event.
    """
    totals, chances = np.zeros((4, AGES)), np.empty((CYCLES + 1, 4))
    events, alive = np.zeros((CYCLES + 1, 4)), np.empty(CYCLES + 1)
    ahead, lasts = np.empty((AGES, 2, 3, CYCLES + 1)), np.zeros((AGES, 2), np.int64)
    for at in range(len(people)):
        for year in range(1, first_events(hazards[at], gammas, chances) + 1):
            for event in range(4):
                events[year, event] += weights[at] * chances[year, event]
        age, simd, family = people[at, 0], people[at, 1], people[at, 2]
        following = people[min(at + 1, len(people) - 1)]
        alike = at + 1 < len(people) and (following[1], following[2]) == (simd, family)
        if alike and following[0] == age:
            continue
        free = 0.0
        for year in range(CYCLES, 0, -1):
            then, free = int(age) + year, free + events[year].sum()
            totals[YEARS, year - 1] += free
            totals[FREE_YEARS, year - 1] += free
            totals[QALYS, year - 1] += free * values.utility[then]
            for event in range(2 if free else 0):
                each = ahead[then, event]
                if not lasts[then, event]:
                    last = lasts[then, event] = survival(after[event], then, simd, family, alive)
                    _value_years(values, event, (float(then), simd, family), 1, last, each[QALYS:])
                    each[YEARS, 1 : last + 1] = (alive[:last] + alive[1 : last + 1]) / 2
                    each[QALYS:, 1 : last + 1] *= each[YEARS, 1 : last + 1]
                for total in range(3):
                    for since in range(1, lasts[then, event] + 1):
                        totals[total, year + since - 1] += events[year, event] * each[total, since]
        events[:] = 0
        if not alike:
            lasts[:] = 0
    return totals


@inlined
def _value_years(
    values: Values,
    event: int,
    who: tuple[float, float, float],
    first: int,
    last: int,
    yearly: Array,
) -> None:
    """The worth and the price of each of these years after an event, by [(those two), year]."""
    age, simd, family = who
    first = max(first, 0)  # which spares numba a test for a negative index in every loop
    further, costs = values.further, values.cost_after
    level = _linear(costs.slopes[event], age, simd, family)
    for year in range(first, last + 1):
        yearly[0, year] = values.utility[int(age) + year] - values.first_loss[event]
        yearly[1, year] = max(0.0, level + costs.by_year[event, year])
    for condition in range(len(values.further_loss)):
        level = _linear(further.slopes[event, condition], age, simd, family)
        for year in range(first, last + 1):
            chance = _normal(level + further.by_year[event, condition, year])
            yearly[0, year] -= values.further_loss[condition] * chance


@inlined
def _live_on(alive: Array, last: int, yearly: Array, discount: Array, ahead: Array) -> None:
    """What lies ahead after an event, by [(plain, discounted), total]."""
    years = qalys = cost = years_now = qalys_now = cost_now = 0.0
    for year in range(1, last + 1):
        lived, worth, price = (alive[year - 1] + alive[year]) / 2, yearly[0, year], yearly[1, year]
        now = lived * discount[year]
        years, qalys, cost = years + lived, qalys + lived * worth, cost + lived * price
        years_now, qalys_now = years_now + now, qalys_now + now * worth
        cost_now += now * price
    ahead[PLAIN, YEARS], ahead[PLAIN, QALYS], ahead[PLAIN, COST] = years, qalys, cost
    ahead[DISCOUNTED, YEARS], ahead[DISCOUNTED, QALYS] = years_now, qalys_now
    ahead[DISCOUNTED, COST] = cost_now


@inlined
def _pay(
    values: Values,
    person: Array,
    year: int,
    discount: float,
    before: Array,
    ahead: Array,
    payoffs: Array,
) -> None:
    """Add this year to the life `before` each event. Its payoff is that, and what is `ahead`."""
    worth, costs = values.utility[int(person[0]) + year], values.cost_before
    for event in range(4):
        level = _linear(costs.slopes[event], person[0], person[1], person[2])
        price = max(0.0, level + costs.by_year[event, year])
        for row, weight in ((PLAIN, 1.0), (DISCOUNTED, discount)):
            for total, amount in ((YEARS, 1.0), (QALYS, worth), (COST, price), (FREE_YEARS, 1.0)):
                before[event, row, total] += weight * amount
                later = weight * ahead[event, row, total] if event < len(ahead) else 0.0
                payoffs[year, event, row, total] = before[event, row, total] + later


@inlined
def _expect(chances: Array, last: int, payoffs: Array, horizon: int, result: Array) -> None:
    for year in range(1, last + 1):
        a, b, c, d = chances[year, 0], chances[year, 1], chances[year, 2], chances[year, 3]
        for row in range(WITHIN):
            for total in range(4):
                pays = payoffs[year, :, row, total]
                result[row, total] += (a * pays[0] + b * pays[1]) + (c * pays[2] + d * pays[3])
        for event, chance in enumerate((a, b, c, d)):
            result[EVER, event] += chance
            if year <= horizon:
                result[WITHIN, event] += chance


@inlined
def _linear(slopes: Array, age: float, simd: float, family: float) -> float:
    return slopes[0] * age + slopes[1] * simd + slopes[2] * family


@inlined
def _surviving(hazard: float) -> float:
    """exp(-hazard) to within 1e-12, up to `CERTAIN`. Unlike exp, it works on several at once."""
    x, alive = -hazard / 64, 1.0
    for term in range(7, 0, -1):
        alive = 1 + alive * x * (1 / term)
    for _ in range(6):
        alive *= alive
    return alive


@inlined
def _normal(score: float) -> float:
    place = (min(max(score, -WIDEST_SCORE), WIDEST_SCORE) + WIDEST_SCORE) * STEPS
    below = np.uint32(place)
    return NORMAL[below] + (place - below) * RISES[below]
