import csv
import io
import re
import struct
from xml.etree import ElementTree

import openpyxl
import pytest

from dashboard.ui import formats
from tests.browser.visitor import number_in

pytestmark = pytest.mark.slow


QUERY = "?area=Glasgow&years=6&intervention=smoking-cessation"


def assert_matches_screen(saved, screen):
    assert len(saved) == len(screen) > 1
    for saved_row, screen_row in zip(saved, screen, strict=True):
        for heading, value, text in zip(screen[0], saved_row, screen_row, strict=False):
            if heading.startswith("Runs that") and text != heading:  # saved as a share
                assert formats.runs(float(value)) == text
            elif str(value).removeprefix("'") != text:
                near = 0.5 if re.fullmatch(r"[+−]?\d%", text) else 1e-4
                assert float(value) == pytest.approx(number_in(text) or 0, rel=0.05, abs=near)


def assert_downloads_match(user):
    assert user.cards()
    for card in user.cards():
        name, content = user.download(f"#{card} a.save")
        assert name.startswith(f"healthgap-{card}")
        assert content.startswith(b"\xef\xbb\xbf")
        assert_matches_screen(
            list(csv.reader(io.StringIO(content.decode("utf-8-sig")))), user.table(card)
        )
        if not user.page.locator(f"#{card} .chart").count():
            continue
        picture = ElementTree.fromstring(user.download(f"#{card} [value=svg]")[1])
        written = " ".join(line.text for line in picture.findall("{*}text"))
        assert written == " ".join(
            user.text(f"#{card} {part}") for part in ("h2", ".subtitle", ".source")
        )
        user.traces(card)
        marks = (
            user.page.locator(f"#{card} .chart")
            .locator(".point, .js-line, .choroplethlocation")
            .count()
        )
        kinds = [set(node.get("class", "").split()) for node in picture.iter()]
        assert (
            sum(bool(kind & {"point", "js-line", "choroplethlocation"}) for kind in kinds)
            == marks
            > 0
        )
        png = user.download(f"#{card} [value=png]")[1]
        assert struct.unpack(">II", png[16:24]) == tuple(
            2 * int(picture.get(side)) for side in ("width", "height")
        )
        assert len(png) > 30_000  # a blank one is a fraction of this


@pytest.mark.parametrize("slug", ["compare", "intervention", "costs", "map", "methods"])
def test_every_download_matches_the_screen(visit, slug):
    assert_downloads_match(visit(slug + QUERY))


def test_the_workbook_holds_the_choices_and_every_table_on_screen(visit):
    user = visit("compare" + QUERY)
    name, content = user.download("#workbook")
    assert name == "healthgap-glasgow-city.xlsx"
    book = openpyxl.load_workbook(io.BytesIO(content))
    tables = {
        sheet["A1"].value: [[cell.value for cell in row] for row in sheet[table.ref]]
        for sheet in book
        for table in sheet.tables.values()
    }
    assert ["Area", "Glasgow City"] in next(iter(tables.values()))
    for slug in ("compare", "intervention", "costs", "map"):
        for card in user.open(slug + QUERY).cards():
            assert_matches_screen(tables[user.text(f"#{card} h2")], user.table(card))


def test_responses_are_compressed(visit):
    sizes = (
        "performance.getEntriesByType('resource').map(r => [r.name, r.encodedBodySize, "
        "r.decodedBodySize])"
    )
    large = [entry for entry in visit("map").page.evaluate(sizes) if entry[2] > 20_000]
    assert len(large) > 5
    assert [name for name, sent, size in large if sent > 0.6 * size] == []
