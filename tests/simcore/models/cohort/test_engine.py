from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

import simcore
from simcore.actions.compare import comparison
from simcore.models.cohort.appraisal import _cohort, appraise, detail, treated_people
from simcore.models.cohort.effects import timeline
from simcore.models.cohort.engine import _follow
from simcore.models.cohort.interventions import interventions
from simcore.models.cohort.question import Question
from simcore.models.interface.reach import TARGETINGS, even_limit
from simcore.places.catalogue import of_kind
from simcore.places.nations import SCOTTISH
from tests.simcore.models.cohort import plain_cohort
from tests.simcore.models.cohort.strategies import any_intervention, any_service, questions


def test_constant_hazards_give_exponential_survival():
    mortality, hospital = np.full((10, 3, 1, 1, 1), 0.1), np.full((10, 1, 1, 1), 0.4)
    deaths, stays = _follow(
        (mortality, hospital), np.multiply.outer([0.5, 2], np.ones((10, 3, 1, 1)))
    )
    assert deaths.sum() == pytest.approx(1 - np.exp(-0.5))
    assert_allclose(stays.ravel(), 0.8 * np.exp(-0.05 * np.arange(10)))


@pytest.mark.parametrize(
    ("area", "name"),
    [
        ("Scotland", "smoking-cessation"),
        ("NHS Lothian", "20mph-limits"),
        ("Shetland", "job-provision"),
        ("Glasgow", "citizens-basic-income"),
        ("Tay", "weight-management"),
        ("Dundee", "alcohol-brief-intervention"),  # whose risk here is the same in every fifth
        ("Moray", "pedometer"),
        ("Orkney", "guided-self-help"),
        ("Fife", "tobacco-tax-plus-10pc"),
    ],
)
def test_the_engine_agrees_with_plain_numpy(area, name):
    question = Question.parse(area, "2016", 20, "need")
    result = detail(question, interventions()[name])
    baseline, prevented = plain_cohort.run(question.area.councils, name, 20)
    assert_allclose(result.baseline, baseline, rtol=1e-6)
    known = ~np.isnan(result.prevented)
    assert known[:2].all()
    assert_allclose(result.prevented[known], prevented[known], rtol=1e-4, atol=1e-4)


@given(questions, any_service)
def test_treating_nobody_changes_exactly_nothing(question, service):
    nobody = replace(question, treated=0)
    assert not detail(nobody, service).prevented.any()
    rows = comparison(nobody, [service])
    changes = ["prevented", "cost_gbp", "net_cost_gbp", "sii_change", "rii_change"]
    assert (rows[changes] == 0).all(axis=None)


@given(questions, any_intervention)
def test_counts_add_up_over_sex_age_quintile_and_years(question, item):
    result, rows = detail(question, item), comparison(question, [item])
    close = {"rtol": 1e-5, "atol": 1e-6 * np.nansum(np.abs(result.prevented))}
    assert_allclose(result.baseline.sum(axis=(1, 2, 3, 4)), rows["baseline"], rtol=1e-6)
    assert_allclose(result.prevented.sum(axis=(1, 2, 3, 4)), rows["prevented"], **close)
    assert_allclose(
        result.by_quintile().overall().prevented.sum(axis=1), rows["prevented"], **close
    )
    first_year = comparison(replace(question, years=1), [item])
    assert_allclose(result.prevented[:, 0].sum(axis=(1, 2, 3)), first_year["prevented"], **close)


@given(questions, any_service)
def test_only_the_eligible_are_treated_and_every_place_is_filled(question, service):
    eligible = _cohort(question).eligible(service)
    treated = treated_people(question, service)
    targeted = [quintile - 1 for quintile in question.targeting.quintiles]
    assert (treated >= 0).all()
    assert (treated <= eligible).all()
    assert not np.delete(treated, targeted, axis=-1).any()
    pool = eligible[..., targeted].sum()
    wanted = pool * question.reach_pct / 100 if question.treated is None else question.treated
    assert treated.sum() == pytest.approx(min(wanted, pool))


def test_even_follows_population_and_passes_on_what_a_subgroup_cannot_take():
    population = np.array([100.0, 100, 200, 100, 0]).reshape(1, 1, 5)
    eligible = np.array([50.0, 10, 100, 0, 0]).reshape(1, 1, 5)
    share_out = TARGETINGS["even"].share_out
    assert even_limit(eligible, population) == 40
    assert_allclose(share_out(20, eligible, population).ravel(), [5, 5, 10, 0, 0])
    assert_allclose(share_out(70, eligible, population).ravel(), [20, 10, 40, 0, 0])
    assert_allclose(share_out(999, eligible, population), eligible)


def test_scotlands_baseline_is_the_one_that_the_report_implies():
    # Table 5 to 7: 4,060 is 4.72% of deaths, 105,425 is 4.70% of years, 171,728 is 3.69% of stays.
    rows = simcore.compare(baseline=2016, years=4, interventions="living-wage")
    assert_allclose(
        rows["baseline"], [4060 / 0.0472, 105_425 / 0.047, 171_728 / 0.0369], rtol=0.005
    )
    assert_allclose(
        rows["rii_baseline"], [0.101 / 0.0796, 0.099 / 0.0792, 0.086 / 0.1251], rtol=0.01
    )


def test_the_income_formula_returns_every_published_rate_ratio(outside_table):
    published = outside_table("figures/triple_i/income_policies.csv")
    assert len(published) == 29 * 5
    for row in published.itertuples():
        ratios = interventions()[row.intervention].effect.ratios(timeline(1))
        ours = ratios[:, 0, 0, 0, row.simd_quintile - 1]
        assert_allclose(ours, [row.mortality_irr, row.hospital_irr], atol=1e-4)


@pytest.mark.parametrize(
    "name", ["pedometer", "tobacco-tax-plus-10pc", "20mph-limits", "living-wage"]
)
def test_councils_costs_and_people_add_up_to_scotlands(name):
    question = Question.parse("Scotland", "2016", 20, "need")
    councils = [replace(question, area=area) for area in of_kind(SCOTTISH, "council")]
    whole = appraise(question, interventions()[name])
    each = [appraise(one, whole.intervention) for one in councils]
    assert_allclose(sum(one.treated for one in each), whole.treated)
    assert_allclose(sum(one.cost for one in each), whole.cost)
