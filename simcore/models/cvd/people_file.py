"""Scoring a list of people from a file."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from simcore.base.axes import SEXES, Array
from simcore.base.errors import InputError, quote
from simcore.base.threads import in_order
from simcore.models.cvd import engine
from simcore.models.cvd.equations import AGE, FACTORS, FAMILY, HDL, PRICE_YEAR, SIMD, TOTAL
from simcore.models.cvd.factors import HIGH_HDL, beyond_the_cohort, check_factor
from simcore.uploads.sheets.reader import Records, plain_name, read_records

COLUMNS = ("sex", *FACTORS)
SEX_WORDS = {"f": 0, "female": 0, "woman": 0, "m": 1, "male": 1, "man": 1}
ANSWERS = {"yes": 1, "y": 1, "true": 1, "no": 0, "n": 0, "false": 0}
MOST_PROBLEMS_LISTED, MOST_LINES_NAMED = 12, 5
BLOCK = 5000  # people in one piece of work
GROUP_NUMBERS = range(1, 21)  # of fifths, tenths or twentieths
WRONG_UNIT = re.compile(r"\(.*\b(rank|(dec|quint|vigint)ile|pack|mg/dl)s?\b", re.IGNORECASE)


def score_file(path: Path, threads: int | None) -> tuple[pd.DataFrame, list[str]]:
    """The file's rows with their results, and anything that the user should be told."""
    table = read_records(path, COLUMNS)
    values = _checked(table)
    sexes, people = np.take(SEXES, values[:, 0].astype(int)), values[:, 1:]
    notes = np.full(len(people), "", dtype=object)
    for sex in SEXES:
        for why, who in beyond_the_cohort(sex, people[sexes == sex]):
            notes[np.flatnonzero(sexes == sex)[who]] += f"{why}. "
    results = score(sexes, people, threads).assign(
        price_year=PRICE_YEAR, outside_cohort=[note.strip() for note in notes]
    )

    cleaned = dict(zip(COLUMNS, (sexes, *people.T), strict=True))
    given, warnings = dict[str, object](), list(_warnings(table, people, notes != ""))
    for at, heading in enumerate(table.headings):
        if (name := plain_name(heading)) in cleaned:
            given[name] = cleaned[name]
        elif heading or any(table.column(at)):
            name = heading or f"column_{at + 1}"
            while name in given or name in results:
                name += "_given"
            if heading and name != heading:
                warnings.append(f"Your column {quote(heading)} is now {quote(name)}.")
            given[name] = table.column(at)
    return pd.DataFrame(given).join(results), warnings


def score(sexes: Array, people: Array, threads: int | None = None) -> pd.DataFrame:
    order = np.lexsort((people[:, AGE] % 1, people[:, FAMILY], people[:, SIMD]))
    blocks = [
        (sex, some[start : start + BLOCK])
        for sex in SEXES
        for some in [order[sexes[order] == sex]]
        for start in range(0, len(some), BLOCK)
    ]

    def one(at: int) -> pd.DataFrame:
        sex, who = blocks[at]
        figures = engine.run(sex, people[who]).figures()
        return pd.DataFrame({name: values.ravel() for name, values in figures.items()}, who)

    return pd.concat(in_order(one, len(blocks), threads)).sort_index()


def _checked(table: Records) -> Array:
    """By [person, column], or an error that names the first bad rows."""
    for heading in table.headings:
        if plain_name(heading) in COLUMNS and WRONG_UNIT.search(heading):
            raise InputError(
                f"The column {quote(heading)} is in the wrong unit. Give deprivation as a score, "
                "cigarettes as a number and cholesterol in mmol/L."
            )
    columns = {name: pd.factorize(pd.Series(table.named(name), dtype=object)) for name in COLUMNS}
    distinct = " ".join(text for name in FACTORS for text in columns[name][1])
    # Only on good evidence, so that a rank such as 3,456 is not read as a score.
    commas = not re.search(r"\d\.\d", distinct) and bool(re.search(r"\d,(?!\d{3}\b)", distinct))
    values, problems = np.full((len(columns["sex"][0]), len(COLUMNS)), np.nan), []
    for at, (name, (codes, texts)) in enumerate(columns.items()):
        read = [_tried(_converter(name, commas), text) for text in texts]
        values[:, at] = np.array([value for value, _ in read])[codes]
        bad = np.flatnonzero(np.isnan(values[:, at]))[:MOST_PROBLEMS_LISTED]
        problems += [(row, f"{name}: {read[codes[row]][1]}") for row in bad]
    swapped = values[:, 1 + HDL] >= values[:, 1 + TOTAL]
    first = np.flatnonzero(swapped)[:MOST_PROBLEMS_LISTED]
    problems += [(row, f"{FACTORS[HDL]}: {HIGH_HDL}") for row in first]
    if problems:
        count = (swapped | np.isnan(values).any(axis=1)).sum()
        shown = sorted(problems)[:MOST_PROBLEMS_LISTED]
        lines = [f"{table.where(row)}, {why}" for row, why in shown]
        opening = f"Nobody was scored. Rows to correct: {count:,} of {len(values):,}."
        raise InputError("\n".join([opening, *lines]))
    return values


def _converter(name: str, decimal_commas: bool) -> Callable[[str], float]:
    def convert(text: str) -> float:
        if not text:
            raise InputError("This is empty.")
        if name == "sex":
            if text.lower() not in SEX_WORDS:
                raise InputError(f"This must be female or male, not {quote(text)}.")
            return SEX_WORDS[text.lower()]
        number = text.replace(",", ".") if decimal_commas else text
        if name not in ("diabetes", "family_history"):
            return check_factor(name, number)
        try:
            return ANSWERS[text.lower()] if text.lower() in ANSWERS else check_factor(name, number)
        except InputError:
            raise InputError(
                f"This must be yes, no or a share from 0 to 1, not {quote(text)}."
            ) from None

    return convert


def _tried(convert: Callable[[str], float], text: str) -> tuple[float, str]:
    try:
        return convert(text), ""
    except InputError as error:
        return np.nan, str(error)


def _warnings(table: Records, people: Array, unusual: Array) -> Iterator[str]:
    if np.isin(people[:, SIMD], GROUP_NUMBERS).all():
        yield (
            "Every simd_score is a whole number from 1 to 20. If these are groups, such as "
            "fifths or tenths, the results are wrong: give scores, which run from about 1 to 90."
        )
    if len(rows := np.flatnonzero(unusual)):
        lines = ", ".join(str(table.line(row)) for row in rows[:MOST_LINES_NAMED])
        yield (
            f"{len(rows):,} of {len(people):,} people are outside the range of the cohort behind "
            f"the model, so their results are less sure (line {lines}"
            f"{' and more' * (len(rows) > MOST_LINES_NAMED)}). The last column says why."
        )
