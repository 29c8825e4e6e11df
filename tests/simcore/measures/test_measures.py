import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from simcore.base.axes import ADULT_BANDS
from simcore.base.standardise import standard_weights, standardised_rates
from simcore.measures import inequality
from simcore.measures.counts import QuintileResult
from simcore.measures.economics import cost_per
from simcore.measures.summary import health_figures
from simcore.measures.uncertainty import CENTILES, interval

EQUAL = np.full(5, 100.0)


def test_scotphos_slope_and_relative_indices(outside_table):
    series = outside_table("reference/inequality/scotpho_sii_rii.csv")
    assert len(series) == 346
    for _, row in series.iterrows():
        rates, people = (
            row.filter(regex=rf"^{name}_\d").to_numpy(float) for name in ("rate", "population")
        )
        relative = inequality.rii(rates, people, row["overall_rate"])
        assert inequality.sii(rates, people) == pytest.approx(row["sii"], abs=0.2)
        assert relative == pytest.approx(row["rii"], abs=0.0505)
        assert 50 * relative == pytest.approx(row["rii_int"], abs=0.6)
        if not np.isnan(row["abs_range"]):
            assert inequality.absolute_gap(rates, people) == pytest.approx(
                row["abs_range"], abs=0.101
            )


def test_public_health_englands_slopes(outside_table):
    cases = outside_table("reference/inequality/phe_sii_cases.csv").groupby("case")
    assert len(cases) == 8
    for _, case in cases:
        values, people = case["value"].to_numpy(), case["population"].to_numpy()
        most, least = inequality.slope_line(values, people, np.array([0, 1]))
        assert -inequality.sii(values, people) == pytest.approx(case["sii"].iloc[0], rel=1e-12)
        assert least / most == pytest.approx(case["rii"].iloc[0], rel=1e-12)


def test_public_health_englands_standardised_rates(outside_table):
    cases = outside_table("reference/inequality/phe_dsr_cases.csv").fillna(0)
    expected = outside_table("reference/inequality/phe_dsr_expected.csv").dropna()
    assert len(expected) == 2
    for row in expected.itertuples():
        case = cases[cases["case"] == row.case]
        counts, people = (
            case[name].to_numpy(float)[None, :, None] for name in ("count", "population")
        )
        rate = standardised_rates(counts, people, tuple(range(0, 91, 5)))
        assert rate.item() == pytest.approx(row.rate_per_100k, rel=1e-14)


def test_part_of_a_standard_band_gets_its_share_of_the_weight():
    assert standard_weights(ADULT_BANDS)[[0, 1, -1]].tolist() == [4400, 6000, 1000]


def test_standard_weights_are_rescaled_over_the_ages_that_a_group_has():
    people = np.array([[[50.0], [0.0], [200.0]]])
    assert standardised_rates(0.01 * people, people, (20, 25, 30)) == pytest.approx(1000)


@given(st.lists(st.tuples(st.integers(1, 999), st.integers(1, 9999)), min_size=2, max_size=10))
def test_the_slope_is_numpys_weighted_fit(groups):
    rates, people = np.array(groups, dtype=float).T
    ranks = (people.cumsum() - people / 2) / people.sum()
    slope = np.polyfit(ranks, rates, 1, w=np.sqrt(people))[0]
    assert inequality.sii(rates, people) == pytest.approx(-slope, abs=1e-6)


def test_empty_quintiles_are_passed_over():
    rates, people = np.array([0, 30, 20, 10, 0.0]), np.array([0, 5, 5, 5, 0.0])
    assert [m(rates, people) for m in inequality.MEASURES.values()] == pytest.approx(
        [20, 3, 30, 1.5]
    )


def test_one_quintile_has_no_inequality_to_measure():
    people = np.array([0, 0, 7, 0, 0.0])
    assert all(np.isnan(measure(EQUAL, people)) for measure in inequality.MEASURES.values())


@pytest.mark.parametrize("rates", [[100.2, 100, 100, 100, 100], [60, 80, 100, 120, 140]])
def test_a_flat_or_reversed_gradient_has_a_change_but_no_percentage(rates):
    rates, prevented = np.array(rates, dtype=float), np.array([5.0, 0, 0, 0, 0])
    figures = health_figures(QuintileResult(EQUAL, rates, prevented, rates, prevented))
    assert figures["sii_change"] == pytest.approx(-5)
    assert np.isnan([figures["sii_change_pct"], figures["rii_change_pct"]]).all()


def test_only_spending_that_does_good_has_a_price():
    cost, benefit = np.array([10.0, 10, -10, -10, 0, 10]), np.array([2.0, -2, 2, -2, 2, 0])
    assert_allclose(cost_per(cost, benefit), [5, *[np.nan] * 5])


@pytest.mark.parametrize("shape", [(20,), (1000, 3), (33, 2, 5)])
def test_an_interval_is_numpys_own(shape):
    draws = np.random.default_rng(1).normal(size=shape)
    assert np.allclose(interval(draws), np.percentile(draws, CENTILES, axis=0, method="hazen"))
    draws.flat[0] = np.nan
    assert np.isnan(interval(draws)).sum() == 2
