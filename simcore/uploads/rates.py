"""Local prevalence, deaths and hospital stays, from a survey's or a registry's tables."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from simcore.base.axes import QUINTILES, SEXES
from simcore.base.errors import InputError, quote
from simcore.base.inputs import constant
from simcore.base.text import few
from simcore.places.local_figures import COUNTED, MOST_TARGETS, Target, measures
from simcore.uploads import choosing, labels
from simcore.uploads.choosing import GROUP, where, without
from simcore.uploads.columns import FIGURES, UNUSED
from simcore.uploads.deprivation import fifths_of
from simcore.uploads.indicators import measure_in_title, measure_of, naming_label
from simcore.uploads.labels import AGE, ALL, DEPRIVATION, ROLES, SEX, Ages
from simcore.uploads.misfits import why_no_rates
from simcore.uploads.reading import Reading
from simcore.uploads.sheets.sheet import Sheet
from simcore.uploads.tables import HEADING, Table, figures_of, places_of, tables_of

MEASURE, EVERY = "_measure", "every"
NOT_ESTIMATES = re.compile(r"\b(ci|confidence|limit|lower|upper|(un)?weighted|denominator|base)\b")
ESTIMATES = re.compile(r"(?!no\b).*(%|\b(yes|value|percent\w*|prevalence|figure)\b)")
PERCENT = re.compile(r"%|percent", re.IGNORECASE)
MOST_COUNTS = 12  # for one measure; more are summed, as each would be too small to trust


def read_rates(sheets: list[Sheet], reading: Reading) -> list[Target]:
    """One area's figures in one year: percentages for risk factors, and otherwise events a year.

    `reading` answers questions, and records what was done. One left open is an `OpenQuestionError`.
    """
    every = list(tables_of(sheets, reading))
    choosing.describe(sorted(every, key=lambda table: -len(table.down))[:1], reading)
    tables = [one for table in every if table.size and (one := _measured(table, reading)).size]
    if not tables:
        raise InputError(why_no_rates(every))
    found = {m: name for m, name in measures().items() for t in tables if m in t.labels(MEASURE)}
    options = ({EVERY: "All of them"} if len(found) > 1 else {}) | found
    chosen = reading.choose("measure", "Which figures?", options, next(iter(options)))
    tables = [
        one for t in tables if (one := t.only(MEASURE, found if chosen == EVERY else [chosen])).size
    ]
    tables, _ = choosing.one_area(tables, reading, can_add=False)
    tables, _ = choosing.one_year(tables, reading)
    choosing.describe(tables, reading)

    figures = figures_of(tables)
    for name in [one for one in figures if one not in ROLES and not str(one).startswith("_")]:
        limits = where(
            figures[name], lambda text: bool(NOT_ESTIMATES.search(labels.words(str(text))))
        )
        figures = without(figures, limits & (not limits.all()), "Confidence limits", reading)
    figures = choosing.readable(figures, reading)
    figures, _ = choosing.one_figure_each(figures, [MEASURE, *GROUP], reading, can_add=False)
    fifths = fifths_of(figures, sheets, reading)
    if (missing := figures[figures["_value"].isna()]).size:
        reading.warnings.append(
            f"{places_of(missing)[0]} is suppressed or missing, as "
            f"{quote(missing['_text'].iloc[0])}. Groups with no figure, which keep their "
            f"borrowed rates: {len(missing):,}."
        )
    targets = [
        target
        for measure, rows in figures.groupby(MEASURE, sort=False)
        for target in _targets(str(measure), rows, fifths, reading)
    ]
    if not 0 < len(targets) <= MOST_TARGETS:
        why = "".join(f" {one}" for one in reading.warnings[-1:]) * (not targets)
        raise InputError(
            f"There are {len(targets):,} usable figures. Give 1 to {MOST_TARGETS}.{why}"
        )
    return targets


def _measured(table: Table, reading: Reading) -> Table:
    """With each figure's measure as a label, and only the columns that hold estimates."""
    name, across = naming_label(table), table.across
    plain = across[HEADING].map(labels.words)
    allowed = plain.map(lambda text: not NOT_ESTIMATES.search(text))
    ranked = (
        across[HEADING].map(lambda one: reading.answers.get(f"column {one}") == FIGURES),
        allowed & (name == HEADING),
        allowed & across.filter(ROLES).notna().any(axis=1),
        allowed & plain.map(lambda text: bool(ESTIMATES.match(text))),
    )
    across = across[next((one for one in ranked if one.any()), allowed)]
    if name and name in table.down:
        named = {text: measure_of(text) for text in table.labels(name)}
        table = replace(table, down=table.down.assign(**{MEASURE: table.down[name].map(named)}))
    else:
        said = across[HEADING].map(measure_of) if name else measure_in_title(table)
        across = across.assign(**{MEASURE: said})
    if name and (others := [quote(t) for t in table.labels(name) if t and not measure_of(t)]):
        reading.skipped.setdefault("Figures that an area cannot be set to", few(others))
    table = replace(table, across=across).only(MEASURE, measures())
    for column in table.columns:
        if table.size and column.use == FIGURES and column.at not in table.across.index:
            column.use = UNUSED
    return table


def _targets(
    measure: str, rows: pd.DataFrame, fifths: dict[object, int], reading: Reading
) -> list[Target]:
    said = " ".join(
        str(text) for name in rows if name != "_sheet" for text in rows[name].unique()[:9]
    )
    is_count = measure in COUNTED
    if is_count and re.search(r"\brates?\b|per 10|%", said, re.IGNORECASE) and "Rates" not in said:
        raise InputError(f"Give {measures()[measure].lower()} as numbers a year, and not as rates.")
    if not is_count and rows["_value"].max() < 1 and not PERCENT.search(said):
        reading.warnings.append(f"{measures()[measure]} is read as shares, so 0.2 means 20%.")
        rows = rows.assign(_value=100 * rows["_value"])
    if (wrong := rows[(rows["_value"] < 0) | ((rows["_value"] > 100) & (not is_count))]).size:
        kind = "a number of events" if is_count else "a percentage"
        raise InputError(f"{places_of(wrong)[0]}: {quote(wrong['_text'].iloc[0])} is not {kind}.")

    values: dict[Target, list[float]] = {}  # a fifth has two, if the file is in tenths
    for sex, ages, group, value in rows[[SEX, AGE, DEPRIVATION, "_value"]].to_numpy():
        span = (ages.youngest, ages.oldest) if isinstance(ages, Ages) else ()
        who = Target(measure, 0, None if sex == ALL else sex, fifths.get(group), *span)
        values.setdefault(who, []).append(value)
    combine = np.sum if is_count else np.mean
    targets = [replace(who, value=float(combine(each))) for who, each in values.items()]
    targets = [target for target in targets if not np.isnan(target.value)]
    return _summed(targets, reading) if is_count and len(targets) > MOST_COUNTS else targets


def _summed(targets: list[Target], reading: Reading) -> list[Target]:
    """Totals by sex, by fifth and either side of 75, wherever the figures make them up exactly."""
    early = int(constant("premature_age"))
    everyone = Target(targets[0].measure, 0, min_age=min(one.min_age for one in targets))
    margins = [
        everyone,
        *(replace(everyone, sex=sex) for sex in SEXES),
        *(replace(everyone, quintile=fifth) for fifth in QUINTILES),
        replace(everyone, max_age=early - 1),
        replace(everyone, min_age=early),
    ]
    summed = []
    for margin in margins:
        left, total = margin.who, 0.0
        for target in sorted(targets, key=lambda one: -one.who.sum()):
            if not (target.who & ~left).any():
                left, total = left & ~target.who, total + target.value
        summed += [] if left.any() else [replace(margin, value=total)]
    reading.warnings.append(
        f"{measures()[everyone.measure]} are added up by sex, by fifth and either side of {early}, "
        "as smaller groups vary too much by chance."
    )
    return summed
