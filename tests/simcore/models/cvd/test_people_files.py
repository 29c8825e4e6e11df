import io
import json

import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import simcore
from tests.examples import PEOPLE

CLEAN = PEOPLE.read_text().replace("\nA,", "\nZoë,")


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        path = tmp_path / "people.csv"
        path.write_bytes(text.encode(encoding) if isinstance(text, str) else text)
        return path

    return save


def test_the_first_person_is_the_papers_worked_example(command):
    status, output, _ = command("cvd", PEOPLE, "--format", "json")
    first = json.loads(output)[0]
    assert status == 0
    assert list(first)[:13] == [
        *CLEAN.split()[0].split(","),
        "life_expectancy",
        "qalys",
        "cost_gbp",
    ]
    assert first["life_expectancy"] == pytest.approx(74.07, abs=0.15)
    assert "not clinical advice" in command("cvd", PEOPLE)[1]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN, "utf-8-sig"),
        (CLEAN.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
        (CLEAN.replace(",", ";").replace(".", ","), "cp1252"),
        ("Clinic list, March\n\n" + CLEAN.replace("\n", "\n,,,\n\n"), "utf-8"),
        (CLEAN.replace("sbp", "SBP (mmHg)").replace("female", " F").replace("no", "No"), "utf-8"),
        (CLEAN.replace("\n", ",,\r"), "utf-8"),
    ],
)
def test_a_file_as_people_save_it_gives_the_clean_files_result(saved, text, encoding):
    clean = simcore.score_cvd(saved(CLEAN))
    pd.testing.assert_frame_equal(simcore.score_cvd(saved(text, encoding)), clean)


@pytest.mark.parametrize(
    ("old", "new", "why"),
    [
        ("5.6,1.7", "216,66", "Line 3, total_cholesterol: .* looks like mg/dL"),
        ("5.6,1.7", "1.7,4.6", "Line 3, hdl_cholesterol: .* wrong way round"),
        ("48.8", '"3,456"', "Line 4, simd_score: .* looks like a rank"),
        (",52,", ",,", "Line 3, age: This is empty"),
        ("B,female", "B,2", "Line 3, sex: This must be female or male"),
        ("yes,no", "maybe,no", "Line 4, diabetes: This must be yes, no or a share"),
        ("5.6", "5,6", "Line 3 has more values"),
        ("B,", '"B,', "Line 3 cannot be read"),
        ("simd_score", "simd_score (rank)", "wrong unit"),
        ("sbp", "pressure", "No column is headed sbp"),
        ("id", "Age", "More than one column is headed age"),
    ],
)
def test_a_bad_row_is_named_with_its_cause(saved, old, new, why):
    with pytest.raises(simcore.InputError, match=why):
        simcore.score_cvd(saved(CLEAN.replace(old, new)))


def test_a_pair_of_stray_quotation_marks_loses_nobody(saved):
    with pytest.raises(simcore.InputError, match="line 2 has swallowed"):
        simcore.score_cvd(saved(CLEAN.replace("Zoë", '"Zoë').replace("C,", 'C",')))


def test_unusual_people_are_scored_with_a_warning(saved):
    with pytest.warns(simcore.InputWarning, match=r"1 of 3 people .* \(line 3\)"):
        rows = simcore.score_cvd(saved(CLEAN.replace(",52,", ",85,")))
    assert list(rows["outside_cohort"]) == ["", "Age over 74.", ""]


def test_fifths_given_as_scores_bring_a_warning(saved):
    fifths = CLEAN.replace("60.8", "1").replace("10.8", "4").replace("48.8", "1")
    with pytest.warns(simcore.InputWarning, match="fifths or tenths"):
        simcore.score_cvd(saved(fifths))


def test_other_columns_pass_through_as_text_and_none_is_overwritten(saved, command):
    text = CLEAN.replace("id", "qalys").replace("Zoë", "=1+1").replace("B,", "007,")
    _, output, errors = command("cvd", saved(text), "--format", "csv")
    assert list(pd.read_csv(io.StringIO(output))["qalys_given"]) == ["'=1+1", "007", "C"]
    assert "qalys_given" in errors


@pytest.mark.parametrize(
    "limit",
    ["reader.MOST_BYTES", *(f"sheet.MOST_{one}" for one in ("ROWS", "CELLS", "COLUMNS", "TEXTS"))],
)
def test_a_file_past_a_limit_is_refused(saved, monkeypatch, limit):
    monkeypatch.setattr(f"simcore.uploads.sheets.{limit}", 9)
    with pytest.raises(simcore.InputError, match="at most"):
        simcore.score_cvd(saved(CLEAN * 300))


@pytest.mark.filterwarnings("ignore::simcore.InputWarning")
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=150)
@given(st.integers(0, len(CLEAN)), st.integers(0, 5), st.binary(max_size=5))
def test_a_damaged_file_gives_a_result_or_a_message(saved, at, cut, junk):
    content = CLEAN.encode()
    try:
        rows = simcore.score_cvd(saved(content[:at] + junk + content[at + cut :]))
    except simcore.InputError:
        return
    assert (rows["life_expectancy"] > rows["age"]).all()
