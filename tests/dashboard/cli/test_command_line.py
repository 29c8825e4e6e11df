import io
import json
import re
import socket

import openpyxl
import pandas as pd
import pytest

import simcore
from simcore.base.checks import check_table
from simcore.models.cohort import validation
from simcore.plans import opinions
from simcore.plans.registry import MODELS
from tests.examples import GLASGOW


def test_json_and_csv_hold_the_same_flat_rows(command):
    rows = json.loads(command("compare", "--baseline", 2016, "--format", "json")[1])
    table = pd.read_csv(io.StringIO(command("compare", "--baseline", 2016, "--format", "csv")[1]))
    assert len(rows) == 120
    assert list(table) == list(rows[0])
    pd.testing.assert_frame_equal(
        table.drop(columns="note"), pd.DataFrame(rows).drop(columns="note")
    )
    unknown = [(row["intervention"], row["outcome"]) for row in rows if row["prevented"] is None]
    assert unknown == [
        ("pedometer", "hospital_stays"),
        ("physical-activity-brief-intervention", "hospital_stays"),
    ]


def test_the_table_is_for_people(command):
    status, out, _ = command(
        "compare", "--baseline", 2016, "--years", 4, "--intervention", "Pedometer"
    )
    assert status == 0
    assert "Premature deaths: Scotland, 2016 to 2019" in out
    assert "£5.16 million" in out
    assert "not known" in out


def test_too_many_treated_is_capped_with_a_warning_and_policies_ignore_it(command):
    names = ["--intervention", "smoking-cessation", "--intervention", "living-wage"]
    status, out, err = command(
        "compare", "--area", "Angus", "--treated", 10**6, *names, "--format", "json"
    )
    assert status == 0
    assert err.count("people are eligible") == 1
    uncapped = json.loads(command("compare", "--area", "Angus", *names, "--format", "json")[1])
    assert [row["prevented"] for row in json.loads(out)] == [row["prevented"] for row in uncapped]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--area", "Glasgw"], "Did you mean “Glasgow City”"),
        (["--years", "21"], "from 1 to 20, not “21”"),
        (["--years", "2.5"], "whole number"),
        (["--treated", "-4"], "from 0 to"),
        (["--treated", "5", "--reach", "5"], "not both"),
        (["--targeting", "poorest"], "Choose from: need, even"),
        (["--intervention", "smoking"], "Did you mean “smoking-cessation”"),
        (["--baseline", "1999"], "no baseline called"),
        (["--format", "pdf"], "invalid choice"),
    ],
)
def test_bad_input_exits_2_and_names_the_cause(command, arguments, message):
    status, out, err = command("compare", *arguments)
    assert (status, out) == (2, "")
    assert message in err


def test_a_busy_port_is_explained(command):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        status, _, err = command("serve", "--port", busy.getsockname()[1])
    assert status == 2
    assert "try another --port" in err


@pytest.fixture
def _only_the_cohort_model(monkeypatch):
    """The others take most of a minute to validate."""
    monkeypatch.setattr(simcore.api, "checks", MODELS["cohort"].checks)


@pytest.mark.slow
def test_every_model_is_validated_with_no_unexplained_miss(command):
    status, out, _ = command("validate", "--format", "json")
    assert status == 0
    assert {row["model"] for row in json.loads(out)} == {
        "today",
        "cohort",
        "lifecourse",
        "salt",
        "plan",
        "sodium",
        "cvd",
    }
    fresh = {row["figure"]: row["ours"] for row in json.loads(out)}
    for stored in opinions.checks(opinions.stored()):
        assert fresh[stored.figure] == pytest.approx(stored.ours, rel=0.02), stored.figure


@pytest.mark.usefixtures("_only_the_cohort_model")
def test_every_published_row_is_matched_but_for_the_one_erratum(command):
    status, out, _ = command("validate", "--format", "json")
    checks = pd.DataFrame(json.loads(out))
    assert status == 0
    for ending in (": prevented", ": change in RII (%)", ": cost (£ million)"):
        assert checks["figure"].str.endswith(ending).sum() == 67
    missed = checks[~checks["passed"]]
    assert missed["figure"].str.fullmatch(r"Benefit uptake.*cost.*").tolist() == [True] * 3
    assert (missed["ours"] == 4 * missed["published"]).all()


@pytest.mark.usefixtures("_only_the_cohort_model")
def test_an_unexplained_miss_fails_validation(command, monkeypatch):
    monkeypatch.setattr(validation, "OTHER_TOLERANCE", 0.001)
    status, out, _ = command("validate")
    assert status == 1
    assert "Not explained" in out


def test_run_gives_the_apis_rows_with_the_total_first(command):
    rows = pd.DataFrame(json.loads(command("run", GLASGOW, "--format", "json")[1]))
    assert list(rows["intervention"][::3]) == ["total", "smoking-cessation", "weight-management"]
    assert list(rows["treated"][::3]) == [40_000, 25_000, 15_000]
    pd.testing.assert_frame_equal(rows, simcore.run(GLASGOW), check_exact=True, check_dtype=False)


def test_run_writes_a_workbook(command, tmp_path):
    status, out, _ = command("run", GLASGOW, "--out", tmp_path / "results.xlsx")
    assert status == 0
    assert out.startswith("Stop-smoking and weight services in Glasgow: Glasgow City, 2024 to 2033")
    assert re.search(r"(?s)\nNet benefit \(£\) +£\d.* to £.*\nsmoking-cessation +25,000", out)
    assert {"Scorecard", "Stays parts", "Value", "Every figure"} <= set(
        openpyxl.load_workbook(tmp_path / "results.xlsx").sheetnames
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.toml"], "Cannot read “missing.toml”"),
        ([GLASGOW, "--out", "x.csv"], "must name an .xlsx file"),
        ([GLASGOW, "--out", GLASGOW / "x.xlsx"], "Cannot write"),
        ([GLASGOW, "--threads", 0], "from 1 to"),
    ],
    ids=range(4),
)
def test_run_refuses_bad_arguments(command, arguments, message):
    status, _, err = command("run", *arguments)
    assert status == 2
    assert message in err


def test_validate_covers_confounding_and_labels_the_calibration():
    checks = check_table(validation.checks()).set_index("figure")
    confounding, fitted = (
        checks.filter(like=text, axis=0) for text in ("confounding", "Current baseline")
    )
    assert (len(confounding), len(fitted)) == (6, 1 + 32 + 5 + 1)
    assert confounding["passed"].all()
    assert fitted[["passed", "calibrated"]].all(axis=None)
