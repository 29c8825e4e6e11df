from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from numpy.testing import assert_allclose

from simcore.actions.compare import answer, tabulate
from simcore.models.cohort.appraisal import appraise
from simcore.models.cohort.baselines import BASELINES
from simcore.models.cohort.cube import look_up
from simcore.models.cohort.interventions import interventions
from simcore.models.cohort.question import Question
from simcore.places.catalogue import stored_areas
from tests.simcore.models.cohort.strategies import any_intervention, any_service, questions

EVERY = list(interventions().values())


def assert_same(stored, worked):
    """To 1e-5 of each outcome's largest yearly figure, since some pass through zero."""
    for ours, engines in zip(stored.result.arrays, worked.result.arrays, strict=True):
        scale = np.abs(engines).max(axis=(1, 2), keepdims=True) + 1e-300
        assert_allclose(ours / scale, engines / scale, atol=1e-6, rtol=1e-5)
    assert_allclose(stored.treated, worked.treated, rtol=1e-9)
    assert_allclose(stored.cost, worked.cost, rtol=1e-9)


@pytest.mark.parametrize("baseline", BASELINES)
@pytest.mark.slow
def test_every_stored_answer_is_the_engines(baseline):
    """This also catches a change to the model that forgot to raise MODEL_VERSION."""
    for area in stored_areas():
        question = Question.parse(area.id, baseline, 20, "need")
        for item in EVERY:
            assert_same(look_up(question, item), appraise(question, item))


@settings(max_examples=150)
@given(questions, any_service | any_intervention)
def test_any_reach_and_targeting_is_exact(question, item):
    worked = appraise(question, item)
    found = answer(question, item)
    assert_same(found.appraisal, worked)
    ours, engines = tabulate([found]), tabulate([replace(found, result=worked.result)])
    for column in ["baseline", "prevented_pct", "sii_baseline", "sii_change_pct", "rii_change_pct"]:
        assert_allclose(ours[column], engines[column], rtol=1e-5, atol=1e-6)


@pytest.mark.parametrize(("reach", "stored"), [(1, True), (70, False), (100, True)])
def test_even_targeting_goes_to_the_engine_only_past_a_cap(reach, stored):
    question = Question.parse("Scotland", "2016", 5, "even", reach_pct=reach)
    assert (look_up(question, interventions()["smoking-cessation"]) is not None) == stored
