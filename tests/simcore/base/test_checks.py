import pytest

from simcore.base.checks import outside_checks
from simcore.base.inputs import known_miss, rows_of


@pytest.mark.parametrize(
    ("key", "lowest", "highest"),
    [
        ("statin_cvd", 0.70, 0.81),  # around 0.75, so longer on one side
        ("price_deaths", -18.4, -8.3),
        ("price_stays", -8.3, 0.3),
        ("quit_40", 6, 12),  # 9, with no interval
    ],
)
def test_a_figure_passes_inside_its_interval_or_else_within_a_third(key, lowest, highest):
    figures = lowest - 0.001, lowest + 0.001, highest - 0.001, highest + 0.001
    passed = [check.passed for ours in figures for check in outside_checks("cvd", {key: ours})]
    assert passed == [False, True, True, False]


def test_a_model_is_checked_against_every_study_of_what_it_can_work_out_and_no_other():
    assert list(outside_checks("cvd", {})) == []
    checks = outside_checks("lifecourse", {"cut_to_10_deaths": 0.86, "unlisted": 1})
    assert [(one.published, one.passed) for one in checks] == [(1.02, False), (1.02, True)]


def test_a_figure_of_zero_is_checked_and_one_that_is_not_a_number_fails():
    checks = outside_checks("cvd", {"quit_40": float("nan"), "price_stays": 0})
    assert [one.passed for one in checks] == [False, True]


def test_each_model_has_its_own_reasons_for_missing():
    heart, life = (next(outside_checks(model, {"quit_30": 4})) for model in ("cvd", "lifecourse"))
    assert "each cigarette" in heart.known_miss
    assert not life.known_miss


@pytest.mark.parametrize("row", rows_of("health/checks/outside.csv"), ids=lambda row: row["key"])
def test_each_finding_is_inside_its_interval_and_its_reasons_are_listed(row):
    assert row["lower"] == row["upper"] == "" or row["lower"] < row["published"] < row["upper"]
    assert all(known_miss(model, row[model]) for model in ("lifecourse", "cvd") if row[model])
