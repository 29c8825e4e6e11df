import io
import itertools
import json
import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import simcore
from simcore.budget import curves, rival_plans
from simcore.budget.exercise import TARGETING, Plan, exercise
from simcore.budget.scenario import AIMS, pounds
from simcore.budget.solver import best, check, market_of
from simcore.models.cohort import feasibility
from simcore.models.examples import workshop_examples
from simcore.places.catalogue import find_area
from simcore.plans.registry import build_report
from simcore.plans.registry import check as check_any
from tests.examples import own_area

pytestmark = pytest.mark.filterwarnings("ignore::simcore.InputWarning")


def market_for(budget=2e6, *options, **settings):
    return market_of(
        check({"area": "Glasgow", "budget_gbp": budget, "options": list(options)} | settings)
    )


@pytest.mark.parametrize("aim", ["premature_deaths", "hospital_stays", "sii", "balance"])
@pytest.mark.parametrize("budget", [130, 399, 560])
def test_a_small_optimum_equals_the_best_of_every_possible_plan(aim, budget):
    services = (
        {"id": "smoking-cessation"},
        {"id": "weight-management", "capacity": 2, "cost_gbp": 70},
    )
    market = market_for(budget, *services, only_listed=True, aim=aim)
    each = [
        [
            np.bincount(who, minlength=5)
            for n in range(most + 1)
            for who in itertools.combinations_with_replacement(range(5), n)
        ]
        for most in (6, 2)
    ]
    every = np.array([np.concatenate(pair) for pair in itertools.product(*each)])
    affordable = every[every @ market.cost <= budget]
    assert 1 < len(affordable) < len(every)
    assert market.merit @ best(market) == pytest.approx((affordable @ market.merit).max())


@pytest.mark.parametrize("budget", [2e5, 3e6, 1e7, 6e7])
def test_a_large_optimum_equals_trying_each_set_of_policies_and_buying_the_best_value_first(budget):
    ids = (
        "smoking-cessation",
        "weight-management",
        "job-provision",
        "20mph-limits",
        "benefit-uptake-plus-1pc",
    )
    market = market_for(budget, *({"id": key} for key in ids), only_listed=True)
    policies, services = np.flatnonzero(market.is_policy), np.flatnonzero(~market.is_policy)
    results = []
    for adopted in itertools.product([0, 1], repeat=len(policies)):
        left, gained = budget - market.cost[policies] @ adopted, market.health[policies] @ adopted
        if left >= 0:
            for lot in sorted(services, key=lambda lot: -market.health[lot] / market.cost[lot]):
                people = min(market.most[lot], left // market.cost[lot])
                left, gained = (
                    left - people * market.cost[lot],
                    gained + people * market.health[lot],
                )
            results.append(gained)
    assert market.health @ best(market) == pytest.approx(max(results), rel=1e-4)


@pytest.mark.parametrize("aim", AIMS)
def test_a_larger_budget_never_does_worse(aim):
    markets = [market_for(budget, aim=aim) for budget in np.geomspace(1e3, 1e9, 13)]
    merits = [market.merit @ best(market) for market in markets]
    assert merits == sorted(merits)
    assert merits[0] < merits[-1]


@pytest.mark.slow
@settings(max_examples=25)
@given(
    area=st.sampled_from(["Glasgow", "Orkney", "Scotland", "Fife"]),
    budget=st.integers(3, 10).map(lambda power: 3 * 10**power),
    aim=st.sampled_from(list(AIMS)[:4]),
    years=st.integers(2, 20),
    never_widen=st.booleans(),
    national=st.booleans(),
)
def test_a_plan_keeps_its_limits_and_the_engine_agrees_with_the_estimate(budget, **chosen):
    market = market_for(budget, **chosen)
    units = best(market)
    score = market.score(units)
    feasibility.check(market.package(units))  # which refuses a plan that overdraws a pool
    assert score.spent_gbp <= budget
    assert market.estimate(units)["health"] == pytest.approx(score.health, rel=0.03)
    assert not (chosen["never_widen"] and score.rii_change_pct > 0)


def test_capacity_and_spending_limits_hold():
    market = market_for(
        2e6,
        {"id": "computerised-cbt", "capacity": 500},
        {"id": "job-provision", "min_spend_gbp": "300k"},
        {"id": "pedometer", "max_spend_gbp": 10_000},
        {"id": "guided-self-help", "min_spend_gbp": 5000, "max_spend_gbp": 5000},
    )
    units, ids = best(market), [one.item.id for one in market.scenario.options]
    people, spent = (
        dict(zip(ids, market.by_option(n), strict=True)) for n in (units, units * market.cost)
    )
    assert people["computerised-cbt"] == 500
    assert 300_000 <= spent["job-provision"] < 320_000
    assert 9900 < spent["pedometer"] <= 10_000
    assert 4800 < spent["guided-self-help"] <= 5000


def funded(market):
    spent = market.by_option(best(market))
    return {one.item.id for one, n in zip(market.scenario.options, spent, strict=True) if n}


def test_a_policy_is_ruled_in_by_any_minimum_and_out_by_a_maximum_of_nothing():
    tax, limits = "tobacco-tax-plus-10pc", {"id": "20mph-limits", "min_spend_gbp": 1}
    assert tax in funded(market_for(2e6, {"id": tax}))
    assert tax not in funded(market_for(2e6, {"id": tax, "max_spend_gbp": 0}))
    assert "20mph-limits" in funded(market_for(6e6, limits)) - funded(market_for(6e6))
    with pytest.raises(simcore.InputError, match="all or nothing, at £4,9"):
        market_for(2e6, limits)


def test_minimums_can_add_up_to_the_budget():
    ids = {"smoking-cessation", "weight-management"}
    market = market_for(1e6, *({"id": key, "min_spend_gbp": 5e5} for key in ids))
    assert funded(market) >= ids
    assert 999_000 < market.spend @ best(market) <= 1e6


@given(st.data())
def test_by_hand_spending_more_never_does_less(data):
    market = exercise(find_area("Glasgow"), 10, 1e6).market
    ids = [one.item.id for one in market.scenario.options if one.item.individual]
    spend = {key: data.draw(st.sampled_from([0, 1e5, 2e6])) for key in ids}
    aims = {key: data.draw(st.sampled_from(TARGETING)) for key in ids}
    more = spend | {(key := data.draw(st.sampled_from(ids))): spend[key] + 5e5}
    before, after = (
        market.health @ rival_plans.by_hand(market, one, aims) for one in (spend, more)
    )
    assert after >= 0.999 * before


def test_an_even_split_passes_on_what_a_service_cannot_use():
    market = market_for(2e6, area="Orkney")
    assert 1.98e6 < market.spend @ rival_plans.even_split(market) <= 2e6


def test_present_spending_is_not_offered_or_capped_and_what_is_left_out_is_said(command):
    flags = [
        "--budget",
        "2m",
        "--area",
        "Glasgow",
        "--capacity-pct",
        1,
        "--intervention",
        "pedometer",
    ]
    spent = ["--present", "weight-management=1m", "--present", "20mph-limits=500k"]
    out = command("optimise", *flags, *spent)[1]
    assert "weight-management" not in out
    assert re.search(r"Your present spending +£1 million", out)
    assert "Of the £1.5 million that you spend now, £500,000 is left out" in out


def test_not_widening_the_gap_binds_where_the_healthiest_plan_would_widen_it():
    tax_cut = {"id": "income-tax-rates-minus-1p"}
    free, held = (
        market_for(1e10, tax_cut, only_listed=True, never_widen=on) for on in (False, True)
    )
    assert free.score(best(free)).rii_change_pct > 0
    assert not best(held).any()


def test_national_policies_and_their_revenue_are_offered_only_when_asked_for():
    assert {one.item.level for one in market_for().scenario.options} == {"local"}
    kept, spent = (market_for(1e5, national=True, spend_revenue=on) for on in (False, True))
    outlay = [np.maximum(market.cost, 0) @ best(market) for market in (kept, spent)]
    assert outlay[0] <= 1e5 < outlay[1]


@pytest.mark.parametrize(
    ("options", "why"),
    [
        (
            [{"id": "pedometer", "min_spend_gbp": 9000, "max_spend_gbp": 50}],
            "at least £9,000 .* at most £50",
        ),
        (
            [
                {"id": "job-provision", "min_spend_gbp": 15e5},
                {"id": "weight-management", "min_spend_gbp": 1e6},
            ],
            "budget of £2,000,000, at least £1,500,000 .* at least £1,000,000",
        ),
        ([{"id": "pedometer", "min_spend_gbp": 19e5}], "people eligible for help with physical"),
        ([{"id": "pedometer", "min_spend_gbp": 9000, "capacity": 3}], "a capacity of 3"),
    ],
    ids=range(4),
)
def test_limits_that_clash_are_named(options, why):
    with pytest.raises(simcore.InputError, match=why):
        market_for(2e6, *options)


def test_the_frontier_trades_health_for_the_gap_and_no_plan_is_beyond_it():
    market = market_for()
    points, even = (
        curves.frontier(market),
        market.score(rival_plans.even_split(market)),
    )
    assert len(points) > 3
    assert points["health"].is_monotonic_decreasing
    assert points["narrowing_pct"].is_monotonic_increasing
    assert ((points["health"] > even.health) & (points["narrowing_pct"] > even.narrowing_pct)).any()


@pytest.mark.slow
def test_the_command_gives_the_engines_figures_for_the_plan_that_it_saves(command, tmp_path):
    flags = ["--area", "Fife", "--present", "job-provision=1m", "--out", tmp_path / "plan.toml"]
    rows = pd.DataFrame(
        json.loads(command("optimise", "--budget", "2m", *flags, "--format", "json")[1])
    )
    total = simcore.run(tmp_path / "plan.toml").iloc[0]
    for column in ("prevented", "cost_gbp"):
        assert rows[column].sum() == pytest.approx(total[column])
    assert rows["chance_funded"].between(0, 1).all()
    assert "Your present spending" in command("optimise", "--budget", "2m", *flags)[1]


@pytest.mark.slow
def test_the_solvers_own_chatter_never_reaches_the_output():
    flags = ["optimise", "--budget", "500m", "--national", "--format", "csv"]
    done = subprocess.run(
        [sys.executable, "-m", "dashboard.cli", *flags], capture_output=True, check=True
    )
    assert pd.read_csv(io.BytesIO(done.stdout))["prevented"].notna().all()


@pytest.mark.parametrize(("budget", "unspent"), [(0, 0), (1e9, 9e8)])
def test_money_with_no_use_is_reported(budget, unspent):
    report = build_report(check({"area": own_area(), "budget_gbp": budget, "draws": 20}))
    assert unspent <= report.findings["unspent_gbp"] <= budget
    assert (
        "not known" in report.findings["options"].set_index("intervention")["why"]["20mph-limits"]
    )


@pytest.mark.parametrize("said", ["2m", "£2 million", "2,000,000", "2000k", 2e6])
def test_a_budget_is_read_as_people_say_it(said):
    assert pounds(said) == 2e6


def test_a_tables_plan_is_cut_where_it_was_last_changed():
    room = exercise(find_area("Glasgow"), 10, 1e6)
    plan = Plan("A", {"pedometer": 7e5, "job-provision": 6e5}, {})
    assert room.within_budget(plan, ["job-provision"]).pounds == {
        "pedometer": 7e5,
        "job-provision": 3e5,
    }


@pytest.mark.parametrize("area", ["Scotland", "Shetland", "NHS Lothian"])
def test_the_workshop_scenarios_suit_any_area(area):
    scenarios = [check_any(document) for document, _ in workshop_examples(find_area(area))]
    assert len(scenarios) >= 6
    assert {one.area for one in scenarios} == {find_area(area)}
