"""The stored checks meet their targets, including those that a listed miss would excuse."""

import math

import pytest

from simcore.base.checks import check_table
from simcore.base.inputs import table
from simcore.plans.registry import MODELS


@pytest.fixture(scope="module")
def checks():
    return check_table(MODELS["lifecourse"].stored_checks())


def about(published, share):
    return published * (1 - share), published * (1 + share)


@pytest.mark.parametrize(
    ("words", "allowed"),
    [
        ("with major illness in 2019, millions", about(6.7, 0.1)),
        ("ages 20 to 69 in 2019, millions", about(3, 0.12)),
        ("70 and over in 2019, millions", about(3.6, 0.1)),
        ("with major illness in 2040, millions (", about(9.1, 0.12)),
        ("in 2019, most deprived fifth", (10, math.inf)),
        ("in 2019, most over least deprived fifth", (1.55, 2.1)),
        ("Heart failure: drift", (-20, 20)),
    ],
)
def test_england_meets_its_targets_without_being_fitted_to_them(checks, words, allowed):
    (check,) = checks[checks["figure"].str.contains(words, regex=False)].itertuples()
    assert allowed[0] <= check.ours <= allowed[1]
    assert not check.calibrated


def test_scotlands_life_expectancy_is_within_half_a_year_of_its_table(checks):
    rows = checks[checks["figure"].str.contains("Scotland.*against the life table")]
    assert len(rows) == 2
    assert ((rows["ours"] - rows["published"]).abs() <= 0.5).all()


def test_every_outside_finding_is_checked_and_none_is_fitted(checks):
    rows = checks[checks["figure"].str.startswith("Outside check")]
    assert list(rows["published"]) == list(table("health/checks/outside.csv")["published"])
    assert not rows["calibrated"].any()


@pytest.mark.parametrize("model", ["lifecourse", "salt", "cvd"])
def test_every_miss_is_explained(model):
    checks = MODELS[model].stored_checks()
    assert [one.figure for one in checks if not one.passed and not one.known_miss] == []
