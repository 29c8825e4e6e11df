"""A workbook that follows the Government Analysis Function's rules for accessible spreadsheets.

Each sheet has a title in A1, one marked-up table in column A, wrapped text, and no merged cell,
blank row or unexplained blank.
"""

import io
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from zipfile import ZipFile

import xlsxwriter

from dashboard.ui.background import text_table
from dashboard.ui.content import Table

NUMBER_WIDTH, LEAST_TEXT_WIDTH, MOST_TEXT_WIDTH = 20, 16, 70
LINE_HEIGHT = 15.5
LONGEST_SHEET_NAME = 31


@dataclass(frozen=True)
class Sheet:
    name: str
    title: str
    notes: Sequence[str]
    table: Table


def workbook_bytes(cover: Sheet, sheets: Sequence[Sheet]) -> bytes:
    contents = text_table(["Sheet", "What it shows"], ((_tab(one), one.title) for one in sheets))
    file = io.BytesIO()
    # Text stays text, whatever it looks like.
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(file, options) as book:
        book.set_properties({"title": cover.title, "author": "healthgap"})
        writer = _Writer(book)
        for sheet in [cover, Sheet("Contents", "Contents", [], contents), *sheets]:
            writer.add(sheet)
    return _in_british_english(file)


def _in_british_english(book: io.BytesIO) -> bytes:
    """Screen readers need the document's language, and XlsxWriter has no way to set it."""
    tagged, end = io.BytesIO(), b"</cp:coreProperties>"
    with ZipFile(book) as old, ZipFile(tagged, "w") as new:
        for part in old.infolist():
            new.writestr(
                part, old.read(part).replace(end, b"<dc:language>en-GB</dc:language>" + end)
            )
    return tagged.getvalue()


class _Writer:
    def __init__(self, book: Any) -> None:
        self._book = book

    def add(self, sheet: Sheet) -> None:
        page = self._book.add_worksheet(_tab(sheet))
        page.hide_gridlines(2)
        page.write_string(0, 0, sheet.title, self._style(bold=True, font_size=15))
        notes = ["This sheet holds one table.", *filter(None, sheet.notes)]
        for row, note in enumerate(notes, start=1):
            page.write_string(row, 0, note, self._style())
        table = sheet.table.for_download()
        top, columns, cells = len(notes) + 1, table.columns, table.cells()
        aligns = ["right" if column.format else "left" for column in columns]
        headers = [
            {
                "header": column.heading,
                "header_format": self._style(bold=True, text_wrap=True, bottom=1, align=align),
            }
            for column, align in zip(columns, aligns, strict=True)
        ]
        settings = {"columns": headers, "autofilter": False, "style": None}
        name = "table_" + "".join(char if char.isalnum() else "_" for char in sheet.name)
        page.add_table(
            top, 0, top + max(len(cells), 1), len(columns) - 1, settings | {"name": name}
        )
        page.set_row(top, 3 * LINE_HEIGHT)
        for at, column in enumerate(columns):
            longest = max((len(str(row[at])) for row in cells), default=0) + 2
            width = min(max(longest, LEAST_TEXT_WIDTH), MOST_TEXT_WIDTH)
            page.set_column(at, at, NUMBER_WIDTH if column.format else width)
            for row, values in enumerate(cells, start=top + 1):
                self._cell(page, row, at, values[at], aligns[at])

    def _cell(self, page: Any, row: int, column: int, value: str | float, align: str) -> None:
        if isinstance(value, str):
            page.write_string(
                row, column, value or "none", self._style(text_wrap=True, align=align)
            )
        else:
            page.write_number(row, column, value, self._style(num_format=_number_format(value)))

    def _style(self, **settings: object) -> Any:
        return self._book.add_format(
            {"font_name": "Arial", "font_size": 12, "valign": "top"} | settings
        )


def _number_format(value: float) -> str:
    """Shows at least three figures. The cell keeps them all."""
    if value == int(value):
        return "#,##0"
    decimals = min(max(0, 2 - math.floor(math.log10(abs(value)))), 8)
    return f"#,##0.{'0' * decimals}".rstrip(".")


def _tab(sheet: Sheet) -> str:
    return sheet.name[:LONGEST_SHEET_NAME]
