"""The sheets of an XLSX workbook. Its size is checked before any of it is parsed."""

import io
import warnings
from collections.abc import Iterator
from datetime import date
from typing import Any
from zipfile import ZipFile

from simcore.base.errors import InputError
from simcore.uploads.sheets.sheet import Sheet, refuse_past_limits

MOST_UNPACKED = 300_000_000  # bytes
LARGEST_OTHER_PART = 40_000_000  # only sheets are streamed, and the rest is held whole
MOST_SHEETS = 200
LAST_ROW = 1_048_576  # in Excel
CHUNK = 1 << 22


def read_workbook(content: bytes) -> list[Sheet]:
    import openpyxl  # slow to import

    try:
        _refuse_if_large(ZipFile(io.BytesIO(content)))
        with warnings.catch_warnings(action="ignore"):  # of styles and drawings, which go unread
            book = openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=True, keep_links=False
            )
            if len(book.worksheets) > MOST_SHEETS:
                raise InputError(f"A workbook can have at most {MOST_SHEETS} sheets.")
            sheets = []
            for page in book.worksheets:
                sheets.append(Sheet.of(page.title, "", _rows(page)))
                refuse_past_limits(0, sum(sheet.cells.size for sheet in sheets))
            return sheets
    except InputError:
        raise
    except Exception:  # a damaged workbook can raise nearly anything
        raise InputError(
            "This workbook cannot be read. It is damaged, or is not XLSX. Open it, and save it "
            "again as XLSX or CSV."
        ) from None


def _refuse_if_large(archive: ZipFile) -> None:
    """A part never unpacks to more than its stated size, as `zipfile` stops there."""
    parts = archive.infolist()
    sheets = [part for part in parts if "worksheets/" in part.filename]
    if sum(part.file_size for part in parts) > MOST_UNPACKED or any(
        part.file_size > LARGEST_OTHER_PART for part in set(parts) - set(sheets)
    ):
        raise InputError(
            f"A workbook can unpack to at most {MOST_UNPACKED // 10**6} MB, with at most "
            f"{LARGEST_OTHER_PART // 10**6} MB of text. Save the sheet that you need as CSV."
        )
    rows = cells = 0
    for part in sheets:
        with archive.open(part) as file:
            while chunk := file.read(CHUNK):
                rows, cells = rows + chunk.count(b"</row>"), cells + chunk.count(b"<c ")
                refuse_past_limits(rows, cells)


def _rows(page: Any) -> Iterator[tuple[int, list[str]]]:
    page.reset_dimensions()  # which are often wrong
    seen = 0
    for number, row in enumerate(page.iter_rows(), 1):
        seen += len(row)
        refuse_past_limits(number * (number > LAST_ROW), seen)
        yield number, [_text(cell) for cell in row]


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, float):
        is_percentage = abs(value) <= 1 and "%" in cell.number_format
        return f"{100 * value:.13g}%" if is_percentage else f"{value:.15g}"
    if isinstance(value, date):
        return value.isoformat().removesuffix("T00:00:00")
    return "" if value is None else str(value)
