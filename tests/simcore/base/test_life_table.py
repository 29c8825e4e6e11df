import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_allclose

from simcore.base.life_table import gap_by_age, life_expectancy

any_rates = arrays(float, (91, 2), elements=st.floats(1e-4, 0.5))
RISING = (1e-4 * np.exp(0.085 * np.arange(91)))[:, None]


@pytest.mark.parametrize("hazard", [0.001, 0.0125, 0.3])
def test_a_constant_hazard_gives_its_reciprocal(hazard):
    assert_allclose(life_expectancy(np.full((2, 91, 5), hazard)), np.full((2, 5), 1 / hazard))


def test_a_hazard_that_steps_up_gives_two_exponentials():
    rates, reach_60 = np.where(np.arange(91) < 60, 0.002, 0.05)[:, None], np.exp(-0.002 * 60)
    assert_allclose(life_expectancy(rates), (1 - reach_60) / 0.002 + reach_60 / 0.05, rtol=1e-5)


@given(any_rates, any_rates)
def test_the_ages_add_up_to_the_gap(worse, better):
    gap = life_expectancy(better) - life_expectancy(worse)
    assert_allclose(gap_by_age(worse, better).sum(axis=0), gap, atol=1e-7)


@pytest.mark.parametrize("age", [0, 45, 90])
def test_a_difference_at_one_age_is_all_put_down_to_that_age(age):
    worse = RISING.copy()
    worse[age] *= 3
    expected = (np.arange(91) == age)[:, None] * (life_expectancy(RISING) - life_expectancy(worse))
    assert expected[age] > 0
    assert_allclose(gap_by_age(worse, RISING), expected, atol=1e-10)
