"""All 40 interventions for one area over 20 years, from the cube and from the engine."""

from functools import partial
from unittest import mock

from benchmarks.timing import report, timed
from simcore.actions.compare import comparison
from simcore.models.cohort import cube
from simcore.models.cohort.baselines import BASELINES
from simcore.models.cohort.interventions import interventions
from simcore.models.cohort.people import build_cohort
from simcore.models.cohort.question import Question

EVERY = list(interventions().values())


def from_engine(question):
    with mock.patch("simcore.actions.answer.look_up", return_value=None):
        comparison(question, EVERY)


def main():
    for baseline in BASELINES:
        question = Question.parse("Glasgow", baseline, 20, "need", treated=5000)
        look_up = partial(comparison, question, EVERY)
        quick = report(f"{baseline}: cube", timed(look_up, 50), 20)
        unread = timed(look_up, 50, before=cube._stored.cache_clear)
        report(f"{baseline}: cube, first time for the area", unread, 20)
        fresh = timed(partial(from_engine, question), 50, before=build_cohort.cache_clear)
        slow = report(f"{baseline}: warm engine, nothing kept for the area", fresh, 100)
        print(f"  {baseline}: the cube is {slow / quick:.1f} times as fast")
        report(f"{baseline}: rebuild the cube", timed(cube.CUBES[baseline].build, 1), 60_000)
