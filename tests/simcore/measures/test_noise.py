import numpy as np
import pytest
from numpy.testing import assert_allclose

from simcore.measures.noise import Estimate


def test_noise_is_measured_and_kept_out_of_the_interval():
    random, draws = np.random.default_rng(1), 4000
    halves = random.normal(10, 1, (draws, 1)) + random.normal(0, 2 * np.sqrt(2), (draws, 2))
    estimate = Estimate.of(halves)
    assert estimate.noise == pytest.approx(2 / np.sqrt(draws), rel=0.05)
    assert_allclose(estimate.interval, [10 - 1.96, 10 + 1.96], atol=0.3)


def test_an_interval_is_not_squeezed_to_nothing_where_noise_swamps_it():
    halves = np.random.default_rng(1).normal(0, np.sqrt(2), (100, 2, 500))
    assert np.diff(Estimate.of(halves).interval, axis=0).min() > 1


def test_a_steady_difference_between_the_halves_is_not_noise():
    halves = np.random.default_rng(1).normal(10, 1, (4000, 1)) + np.array([3, -3])
    assert_allclose(Estimate.of(halves).interval, [10 - 1.96, 10 + 1.96], atol=0.15)
