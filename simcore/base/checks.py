"""One of our figures set beside a published one."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import Any

import pandas as pd

from simcore.base.inputs import known_miss, rows_of

OUTSIDE = "health/checks"  # the folder of findings that every model may be checked against
NO_INTERVAL = 1 / 3  # how far ours may be from a figure that has none


@dataclass(frozen=True)
class Check:
    """It passes when ours is within `tolerance` of the published figure, in the same unit."""

    model: str
    figure: str
    published: float
    ours: float
    tolerance: float  # in the figure's own unit
    calibrated: bool = False  # an input was fitted to it, so agreement is not evidence
    known_miss: str = ""

    @property
    def passed(self) -> bool:
        return bool(abs(self.ours - self.published) <= self.tolerance)


def tolerance_of(row: Mapping[str, Any], ours: float) -> float:
    """From a row's `published` figure to the end of its interval on our side, if it has one."""
    published = row["published"]
    end = row["upper" if ours > published else "lower"]
    return float(abs(NO_INTERVAL * published if end == "" else end - published))


def outside_checks(model: str, ours: Mapping[str, float]) -> Iterator[Check]:
    """Trials, cohort studies and records that are not inputs, for the keys that `ours` has."""
    for row in rows_of(f"{OUTSIDE}/outside.csv"):
        if (figure := ours.get(row["key"])) is not None:
            yield Check(
                model,
                f"Outside check: {row['figure']} ({row['source']})",
                row["published"],
                figure,
                tolerance_of(row, figure),
                known_miss=known_miss(model, row[model]),
            )


def check_table(checks: Iterable[Check]) -> pd.DataFrame:
    """One row for each check, with a column that says whether it `passed`."""
    rows = pd.DataFrame([asdict(check) | {"passed": check.passed} for check in checks])
    last = ["calibrated", "known_miss"]
    return rows[[*rows.columns.drop(last), *last]]


def unexplained(checks: pd.DataFrame) -> pd.DataFrame:
    """The rows of a `check_table` that fail for no known reason."""
    return checks[~checks["passed"] & (checks["known_miss"] == "")]


def tally(checks: pd.DataFrame) -> str:
    """How many rows of a `check_table` agree and how many differ, in two sentences."""
    passed, open_misses = checks["passed"].sum(), len(unexplained(checks))
    fitted = (checks["passed"] & checks["calibrated"]).sum()
    return (
        f"{passed} of {len(checks)} figures agree, {fitted} of them by calibration. "
        f"{len(checks) - passed - open_misses} differ for a known reason, and "
        f"{open_misses or 'none'} without one."
    )
