"""A table in any layout, as figures that each have their labels."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from simcore.uploads import labels, limits
from simcore.uploads.blocks import NOTE, Block, blocks_of
from simcore.uploads.columns import (
    BREAKDOWN,
    CATEGORY,
    CODE,
    FIGURES,
    KIND,
    LAST_AGE,
    OTHER,
    Column,
    panels_of,
)
from simcore.uploads.labels import AGE, ALL, AREA, DEPRIVATION, ROLES, SEX, YEAR, Ages, Place
from simcore.uploads.reading import Reading
from simcore.uploads.sheets.numbers import NUMERIC
from simcore.uploads.sheets.sheet import Objects, Positions, Sheet

UNREAD = "?"  # begins a label that could not be placed
HEADING = "Column"  # a figure's own heading, as one of its labels
OTHER_BREAKDOWN = "Other breakdown"
EVERYWHERE = Place("All areas")
READERS: dict[str, Callable[[str], object]] = {
    SEX: labels.sex_of,
    AGE: labels.ages_of,
    DEPRIVATION: labels.group_of,
    YEAR: lambda text: labels.year_of(text) or text,
}


@dataclass(frozen=True, eq=False)
class Table:
    """Labels are by role, or by the heading of any other column. A row's outrank a column's."""

    sheet: Sheet
    columns: list[Column]
    down: pd.DataFrame  # each row's labels, by its position on the sheet
    across: pd.DataFrame  # likewise for each column of figures

    def labels(self, name: str) -> list[object]:
        side = self.down if name in self.down else self.across
        return list(side[name].dropna().unique()) if name in side else []

    def only(self, name: str, wanted: Collection[object]) -> "Table":
        if name in self.down:
            return replace(self, down=self.down[self.down[name].isin(wanted)])
        if name in self.across:
            return replace(self, across=self.across[self.across[name].isin(wanted)])
        return self

    @property
    def size(self) -> int:
        return len(self.down) * len(self.across)


def tables_of(sheets: list[Sheet], reading: Reading) -> Iterator[Table]:
    texts = (text for sheet in sheets for text in sheet.texts)
    limits.refuse_past(limits.LABELS, sum(not NUMERIC.fullmatch(text) for text in texts))
    tables = width = 0
    for block in (block for sheet in sheets for block in blocks_of(sheet)):
        for columns in panels_of(block, reading):
            tables, width = tables + 1, width + len(columns)
            limits.refuse_past(limits.TABLES, tables)
            limits.refuse_past(limits.ALL_COLUMNS, width)
            limits.refuse_past(limits.LABEL_COLUMNS, sum(one.use == OTHER for one in columns))
            figures = [column for column in columns if column.use == FIGURES]
            across = pd.DataFrame(
                [{HEADING: column.name, **column.labels} for column in figures],
                [column.at for column in figures],
                dtype=object,
            )
            yield Table(block.sheet, columns, _down(block, columns, across), across)


def figures_of(tables: list[Table]) -> pd.DataFrame:
    """A row for each cell: its labels, its `_text`, and its `_sheet`, `_row` and `_column`."""
    size = sum(table.size for table in tables)
    names = {name for table in tables for name in (*table.down, *table.across)}
    limits.refuse_past(limits.FIGURES, size)
    limits.refuse_past(limits.FIGURES_LABELS, size * len(names))
    parts = []
    for table in tables:
        down, across = np.divmod(np.arange(table.size), max(len(table.across), 1))
        rows, columns = (
            table.down.index.to_numpy(int)[down],
            table.across.index.to_numpy(int)[across],
        )
        cells = {
            **{name: values.to_numpy()[across] for name, values in table.across.items()},
            **{name: values.to_numpy()[down] for name, values in table.down.items()},
            "_text": table.sheet.read(table.sheet.cells[rows, columns], str),
            "_sheet": np.full(len(rows), table.sheet),
        }
        parts.append(pd.DataFrame(cells, dtype=object).assign(_row=rows, _column=columns))
    figures = pd.concat(parts, ignore_index=True)
    for role in (SEX, AGE, DEPRIVATION):
        given = figures[role].to_numpy() if role in figures else np.full(len(figures), None)
        figures[role] = pd.Series(np.where(pd.isna(given), ALL, given), dtype=object)
    return figures


def places_of(figures: pd.DataFrame, most: int = 3) -> list[str]:
    first = figures.head(most)
    cells = zip(first["_sheet"], first["_row"], first["_column"], strict=True)
    return [sheet.where(row, column) for sheet, row, column in cells]


def _down(block: Block, columns: list[Column], across: pd.DataFrame) -> pd.DataFrame:
    sheet, cells = block.sheet, _filled_down(block, columns)
    by_use = {column.use: column for column in columns}
    found = {role: said for role, said in block.context.items() if role not in across}
    for column in columns:
        if column.use in READERS:
            limits.refuse_past(limits.LABELS, len(np.unique(cells[column.at])))
            found[column.use] = sheet.read(cells[column.at], _labeller(column.use))
        elif column.use == OTHER:
            found[f"{column.name} "] = sheet.read(cells[column.at], str)  # apart from the roles
    if AGE in by_use and LAST_AGE in by_use:
        lasts = sheet.read(cells[by_use[LAST_AGE].at], labels.ages_of)
        found[AGE] = np.fromiter(map(_between, found[AGE], lasts), object)
    elif AGE in by_use and re.search(r"\b(from|start|lower|min)\b", labels.words(by_use[AGE].name)):
        found[AGE] = _as_bands(found[AGE])
    if AGE in by_use and SEX not in by_use and SEX not in across:
        found |= _nested_sexes(sheet.read(cells[by_use[AGE].at], labels.sex_of), found[AGE])
    if parts := {
        u: sheet.read(cells[by_use[u].at], str) for u in (AREA, CODE, KIND) if u in by_use
    }:
        found |= _places(parts, found.get(NOTE))
    if BREAKDOWN in by_use and CATEGORY in by_use:
        kinds, groups = (sheet.read(cells[by_use[u].at], str) for u in (BREAKDOWN, CATEGORY))
        found |= _breakdowns(kinds, groups, found)
    return pd.DataFrame(found, block.rows, dtype=object)


def _filled_down(block: Block, columns: list[Column]) -> dict[int, Positions]:
    """A blank label repeats the one above, if a label further right shows that the row is in it."""
    cells, within = {}, np.zeros(len(block.rows), bool)
    # A last row of totals is in no group, though it may have summed the groups' numbers.
    has_footer = labels.is_total(block.sheet.row(block.rows[-1])[0])
    for column in reversed([column for column in columns if column.use != FIGURES]):
        codes = block.sheet.cells[block.rows, column.at]
        above = codes[np.maximum.accumulate(np.arange(len(codes)) * (codes > 0))]
        # A blank with nothing above it to repeat shows that, in this column, blank means all.
        repeats = column.use in (*ROLES, CODE, KIND) and above[within].all()
        cells[column.at] = np.where(within & repeats, above, codes)
        within |= (codes > 0) & (column.use in ROLES)
        within[-1] &= not has_footer
    return cells


def _labeller(role: str) -> Callable[[str], object]:
    return lambda text: (READERS[role](text) or UNREAD + text) if text else ALL


def _nested_sexes(sexes: Objects, ages: Objects) -> dict[str, Objects]:
    """A pivot table has one column for both: a row for each sex's total, and its ages below."""
    starts = (sexes == "female") | (sexes == "male")
    if not starts[0]:
        return {}
    above = sexes[np.maximum.accumulate(np.arange(len(sexes)) * starts)]
    above[-1] = ALL if sexes[-1] == ALL else above[-1]  # the grand total
    return {SEX: above, AGE: np.where(starts, ALL, ages)}


def _between(first: object, last: object) -> object:
    """A band with no last age is open."""
    if not isinstance(first, Ages):
        return first
    oldest = last.oldest if isinstance(last, Ages) else labels.OPEN
    return Ages(first.youngest, max(oldest, first.oldest))


def _as_bands(ages: Objects) -> Objects:
    """From the youngest age in each."""
    starts = sorted({one.youngest for one in set(ages) if isinstance(one, Ages)})
    ends = [*(start - 1 for start in starts[1:]), labels.OPEN]
    bands = {Ages(a, a): Ages(a, b) for a, b in zip(starts, ends, strict=False)}
    return np.fromiter((bands.get(one, one) for one in ages), object)


def _places(parts: dict[str, Objects], notes: Objects | None) -> dict[str, Objects]:
    if AREA not in parts and CODE not in parts:
        return {}
    known = pd.DataFrame({KIND: "" if notes is None else notes, CODE: "", **parts}, dtype=object)
    known = known.fillna("").assign(**({} if AREA in parts else {AREA: known[CODE]}))
    apart = {}
    if len(known[[AREA, CODE]].drop_duplicates()) > 2 * known[AREA].nunique():
        apart["Area code "], known[CODE] = parts[CODE], ""  # of smaller areas, within each name
    if KIND not in parts:  # a line above tells two areas of one name apart, and otherwise nothing
        known[KIND] = known[KIND].where(known[KIND].str.contains("council|board", case=False), "")
    codes, distinct = pd.MultiIndex.from_frame(known[[AREA, CODE, KIND]]).factorize()
    places = (Place(*one) if one[0] else EVERYWHERE for one in distinct)
    return {AREA: np.fromiter(places, object)[codes], **apart}


def _breakdowns(kinds: Objects, groups: Objects, found: dict[str, Objects]) -> dict[str, Objects]:
    """Surveys stack their breakdowns, with one column to say which and one for the group."""
    codes, distinct = pd.MultiIndex.from_arrays([kinds, groups]).factorize()
    read = [_breakdown(kind, group) for kind, group in distinct]
    filled = {}
    for role in {role for one in read for role in one}:
        said = np.fromiter((one.get(role) for one in read), object)[codes]
        otherwise = found.get(role, np.full(len(said), EVERYWHERE if role == AREA else None))
        filled[role] = np.where(pd.isna(said), otherwise, said)
    return filled


def _breakdown(kind: str, group: str) -> dict[str, object]:
    role = labels.role_of(kind)
    if not kind or labels.is_total(kind):
        return {}
    if role == AREA:
        return {AREA: Place(group, kind=kind)}
    if role == DEPRIVATION:
        return {role: _labeller(role)(group)}
    return (labels.in_heading(group) if role in (SEX, AGE) else {}) or {OTHER_BREAKDOWN: kind}
