"""The Scottish CVD Policy Model: against plain NumPy, for one person, and for an area."""

import time

import numpy as np

from benchmarks.salt import afresh
from benchmarks.timing import report, timed
from simcore.base.documents import read_file
from simcore.models.cvd import engine
from simcore.models.cvd.equations import AGE, CIGARETTES, FACTORS, SBP
from simcore.models.cvd.profile import DRAWS, Profile
from tests.examples import STATINS, random_people
from tests.simcore.models.cvd import plain_cvd as plain

PEOPLE = 100_000
BLOCK = 1000  # few enough for NumPy's arrays to stay in the processor's cache


def against_numpy():
    """Block by block and in turn, so that they share the machine's noise."""
    people, seconds = random_people(PEOPLE), np.zeros(2)
    people = people[people[:, AGE].argsort()]  # so that NumPy can stop early for the old
    for block in np.split(people, PEOPLE // BLOCK):
        start = time.perf_counter()
        engine.run("male", block)
        middle = time.perf_counter()
        plain.score("male", dict(zip(FACTORS, block.T, strict=True)))
        seconds += middle - start, time.perf_counter() - middle
    kernel, numpy = seconds
    print(f"  {PEOPLE:,} people on one core: the kernel {kernel:.1f} s, plain NumPy {numpy:.1f} s")
    print(f"  the kernel is {numpy / kernel:.1f} times as fast  target 10")


def profile(age):
    person = random_people(1)[0]
    person[[AGE, CIGARETTES, SBP]] = age, 10, 140
    times = timed(lambda: Profile("male", person).change("qalys"), 20)
    report(f"a smoker of {age}, three treatments, {DRAWS:,} draws", times, 200)


def main():
    engine.warm_up()
    for age in (25, 60):
        profile(age)
    glasgow = read_file(STATINS)
    afresh(glasgow)  # so that the life-course kernel is compiled
    everyone = glasgow | {"title": "Statins for all", "risk_threshold_pct": 0, "min_age": 30}
    for document in (glasgow, everyone):
        report(document["title"], [afresh(document) for _ in range(3)], 10_000)
    against_numpy()
