"""Narrowing a file down to one area, one year and one figure for each group."""

import re
from collections import Counter
from collections.abc import Callable

import numpy as np
import pandas as pd

from simcore.base.errors import InputError, quote
from simcore.places.catalogue import known_area
from simcore.uploads import labels
from simcore.uploads.columns import FIGURES
from simcore.uploads.labels import AGE, ALL, AREA, DEPRIVATION, ROLES, SEX, YEAR, Ages, Place
from simcore.uploads.reading import Reading
from simcore.uploads.sheets.numbers import decimal_mark, number
from simcore.uploads.tables import EVERYWHERE, OTHER_BREAKDOWN, UNREAD, Table, places_of

TOGETHER = "added together"
GROUP = [SEX, AGE, DEPRIVATION]


def one_area(tables: list[Table], reading: Reading, can_add: bool) -> tuple[list[Table], Place]:
    """Several places are left only if the user asks for them to be added together."""
    places = list(dict.fromkeys(p for t in tables for p in t.labels(AREA) if isinstance(p, Place)))
    if places in ([], [Place("")]):
        return tables, Place("")
    footers = _footers(tables, places) if can_add else set()
    places = [place for place in places if place not in footers]
    named = _named(places)
    options = {name: name for name in named}
    if can_add and len(named) > 1 and len({(p.code[:3], p.kind) for p in places}) == 1:
        options[TOGETHER] = "All of them, added together"
    chosen = reading.choose(AREA, "Which area?", options, given=_meant(reading, named))
    wanted = places if chosen == TOGETHER else named[chosen]
    kept = [*wanted, *footers] if len(wanted) == len(places) else wanted
    narrowed = [table.only(AREA, kept) for table in tables if table.labels(AREA)]
    return [one for one in narrowed if one.size], Place("") if chosen == TOGETHER else wanted[0]


def one_year(tables: list[Table], reading: Reading) -> tuple[list[Table], str]:
    years = sorted({str(year) for table in tables for year in table.labels(YEAR)} - {ALL})
    if not years:
        return tables, ""
    year = reading.choose(YEAR, "Which year?", {year: year for year in reversed(years)})
    return [one for table in tables if (one := table.only(YEAR, [year])).size], year


def describe(tables: list[Table], reading: Reading) -> None:
    """Records the sheets and the columns that are used."""
    reading.sheets = list(dict.fromkeys(table.sheet.name for table in tables if table.sheet.name))
    reading.columns = {
        column.name: column.use
        for table in tables
        for column in table.columns
        if not (column.use == FIGURES and column.labels)
    }


def readable(figures: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    """With a `_value`, and without the figures whose labels cannot be placed."""
    if OTHER_BREAKDOWN in figures:
        other = figures[OTHER_BREAKDOWN].notna()
        figures = without(figures, other, "Breakdowns that the models do not have", reading)
    figures = _with_sexes(figures, reading)
    figures = figures.assign(_value=_values(figures, reading))
    for role in GROUP:
        unread = where(figures[role], lambda one: isinstance(one, str) and one.startswith(UNREAD))
        if (counted := figures[unread & (figures["_value"] > 0)]).size:
            label, (place, *_) = quote(counted[role].iloc[0][1:]), places_of(counted)
            reading.warnings.append(
                f"{place}: {label} cannot be read as {role}, so its figure is left out."
                + f" So are {len(counted) - 1:,} more like it." * (len(counted) > 1)
            )
        figures = without(figures, unread, f"Rows whose {role} cannot be read", reading)
    return figures


def one_figure_each(
    figures: pd.DataFrame, key: list[str], reading: Reading, can_add: bool
) -> tuple[pd.DataFrame, list[str]]:
    """Asks about any column that tells repeats apart. Gives the key, with any to be added over."""
    for name in [str(c) for c in figures if c not in (*ROLES, *key) and not str(c).startswith("_")]:
        if figures[name].nunique(dropna=False) < 2:
            continue
        repeats = figures[figures.duplicated(key, keep=False)]
        if not repeats.size:
            break
        texts = figures[name].fillna("").replace("", "(blank)")
        if len(repeats.drop_duplicates([*key, name])) == len(repeats.drop_duplicates(key)):
            continue
        options = {text: text for text in texts.unique()}
        totals = [text for text in options if labels.is_total(text)]
        options |= {TOGETHER: "All of them, added together"} if can_add and not totals else {}
        heading = str(name).strip()
        chosen = reading.choose(
            f"pick {heading}", f"Which {quote(heading)}?", options, "".join(totals[:1])
        )
        key, figures = (
            ([*key, name], figures) if chosen == TOGETHER else (key, figures[texts == chosen])
        )
    figures = without(figures, figures.duplicated([*key, "_text"]), "Repeated rows", reading)
    if (clash := figures[figures.duplicated(key, keep=False)]).size:
        first = clash[(clash[key].astype(str) == clash[key].iloc[0].astype(str)).all(axis=1)]
        one, other = places_of(first, 2)
        raise InputError(f"{one} and {other[0].lower()}{other[1:]} differ, but are for one group.")
    return figures, key


def without(
    figures: pd.DataFrame, unwanted: "pd.Series[bool]", why: str, reading: Reading
) -> pd.DataFrame:
    rows = figures[unwanted].drop_duplicates(["_sheet", "_row"])
    if len(rows):
        first = rows["_sheet"].iloc[0].where(rows["_row"].iloc[0])
        others = f" and {len(rows) - 1:,} more" * (len(rows) > 1)
        cells = f"{unwanted.sum():,} figure{'s' * int(unwanted.sum() > 1)}"
        reading.skipped.setdefault(why, f"{cells}, in {first[0].lower()}{first[1:]}{others}")
    return figures[~unwanted]


def where(column: pd.Series, test: Callable[[object], bool]) -> "pd.Series[bool]":
    return column.isin([label for label in column.unique() if test(label)])


def _footers(tables: list[Table], places: list[Place]) -> set[Place]:
    """A last row of totals is not an area to choose."""
    totals = {place for place in places if place == EVERYWHERE or labels.is_total(place.name)}
    for table in tables if totals else []:
        bands = [ages for ages in table.labels(AGE) if isinstance(ages, Ages)]
        totals.difference_update(table.only(AGE, bands).labels(AREA))
    return totals if len(totals) < len(places) else set()


def _named(places: list[Place]) -> dict[str, list[Place]]:
    """By a name that no other has. One area may be listed under two spellings or codes."""
    same: dict[object, list[Place]] = {}
    for place in places:
        same.setdefault(place.known or (labels.words(place.name), place.code), []).append(place)
    names = [p.known.label if p.known else p.name for p, *_ in same.values()]
    count = Counter(names)
    return {
        name if count[name] == 1 else f"{name} ({group[0].code or group[0].kind})": group
        for name, group in zip(names, same.values(), strict=True)
    }


def _meant(reading: Reading, named: dict[str, list[Place]]) -> str:
    """The option that an answer names in some other way, such as by its code."""
    given = reading.answers.get(AREA, "")
    if not given or given in named:
        return given
    area = known_area(given)
    tests: list[Callable[[Place], bool]] = [
        lambda place: area is not None and place.known == area,
        lambda place: labels.words(given) in (labels.words(place.code), labels.words(place.name)),
    ]
    for test in tests:
        if len(found := [name for name, group in named.items() if any(map(test, group))]) == 1:
            return found[0]
    return given


def _with_sexes(figures: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    """Where sex is a code. The NHS and the census use 1 for male, and 2 for female."""
    given = {str(one) for one in figures[SEX].unique()}
    codes = sorted(one[1:] for one in given if re.fullmatch(r"\?\d", one))
    if {"female", "male"} & given or len(codes) < 2:
        return figures
    standard = {"1", "2"} <= set(codes)
    pair = ["1", "2"] if standard else codes[:2]
    male = reading.choose(
        "male", "Which code for sex is male?", {c: c for c in pair}, "1" * standard
    )
    if "male" not in reading.answers:
        reading.warnings.append("Sex is coded. 1 is taken as male, and 2 as female.")
    meanings = {UNREAD + code: "male" if code == male else "female" for code in pair}
    return figures.assign(**{SEX: figures[SEX].replace(meanings)})


def _values(figures: pd.DataFrame, reading: Reading) -> np.ndarray:
    codes, texts = pd.factorize(figures["_text"])
    separator = figures["_sheet"].iloc[0].separator if len(figures) else ""
    mark = decimal_mark(list(texts), separator)
    if mark is None or "decimal" in reading.answers:
        marks = {"point": "A decimal point", "comma": "A mark between thousands"}
        example = next((text for text in texts if "." in text), "1.234")
        prompt = f"What is the dot in a figure such as {quote(example)}?"
        mark = "." if reading.choose("decimal", prompt, marks) == "point" else ","
    return np.array([number(text, mark) for text in texts], float)[codes]
