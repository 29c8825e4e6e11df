"""What must hold for a change to any risk factor, whatever its relative risks are."""

import random

import numpy as np
import pytest

from simcore.models.lifecourse.baseline import baseline
from simcore.models.lifecourse.changes import changeable
from simcore.models.lifecourse.experiment import Experiment
from simcore.models.lifecourse.outcomes import positions
from simcore.models.lifecourse.scenario import read_scenario
from tests.examples import risk_scenario

YEARS = 12  # more than the longest lag
# How to take each harm away, and a smaller step towards that, of a size from 0 to 1.
HARMS = {
    "smoking": ({}, lambda size: {"exposure": "cigarettes_per_day", "cap": 1}),
    "cigarettes_per_day": ({"cap": 1}, lambda size: {"scale": 1 - size}),
    "passive_smoking": ({}, lambda size: {"delivery_years": round(8 * size)}),
    "statin": ({}, lambda size: {"delivery_years": round(8 * size)}),
    "bmi": ({"cap": 18.5}, lambda size: {"shift": -4 * size}),
    "sbp": ({"cap": 90}, lambda size: {"shift": -20 * size}),
    "total_cholesterol": ({"cap": 2}, lambda size: {"shift": -2 * size}),
    "alcohol": ({"scale": 0}, lambda size: {"scale": 1 - size}),
    "salt": ({"cap": 0.5}, lambda size: {"shift": -4 * size}),
    "fruit": ({"floor": 800}, lambda size: {"shift": 160 * size}),
    "vegetables": ({"floor": 800}, lambda size: {"shift": 160 * size}),
    "active_days": ({"floor": 7}, lambda size: {"shift": 3 * size}),
}


class Case:
    """One exposure, with a size of step, two reaches and a later start that the seed picks."""

    def __init__(self, exposure, seed):
        pick, (removal, step) = random.Random(f"{exposure} {seed}"), HARMS[exposure]
        who = {"exposure": exposure, "min_age": pick.choice([30, 40, 50])}
        self.removal, self.reduction = who | removal, who | step(pick.uniform(0.25, 0.75))
        self.fewer = self.removal | {"coverage_pct": pick.randint(20, 40)}
        self.more = self.removal | {"coverage_pct": pick.randint(55, 85)}
        self.later = self.fewer | {"start_year": pick.randint(2025, 2027)}
        # It reaches all and does nothing, so the others really pick people and are not scaled.
        self._idle = {"exposure": "fruit" if exposure == "salt" else "salt", "shift": 0}
        self._counts = {}

    def counts(self, *changes):
        if (key := repr(changes)) not in self._counts:
            scenario = read_scenario(risk_scenario(*changes, self._idle, years=YEARS))
            experiment = Experiment(baseline(scenario.premises), scenario.period, scenario.changes)
            self._counts[key] = experiment.central(1)
        return self._counts[key]

    def gains(self, *changes):
        """Years of life, QALYs and deaths put off."""
        totals = self.counts(*changes).counts[:, positions(["person_years", "qalys", "deaths"])]
        return (totals[1] - totals[0]).sum(axis=(1, 2)) * [1, 1, -1]

    def reached(self, *changes):
        return self.counts(*changes).counts[1, positions(["treated"])].sum()


@pytest.fixture(
    scope="module",
    params=[(exposure, seed) for exposure in HARMS for seed in (1, 2)],
    ids=lambda param: f"{param[0]}-{param[1]}",
)
def case(request):
    return Case(*request.param)


def test_no_exposure_is_left_out():
    assert set(HARMS) == set(changeable())


def test_removing_a_harm_does_at_least_as_much_as_reducing_it(case):
    assert (case.gains(case.removal) >= case.gains(case.reduction)).all()
    assert (case.gains(case.reduction) > 0).all()


def test_more_reach_never_does_less(case):
    gains = [np.zeros(3), *map(case.gains, (case.fewer, case.more, case.removal))]
    assert (np.diff(gains, axis=0) > 0).all()


def test_a_helpful_change_does_not_lower_life_expectancy(case):
    """In each fifth and sex, over all years: in so few people, a cancer put off dents one year."""
    for change in (case.removal, case.reduction, case.fewer):
        before, after = case.counts(change).life_expectancy()[:, 0].mean(axis=1)
        assert (after > before).all()


def test_a_second_intake_adds_to_the_first(case):
    assert (case.gains(case.fewer, case.later) > 1.2 * case.gains(case.fewer)).all()
    assert 1.7 < case.reached(case.fewer, case.later) / case.reached(case.fewer) < 2.1
