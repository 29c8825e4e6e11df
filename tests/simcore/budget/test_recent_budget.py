"""Budgets spent on recent actions, and the two sets side by side."""

import numpy as np
import pytest

import simcore
from simcore.actions.catalogue import actions
from simcore.budget.solver import best, check, market_of
from simcore.plans.registry import build_report

pytestmark = pytest.mark.filterwarnings("ignore::simcore.InputWarning")

ASKED = {"area": "Glasgow", "budget_gbp": 500_000}


def bought(**settings):
    market = market_of(check(ASKED | settings))
    people = market.by_option(best(market))
    return {one.item.id: n for one, n in zip(market.scenario.options, people, strict=True) if n}


def sets_of(ids):
    return {actions()[key].evidence_set for key in ids}


def test_the_optimiser_keeps_to_one_set():
    assert sets_of(bought()) == {"triple-i"}
    assert sets_of(bought(evidence="recent")) == {"recent"}
    assert sets_of(bought(options=[{"id": "statins", "capacity": 10}])) == {"recent"}
    with pytest.raises(simcore.InputError, match="needs the current baseline"):
        check(ASKED | {"evidence": "recent", "baseline": 2016})


def test_policies_that_overlap_and_options_of_unknown_cost_are_not_bought():
    everything = bought(evidence="recent", national=True, budget_gbp=1e9)
    assert len({"price-promotion-ban", "retailer-targets"} & set(everything)) == 1
    assert not any(np.isnan(actions()[key].cost_gbp) for key in everything)


def test_each_set_shows_what_the_other_would_buy():
    found = build_report(check(ASKED | {"draws": 20})).findings["other"]
    assert (
        dict(zip(found["intervention"], found["treated"], strict=True)).keys()
        == bought(evidence="recent").keys()
    )
    assert found["cost_gbp"].sum() == pytest.approx(500_000, rel=0.01)


@pytest.mark.slow
def test_the_plan_is_run_in_full_and_every_figure_follows_that_run():
    options = [{"id": "statins"}, {"id": "weight-management-groups", "min_spend_gbp": 1e5}]
    report = build_report(check(ASKED | {"draws": 20, "options": options, "only_listed": True}))
    figures, found = report.scorecard.figures, report.findings
    deaths = figures["premature_deaths_prevented"]
    assert found["allocation"]["prevented"].sum() == pytest.approx(deaths, rel=1e-3)
    assert found["rivals"]["health"][0] == pytest.approx(deaths, rel=1e-3)
    assert found["estimate"] == pytest.approx(deaths, rel=0.1)
    assert figures["cost_gbp"] == pytest.approx(500_000, rel=0.02)
