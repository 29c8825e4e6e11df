"""A grid of cells, from a text file or a workbook. Each distinct text is held once."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from simcore.base.errors import InputError, quote

MOST_ROWS, MOST_CELLS = 1_000_000, 20_000_000
MOST_COLUMNS = 16_384  # as in Excel
MOST_TEXTS = 3_000_000  # each takes about 150 bytes
SPARE_ROWS = 1000  # for titles, headings and notes
TOO_LONG = f"A file can have at most {MOST_ROWS:,} rows."
TOO_WIDE = f"A file can have at most {MOST_CELLS:,} cells."

Positions = NDArray[np.integer[Any]]
Objects = NDArray[np.object_]


@dataclass(frozen=True, eq=False)
class Sheet:
    """Blank rows are left out."""

    name: str  # empty for a text file
    separator: str  # empty for a workbook
    texts: list[str]  # trimmed; the first is the empty one
    cells: Positions  # in `texts`, by [row, column]
    lines: Positions  # each row's number in the file
    widths: Positions  # how many cells each row was written with

    @staticmethod
    def of(name: str, separator: str, rows: Iterable[tuple[int, Sequence[str]]]) -> "Sheet":
        codes, flat, numbers, lengths = _Codes(), array("i"), array("i"), array("i")
        for number, row in rows:
            if any(row):
                flat.extend(map(codes.__getitem__, row))
                numbers.append(number)
                lengths.append(len(row))
                refuse_past_limits(len(numbers), len(flat))
        widths = np.array(lengths, np.int32)
        refuse_past_limits(len(widths), len(widths) * int(widths.max(initial=0)))
        if widths.max(initial=0) > MOST_COLUMNS:
            raise InputError(f"A file can have at most {MOST_COLUMNS:,} columns.")
        cells = np.zeros((len(widths), widths.max(initial=0)), np.int32)
        cells[np.arange(cells.shape[1]) < widths[:, None]] = flat
        kept = cells.any(axis=1)
        return Sheet(
            name, separator, codes.texts, cells[kept], np.array(numbers)[kept], widths[kept]
        )

    def row(self, at: int | np.integer[Any]) -> list[str]:
        return [self.texts[code] for code in self.cells[at]]

    def read(self, codes: Positions, parse: Callable[[str], object]) -> Objects:
        """Cells as `parse` sees them. It sees each distinct text once."""
        distinct, back = np.unique(codes, return_inverse=True)
        parsed = (parse(self.texts[code]) for code in distinct)
        return np.fromiter(parsed, object, len(distinct))[back].reshape(codes.shape)

    def where(self, row: int, column: int | None = None) -> str:
        line = self.lines[row]
        place = f"Sheet {quote(self.name)}, row {line}" if self.name else f"Line {line}"
        return place if column is None else f"{place}, column {column_letters(column)}"


def refuse_past_limits(rows: int, cells: int) -> None:
    if rows > MOST_ROWS + SPARE_ROWS:
        raise InputError(TOO_LONG)
    if cells > MOST_CELLS:
        raise InputError(TOO_WIDE)


def column_letters(column: int) -> str:
    """A column as a spreadsheet names it: A for 0, and AA for 26."""
    more, last = divmod(int(column), 26)
    return (column_letters(more - 1) if more else "") + chr(ord("A") + last)


class _Codes(dict[str, int]):
    def __init__(self) -> None:
        super().__init__({"": 0})
        self.texts = [""]

    def __missing__(self, text: str) -> int:
        if len(self) > MOST_TEXTS:
            raise InputError(f"A file can have at most {MOST_TEXTS:,} different values.")
        trimmed = text.replace("\xa0", " ").strip(" \t\r\n\ufeff\u200b\u202f\u3000")
        if trimmed == text:
            self.texts.append(text)
        self[text] = code = len(self.texts) - 1 if trimmed == text else self[trimmed]
        return code
