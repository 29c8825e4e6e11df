"""Following people on from the end of the period to the end of life."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from simcore.measures.appraisal import ADDED_CARE, LIFE_YEARS, QALYS, SAVINGS
from simcore.measures.scorecard import NO_COST
from simcore.models.interface import Effort
from simcore.models.lifecourse.baseline import baseline
from simcore.models.lifecourse.experiment import PEOPLE_IN_A_BATCH, Experiment
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.scenario import read_scenario
from simcore.models.lifecourse.trials import LIFE, SMOKERS, Trial
from simcore.plans.registry import build_report
from tests.examples import ONE_GROUP, risk_scenario

QUITTING = {"exposure": "smoking", "delivery_years": 1}
PRESSURE = {"exposure": "sbp", "shift": -5} | ONE_GROUP


def followed(change, batches=1, for_life=True, draws=4, **settings):
    """Its scenario, its counts within the period, and its gains by [stream, year, quintile]."""
    scenario = read_scenario(risk_scenario(change, **settings))
    prices = scenario.prices["healthcare"] if for_life else None
    experiment = Experiment(
        baseline(scenario.premises), scenario.period, scenario.changes, prices=prices
    )
    people = batches * PEOPLE_IN_A_BATCH
    block, count = experiment.blocks(lambda one: {"counts": one.counts}, draws, 1, people)
    counts, kept = experiment.gathered(map(block, range(count)), draws)
    return scenario, counts, kept["gains"].mean(axis=(0, 1)) if for_life else None


@pytest.mark.parametrize(
    "change",
    [
        PRESSURE | {"start_year": 2025},
        QUITTING | {"quintiles": [2, 5], "coverage_pct": 10},
        {"exposure": "alcohol", "scale": 0.5} | ONE_GROUP,
    ],
    ids=lambda change: change["exposure"],
)
def test_gains_within_the_period_are_those_that_are_counted_there(change):
    scenario, counts, gains = followed(change, draws=2)
    assert_array_equal(counts.counts, followed(change, for_life=False, draws=2)[1].counts)
    gained, within = np.diff(counts.counts, axis=0)[0], gains[:, : scenario.years]
    spent = np.einsum("oq,oyq->yq", scenario.prices["healthcare"], gained)
    for ours, theirs in (
        (within[LIFE_YEARS], gained[k.YEARS]),
        (within[QALYS], gained[k.QALYS]),
        (within[ADDED_CARE] - within[SAVINGS], spent),
    ):
        assert_allclose(ours, theirs, atol=2e-3 * np.abs(theirs).max())
    assert gains[LIFE_YEARS].sum() > 2 * within[LIFE_YEARS].sum() > 0
    assert not gains[..., 2].any()  # which no change reaches


@pytest.mark.slow
@pytest.mark.parametrize("age", [40, 60])
def test_a_quitter_gains_the_years_that_a_trial_finds(age, monkeypatch):
    """Nobody starts or stops by themselves in a trial, and so nobody does here."""
    change = QUITTING | {"min_age": age, "max_age": age + 4}
    settings = {"years": 3, "assumptions": {"trends": False}}
    scenario = read_scenario(risk_scenario(change, **settings))
    model, people = baseline(scenario.premises), baseline(scenario.premises).tables.people
    still = people._replace(smoking=0 * people.smoking, relapse=0 * people.relapse)
    monkeypatch.setattr(type(model), "drawn", lambda self, _: self.tables._replace(people=still))
    _, counts, gains = followed(change, draws=2, batches=2, **settings)
    quitters = counts.counts[1, k.TREATED].sum(axis=0)
    ours = (gains.sum(axis=1) / quitters).mean(axis=-1)  # a trial takes equal numbers from each
    trial = Trial.of(model, range(age + 2, age + 3), LIFE, scenario.changes[0], SMOKERS)
    assert ours[LIFE_YEARS] == pytest.approx(trial.gained(k.YEARS).mean(), rel=0.1)
    assert ours[QALYS] == pytest.approx(trial.gained(k.QALYS).mean(), rel=0.1)


def test_a_service_delivered_once_is_worth_much_the_same_over_any_period():
    change = QUITTING | {"quintiles": [1], "coverage_pct": 7}
    short, long = (followed(change, area="Glasgow", years=years)[2][QALYS] for years in (5, 20))
    assert 1 / 1.5 < long.sum() / short.sum() < 1.5
    assert long[:20].sum() > 5 * short[:5].sum() > 0  # which is all that the period would see


@pytest.fixture(scope="module")
def uncosted():
    return build_report(read_scenario(risk_scenario(PRESSURE)), Effort(threads=1))


def test_a_change_with_no_cost_has_no_net_benefit_but_a_most_that_is_worth_paying(uncosted):
    unknown = uncosted.rows.filter(regex="cost_gbp|cost_per|net_benefit|cost_effective|_year$")
    assert len(unknown.columns) > 20
    assert unknown.drop(columns=["start_year", "price_year"]).isna().all(axis=None)
    row = uncosted.rows.iloc[0]
    assert 0 < row["most_worth_paying_gbp_lower"] < row["most_worth_paying_gbp"]
    assert NO_COST in uncosted.cautions


def test_whole_lives_are_the_same_bits_on_any_number_of_threads(uncosted):
    again = build_report(uncosted.scenario, Effort(threads=3)).findings
    for name, values in uncosted.findings.items():
        assert_array_equal(values, again[name], name)


def test_a_harmful_change_that_costs_nothing_has_no_net_benefit_at_any_threshold():
    harm = {"exposure": "cigarettes_per_day", "scale": 2, "cost_gbp": 0} | ONE_GROUP
    report = build_report(read_scenario(risk_scenario(harm, assumptions={"qaly_value_gbp": 1000})))
    assert report.rows["discounted_qalys_upper"][0] < 0
    assert not (report.rows.filter(regex="(net_benefit|paying)_gbp$") > 0).any(axis=None)
    assert not (report.scorecard.details["at_thresholds"][:, [0, 3]] > 0).any()
