"""Plans that hold recent actions, alone or beside Triple I's."""

from functools import cache

import numpy as np
import pytest

import simcore
from simcore.base.documents import from_toml, read_file, to_toml
from simcore.models.interface import Effort
from simcore.plans.registry import build_report, check
from tests.examples import MIXED

pytestmark = pytest.mark.filterwarnings("ignore::simcore.InputWarning")


def plan(*parts, **settings):
    listed = [{"id": one} if isinstance(one, str) else one for one in parts]
    return {"area": "Leeds", "draws": 20, "interventions": listed} | settings


@cache
def mixed():
    return build_report(check(read_file(MIXED) | {"draws": 20}), Effort())


def test_the_actions_choose_the_model(outside):
    assert check(read_file(outside("scenarios/mixed-plan.toml"))).engines == {
        "cohort",
        "lifecourse",
    }
    assert check(plan("statins", model="cohort")).model == "plan"
    assert check(plan("pedometer", model="plan", draws=100)).model == "cohort"
    assert check(plan("statins", draws=1000)).draws == 100  # as a package that was run has them
    document = mixed().scenario.document
    assert check(from_toml(to_toml(document).encode())).document == document


def test_each_part_has_its_scorecard_and_the_total_is_a_little_less_than_their_sum():
    total, parts = mixed().scorecard.figures, [one.scorecard.figures for one in mixed().parts]
    assert [one["treated"] for one in parts] == pytest.approx([6000, 1500, 3000])
    for name in ("treated", "cost_gbp"):
        assert total[name] == pytest.approx(sum(one[name] for one in parts))
    for name in ("premature_deaths_prevented", "hospital_stays_prevented", "discounted_qalys"):
        assert 0.99 < total[name] / sum(one[name] for one in parts) < 1
        assert total[f"{name}_lower"] < total[name] < total[f"{name}_upper"]
    rows = mixed().rows.query("outcome == 'premature_deaths'")
    wanted = [one["premature_deaths_prevented"] for one in (total, *parts)]
    assert list(rows["prevented"]) == pytest.approx(wanted, rel=1e-5)
    assert any("not across them" in caution for caution in mixed().cautions)
    assert any(one.startswith("“Smoking cessation services”: Effects") for one in mixed().cautions)


def test_a_triple_i_part_gives_what_it_gives_in_a_package():
    document = read_file(MIXED)
    alone = simcore.scorecard(document | {"interventions": document["interventions"][:1]}).iloc[0]
    for name in ("premature_deaths_prevented", "sii_change_pct", "net_benefit_gbp"):
        assert mixed().parts[0].scorecard.figures[name] == pytest.approx(alone[name])


def test_no_death_is_prevented_twice_and_a_tax_changes_no_verdict():
    parts = {"id": "retailer-targets", "effect_pct": 200}, "means-tested-benefits-plus-50pc"
    report = build_report(check(plan(*parts, years=5)))
    food, benefits = (one.scorecard for one in report.parts)
    base = report.breakdown("premature_deaths").quintiles.overall()
    one, other = (
        (result := part.breakdown("premature_deaths").quintiles.overall()).prevented_rate
        / result.baseline_rate
        for part in report.parts
    )
    assert base.prevented_rate / base.baseline_rate == pytest.approx(
        1 - (1 - one) * (1 - other), rel=0.002
    )
    assert report.scorecard.deaths.sum() < 0.995 * (food.deaths.sum() + benefits.deaths.sum())
    for name, part in (("net_benefit_gbp", food), ("transfers_gbp", benefits)):
        assert report.scorecard.figures[name] == pytest.approx(part.figures[name])


def test_a_tax_alone_gets_no_verdict_and_a_plan_of_one_is_that_one():
    report = build_report(check(plan("tobacco-price-plus-10pc", years=3)))
    figures = report.scorecard.figures
    for name, values in report.parts[0].scorecard.findings.items():
        assert figures[name] == pytest.approx(values[0], nan_ok=True)
    assert figures["transfers_gbp"] < 0 == figures["cost_gbp"]
    assert np.isnan([figures["net_benefit_gbp"], figures["cost_per_qaly_gbp"]]).all()


def test_one_risk_factor_in_two_models_is_warned_of():
    both = check(plan("weight-management", "semaglutide"))
    assert "act on the same risk factor" in " ".join(both.warnings)
    assert not check(plan("weight-management", "statins")).clashes


def test_a_service_can_be_split_between_groups_or_years():
    halves = ({"id": "statins", "sex": sex} for sex in ("female", "male"))
    years = ({"id": "statins", "treated": 5000, "start_year": year} for year in (2024, 2026))
    assert [len(check(plan(*parts)).pieces) for parts in (halves, years)] == [2, 2]


def test_policies_on_the_same_people_reach_and_slim_nobody_twice():
    report = build_report(check(plan("price-promotion-ban", "sugar-salt-tax", years=5)))
    total, one, other = (
        row for _, row in report.rows.query("outcome == 'premature_deaths'").iterrows()
    )
    assert total["treated"] == pytest.approx(one["treated"]) == other["treated"]
    assert (
        one["fewer_obese"]
        < total["fewer_obese"]
        < 0.95 * (one["fewer_obese"] + other["fewer_obese"])
    )
    assert "each was estimated alone" in total["note"]


@pytest.mark.parametrize(
    ("document", "why"),
    [
        (plan("smoking-cessation", "stop-smoking-services"), "the same thing as"),
        (plan("weight-management-groups", "weight-management"), "the same thing as"),
        (plan("tobacco-tax-plus-10pc", "tobacco-price-plus-10pc"), "the same thing as"),
        (plan("multibuy-ban", "price-promotion-ban"), "count some effects twice"),
        (plan("statins", "statins"), "treat people twice"),
        (plan(*[{"id": "statins", "treated": 40_000, "delivery_years": 2}] * 2), "people twice"),
        (plan("multibuy-ban", "multibuy-ban"), "applies only once"),
        (plan("statins", area="Fife", baseline=2016), "needs the current baseline"),
        (plan("statins", start_year=2040), "must end by 2043"),
        (plan("statin"), "Did you mean.*statins"),
        (plan({"id": "statins", "max_age": 45}), "aged 50 and over"),
        (plan({"id": "statins", "cost_gbp": -5}), "cost_gbp"),
        (plan({"id": "sugar-salt-tax", "treated": 5}), "reaches everyone"),
        (
            plan("statins", {"id": "pedometer", "treated": 9e6}, draws=100),
            "2.*The most that can be",
        ),
        (plan("statins", "computerised-cbt", "guided-self-help"), "3.*too few eligible"),
    ],
)
def test_a_plan_that_would_mislead_is_refused_with_the_reason(document, why):
    with pytest.raises(simcore.InputError, match=why):
        check(document)
