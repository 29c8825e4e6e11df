"""Finding the tables on a sheet, among its titles, notes and repeated headings."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from simcore.base.errors import InputError
from simcore.uploads import labels, limits
from simcore.uploads.labels import AGE, AREA, DEPRIVATION, SEX, YEAR, Ages, Place
from simcore.uploads.sheets.numbers import NUMERIC
from simcore.uploads.sheets.sheet import Objects, Positions, Sheet

LEAST_RUN = 10  # of bare numbers rising evenly, before they are taken for ages
NOTE = "Heading above"
PIVOT_CORNER = "Row Labels"  # as Excel heads them
READERS: dict[str, Callable[[str], object]] = {
    SEX: labels.sex_of,
    YEAR: labels.year_of,
    DEPRIVATION: labels.group_of,
    AREA: Place,
}


@dataclass(frozen=True, eq=False)
class Block:
    """One heading row, and the rows of figures under it."""

    sheet: Sheet
    heading: int
    rows: Positions
    context: dict[str, Objects]  # what lines above have said of each row, by role


def blocks_of(sheet: Sheet) -> Iterator[Block]:
    numeric = np.array([bool(NUMERIC.fullmatch(text)) for text in sheet.texts])[sheet.cells]
    is_note = _notes(sheet, numeric)
    is_heading = ~is_note & _headings(sheet, numeric)
    is_data = ~is_note & ~is_heading
    first = int((is_data & numeric.any(axis=1)).argmax())
    if first and not is_heading[:first].any() and is_data[first - 1]:  # headings in other words
        is_heading[first - 1], is_data[first - 1] = True, False

    data, starts = np.flatnonzero(is_data), np.flatnonzero(is_heading)
    limits.refuse_past(limits.TABLES, len(starts))
    parts = np.split(data, np.searchsorted(data, starts))[1:]
    tables = {int(start): rows for start, rows in zip(starts, parts, strict=True) if len(rows)}
    context = _context(sheet, np.setdiff1d(np.flatnonzero(~is_data), list(tables)))
    for start, rows in tables.items():
        _refuse_split_numbers(sheet, start, rows, numeric)
        yield Block(sheet, start, rows, {role: said[rows] for role, said in context.items()})


def _notes(sheet: Sheet, numeric: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Rows with one cell, or with a role and its value."""
    filled = np.count_nonzero(sheet.cells, axis=1)
    is_note, pairs = filled == 1, np.flatnonzero(filled == 2)
    firsts = (sheet.cells[pairs] > 0).argmax(axis=1)
    names = np.where(numeric[pairs, firsts], 0, sheet.cells[pairs, firsts])
    pairs = pairs[sheet.read(names, labels.role_of).astype(bool)]
    limits.refuse_past(limits.NOTES, is_note.sum() + len(pairs))
    is_note[[row for row in pairs if _setting(sheet.row(row))]] = True
    # "Area | Smoking" only looks like one: it heads the pairs of a name and a figure below it.
    is_figure = (filled == 2) & (numeric.sum(axis=1) == 1) & ~is_note
    is_note[:-1] &= ~((filled[:-1] == 2) & is_figure[1:] & ~numeric[:-1].any(axis=1))
    return is_note


def _refuse_split_numbers(
    sheet: Sheet, heading: int, rows: Positions, numeric: NDArray[np.bool_]
) -> None:
    """With no quotation marks, 1,234 is two cells, and would be read as 1."""
    beyond = numeric[rows, sheet.widths[heading] :].any(axis=1)
    if sheet.separator == "," and beyond.any():
        raise InputError(
            f"{sheet.where(rows[beyond.argmax()])} has more values than there are headings. Is "
            "there a comma within a number?"
        )


def _headings(sheet: Sheet, numeric: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Rows that name a role, both sexes or a run of ages, and have no figures."""
    kinds = np.array(
        ["" if NUMERIC.fullmatch(text) else _kind(text) for text in sheet.texts], dtype=object
    )
    numbers = numeric.sum(axis=1)
    # A word that two rows of figures share, one under the other, labels them and heads nothing.
    shared = (sheet.cells[1:] == sheet.cells[:-1]) & (sheet.cells[1:] > 0) & ~numeric[1:]
    shared &= ((numbers[1:] > 0) & (numbers[:-1] > 0))[:, None]
    repeated = np.unique(sheet.cells[1:][shared])
    kinds[repeated[kinds[repeated] == "role"]] = ""  # such as an area that is called "Ward"
    pairs = shared.any(axis=1)
    is_labelled = np.r_[pairs, False] | np.r_[False, pairs]

    def count(kind: str) -> Positions:
        return (kinds == kind)[sheet.cells].sum(axis=1)

    named = (count("role") > 0) | (count("label") > 2) | (count("female") * count("male") > 0)
    is_heading = named & ~numeric.any(axis=1)
    rising = np.flatnonzero((numbers >= LEAST_RUN) & (named | ~is_labelled))
    if len(rising):
        values = np.array([int(t) if t.isdecimal() and len(t) < 4 else -99 for t in sheet.texts])
        steps = np.diff(values.astype(np.int16)[sheet.cells[rising]], axis=1)
        even = np.maximum((steps == 1).sum(axis=1), (steps == 5).sum(axis=1))
        is_heading[rising[even >= 0.85 * numbers[rising]]] = True
    for row in np.flatnonzero(named & (numbers > 0) & (count("role") > 0))[
        : limits.MOST[limits.TABLES]
    ]:
        is_heading[row] |= _count_up([t for t in sheet.row(row) if NUMERIC.fullmatch(t)])
    is_heading |= (count("label") > 2 + numbers) & (numbers < 3)  # as in 0, 1-4, 5-9
    return is_heading


def _kind(text: str) -> str:
    found = labels.in_heading(text)
    if isinstance(found.get(AGE), Ages) or DEPRIVATION in found:
        return "label"
    role = labels.role_of(text)
    if text == PIVOT_CORNER or (role and (role != AREA or len(text.split()) == 1)):
        return "role"
    return str(found.get(SEX, ""))


def _count_up(numbers: list[str]) -> bool:
    """Years, or deprivation groups."""
    if all(map(labels.year_of, numbers)):
        return True
    whole = [int(text) for text in numbers if text.isdecimal() and len(text) < 3]
    rises = (b - a == 1 or (b == 1 and a in (5, 10)) for a, b in pairwise(whole))  # for each sex
    return len(whole) == len(numbers) > 2 and all(rises)


def _setting(row: list[str]) -> dict[str, object]:
    """A line such as "gender | Male"."""
    name, value = filter(None, row)
    role = labels.role_of(name)
    if role not in READERS or len(name) > 30 or (role == AREA and _kind(value)):
        return {}
    label = READERS[role](value)
    return {role: label} if label and (role == YEAR or not NUMERIC.fullmatch(value)) else {}


def _context(sheet: Sheet, notes: Positions) -> dict[str, Objects]:
    """For each role and row, the last thing that the sheet's name or a line above said of it."""
    said: dict[str, dict[int, object]] = {role: {} for role in (*READERS, NOTE)}
    named = next(filter(None, map(labels.year_of, labels.words(sheet.name).split())), None)
    said[SEX][0], said[YEAR][0] = labels.sex_within(sheet.name), named
    said[DEPRIVATION][0] = labels.group_of_sheet(sheet.name)
    for row in notes.tolist():
        cells = [text for text in sheet.row(row) if text]
        found = _setting(cells) if len(cells) == 2 else {}
        group = labels.in_heading(cells[0]).get(DEPRIVATION)
        found = found or {
            SEX: labels.sex_within(cells[0]),
            YEAR: labels.year_of(cells[0]),
            DEPRIVATION: group,
            NOTE: cells[0][: labels.LONGEST_LABEL],
        }
        for role, label in found.items():
            if label:
                said[role][row] = label
    context = {}
    for role, by_row in said.items():
        if any(by_row.values()):
            latest = np.searchsorted(list(by_row), np.arange(len(sheet.cells)), side="right")
            context[role] = np.fromiter([None, *by_row.values()], object)[latest]
    return context
