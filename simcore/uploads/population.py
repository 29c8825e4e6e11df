"""A population by sex, age and deprivation, from a file in any layout."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from simcore.base.axes import ADULT_BANDS, OLDEST_AGE, QUINTILES, SEXES, Array, band_of
from simcore.base.errors import InputError, quote
from simcore.base.settings import settings
from simcore.base.text import few, listed
from simcore.uploads import adding, choosing, labels
from simcore.uploads.adding import TOTAL_TOLERANCE
from simcore.uploads.bands import finest_bands
from simcore.uploads.choosing import GROUP, without
from simcore.uploads.columns import FIGURES, UNUSED
from simcore.uploads.deprivation import fifths_of
from simcore.uploads.labels import AGE, ALL, AREA, DEPRIVATION, ROLES, SEX, Ages, Place
from simcore.uploads.misfits import why_no_population
from simcore.uploads.reading import Reading
from simcore.uploads.sheets.sheet import Sheet
from simcore.uploads.tables import HEADING, Table, figures_of, places_of, tables_of

COUNTS = re.compile(r"(.* )?(population|pop|people|persons|residents|patients)( .*)?")
PLAIN_FIGURES = re.compile(r"count|number|n|value|obs value|observation|estimate|total")
NOT_COUNTS = re.compile(
    r"%|\b(?:percent\w*|rate|ci|limit|mean|median|density|ratio|(?:un)?weighted|deaths|stays)\b"
)
THOUSANDS = re.compile(r"(\(|\bin |, )thousands\b|(?<![\d,.])(000['’]?s|['’]000)\b", re.IGNORECASE)
TITLE_ROWS = 10
MOST_GAPS_LISTED = 5


@dataclass(frozen=True, eq=False)
class Population:
    place: Place
    year: str
    ages: tuple[int, ...]  # the youngest in each band
    counts: Array  # [sex, band, fifth]; the last axis has one place if there is no split


class MissingFiguresError(InputError):
    """Which the user may choose to fill in."""


def read_population(sheets: list[Sheet], reading: Reading) -> Population:
    """One area's people in one year. `reading` answers questions, and records what was done.

    Raises an `OpenQuestionError` or a `MissingFiguresError` where the user must decide.
    """
    every = [_counts_only(table, reading) for table in tables_of(sheets, reading)]
    choosing.describe(sorted(every, key=lambda table: -len(table.down))[:1], reading)
    tables, place = choosing.one_area(_fitting(every, reading), reading, can_add=True)
    parts = [] if place.name else adding.areas_in(tables)
    tables, year = choosing.one_year(tables, reading)
    if not (parts and adding.share_no_area(tables)):
        tables = _one_sheet(tables, reading)
    choosing.describe(tables, reading)
    used = {table.sheet for table in tables}
    others = [quote(sheet.name) for sheet in sheets if sheet not in used]
    if others:
        reading.skipped["Other sheets"] = few(others)

    figures = choosing.readable(figures_of(tables), reading)
    figures = figures.assign(_value=figures["_value"] * _unit(tables, reading))
    cells, bands = _without_totals(figures, reading)
    cells, key = choosing.one_figure_each(cells, [*GROUP, AREA], reading, can_add=True)
    adding.warn_of_lost_areas(parts, cells, reading)
    cells = adding.without_wholes(cells, key[len(GROUP) :], reading)
    fifths = fifths_of(cells, sheets, reading)
    cells = _complete(cells, key, bands, reading)

    ages = tuple(band.youngest for band in bands if band.youngest <= OLDEST_AGE)
    counts = np.zeros((len(SEXES), len(ages), len(QUINTILES) if fifths else 1))
    positions = (
        cells[SEX].map(SEXES.index),
        cells[AGE].map({band: band_of([band.youngest], ages)[0] for band in bands}),
        cells[DEPRIVATION].map({ALL: 1} | fifths) - 1,
    )
    np.add.at(counts, tuple(one.to_numpy(int) for one in positions), cells["_value"].to_numpy())
    _compare_with_total(figures, cells, reading)
    if fifths and (absent := [str(q) for q in QUINTILES if q not in fifths.values()]):
        reading.warnings.append(
            f"The file has no figures for fifth {listed(absent)}, so nobody is placed there."
        )
    return Population(place, year, ages, counts)


def _counts_only(table: Table, reading: Reading) -> Table:
    """Keeps the columns that count people. If nothing tells them apart, each is an area."""
    across = table.across
    if not across.size:
        return table
    plain = across[HEADING].map(labels.words)
    chosen = across[HEADING].map(lambda name: reading.answers.get(f"column {name}") == FIGURES)
    labelled = across.filter(ROLES).notna().any(axis=1)
    allowed = ~plain.str.contains(NOT_COUNTS)
    totals = across[HEADING].map(labels.is_total) & bool(labelled.any())
    ranked = (
        chosen,
        allowed & (labelled | totals),
        allowed & plain.str.fullmatch(COUNTS),
        allowed & plain.str.fullmatch(PLAIN_FIGURES) & (len(across) < 3 or AREA in table.down),
    )
    if (kept := next((one for one in ranked if one.any()), None)) is None:
        kept = allowed
        if kept.sum() > 1 and AREA not in table.down:
            across = across.assign(**{AREA: across[HEADING].map(Place)})
    for column in table.columns:
        column.use = UNUSED if column.use == FIGURES and not kept[column.at] else column.use
    return replace(table, across=across[kept])


def _fitting(every: list[Table], reading: Reading) -> list[Table]:
    """Those by sex and age. One with no column for the area is named after its sheet."""
    tables = [
        table
        for table in every
        if table.size
        and any(sex != ALL for sex in table.labels(SEX))
        and sum(isinstance(ages, Ages) for ages in table.labels(AGE)) > 1
    ]
    if not tables:
        raise InputError(why_no_population(every))
    if sheet := reading.answers.get("sheet"):
        tables = [t for t in tables if labels.words(_stem(t)) == labels.words(sheet)] or tables
    named = [table for table in tables if table.labels(AREA)]
    return named or list(map(_named_after_sheet, tables))


def _named_after_sheet(table: Table) -> Table:
    place = Place(re.sub(r"(?i)^(table|sheet) ?\w+ ?[-–:.] ?", "", _stem(table)))
    return replace(table, across=table.across.assign(**{AREA: np.full(len(table.across), place)}))


def _stem(table: Table) -> str:
    """A sheet's name, less any sex, year or fifth, since one population may span several sheets."""
    if labels.group_of_sheet(table.sheet.name):
        return ""
    parts = re.split(r"([\s_]+)", table.sheet.name)
    kept = (part for part in parts if not (labels.sex_within(part) or labels.year_of(part)))
    stem = "".join(kept).strip(" _-–")
    return re.sub(r"(?<=\d)[a-c]\b", "", stem) if stem != table.sheet.name else stem


def _one_sheet(tables: list[Table], reading: Reading) -> list[Table]:
    """The one with most detail, unless the user names another."""
    detail: dict[str, set[object]] = {}
    for table in tables:
        seen = detail.setdefault(_stem(table), set())
        seen.update(
            table.labels(AGE), ((n, g) for g in table.labels(DEPRIVATION) for n in range(99))
        )
    sizes = sorted(map(len, detail.values()))
    usual = max(detail, key=lambda stem: len(detail[stem])) if sizes[-2:-1] != sizes[-1:] else ""
    if list(detail) == [""]:
        return tables
    options = {stem or "Unnamed": stem or "Unnamed" for stem in detail}
    chosen = reading.choose("sheet", "Which sheet?", options, usual)
    return [table for table in tables if (_stem(table) or "Unnamed") == chosen]


def _unit(tables: list[Table], reading: Reading) -> int:
    """How many people each 1 stands for. Projections are often published in thousands."""
    table = tables[0]
    titles = (table.sheet.row(at) for at in range(min(table.down.index[0], TITLE_ROWS)))
    lone = [text for row in titles if sum(map(bool, row)) == 1 for text in row]
    if not (said := next(filter(THOUSANDS.search, [*table.across[HEADING], *lone]), None)):
        return 1
    reading.warnings.append(f"The file says {quote(said)}, so each figure is multiplied by 1,000.")
    return 1000


def _without_totals(figures: pd.DataFrame, reading: Reading) -> tuple[pd.DataFrame, list[Ages]]:
    for sex in SEXES:
        if not (figures[SEX] == sex).any():
            found = "".join(f" {one}" for one in reading.warnings[-1:])
            raise InputError(f"There are no figures for {sex}s. Both sexes are needed.{found}")
    is_total = (figures[SEX] == ALL) | (figures[AGE] == ALL)
    if (figures.loc[~is_total, DEPRIVATION] != ALL).any():
        is_total |= figures[DEPRIVATION] == ALL
    figures = without(figures, is_total, "Totals, which would count people twice", reading)
    bands = finest_bands(figures, reading)
    if bands[0].youngest > ADULT_BANDS[0]:
        raise InputError(
            f"The youngest age is {bands[0].youngest}. Everyone from {ADULT_BANDS[0]} is needed."
        )
    if bands[0].youngest:
        reading.warnings.append(
            f"Nobody under {bands[0].youngest} is counted. No model needs them."
        )
    why = "Wider age groups, which would count people twice"
    return without(figures, ~figures[AGE].isin(bands), why, reading), bands


def _complete(
    cells: pd.DataFrame, key: list[str], bands: list[Ages], reading: Reading
) -> pd.DataFrame:
    """Every figure is there and is a count, or else the user has said what to put for it."""
    if (negative := cells[cells["_value"] < 0]).size:
        raise InputError(f"{places_of(negative)[0]}: a number of people cannot be negative.")
    if (shares := cells[cells["_text"].str.endswith("%")]).size:
        raise InputError(f"{places_of(shares)[0]} is a percentage. Give numbers of people.")
    unread = cells[cells["_value"].isna()]
    gaps = [
        f"{place} {f'holds {quote(text)}, which is not a number' if text else 'is empty'}."
        for place, text in zip(places_of(unread, MOST_GAPS_LISTED), unread["_text"], strict=False)
    ]
    parts = [name for name in key if name not in (SEX, AGE)]
    absent = _absent(cells, parts, bands)
    for row in absent.head(MOST_GAPS_LISTED).to_dict("records"):
        group = f", deprivation group {n}" if (n := getattr(row[DEPRIVATION], "number", 0)) else ""
        sheet = f" on sheet {quote(row['_sheet'].name)}" * bool(row["_sheet"].name)
        gaps.append(f"There is no figure{sheet} for {row[SEX]}s aged {row[AGE]}{group}.")
    if not (count := len(unread) + len(absent)):
        return cells
    missing = f"{count:,} {'figure is' if count == 1 else 'figures are'} suppressed or missing"
    if not (given := reading.answers.get("missing")):
        lines = [f"{missing}.", *gaps[:MOST_GAPS_LISTED], *reading.warnings]
        raise MissingFiguresError("\n".join(lines))
    each = replace(settings()["treated"], label="A missing figure", whole=False).check(given)
    reading.warnings.append(f"{missing}. As you asked, each counts as {each:g}. {gaps[0]}")
    return pd.concat([cells, absent], ignore_index=True).fillna({"_value": each})


def _absent(cells: pd.DataFrame, parts: list[str], bands: list[Ages]) -> pd.DataFrame:
    """The sexes and ages that some deprivation group, of some area, has no row for."""
    wanted = pd.DataFrame([(s, a) for s in SEXES for a in bands], columns=[SEX, AGE], dtype=object)
    part = cells.groupby(parts, sort=False, dropna=False).ngroup()
    short = cells.assign(_part=part)[part.map(part.value_counts()) < len(wanted)]
    firsts = short.drop_duplicates("_part")[[*parts, "_part", "_sheet"]]
    if len(firsts) * len(wanted) > max(10 * len(cells), 10_000):
        raise InputError("Most ages have no figure. Check what each column was taken for.")
    every = firsts.merge(wanted, how="cross")
    have = set(zip(short["_part"], short[SEX], short[AGE], strict=True))
    lacking = [one not in have for one in zip(every["_part"], every[SEX], every[AGE], strict=True)]
    return every[np.array(lacking, bool)]


def _compare_with_total(figures: pd.DataFrame, cells: pd.DataFrame, reading: Reading) -> None:
    totals = figures[(figures[GROUP] == ALL).all(axis=1) & figures["_value"].notna()]
    ours = cells["_value"].sum()
    if len(totals) == 1 and abs((own := totals["_value"].iloc[0]) - ours) > TOTAL_TOLERANCE * ours:
        reading.warnings.append(
            f"{places_of(totals)[0]} gives a total of {own:,.0f}, but the figures add up to "
            f"{ours:,.0f}."
        )
