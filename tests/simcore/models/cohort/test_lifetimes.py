"""Whole lives, taxes and benefits, and what is drawn."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from simcore.base.axes import SEXES
from simcore.measures.appraisal import LIFE_YEARS, QALYS, SAVINGS
from simcore.models.cohort.draws import Draws
from simcore.models.cohort.interventions import interventions
from simcore.models.cohort.lifetime import YEARS, Lifetime
from simcore.models.cohort.scenario import read_scenario
from simcore.models.interface import Effort
from simcore.places.catalogue import find_area, of_kind
from simcore.places.nations import SCOTTISH
from simcore.places.rates import current
from simcore.plans.registry import build_report
from tests.examples import scenario
from tests.simcore.models.cohort import plain_cohort
from tests.simcore.models.cohort.test_packages import FOR_EVERYONE, SERVICES, package

TRANSFERS = [key for key, item in interventions().items() if item.is_transfer]
BENEFITS = ["net_benefit_gbp", "equity_weighted_net_benefit_gbp", "most_worth_paying_gbp"]
VALUE = [*BENEFITS, "appraised_qalys", "counted_net_cost_gbp", "cost_per_qaly_gbp"]


def lifetime(*parts, **settings):
    return Lifetime(read_scenario(scenario(*parts, **settings)))


def gains(*parts, **settings):
    """By [stream, year, quintile]."""
    return lifetime(*parts, **settings).account(np.zeros(1)).gains


def report_on(*parts, threads=1, **settings):
    document = scenario(*parts, **{"years": 3} | settings)
    return build_report(read_scenario(document), Effort(threads, in_full=False))


@pytest.mark.parametrize(
    ("area", "name", "acts_for"),
    [
        ("Glasgow", "smoking-cessation", np.inf),
        ("Shetland", "job-provision", np.inf),
        ("Fife", "living-wage", 10),  # a policy stops with the period
        ("Moray", "20mph-limits", 20),  # but signs outlast it
    ],
)
def test_lifetime_gains_agree_with_plain_numpy(area, name, acts_for):
    made = lifetime({"id": name}, area=area, baseline="2016")
    plain = plain_cohort.lifetime(made.scenario.area.councils, name, acts_for)
    plain[SAVINGS:] *= made.scenario.assumptions["stay_cost_gbp"]
    for ours, theirs in zip(made.account(np.zeros(1)).gains, plain, strict=True):
        assert_allclose(ours, theirs[:YEARS], rtol=1e-3, atol=1e-5 * theirs.max())
        assert ours.sum() == pytest.approx(theirs.sum(), rel=0.005)  # few outlive the follow-up


@pytest.mark.parametrize("sex", SEXES)
def test_a_death_put_off_gains_the_life_expectancy_of_its_own_fifth(sex):
    part = {"mortality_ratio": 0.5, "effect_years": 1, "sex": sex, "min_age": 50, "max_age": 50}
    made = lifetime(FOR_EVERYONE | part, assumptions={"mortality_trend_pct": 0})
    treated = made.deliveries[0].starters[0].sum(axis=(0, 1))
    risk = current(find_area("Glasgow"), "deaths")[SEXES.index(sex)]
    kept_alive = treated * (np.sqrt(1 - risk[50]) - (1 - risk[50]))
    alive = np.cumprod(np.concatenate([np.ones((1, 5)), 1 - risk[51:90]]), axis=0)
    lived = made.account(np.zeros(1)).gains[LIFE_YEARS] / kept_alive
    assert_allclose(lived[:40], (alive + np.concatenate([np.zeros((1, 5)), alive[:-1]])) / 2)
    assert lived[:, 0].sum() < lived[:, -1].sum() - 5


def test_the_shares_of_parts_add_up_to_the_whole_lives_gained():
    names = ["smoking-cessation", "weight-management", "tobacco-tax-plus-10pc", "living-wage"]
    made = lifetime(*({"id": name} for name in names))
    account = made.account(np.zeros(1))
    assert_allclose(made.by_part.sum(axis=0), account.gains, atol=1e-5)
    assert_allclose(made.by_part[:2].sum(axis=0), account.without_transfers, atol=1e-5)
    assert account.gains[QALYS].sum() < made.each_alone()[:, QALYS].sum()


def test_a_service_that_starts_later_gains_nothing_sooner():
    yearly = gains({"id": "smoking-cessation", "start_year": 2028}).sum(axis=-1)
    assert not yearly[:, :4].any()
    assert (yearly[:, 4:40] > 0).all()


def test_speed_limits_are_worth_the_same_over_any_period_unless_they_are_ended():
    limits = {"id": "20mph-limits"}
    assert_array_equal(gains(limits, years=2), gains(limits, years=20))
    ended = gains(limits | {"delivery_years": 5})[SAVINGS].sum(axis=-1)
    assert np.flatnonzero(abs(ended) > 0.01).tolist() == list(range(5))


def test_a_new_service_with_no_cost_has_no_net_benefit_but_a_most_that_is_worth_paying():
    uncosted = {key: value for key, value in FOR_EVERYONE.items() if key != "cost_gbp"}
    rows, costed = report_on(uncosted, {"id": "pedometer"}).rows, report_on(FOR_EVERYONE).rows
    for name in ("cost_gbp", "net_benefit_gbp", "cost_per_qaly_gbp"):
        assert rows[name][::3].isna().tolist() == [True, True, False], name
    assert rows["most_worth_paying_gbp"][3] == pytest.approx(
        costed["most_worth_paying_gbp"][0], rel=0.01
    )


services = st.fixed_dictionaries(
    {"id": st.sampled_from(SERVICES), "reach_pct": st.integers(1, 40)},
    optional={"start_year": st.integers(2024, 2026)},
)
transfers = st.fixed_dictionaries({"id": st.sampled_from(TRANSFERS)})
# Fewer stays and more deaths, so that it frees money at a cost in health.
harmful = st.fixed_dictionaries(
    {"mortality_ratio": st.sampled_from([1.001, 1.05]), "hospital_ratio": st.just(0.7)}
).map(lambda ratios: FOR_EVERYONE | ratios)
HARMFUL_TAX = {"id": "income-tax-basic-rate-plus-5p"}


@settings(max_examples=15)
@given(
    harmful | st.just(HARMFUL_TAX),
    st.lists(services | transfers, max_size=2, unique_by=lambda part: part["id"]),
    st.sampled_from([1000, 20_000, 70_000]),
)
def test_nothing_that_harms_health_has_a_positive_net_benefit(harm, others, value):
    report = report_on(
        harm, *(one for one in others if one != harm), assumptions={"qaly_value_gbp": value}
    )
    rows, card = report.rows, report.scorecard
    harms = rows[(rows[["discounted_qalys", "appraised_qalys"]] < 0).any(axis=1)]
    assert harm["id"] in set(harms["intervention"])
    assert not (harms[BENEFITS] > 0).any(axis=None)
    assert harms[["cost_per_qaly_gbp", "payback_year", "break_even_year"]].isna().all(axis=None)
    if 0 in harms.index:
        assert not card.figures["net_benefit_gbp"] > 0
        assert not card.figures["chance_cost_effective"] >= 0.5
    if rows["appraised_qalys"][0] < 0:  # thresholds are for the plan without its transfers
        assert not (card.details["at_thresholds"][:, 0] > 0).any()


@settings(max_examples=12)
@given(st.lists(services, min_size=1, max_size=2), transfers, st.booleans())
def test_adding_a_transfer_never_changes_a_services_verdict(parts, transfer, comes_first):
    alone = report_on(*parts)
    mixed = report_on(*([transfer, *parts] if comes_first else [*parts, transfer]))
    is_transfer = mixed.rows["intervention"] == transfer["id"]
    assert mixed.rows.loc[is_transfer, VALUE].isna().all(axis=None)
    assert_allclose(mixed.rows.loc[~is_transfer, VALUE][3:], alone.rows[VALUE][3:], rtol=1e-9)
    for name in (*VALUE, "at_thresholds", "health_net", "payback_year", "break_even_year"):
        assert_allclose(mixed.scorecard.details[name], alone.scorecard.details[name], rtol=1e-8)


@pytest.mark.parametrize("baseline", ["current", "2016"])
def test_shares_of_a_national_cost_add_up_to_it_over_councils_and_over_fifths(baseline):
    councils = [area.id for area in of_kind(SCOTTISH, "council")]
    whole, *each = (
        package(area=area, baseline=baseline, years=1).cohort for area in ("Scotland", *councils)
    )
    for name in TRANSFERS:
        (item,) = read_scenario(scenario({"id": name}, baseline=baseline)).items
        by_fifth, by_council = whole.transfers(item), np.array([c.transfers(item) for c in each])
        assert [by_fifth.sum(), by_council.sum()] == pytest.approx([item.cost_gbp] * 2), name
        if baseline == "current":  # Triple I's own shares each council's by head
            assert_allclose(by_council.sum(axis=0), by_fifth, atol=1, err_msg=name)


@settings(max_examples=10)
@given(st.lists(st.integers(-5, 5), min_size=5, max_size=5), st.integers(-9, 9))
def test_the_fifths_shares_of_ones_own_policy_add_up_to_its_cost(changes, millions):
    part = {"id": "new-income-policy", "income_change_pct": changes, "cost_gbp": 1e6 * millions}
    made = package(part)
    assert [made.transfers.sum(), made.cost.sum()] == pytest.approx([1e7 * millions] * 2, abs=0.01)


def drawn(*parts, **settings):
    return Draws.of(package(*parts, years=1, **settings), Effort(1))


@settings(max_examples=8)
@given(
    st.lists(services | transfers | st.just(FOR_EVERYONE), min_size=1, max_size=3),
    st.sampled_from(["Ours", "Stop smoking", "income", "a stay"]),
)
def test_renaming_a_part_changes_no_draw(parts, name):
    parts = list({part["id"]: part for part in parts}.values())
    before, after = (
        report_on(*some) for some in (parts, [part | {"name": name} for part in parts])
    )
    numbers = (one.rows.select_dtypes("number") for one in (before, after))
    pd.testing.assert_frame_equal(*numbers, check_exact=True)
    for key, values in before.scorecard.details.items():
        assert_array_equal(values, after.scorecard.details[key], key)


def test_adding_a_part_changes_no_others_draws():
    parts = FOR_EVERYONE, {"id": "pedometer"}
    before, after = drawn(*parts), drawn({"id": "living-wage"}, *parts, FOR_EVERYONE)
    assert_array_equal(before.strengths, after.strengths[:, 1:3])
    assert_array_equal(before.prices, after.prices[:, 1:3])


def test_two_new_services_with_one_name_are_independent_and_a_listed_one_twice_is_not():
    new, listed = FOR_EVERYONE | {"name": "Ours"}, {"id": "pedometer", "reach_pct": 10}
    draws = drawn(new, new, listed, listed | {"name": "Again"}, draws=1000)
    for each in (draws.strengths[..., 0].T, draws.prices.T):
        assert abs(np.corrcoef(each[:2])[0, 1]) < 0.1
        assert_array_equal(*each[2:])


def test_an_effect_may_be_larger_for_the_rich_or_for_the_poor():
    strengths = drawn({"id": "living-wage"}, draws=1000).strengths[:, 0]
    ends = np.percentile(strengths[:, 0] / strengths[:, -1], [2.5, 50, 97.5])
    assert_allclose(ends, [0.7, 1, 1 / 0.7], rtol=0.01)


def test_a_mixed_plans_scorecard_is_the_same_bits_on_any_number_of_threads():
    parts = {"id": "smoking-cessation"}, FOR_EVERYONE, HARMFUL_TAX
    first, *others = (report_on(*parts, threads=n, draws=105).scorecard for n in (1, 2, 5))
    for card in others:
        for name, values in (first.findings | first.details).items():
            assert_array_equal(values, (card.findings | card.details)[name], name)
