"""A table in a text file, with any separator."""

import csv
import io
from collections import Counter
from collections.abc import Iterator

from simcore.base.decoding import decode
from simcore.base.errors import InputError
from simcore.uploads.sheets.sheet import Sheet, refuse_past_limits

SEPARATORS = "\t;|,"
SAMPLE = 200_000  # characters, from which the separator is told


def read_text(content: bytes) -> Sheet:
    lines = max(content.count(b"\n"), content.count(b"\r"))
    # Counted in the bytes where that is sure, so that a long file is refused before it is decoded.
    refuse_past_limits(lines * (b"\0" not in content[:SAMPLE]), 0)
    text = decode(content, "Save the table as CSV or XLSX.")
    separator, width = _separator(text[:SAMPLE])
    refuse_past_limits(0, text.count(separator))
    sheet = Sheet.of("", separator, _records(text, separator))
    for code, cell in enumerate(sheet.texts):
        if "\n" in cell and cell.count(separator) >= max(width - 2, 2):
            line = sheet.lines[(sheet.cells == code).any(axis=1).argmax()]
            raise InputError(f"A quotation mark on line {line} has swallowed the rows below it.")
    return sheet


def _separator(sample: str) -> tuple[str, int]:
    """The one that splits most rows evenly, and into how many cells."""
    usual = {}
    for separator in SEPARATORS:
        widths = Counter(len(row) for _, row in _records(sample, separator, False) if len(row) > 1)
        usual[separator] = max(widths.items(), key=lambda one: one[0] * one[1], default=(1, 0))
    best = max(SEPARATORS, key=lambda one: (usual[one][0] - 1) * usual[one][1])
    if best == ",":  # which may only be standing within numbers
        best = next(one for one in SEPARATORS if usual[one][1] >= usual[","][1])
    return best, usual[best][0]


def _records(text: str, separator: str, strict: bool = True) -> Iterator[tuple[int, list[str]]]:
    """Each with the line that it starts on."""
    lines = io.StringIO(text, newline="")
    reader, line = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict), 1
    try:
        for row in reader:
            yield line, row
            line = reader.line_num + 1
    except csv.Error:
        if strict:
            raise InputError(
                f"Line {line} cannot be read. It has a stray quotation mark, or a very long value."
            ) from None
