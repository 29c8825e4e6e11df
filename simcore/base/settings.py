"""Numbers that a user may set. Forms, links, files and flags all check them here."""

import re
from dataclasses import dataclass
from functools import cache
from numbers import Real

from simcore.base.errors import InputError, quote
from simcore.base.inputs import rows_of

# Apart, so that one model's settings stale no other's cubes.
TABLES = ("settings.csv", "cvd/settings.csv", "budget/settings.csv", "actions/settings.csv")
# Commas only as thousands separators, so that a decimal comma is refused and not misread.
NUMBER = re.compile(r"[-+]?((\d{1,3}(,\d{3})+|\d+)(\.\d*)?|\.\d+)(e[-+]?\d{1,3})?", re.ASCII)


@dataclass(frozen=True)
class Setting:
    """A number's label, unit, range and source. Its `default` is NaN if it has none."""

    label: str
    unit: str
    default: float
    minimum: float
    maximum: float
    whole: bool
    basis: str
    year: str
    source: str

    def check(self, value: object) -> float:
        """`value`, a number or its text, once it is known to be in range."""
        number = self._number(value)
        if (
            number is None
            or not self.minimum <= number <= self.maximum
            or (self.whole and number != int(number))
        ):
            kind = "a whole number" if self.whole else "a number"
            raise InputError(f"{self.label} must be {kind} from {self.range}, not {quote(value)}.")
        return int(number) if self.whole else float(number)

    @property
    def range(self) -> str:
        if self.unit == "year":
            return f"{self.minimum:.0f} to {self.maximum:.0f}"
        return f"{self.minimum:,.15g} to {self.maximum:,.15g}"

    def _number(self, value: object) -> float | None:
        if isinstance(value, str):
            text = value.strip().lower().replace("−", "-")
            text = text.removeprefix(self.unit).removesuffix(self.unit).strip()
            return float(text.replace(",", "")) if NUMBER.fullmatch(text) else None
        if isinstance(value, int):
            return None if isinstance(value, bool) else value
        return float(value) if isinstance(value, Real) else None


@cache
def settings() -> dict[str, Setting]:
    """Those of every model, by name."""
    rows = [row for path in TABLES for row in rows_of(path)]
    for row in rows:
        row.update(
            default=float(row["default"] if row["default"] != "" else "nan"),
            whole=row["whole"] == "yes",
        )
    return {row.pop("setting"): Setting(**row) for row in rows}
