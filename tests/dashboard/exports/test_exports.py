import io

import openpyxl
import pytest

from dashboard.app import create_app
from dashboard.exports.csv_file import csv_bytes
from dashboard.exports.workbook import Sheet, workbook_bytes
from dashboard.ui.content import Series, Table
from dashboard.ui.downloads import file_stem

AWKWARD = Table.of(("Name", ["=1+1", "@x"]), Series("Cost (£)", [-2.5, None], str))


@pytest.fixture(scope="module")
def client():
    return create_app().server.test_client()


def test_a_csv_keeps_pound_signs_negative_numbers_and_text():
    assert csv_bytes(AWKWARD, {"Area": "Fife"}).decode() == (
        "\ufeffName,Cost (£),Area\r\n'=1+1,-2.5,Fife\r\n'@x,not known,Fife\r\n"
    )


def test_text_in_a_workbook_is_never_a_formula():
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes(Sheet("One", "=2+2", [], AWKWARD), [])))
    assert [(book["One"][at].value, book["One"][at].data_type) for at in ("A1", "A4")] == [
        ("=2+2", "s"),
        ("=1+1", "s"),
    ]


def test_file_names_are_plain():
    assert file_stem('../Café "<b>"\r\n') == "healthgap-cafe-b"


@pytest.mark.parametrize(
    "query", ["", "?area=Shetland&intervention=pedometer&outcome=hospital_stays", "?action="]
)
def test_the_workbook_follows_the_accessibility_rules(client, query):
    book = openpyxl.load_workbook(io.BytesIO(client.get(f"/download/results.xlsx{query}").data))
    assert book.properties.title.startswith("healthgap results for")
    assert book.properties.language == "en-GB"
    assert {"Choices", "Contents", "Definitions", "Sources"} <= set(book.sheetnames)
    assert [row[0].value for row in book["Contents"].iter_rows(min_row=4)] == book.sheetnames[2:]
    for sheet in book:
        (table,) = sheet.tables.values()
        assert table.ref.startswith("A")
        assert table.autoFilter is None
        assert sheet[table.ref][-1][0].row == sheet.max_row
        assert all(cell.value not in (None, "") for row in sheet[table.ref] for cell in row)
        assert all(cell.value for cell in sheet["A"])
        assert not sheet.merged_cells.ranges
        assert sheet.freeze_panes is None


def test_a_download_from_a_damaged_link_is_refused(client):
    refused = client.get("/download/compare/quadrant.csv?years=99")
    assert (refused.status_code, refused.mimetype) == (400, "text/plain")
    assert "from 1 to 20" in refused.text
    assert client.get("/download/compare/nothing.csv").status_code == 404
