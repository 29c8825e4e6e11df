"""A nation is a folder of tables in `data/nations`. No code asks which one it has."""

from dataclasses import dataclass
from functools import cache

import pandas as pd

from simcore.base.inputs import DATA, Source, rows_of, sources, table


@dataclass(frozen=True)
class Nation:
    """It prints as its name, and `nation[key]` is a line of its `nation.csv`."""

    folder: str

    def __str__(self) -> str:
        return self["name"]

    def __getitem__(self, key: str) -> str:
        return _facts(self)[key]

    def has(self, name: str) -> bool:
        """Whether it has this table. Some are optional."""
        return self._path(name) in sources()

    def table(self, name: str) -> pd.DataFrame:
        return table(self._path(name))

    def source(self, name: str) -> Source:
        return sources()[self._path(name)]

    def _path(self, name: str) -> str:
        return f"nations/{self.folder}/{name}.csv"


# The published models are of these two, and so are their checks.
SCOTTISH, ENGLISH = Nation("scotland"), Nation("england")


@cache
def nations() -> tuple[Nation, ...]:
    """In order of precedence: a name that two of them have means the first's place."""
    found = (Nation(path.parent.name) for path in (DATA / "nations").glob("*/nation.csv"))
    return tuple(sorted(found, key=lambda nation: int(nation["order"])))


@cache
def _facts(nation: Nation) -> dict[str, str]:
    return {
        row["name"]: str(row["value"]) for row in rows_of(f"nations/{nation.folder}/nation.csv")
    }
