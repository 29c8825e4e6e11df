"""The compiled heart of the US model: each cohort's people, with and without the cut."""

import math
from typing import NamedTuple

import numpy as np

from simcore.base.axes import Array
from simcore.base.compiling import kernel


class People(NamedTuple):
    """By [cohort], unless it says otherwise."""

    ages: Array  # [cohort, (youngest, oldest)]
    hypertensive: Array
    on_medicine: Array
    pressure: Array  # [cohort, (systolic, diastolic), (mean, sd)]
    high: Array  # (systolic, diastolic)
    history: Array  # [cohort, event]
    history_risk: Array  # a gamma distribution's shape and scale
    history_fatality: float
    intake: Array  # [cohort, (mean of its log, sd of its log, share that is left after the cut)]
    thresholds: Array  # the first is the one below which there may be harm
    harm: float  # the extra risk there
    rate: Array  # [cohort, age, event], a year
    fatality: Array  # likewise
    fall: Array  # [cohort, age, hypertensive], in mmHg
    halving: Array  # [age, event]: how many times a fall of 1 mmHg halves the risk


@kernel()
def simulate(people: People, count: int, random: np.random.Generator) -> Array:
    """Per person, by [arm, cohort, column]: hypertension, a year's events and then their deaths,
    and intake below each threshold.

    Nobody ages and the dead are replaced, so every month is alike. Events are counted by their
    chances, which is what a person's 120 monthly trials come to on average.
    """
    events = people.history.shape[1]
    tally = np.zeros((2, len(people.ages), 1 + 2 * events + len(people.thresholds)))
    for cohort in range(len(people.ages)):
        before, after = tally[0, cohort], tally[1, cohort]
        youngest, oldest = people.ages[cohort]
        for person in range(count):
            age = int(youngest + (oldest + 1 - youngest) * (person + random.random()) / count)
            hypertensive = int(random.random() < people.hypertensive[cohort])
            before[0] += hypertensive
            after[0] += hypertensive - _leaves(people, cohort, people.fall[cohort, age, 1], random)

            was = random.lognormal(people.intake[cohort, 0], people.intake[cohort, 1])
            now = was * people.intake[cohort, 2]
            for at, threshold in enumerate(people.thresholds):
                before[1 + 2 * events + at] += was < threshold
                after[1 + 2 * events + at] += now < threshold
            crossed = int(now < people.thresholds[0]) - int(was < people.thresholds[0])

            for event in range(events):
                rate, fatality = (
                    people.rate[cohort, age, event],
                    people.fatality[cohort, age, event],
                )
                if random.random() < people.history[cohort, event]:
                    rate *= random.gamma(people.history_risk[0], people.history_risk[1])
                    fatality *= people.history_fatality
                ratio = math.exp2(
                    -people.fall[cohort, age, hypertensive] * people.halving[age, event]
                )
                ratio *= 1 + crossed * people.harm
                before[1 + event] += rate
                after[1 + event] += rate * ratio
                before[1 + events + event] += rate * fatality
                after[1 + events + event] += rate * fatality * ratio
    return tally / count


@kernel()
def _leaves(people: People, cohort: int, fall: float, random: np.random.Generator) -> int:
    """1 for someone whom the fall takes out of hypertension, and -1 if a rise brings them in."""
    untreated = random.random() >= people.on_medicine[cohort]
    systolic = random.normal(people.pressure[cohort, 0, 0], people.pressure[cohort, 0, 1])
    diastolic = random.normal(people.pressure[cohort, 1, 0], people.pressure[cohort, 1, 1])
    could = untreated and diastolic < people.high[1]
    return could * (int(systolic >= people.high[0]) - int(systolic - fall >= people.high[0]))
