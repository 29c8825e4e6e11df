import io
import json
import subprocess
import sys
import zipfile
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simcore import InputError
from simcore.uploads import limits
from simcore.uploads.rates import read_rates
from simcore.uploads.reading import OpenQuestionError, Reading
from simcore.uploads.sheets.reader import read_sheets
from tests.simcore.uploads.layouts import (
    BANDS,
    COUNTS,
    LAYOUTS,
    LONG,
    SEXES,
    STARTS,
    changed,
    read,
    text,
    workbook,
)

ONS, NOMIS = "populationbyimdenglandandwales2020.xlsx", "nomis_2021_11_22_110504.xlsx"
NRS_19, NRS_22 = "mid-year-pop-est-19-data.xlsx", "mid-year-pop-est-22-data.xlsx"


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_people(layout):
    found, _ = read(LAYOUTS[layout])
    assert found.ages == STARTS
    np.testing.assert_allclose(found.counts, COUNTS, rtol=1e-12)


@pytest.mark.parametrize(
    ("file", "flags", "totals"),
    [
        (
            ONS,
            ["England"],
            {"": 56_550_138, "sex == 'male'": 27_982_818, "age_from > 15": 45_697_898},
        ),
        (ONS, ["Wales"], {"": 3_169_586}),
        (NRS_22, ["Scotland"], {"": 5_447_700, "age_from > 15": 4_555_808}),
        (NRS_22, ["Glasgow City"], {"": 622_820, "age_from > 15": 526_634}),
        (NRS_22, ["Highland"], {"": 235_710}),
        (NRS_22, ["NHS Highland"], {"": 323_630}),
        (NRS_19, ["Scotland"], {"": 5_463_300}),
        (NRS_19, ["Table 1", "--sheet", "Table 1"], {"": 5_463_300}),
        (NRS_19, ["Dundee City"], {"": 149_320, "sex == 'male'": 72_128}),
        (NRS_19, ["S12000042", "--sheet", "Table 3"], {"": 149_320}),
        (NOMIS, ["North East"], {"": 2_680_763, "sex == 'male'": 1_317_749}),
    ],
)
def test_published_downloads_give_their_own_totals(command, outside, file, flags, totals):
    out = command("area", outside(f"samples/{file}"), "--format", "json", "--name", *flags)[1]
    rows = pd.DataFrame(json.loads(out))
    found = {who: (rows.query(who) if who else rows)["population"].sum() for who in totals}
    assert found == pytest.approx(totals, abs=0.01)


@pytest.mark.parametrize(
    ("file", "why"),
    [
        ("dementia_qof_prev.csv", "no split into women and men"),
        ("diseaseprevalenceingeneralpractice_board_total.xlsx", "no split into women and men"),
        ("scotland_health_survey.csv", "It has local rates"),
        ("sscq_2023_supplementary_tables.xlsx", "It has local rates"),
        (ONS, "“England”, “Wales”"),
    ],
)
def test_other_downloads_are_refused_with_the_reason(command, outside, file, why):
    status, _, errors = command("area", outside(f"samples/{file}"))
    assert status == 2
    assert why in errors


def with_column(heading, values, rows=LONG):
    return [[heading, *rows[0]], *([value, *row] for value in values for row in rows[1:])]


@pytest.mark.parametrize(
    ("heading", "values", "key"),
    [
        ("Year", ["2021", "2022"], "year"),
        ("Area", ["A", "B"], "area"),
        ("Practice number", ["10002", "10017"], "area"),
        ("Tenure", "XY", "pick Tenure"),
    ],
)
def test_several_of_anything_are_asked_about(heading, values, key):
    rows = with_column(heading, values)
    rows[1][-1] = 1  # only in the first
    with pytest.raises(OpenQuestionError) as asked:
        read(text(rows))
    assert asked.value.key == key
    np.testing.assert_array_equal(read(text(rows), **{key: values[1]})[0].counts, COUNTS)


def test_areas_that_are_added_together_leave_out_their_total():
    whole = with_column("Practice", ["The cluster"], changed(3, lambda n: 2 * n))[1:]
    found, _ = read(text(with_column("Practice", "AB") + whole), area="added together")
    np.testing.assert_array_equal(found.counts, 2 * COUNTS)


def test_no_area_is_mistaken_for_a_total():
    half = with_column("Ward", ["Bow"], changed(3, lambda n: int(2 * COUNTS.mean())))[1:]
    found, _ = read(text(with_column("Ward", ["All Saints", "Cray"]) + half), area="added together")
    np.testing.assert_array_equal(found.counts, 2 * COUNTS + int(2 * COUNTS.mean()))


def test_areas_on_their_own_sheets_can_be_added_together():
    found, _ = read(workbook(North=LONG, South=LONG), area="added together")
    np.testing.assert_array_equal(found.counts, 2 * COUNTS)


def test_an_area_that_cannot_be_added_in_is_named():
    rows = with_column("Year", [2022], with_column("Area", "AB"))
    rows += with_column("Year", [2021], with_column("Area", "C"))[1:]
    assert "“C”" in read(text(rows), area="added together", year="2022")[1].warnings[0]


def test_a_missing_tenth_is_named():
    rows = [row for row in LAYOUTS["deciles"].splitlines() if row.split(b",")[2] != b"3"]
    assert "deprivation group 3 of 10" in read(b"\n".join(rows))[1].warnings[0]


def test_two_bands_are_enough():
    assert read(b"Sex,16-64,65+\nF,400,100\nM,300,90")[0].counts.sum() == 890


def test_any_heading_over_the_sexes_is_asked_about():
    rows = [["", "North", "", "South", ""], ["Age", *SEXES * 2], *([b, 1, 1, 2, 2] for b in BANDS)]
    assert (read(text(rows), **{"pick Heading over the columns": "South"})[0].counts == 2).all()


@pytest.mark.parametrize("figures", [range(19), range(2001, 2020)])
def test_figures_that_look_like_headings_are_counted(figures):
    counts = COUNTS.copy()
    counts[0, :, 1] = figures
    rows = (["Ward", SEXES[s], q + 1, *counts[s, :, q]] for s, q in np.ndindex(2, 5))
    found, _ = read(text([["Area", "Sex", "SIMD", *BANDS], *rows]))
    np.testing.assert_array_equal(found.counts, counts)


def test_dots_in_a_workbooks_text_are_asked_about():
    content = workbook(Data=changed(3, lambda n: f"{n:,}".replace(",", ".")))
    with pytest.raises(OpenQuestionError, match="What is the dot"):
        read(content)
    np.testing.assert_array_equal(read(content, decimal="comma")[0].counts, COUNTS)


def test_the_order_of_deprivation_is_asked_or_assumed_with_a_warning():
    content = text(changed(2, int, heading="Quintile"))
    with pytest.raises(OpenQuestionError, match="most deprived"):
        read(content, can_ask=True)
    assert "1 is taken to be" in read(content)[1].warnings[0]
    np.testing.assert_array_equal(read(content, most_deprived="5")[0].counts, COUNTS[..., ::-1])


def test_a_column_can_be_corrected():
    content = text([["Who", "Band", "Level", "Heads", "Houses"], *([*row, 7] for row in LONG[1:])])
    corrected = {"column Level": "deprivation", "column Heads": "figures"}
    np.testing.assert_array_equal(read(content, **corrected)[0].counts, COUNTS)


@pytest.mark.parametrize(
    "mark", ["*", "", "<5", "[c]", "-", "..", "n/a", pytest.param("9" * 400, id="endless")]
)
def test_a_suppressed_cell_is_named_and_never_read_as_zero(mark):
    content = workbook(People=[*LONG[:7], [*LONG[7][:3], mark], *LONG[8:]])
    with pytest.raises(InputError, match="Sheet “People”, row 8, column D"):
        read(content)
    assert read(content, missing="3")[0].counts[0, 1, 1] == 3


@pytest.mark.parametrize(
    ("rows", "why"),
    [
        (LONG[:7] + LONG[8:], "no figure for females aged 5 to 9, deprivation group 2"),
        ([row for row in LONG if row[1] != "40-44"], "no band starts at 40"),
        ([row for row in LONG if row[1] != "90+"], "older than 89"),
        ([row for row in LONG if row[0] != "Male"], "no figures for males"),
        ([*LONG, [*LONG[1][:3], 1]], "Line 2, column D and line 192, column D differ"),
        ([LONG[0], ["Femle", *LONG[1][1:]], *LONG[2:]], "“Femle” cannot be read as sex"),
        (changed(3, lambda n: -n), "Line 2, column D: .* negative"),
        (changed(3, lambda n: "0.5%"), "is a percentage"),
        (changed(3, lambda n: f"{1 + n / 7000:.3f}"), "What is the dot"),
        (changed(2, int, heading="SIMD quartile"), "fifths, tenths or twentieths"),
        ([["Just a note"]], "No table was found"),
        ([*LONG[:5], [*LONG[5][:3], 1, 234], *LONG[6:]], "Line 6 has more values"),
    ],
    ids=range(12),
)
def test_a_fault_is_named_with_its_cause(rows, why):
    with pytest.raises(InputError, match=why):
        read(text(rows))


def test_a_total_that_disagrees_is_pointed_out():
    assert "total of 12," in read(text([*LONG, ["Total", "", "", 12]]))[1].warnings[0]


def both_readers(content):
    """Either may refuse. Nothing else may be raised, and what is read must be usable."""
    with suppress(InputError):
        counts = read(content)[0].counts
        assert (np.isfinite(counts) & (counts >= 0)).all()
    with suppress(InputError):
        assert all(one.value >= 0 for one in read_rates(read_sheets(content), Reading()))


@settings(max_examples=150)
@given(st.sampled_from(list(LAYOUTS)), st.floats(0, 1), st.integers(0, 30), st.binary(max_size=6))
def test_a_damaged_file_gives_a_result_or_a_message(layout, where, cut, junk):
    content = LAYOUTS[layout]
    at = int(where**3 * len(content))
    both_readers(content[:at] + junk + content[at + cut :])


WORDS = (
    "Sex|Age|age_from|Area|Year|Decile|Population|Measure|Variable|Category|Value|Smoking|Deaths|"
    "Male|F|All|Total|0-15|16-64|65+|Males 0-4|Q1|Most deprived|1|2|11|2020|1,5|1.234|*|1e99|||"
    "S12000049|²|Oct-14"
)


@settings(max_examples=200)
@given(st.lists(st.lists(st.sampled_from(WORDS.split("|")), max_size=6), max_size=9))
def test_any_grid_of_likely_words_gives_a_result_or_a_message(rows):
    both_readers(text(rows))


@pytest.mark.parametrize("what", limits.MOST)
def test_a_file_that_would_take_too_long_is_refused(monkeypatch, what):
    monkeypatch.setitem(limits.MOST, what, 0)
    with pytest.raises(InputError, match=f"at most 0 {what}"):
        read(text([["A title"], *with_column("Tenure", "X")]))


def inflated(part, content):
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook(Data=LONG))) as old,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            new.writestr(name, content if name.endswith(part) else old.read(name))
    return file.getvalue()


def sheet_xml(rows):
    namespace = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    return b'<worksheet xmlns="%s"><sheetData>%s</sheetData></worksheet>' % (namespace, rows)


OVERSIZED = {
    "60 MB": lambda: b"a," * 31_000_000,
    "1,000,000 rows": lambda: b"a,1\n" * 1_100_000,
    "20,000,000 cells": lambda: b"a,1\n" * 3000 + b"1," * 20_000,
    "unpack to at most": lambda: inflated("sheet1.xml", b" " * 301_000_000),
    "at most 1,000,000": lambda: inflated("sheet1.xml", sheet_xml(b"<row></row>" * 1_100_000)),
    "at most 20,000,000": lambda: inflated(
        "sheet1.xml",
        sheet_xml(b"".join(b'<row r="%d"><c r="XFD%d"/></row>' % (n, n) for n in range(1, 2000))),
    ),
}


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="The memory cap is Linux's.")
def test_files_past_a_limit_are_refused_within_300_mb(tmp_path):
    for at, make in enumerate(OVERSIZED.values()):
        (tmp_path / str(at)).write_bytes(make())
    script = f"""
import resource, psutil, openpyxl
from dashboard.cli import main
cap = psutil.Process().memory_info().vms + 300_000_000
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
assert [main(["area", f"{tmp_path}/{{at}}"]) for at in range(6)] == [2] * 6
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    for limit, line in zip(OVERSIZED, done.stderr.splitlines(), strict=True):
        assert limit in line
