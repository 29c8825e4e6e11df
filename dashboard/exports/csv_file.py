"""A card's data as a CSV that Excel opens correctly."""

import csv
import io
from collections.abc import Mapping

from dashboard.exports.formulas import inert
from dashboard.ui.content import Table


def csv_bytes(table: Table, context: Mapping[str, str]) -> bytes:
    """`context` is repeated on every row, so that the file still makes sense on its own."""
    table = table.for_download()
    headings = [column.heading for column in table.columns]
    context = {name: value for name, value in context.items() if name not in headings}
    text = io.StringIO()
    rows = [[*row, *context.values()] for row in table.cells()]
    rows.insert(0, [*headings, *context])
    csv.writer(text).writerows([_as_text(cell) for cell in row] for row in rows)
    # Without a byte-order mark Excel assumes a local code page, and garbles the pound sign.
    return text.getvalue().encode("utf-8-sig")


def _as_text(cell: str | float) -> str:
    if not isinstance(cell, str):
        return f"{cell + 0.0:.12g}"  # adding zero clears a negative zero
    return inert(cell)
