"""Value for money, worked by hand on accounts of four years."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_allclose

from simcore.measures.appraisal import (
    ADDED_CARE,
    LIFE_YEARS,
    QALYS,
    SAVINGS,
    Account,
    Appraisal,
    Terms,
)
from simcore.measures.uncertainty import chance

# At 100%, each year counts half as much as the last. The period is the first two.
ASSUMED = {"discount_pct": 100, "qaly_value_gbp": 100, "inequality_aversion": 0}
EQUAL = np.full(5, 1000.0)
BENEFITS = ["net_benefit_gbp", "equity_weighted_net_benefit_gbp", "most_worth_paying_gbp"]
YEARS = ["payback_year", "break_even_year"]


def gains():
    """Discounted, they are 3 QALYs in the first fifth, 1 in the last, and £150 saved."""
    made = np.zeros((4, 4, 5))
    made[QALYS, :, 0], made[QALYS, :, 4] = [0, 2, 4, 8], [0, 0, 0, 8]
    made[LIFE_YEARS] = 2 * made[QALYS]
    made[SAVINGS, :, 0] = [10, 40, 160, 640]
    made[ADDED_CARE, 3, 4] = 9999
    return made


def appraised(cost, whole=None, rest=None, strengths=(0.5, 1.5), **assumed):
    """Half of its draws are at each of the `strengths`."""
    whole, cost = gains() if whole is None else whole, np.array(cost, float)
    scale = np.repeat(strengths, 20)[:, None, None, None]
    drawn = Account(scale * whole, cost, None if rest is None else scale * rest)
    return Appraisal(Terms(range(2030, 2032), ASSUMED | assumed), Account(whole, cost, rest), drawn)


def assert_has(appraisal, **wanted):
    found = {name: float(appraisal.columns[name]) for name in wanted}
    assert found == pytest.approx(wanted, nan_ok=True)


def test_every_figure_by_hand():
    assert_has(
        appraised([200, 100]),  # £250, discounted
        life_years_gained=44,
        life_years_in_period=4,
        qalys=22,
        qalys_in_period=2,
        discounted_qalys=4,
        appraised_qalys=4,
        lifetime_savings_gbp=850,
        savings_in_period_gbp=50,
        added_years_care_gbp=9999,
        counted_net_cost_gbp=100,
        cost_per_qaly_gbp=25,
        net_benefit_gbp=300,
        net_benefit_gbp_lower=550 / 2 - 250,
        net_benefit_gbp_upper=550 * 1.5 - 250,
        equity_weighted_net_benefit_gbp=300,
        most_worth_paying_gbp=550,
        chance_cost_effective=1,
    )


@pytest.mark.parametrize(
    ("cost", "payback", "break_even"),
    [
        # Savings to date are £10, £30, £70 and £150. With QALYs they are £10, £130, £270 and £550.
        ([5, 0], 2030, 2030),
        ([50, 0], 2032, 2031),
        ([140, 0], 2033, 2032),
        ([200, 100], np.nan, 2032),
        ([5, 100], 2032, 2030),  # ahead at first, and then behind again
        ([551, 0], np.nan, np.nan),
    ],
)
def test_the_years_in_which_it_is_repaid(cost, payback, break_even):
    assert_has(appraised(cost), payback_year=payback, break_even_year=break_even)


def test_the_most_worth_paying_is_the_cost_that_leaves_no_net_benefit():
    assert_has(appraised([550, 0]), net_benefit_gbp=0, chance_cost_effective=0.5)


def test_the_verdict_turns_at_the_cost_per_qaly():
    appraisal = appraised([200, 100])
    assert_allclose(appraisal.at_value(25), [0, -125, 125, 0.5], atol=1e-9)
    assert_allclose(appraisal.at_value(0), [-100, -175, -25, 0])


def test_a_cost_per_qaly_has_an_interval_only_if_every_draw_has_one():
    assert_has(appraised([300, 0]), cost_per_qaly_gbp_lower=75 / 6, cost_per_qaly_gbp_upper=225 / 2)
    assert_has(appraised([200, 0]), cost_per_qaly_gbp=12.5, cost_per_qaly_gbp_upper=np.nan)


def test_net_health_by_hand():
    found = appraised([200, 100]).net_health(EQUAL)  # £100 would have bought one QALY
    assert_allclose(found["gained"][0], [3, 0, 0, 0, 1])
    assert_allclose(found["forgone"][[0, -1]], [[0.2] * 5, [0.26, 0.22, 0.22, 0.16, 0.14]])
    assert_allclose(found["net"][0, 0], [2.8, -0.2, -0.2, -0.2, 0.8])
    assert_allclose(found["net"][1:, 0, 0], [1.5 - 0.35, 4.5 - 0.05])


def test_health_is_forgone_by_the_people_who_live_there():
    forgone = appraised([200, 100]).net_health(np.array([3.0, 0, 0, 0, 1]))["forgone"]
    assert_allclose(forgone[[0, -1], 0], [0.75, 0.78 / (0.78 + 0.14)])
    assert not forgone[:, 1:4].any()


def test_a_cost_that_is_not_known_leaves_only_the_most_worth_paying():
    appraisal = appraised([np.nan, np.nan])
    blank = ["net_benefit_gbp", "net_benefit_gbp_upper", "cost_per_qaly_gbp", *YEARS]
    assert_has(appraisal, **dict.fromkeys(blank, np.nan), chance_cost_effective=np.nan)
    assert_has(appraisal, most_worth_paying_gbp=550, most_worth_paying_gbp_lower=275)


def test_what_transfers_do_is_counted_but_not_valued():
    mixed, alone = (
        appraised([200, 100], 3 * gains(), rest) for rest in (gains(), gains() * np.nan)
    )
    assert_has(mixed, discounted_qalys=12, appraised_qalys=4, net_benefit_gbp=300)
    assert_has(alone, discounted_qalys=12, **dict.fromkeys([*BENEFITS, *YEARS], np.nan))


def test_a_plan_whose_taxes_undo_the_rest_has_no_verdict_but_the_rest_keeps_its_own():
    appraisal = appraised([200, 100], -gains(), gains())
    assert_has(appraisal, **dict.fromkeys([*BENEFITS, *YEARS, "chance_cost_effective"], np.nan))
    assert appraisal.ranged["net_benefit_gbp"][0] == appraisal.at_value(100)[0] == 300


def test_repricing_moves_money_and_not_the_value_of_health():
    assert_has(
        appraised([200, 100]).repriced(2),
        qalys=22,
        added_years_care_gbp=19_998,
        cost_per_qaly_gbp=50,
        net_benefit_gbp=200,
    )


def any_array(shape, largest):
    return arrays(float, shape, elements=st.integers(-largest, largest), fill=st.nothing())


accounts, costs = any_array((4, 4, 5), 9), any_array(2, 5000)


@given(accounts, costs, arrays(float, 5, elements=st.integers(1, 99)), st.integers(1, 999))
def test_net_health_adds_up_to_net_benefit_over_the_value_of_a_qaly(whole, cost, people, value):
    appraisal = appraised(cost, whole, qaly_value_gbp=value)
    wanted = appraisal.terms.sums(appraisal.central)["net_benefit_gbp"] / value
    assert_allclose(appraisal.net_health(people)["net"][0].sum(axis=-1), wanted, atol=1e-9)


@given(accounts, st.none() | accounts, costs, st.integers(0, 999), st.integers(0, 20))
def test_no_account_that_harms_health_has_a_net_benefit(whole, rest, cost, value, aversion):
    whole[QALYS, 0, 0] -= 999
    for one, other in [(whole, rest), *[(rest, whole)] * (rest is not None)]:
        appraisal = appraised(cost, one, other, qaly_value_gbp=value, inequality_aversion=aversion)
        assert not any(appraisal.columns[name] > 0 for name in BENEFITS)
        assert_has(appraisal, **dict.fromkeys(["cost_per_qaly_gbp", *YEARS], np.nan))
        if other is not rest or rest is None:  # what is valued does harm
            assert not any(appraisal.at_value(each)[0] > 0 for each in (0, 1, 100, 70_000))


def test_draws_that_all_agree_give_no_chance():
    draws = np.array([[1, 1, -1, np.nan], [2, -1, 0, np.nan], [3, 1, -2, np.nan]])
    assert_allclose(chance(draws), [np.nan, 2 / 3, np.nan, np.nan])
