"""What a user knows of their own area."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from simcore.base.axes import OLDEST_AGE, QUINTILES, SEXES
from simcore.base.inputs import rows_of

OLDEST_TARGET_AGE = 120
MOST_TARGETS = 200
COUNTED = {"deaths": "Deaths", "stays": "Hospital stays"}
STAY = "hospital-stay"  # among the unit costs, whose other keys are interventions

Counts = tuple[tuple[tuple[float, ...], ...], ...]


@cache
def measures() -> dict[str, str]:
    """What an area can be calibrated to: risk factors as percentages, and events in a year."""
    return {row["risk_factor"]: row["name"] for row in rows_of("cohort/risk_factors.csv")} | COUNTED


@dataclass(frozen=True)
class Target:
    """A local figure for everyone, or for one group."""

    measure: str
    value: float
    sex: str | None = None
    quintile: int | None = None
    min_age: int = 0
    max_age: int = OLDEST_TARGET_AGE

    @property
    def who(self) -> NDArray[np.bool_]:
        """By [sex, single year of age, quintile]."""
        ages = np.arange(OLDEST_AGE + 1)
        of_sex = np.isin(SEXES, self.sex or SEXES)[:, None, None]
        of_age = ((ages >= min(self.min_age, OLDEST_AGE)) & (ages <= self.max_age))[:, None]
        return of_sex & of_age & np.isin(QUINTILES, self.quintile or QUINTILES)

    @property
    def group(self) -> str:
        """In words."""
        people = {"female": "women", "male": "men", None: "everyone"}[self.sex]
        older = "and over" if self.max_age >= OLDEST_TARGET_AGE else f"to {self.max_age}"
        aged = f" aged {self.min_age} {older}" * ((self.min_age, older) != (0, "and over"))
        return people + aged + f" in fifth {self.quintile}" * bool(self.quintile)


@dataclass(frozen=True)
class Local:
    ages: tuple[int, ...] = ()  # the youngest in each band; empty if it is made of whole councils
    counts: Counts = ()  # by [sex, fifth, band], with one row in place of five if there is no split
    shares: tuple[float, ...] | str = ()  # then by fifth, or the id of an area to take them from
    borrows_from: str = "scotland"  # an area's id, or "england"
    joins: tuple[str, ...] = ()  # the ids of the areas that it is made of, if one splits a council
    targets: tuple[Target, ...] = ()
    costs: tuple[tuple[str, float], ...] = ()
    road_km: float | None = None

    def has(self, measure: str) -> bool:
        return any(target.measure == measure for target in self.targets)
