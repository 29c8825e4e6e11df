"""Background for pages and workbooks: our own prose, and tables made from the data files."""

import tomllib
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from dashboard.ui import formats
from dashboard.ui.content import Column, Table
from simcore.base.inputs import rows_of, sources, table
from simcore.base.settings import settings
from simcore.models.cohort.risk_factors import EVERYONE, risk_factors
from simcore.models.interface.action import USERS_OWN

TEXT = Path(__file__).parent / "text"
BASES_HELP = (
    "Published means taken as printed. Estimated means worked out by us from published figures. "
    "Calibrated means set so that the model matches a known total. Assumed means a judgement, "
    "with no figure behind it."
)
LOCAL = ("your area's own", USERS_OWN)


@cache
def prose(name: str) -> str:
    """The Markdown in `text/<name>.md`."""
    return (TEXT / f"{name}.md").read_text(encoding="utf-8")


@cache
def entries(name: str) -> list[dict[str, Any]]:
    """Those listed in `text/<name>.toml`. They are shared, so do not change them."""
    found: list[dict[str, Any]] = tomllib.loads(
        (TEXT / f"{name}.toml").read_text(encoding="utf-8")
    )["entries"]
    return found


def glossary() -> Table:
    """Each term and its meaning, sorted by term."""
    return text_table(
        ["Term", "Meaning"], sorted((e["term"], e["meaning"]) for e in entries("glossary"))
    )


def input_tables() -> Table:
    """A row for each data file, with its basis, year, source and method."""
    return text_table(
        ["Input", "Basis", "Year", "Source and method"],
        ((s.title, s.basis, s.year, f"{s.source} {s.method}".strip()) for s in sources().values()),
    )


def single_figures() -> Table:
    """The constants, and then each setting that has a default, with their sources."""
    fixed = [
        (row["label"], formats.exact(row["value"]), row["basis"], row["year"], row["source"])
        for row in table("constants.csv").fillna({"year": "none"}).to_dict("records")
    ]
    editable = [
        (s.label, f"{s.default:,g} (you can set {s.range})", s.basis, s.year or "none", s.source)
        for s in settings().values()
        if not np.isnan(s.default)
    ]
    return text_table(["Figure", "Value", "Basis", "Year", "Source"], [*fixed, *editable])


def input_table(path: str, headings: Mapping[str, str]) -> Table:
    """Some columns of an input table as they stand, under these headings."""
    rows = ([str(row[key]).replace("_", " ") for key in headings] for row in rows_of(path))
    return text_table(list(headings.values()), map(tuple, rows))


def risk_factor_inputs() -> Table:
    """The cohort model's risk factors, with their ratios of death and hospital rates."""
    return text_table(
        ["Risk factor", "Definition", "Death rate ratio", "Hospital rate ratio", "Basis"],
        (
            (
                factor.name,
                factor.definition,
                f"{by_sex(factor.mortality)} ({factor.mortality_source})",
                f"{by_sex(factor.hospital)} ({factor.hospital_source})"
                if factor.hospital_source
                else formats.NOT_KNOWN,
                sources()["cohort/risk_factors.csv"].basis,
            )
            for factor in risk_factors().values()
            if factor is not EVERYONE
        ),
    )


def by_sex(ratios: tuple[float, ...]) -> str:
    women, men = ratios
    return f"{women:.2f}" if women == men else f"{women:.2f} for women, {men:.2f} for men"


def text_table(headings: list[str], rows: Iterable[tuple[object, ...]]) -> Table:
    """One whose cells are all shown as text, with each heading as its column's key."""
    return Table(pd.DataFrame(rows, columns=headings), [Column(name, name) for name in headings])
