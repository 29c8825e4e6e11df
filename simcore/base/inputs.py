"""The input tables in `data/`, and the record of where each came from."""

import hashlib
import re
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import pandas as pd

from simcore.base.axes import Array

DATA = Path(__file__).parents[1] / "data"
BASES = ("published", "estimated", "calibrated", "assumed")


@dataclass(frozen=True)
class Source:
    title: str
    basis: str
    year: str
    source: str
    method: str = ""
    results: bool = True


@cache
def sources() -> dict[str, Source]:
    """The provenance of every table, by its path within `data/`."""
    entries = tomllib.loads((DATA / "sources.toml").read_text(encoding="utf-8"))
    return {path: Source(**entry) for path, entry in entries.items()}


@cache
def _read(path: str) -> pd.DataFrame:
    return pd.read_csv(DATA / path, encoding="utf-8", dtype={"year": str})


def table(path: str) -> pd.DataFrame:
    """The CSV file at this path within `data/`, as a copy that the caller may change."""
    return _read(path).copy()


def rows_of(path: str) -> list[dict[str, Any]]:
    """A table's rows, with "" for a blank cell."""
    rows = _read(path).to_dict("records")
    return [{str(key): "" if pd.isna(v) else v for key, v in row.items()} for row in rows]


def grid(rows: pd.DataFrame, value: str, **axes: Sequence[object]) -> Array:
    """One column of a long table as an array over `axes`, NaN where it has no row."""
    return wide(rows, [value], **axes)[..., 0].copy()


def wide(rows: pd.DataFrame, columns: Sequence[str], **axes: Sequence[object]) -> Array:
    """As `grid`, with the columns on a last axis."""
    index = pd.MultiIndex.from_product(list(axes.values()))
    values = rows[list(columns)].set_axis(pd.MultiIndex.from_frame(rows[list(axes)]))
    shape = [*map(len, axes.values()), len(columns)]
    return values.reindex(index).to_numpy(float).reshape(shape)


@cache
def single_figure(path: str, name: str) -> float:
    """The `value` of the row that a table's first column gives this name."""
    rows = _read(path)
    return float(rows.set_index(rows.columns[0])["value"][name])


constant = partial(single_figure, "constants.csv")


def known_miss(model: str, reason: str) -> str:
    """Why a model misses a published figure; empty if no such reason is listed."""
    listed = table(f"{model}/checks/known_misses.csv").set_index("reason")["explanation"]
    return str(listed.get(reason, ""))


@cache
def fingerprint(*folders: str) -> str:
    """A hash of the shared tables and of those in `folders`: all that a result depends on."""
    digest = hashlib.sha256()
    for path, source in sorted(sources().items()):
        if source.results and _folder(path) in ("", *folders):
            # Git on Windows may change line endings, which changes no figure.
            digest.update(path.encode() + (DATA / path).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def _folder(path: str) -> str:
    """Every nation's tables count as one folder."""
    return re.sub(r"^nations/[^/]+", "nations", path.rpartition("/")[0])


def bundled(package: Path, folder: str) -> Path:
    """A folder that a wheel holds inside the package, and a checkout holds beside it."""
    return package / folder if (package / folder).is_dir() else package.parent / folder
