"""Telling what each of a table's columns holds, from its heading or else from its cells."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from simcore.base.text import one_line
from simcore.uploads import labels, limits
from simcore.uploads.blocks import Block
from simcore.uploads.labels import AGE, AREA, DEPRIVATION, ROLES, SEX, YEAR, Ages, Group
from simcore.uploads.reading import Reading
from simcore.uploads.sheets.numbers import NUMERIC
from simcore.uploads.sheets.sheet import column_letters

FIGURES, OTHER, UNUSED = "figures", "other", "unused"
CODE, KIND, BREAKDOWN, CATEGORY = "area-code", "area-type", "breakdown", "category"
LAST_AGE = "last-age"
USES = {
    SEX: "Sex",
    AGE: "Age",
    LAST_AGE: "Oldest age in the band",
    DEPRIVATION: "Deprivation",
    AREA: "Area",
    CODE: "Area code",
    KIND: "Type of area",
    YEAR: "Year",
    FIGURES: "The figures",
    BREAKDOWN: "Type of breakdown",
    CATEGORY: "Group within that breakdown",
    OTHER: "Some other label",
    UNUSED: "Not used",
}
OVER = "Heading over the columns"
SAMPLE = 2000  # rows, by which a column is judged
BREAKDOWNS = re.compile(r"variable|category type|breakdown|characteristic")
NOT_FIGURES = re.compile(r"\b(code|id|sortable|qf)\b")


@dataclass
class Column:
    at: int
    heading: str
    use: str
    labels: dict[str, object] = field(default_factory=dict)  # of figures

    @property
    def name(self) -> str:
        return self.heading or f"Column {column_letters(self.at)}"


def panels_of(block: Block, reading: Reading) -> Iterator[list[Column]]:
    """A new panel starts wherever a label's heading comes round again, after some figures."""
    panel: list[Column] = []
    for column in _columns(block):
        given = reading.answers.get(f"column {column.name}")
        column.use = given if given in USES else column.use
        repeated = column.use in ROLES and column.heading in (one.heading for one in panel)
        if repeated and column.heading and any(one.use == FIGURES for one in panel):
            yield _one_of_each(panel, reading)
            panel = []
        panel.append(column)
    yield _one_of_each(panel, reading)


def _columns(block: Block) -> list[Column]:
    sheet, columns = block.sheet, list[Column]()
    sample = sheet.cells[block.rows[:: 1 + len(block.rows) // SAMPLE]]
    headings = sheet.row(block.heading)
    filled = np.flatnonzero(sheet.cells[block.heading] | sample.any(axis=0))
    limits.refuse_past(limits.COLUMNS, len(filled))
    for at in filled.tolist():
        heading = " ".join(one_line(headings[at]).split())
        texts = [sheet.texts[code] for code in np.unique(sample[:, at]) if code]
        if heading or texts:
            column = Column(at, heading[: labels.LONGEST_LABEL], "", labels.in_heading(heading))
            follows = bool(columns) and columns[-1].use == BREAKDOWN
            column.use = CATEGORY if follows else _use(column, texts)
            columns.append(column)
    figures = [column for column in columns if column.use == FIGURES]
    _read_bare_numbers(figures, " ".join([*headings, *sheet.row(max(block.heading - 1, 0))]))
    if block.heading and sheet.lines[block.heading - 1] == sheet.lines[block.heading] - 1:
        _spread_over(figures, sheet.row(block.heading - 1))
    return columns


def _use(column: Column, texts: list[str]) -> str:
    def most(test: Callable[[str], object]) -> bool:
        return sum(bool(test(text)) for text in texts) > len(texts) / 2

    plain, role = labels.words(column.heading), labels.role_of(column.heading)
    numeric = most(NUMERIC.fullmatch)
    # "Quintile (1 = most deprived)" heads the groups, where "Quintile 1" would head figures.
    if (
        role == DEPRIVATION
        and re.search(r"=|\bis\b|\(\s*\d", column.heading)
        and most(labels.group_of)
    ):
        return role
    if role == AGE and len(texts) > 2 and most(_is_band):  # though headed as in "AGE_GROUP_5"
        return role
    if re.fullmatch(r"age (to|max|end)|(max|end) age", plain):
        return LAST_AGE
    if column.labels:
        return FIGURES
    if BREAKDOWNS.fullmatch(plain):
        return BREAKDOWN
    if not texts:
        return UNUSED
    if most(labels.AREA_CODE.fullmatch) and not plain.startswith("parent"):
        return CODE
    if role == AREA:
        is_code = re.search(r"code| (number|no|id)$", plain)
        kind = KIND if plain.endswith("type") else CODE if is_code else AREA
        return FIGURES if numeric and len(texts) > 3 and kind == AREA and " " in plain else kind
    if role:
        return role
    if numeric or (any(map(NUMERIC.fullmatch, texts)) and len(texts) < 4):
        return UNUSED if NOT_FIGURES.search(plain) else FIGURES
    if {"female", "male"} & set(map(labels.sex_of, texts)) and most(labels.sex_of):
        return SEX
    if len(texts) > 2 and most(lambda text: isinstance(labels.ages_of(text), Ages)):
        return AGE
    return DEPRIVATION if most(lambda text: isinstance(labels.group_of(text), Group)) else OTHER


def _is_band(text: str) -> bool:
    return not NUMERIC.fullmatch(text) and isinstance(labels.ages_of(text), Ages)


def _one_of_each(panel: list[Column], reading: Reading) -> list[Column]:
    """Of two columns with one role, the user's choice is kept, and then words before numbers."""

    def preference(column: Column) -> tuple[bool, bool]:
        is_number = re.search("code|rank|score", column.heading.lower())
        return f"column {column.name}" not in reading.answers, bool(is_number)

    for use in (*ROLES, CODE, KIND):
        for spare in sorted((one for one in panel if one.use == use), key=preference)[1:]:
            spare.use = UNUSED if use in (SEX, AGE, YEAR) else OTHER
    return panel


def _read_bare_numbers(figures: list[Column], nearby: str) -> None:
    """Headings of 1 to 5, or 1 to 10, are deprivation groups and not ages."""
    bare = [column for column in figures if column.heading.isdecimal() and AGE in column.labels]
    numbers = {int(column.heading) for column in bare}
    grouped = any(DEPRIVATION in column.labels for column in figures)
    said = grouped or labels.role_of(nearby) == DEPRIVATION
    if numbers in ({*range(1, 6)}, {*range(1, 11)}) or (said and numbers <= {*range(1, 11)}):
        for column in bare:
            column.labels = {DEPRIVATION: Group(int(column.heading))}


def _spread_over(figures: list[Column], above: list[str]) -> None:
    """A heading over several columns stands only in the first of them."""
    spanning: dict[str, object] = {}
    named = [column.heading for column in figures if column.labels]
    repeats = len(set(named)) < len(named)  # so that even an unknown heading tells them apart
    for column in figures:
        if text := above[column.at]:
            spanning = labels.in_heading(text)
            if repeats and column.labels and not spanning:
                spanning = {OVER: text[: labels.LONGEST_LABEL]}
        column.labels = spanning | column.labels
