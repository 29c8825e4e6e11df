"""Scenarios that anyone might try first, and whose answers are known in outline."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import simcore
from simcore.models.lifecourse.baseline import baseline
from simcore.models.lifecourse.experiment import Experiment
from simcore.models.lifecourse.model import stored_projection
from simcore.models.lifecourse.outcomes import outcomes
from simcore.models.lifecourse.projection import Projection, charted
from simcore.models.lifecourse.scenario import read_scenario
from simcore.places.catalogue import scotland
from tests.examples import risk_scenario

ALL_QUIT, ONE_A_DAY, HALF_AS_MANY = (
    risk_scenario(change, area="Scotland", years=10)
    for change in (
        {"exposure": "smoking"},
        {"exposure": "cigarettes_per_day", "cap": 1},
        {"exposure": "cigarettes_per_day", "scale": 0.5},
    )
)
STATINS = risk_scenario(
    {"exposure": "statin", "min_age": 40, "max_age": 74}, area="Glasgow", years=10
)
HEAVIER_DRINKERS = risk_scenario(
    {"exposure": "alcohol", "scale": 0.75, "above": 16}, area="Scotland", years=20
)
WAVE = {"exposure": "smoking", "coverage_pct": 5, "cost_per_person_gbp": 100}
ONE_WAVE = risk_scenario(WAVE, area="Glasgow", years=20)
TWO_WAVES = risk_scenario(WAVE, WAVE | {"start_year": 2026}, area="Glasgow", years=20)


def prevented(document):
    """Each outcome's running total, by year."""
    scenario = read_scenario(document)
    counts = Experiment(baseline(scenario.premises), scenario.period, scenario.changes).central(4)
    return dict(zip(outcomes(), np.subtract(*counts.counts).sum(-1).cumsum(-1), strict=True))


@pytest.fixture(scope="module")
def smokers():
    return [prevented(one) for one in (ALL_QUIT, ONE_A_DAY, HALF_AS_MANY)]


@pytest.mark.parametrize(
    "outcome", ["cases_chd", "deaths", "cases_lung_cancer", "unplanned_admissions"]
)
def test_quitting_beats_one_a_day_which_beats_half_as_many_in_every_year(smokers, outcome):
    totals = np.array([*(one[outcome] for one in smokers), np.zeros(10)])
    assert not totals[:, 0].any()  # nothing acts within the year
    assert (totals[:-1, 1:] > totals[1:, 1:]).all()


def test_one_a_day_keeps_much_of_the_risk_of_heart_disease(smokers):
    quitting, one_a_day, _ = (one["cases_chd"][-1] for one in smokers)
    assert 1 / 3 < 1 - one_a_day / quitting < 0.6


def test_statins_prevent_deaths_though_they_bring_on_some_diabetes():
    totals = prevented(STATINS)
    for outcome in ("deaths", "premature_deaths", "cases_chd", "cases_stroke"):
        assert (totals[outcome] > 0).all(), outcome
    assert totals["cases_type2_diabetes"][-1] < 0


def test_a_second_wave_of_quitters_does_nearly_as_much_as_the_first():
    one, two = prevented(ONE_WAVE), prevented(TWO_WAVES)
    for outcome in ("deaths", "cases_chd", "cases_lung_cancer", "qalys", "treated", "spent"):
        assert 1.7 < two[outcome][-1] / one[outcome][-1] < 2.05, outcome  # it has two years fewer
    assert_allclose(two["treated"][:2], one["treated"][:2], rtol=0.05)


@pytest.mark.slow
def test_heavier_drinkers_cutting_down_narrows_the_relative_gap():
    rows = simcore.run(HEAVIER_DRINKERS).set_index("outcome")
    assert (
        rows.loc[["deaths_alcohol_specific", "alcohol_admissions"], "prevented_lower"] > 0
    ).all()
    gaps = rows.loc[["deaths", "premature_deaths", "unplanned_admissions"]]
    assert (gaps[["sii_change_pct_upper", "rii_change_pct_upper"]] < 0).all(axis=None)
    assert rows.loc["years_with_major_illness", "rii_change_pct"] < 0


def test_scotlands_gap_in_major_illness_persists():
    rates = Projection.of(stored_projection(scotland())).rates
    assert rates.shape[1] == 20
    for outcome in ("years_with_major_illness", "working_age_years_with_major_illness"):
        most, *_, least = rates[charted().index(outcome)].T
        assert most[0] / least[0] > 1.4
        assert_allclose(most / least, most[0] / least[0], rtol=0.07)
        assert_allclose(most - least, most[0] - least[0], rtol=0.15)
