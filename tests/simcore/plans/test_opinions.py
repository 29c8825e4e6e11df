"""Standard services in every model that covers them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import simcore
from simcore.actions.catalogue import actions
from simcore.base.checks import check_table
from simcore.base.inputs import rows_of
from simcore.measures.opinion import Opinions
from simcore.models.cvd.scenario import TREATMENTS
from simcore.models.lifecourse.changes import changeable
from simcore.plans import opinions


def test_a_caution_gives_each_models_figure_and_no_average():
    deaths = np.array([[3.2, 1, 5], [0.4, 0.1, 0.6]])
    both = Opinions("a diet", "", ["one model", "another"], deaths, deaths, deaths)
    assert both.times_apart == 8
    assert "are 3.2 in one model and 0.40 in another" in both.caution


def test_every_topic_is_stored_for_two_models_or_more_and_names_real_actions():
    assert opinions.CUBE.why_stale() is None
    for row in rows_of("opinions/topics.csv"):
        assert len(opinions.stored()[row["topic"]]) >= 2
        assert set(row["actions"].split()) <= {*actions(), *changeable(), *TREATMENTS}


def test_an_opinion_is_given_once_and_only_where_another_model_has_one():
    (quitting,) = opinions.second_opinions(["smoking-cessation", "smoking", "living-wage"])
    assert quitting.models == ["Triple I", "the life-course model", "the heart model"]
    assert opinions.second_opinions(["living-wage", "fruit"]) == []


def test_the_models_differ_on_weight_by_more_than_their_intervals():
    (weight,) = opinions.second_opinions(["weight-management"])
    (_, lowest, _), (_, _, highest) = weight.deaths
    assert weight.times_apart > 5
    assert lowest > highest > 0


def test_a_stored_opinion_is_that_of_a_run_for_a_thousand_people():
    part = {"id": "weight-management", "treated": 1000, "min_age": 30, "max_age": 74}
    row = simcore.run({"years": 10, "interventions": [part]}).iloc[0]
    (weight,) = opinions.second_opinions([part["id"]])
    stored = [one[0, 0] for one in (weight.deaths, weight.qalys, weight.net_cost)]
    wanted = row[["prevented", "discounted_qalys", "counted_net_cost_gbp"]]
    assert_allclose(stored, wanted.astype(float), rtol=1e-5)


@pytest.mark.parametrize("service", ["stop smoking", "statin", "weight", "alcohol"])
def test_costs_per_qaly_are_set_beside_published_ones_and_every_miss_is_explained(service):
    checks = check_table(opinions.checks(opinions.stored()))
    checks = checks[checks["figure"].str.contains(service)]
    assert checks["model"].nunique() >= 2
    assert (checks["passed"] | (checks["known_miss"] != "")).all()
    assert not checks["calibrated"].any()


@pytest.mark.parametrize(
    ("topic", "price", "passes"),
    [
        ("quitting", 2599, False),
        ("quitting", 2601, True),
        ("quitting", 5399, True),
        ("quitting", 5401, False),
        ("weight", -50_000, True),
        ("weight", 6905, True),
        ("weight", 6907, False),
    ],
)
def test_a_cost_passes_only_within_its_published_range(topic, price, passes):
    figures = np.outer([1, 2, 2 * price, 2 * price], np.ones(3))
    found = {name: {"cohort": figures} if name == topic else {} for name in opinions.stored()}
    assert set(check_table(opinions.checks(found))["passed"]) == {passes}
