"""The one reader of users' tables: CSV, TSV or XLSX, however it was saved."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from simcore.base.decoding import content_of
from simcore.base.errors import InputError, quote
from simcore.base.text import listed
from simcore.uploads.sheets.delimited import read_text
from simcore.uploads.sheets.sheet import Sheet
from simcore.uploads.sheets.workbook import read_workbook

MOST_BYTES = 60_000_000
TOO_LARGE = f"A file can be at most {MOST_BYTES // 1_000_000} MB."
HEADING_WITHIN = 50  # rows of the top
ZIP, OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read_sheets(source: Path | bytes) -> list[Sheet]:
    """Those that are not empty, from a path or a file's bytes. A text file has one."""
    content = source if isinstance(source, bytes) else content_of(source, MOST_BYTES)
    if len(content) > MOST_BYTES:
        raise InputError(TOO_LARGE)
    if content.startswith(OLD_OFFICE):
        raise InputError("This is an old XLS workbook, or has a password. Save it as XLSX or CSV.")
    sheets = read_workbook(content) if content.startswith(ZIP) else [read_text(content)]
    if not (filled := [sheet for sheet in sheets if sheet.cells.size]):
        raise InputError("This file is empty.")
    return filled


@dataclass(frozen=True)
class Records:
    """A table with one heading row, and a row for each record."""

    sheet: Sheet
    headings: list[str]
    first: int  # row

    def column(self, at: int) -> list[str]:
        return self.sheet.read(self.sheet.cells[self.first :, at], str).tolist()

    def named(self, name: str) -> list[str]:
        return self.column(list(map(plain_name, self.headings)).index(name))

    def where(self, record: int) -> str:
        return self.sheet.where(self.first + record)

    def line(self, record: int) -> int:
        return int(self.sheet.lines[self.first + record])


def plain_name(heading: str) -> str:
    """Without its case, its spacing or a unit in brackets."""
    return "_".join(re.findall(r"[^\W_]+", re.sub(r"\([^()]*\)\s*$", "", heading).casefold()))


def read_records(source: Path | bytes, needed: Collection[str]) -> Records:
    """The heading row is the one that names most of the `needed` columns."""
    scores = {
        (sheet, row): len({*map(plain_name, sheet.row(row))} & {*needed})
        for sheet in read_sheets(source)
        for row in range(min(HEADING_WITHIN, len(sheet.cells)))
    }
    sheet, row = max(scores, key=scores.__getitem__)
    headings = sheet.row(row)[: sheet.widths[row] if sheet.separator else None]
    names = list(map(plain_name, headings))
    if missing := [name for name in needed if name not in names]:
        raise InputError(f"No column is headed {listed(missing)}. Each of them is needed.")
    if twice := [name for name in needed if names.count(name) > 1]:
        raise InputError(f"More than one column is headed {listed(twice)}.")
    fitting = {one.name: None for (one, _), score in scores.items() if score == len(needed)}
    if len(fitting) > 1:
        both = listed([quote(name) for name in fitting][:2])
        raise InputError(f"The sheets {both} both have these columns. Keep one of them.")
    if len(stray := np.flatnonzero(sheet.cells[row:, len(headings) :].any(axis=1))):
        raise InputError(
            f"{sheet.where(row + stray[0])} has more values than there are headings. Is there a "
            f"stray “{sheet.separator}”, perhaps as a decimal point?"
        )
    if row + 1 == len(sheet.cells):
        raise InputError("There are no rows under the headings.")
    return Records(sheet, headings, row + 1)
