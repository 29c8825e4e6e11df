from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import simcore
from simcore.base.documents import read_file
from simcore.base.inputs import table
from simcore.base.reader import ScenarioError
from simcore.models.lifecourse.baseline import baseline
from simcore.models.lifecourse.experiment import Experiment
from simcore.models.lifecourse.outcomes import outcomes
from simcore.models.lifecourse.relative_risks import central
from simcore.models.lifecourse.salt import deal
from simcore.models.lifecourse.salt.scenario import DEAL
from simcore.plans.registry import MODELS, check
from tests.examples import SALT
from tests.simcore.models.lifecourse.test_lifecourse import prevented


def policy(name, **settings):
    return {"model": "salt", "policy": name, "draws": 20, **settings}


def counts_of(document):
    scenario = check(document)
    model = baseline(scenario.premises)
    return Experiment(model, scenario.period, scenario.changes, scenario.oldest).central(4)


@pytest.mark.slow
def test_less_salt_prevents_strokes_and_more_causes_about_as_many():
    less = simcore.run(SALT).set_index("outcome").loc["cases_stroke"]
    more = read_file(SALT) | {"draws": 20, "changes": [{"exposure": "salt", "shift": 1}]}
    caused = -simcore.run(more).set_index("outcome")["prevented"]["cases_stroke"]
    assert less["chance_improves_health"] >= 0.99
    # A little more, since a cut does nothing for those who are at the ideal level already.
    assert 1 < caused / less["prevented"] < 1.2


def test_the_effect_on_pressure_is_mozaffarians():
    ideal, at_birth, a_year, if_high, high = baseline(
        check(policy("shift")).premises
    ).risks.salt_response(central)
    assert (ideal, high) == pytest.approx((3.8, 140))
    assert 5.85 * (at_birth + 60 * a_year + if_high) == pytest.approx(3.735 + 1.05 + 1.874)


@pytest.mark.parametrize(("lags_of", "delay"), [("shift", 2), (DEAL, 5)])
def test_salt_has_its_lags_and_reaches_only_its_diseases(lags_of, delay):
    """The Deal keeps its paper's delay after blood pressure falls. The rest have the trials'."""
    lag = check(policy(lags_of)).premises.pressure_lag_years
    scenario = check(policy("shift", years=12))
    model = baseline(replace(scenario.premises, pressure_lag_years=lag))
    counts = Experiment(model, scenario.period, scenario.changes, scenario.oldest).central(4)
    helped = {
        name: np.flatnonzero(prevented(counts, name).sum(axis=1) > 1e-3 * before.sum(axis=1))
        for name, before in zip(outcomes(), counts.counts[0], strict=True)
        if name.startswith("cases_")
    }
    firsts = {name: years[0] for name, years in helped.items() if len(years)}
    assert firsts["cases_chd"] == firsts["cases_stroke"] == delay
    assert firsts["cases_gastric_cancer"] == 8
    assert not firsts.keys() & {"cases_ckd", "cases_hypertension"}
    assert not counts.detail[..., -3:, :].any()  # nobody over 84 is counted


@pytest.mark.slow
def test_nothing_is_gained_below_the_ideal_level():
    to_ideal, far_below = (
        counts_of({"area": "England", "years": 10, "changes": [{"exposure": "salt", "cap": cap}]})
        for cap in (3.8, 1)
    )
    for outcome in ("cases_stroke", "cases_gastric_cancer"):
        assert prevented(to_ideal, outcome).sum() > 0
        assert_allclose(prevented(far_below, outcome), prevented(to_ideal, outcome), rtol=1e-3)


def test_each_policy_ends_at_the_intake_it_names():
    target = check(policy("target", area="Fife", target_g=6, target_year=2027)).intake
    usual = target[0, 0]
    assert usual == pytest.approx(7.8, abs=0.3)  # Scotland's survey
    assert_allclose(target[1, [0, 3, -1]], [usual + (6 - usual) / 4, 6, 6])
    cut = check(policy("reformulation", area="Fife", reformulation_pct=40)).intake
    assert cut[1, -1] == pytest.approx(usual * (1 - 0.4 * 0.75))


def test_a_target_does_about_as_much_as_the_same_shift():
    target = policy("target", target_g=7, target_year=2024, years=10)
    shift = policy("shift", shift_g=float(np.diff(check(target).intake[:, 0])[0]), years=10)
    strokes = [prevented(counts_of(one), "cases_stroke").sum() for one in (target, shift)]
    assert strokes[0] == pytest.approx(strokes[1], rel=0.1)


def test_the_rebuilt_paths_pass_through_the_published_points():
    means = {
        decline: deal.earlier_trend(decline).mean(axis=0)[[9, 14]] for decline in deal.DECLINES
    }
    assert_allclose(means["linear"], [6.5, 5.8], atol=0.08)
    assert_allclose(means["logarithmic"], [7, 6.6], atol=1e-3)
    assert_allclose(np.diff(deal.with_the_deal("linear", 0))[:, 0], [-0.07, -0.11])


def test_the_deal_starts_in_2011_and_its_step_can_be_set():
    usual, stepless = (check(policy("responsibility-deal", **step)) for step in ({}, {"step_g": 0}))
    assert (usual.premises.base_year, usual.span, usual.area.id) == (
        2011,
        "2011 to 2025",
        "england",
    )
    assert_allclose(usual.intake - stepless.intake, [[deal.surveyed_step("linear")] * 15, [0] * 15])


def test_costs_are_the_papers_for_each_outcome():
    rows = simcore.run(policy("shift", years=10, assumptions={"discount_pct": 0}))
    each = rows.set_index("outcome")["prevented"]
    first = rows.iloc[0]
    assert first["discounted_healthcare_saved_gbp"] == pytest.approx(first["savings_gbp"], rel=0.02)
    first_years = 3196 * each["cases_chd"] + 9481 * each["cases_stroke"]
    assert first_years < first["savings_gbp"] < 3 * first_years
    assert 48124 * each["deaths_gastric_cancer"] < first["discounted_productivity_saved_gbp"]
    assert each["cases_cvd"] == pytest.approx(each["cases_chd"] + each["cases_stroke"])


@pytest.mark.parametrize(
    ("document", "key"),
    [
        ({"model": "salt"}, "policy"),
        (policy("responsibility-deal", area="Fife"), "area"),
        (policy("target", target_year=2050), "target_year"),
        (policy("shift", target_g=6), "target_g"),
    ],
)
def test_a_mistake_is_named_at_its_own_key(document, key):
    with pytest.raises(ScenarioError) as refusal:
        check(document)
    assert list(refusal.value.problems) == [key]


def test_the_published_figures_are_quoted_correctly(outside_table):
    theirs = outside_table("reference/lifecourse/published_results.csv")
    usable = ~theirs["note"].fillna("").str.contains("Do not use")
    theirs = theirs[theirs["scenario"].str.startswith("responsibility_deal") & usable]
    ours = table("salt/checks/published_results.csv")
    assert sorted(ours["published"]) == sorted([*theirs["value"], 16.5, 4.6])
    assert len(MODELS["salt"].stored_checks()) == len(ours)
