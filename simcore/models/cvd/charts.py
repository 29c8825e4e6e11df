"""The paper's life-expectancy charts, and its gradient by deprivation."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from simcore.base.axes import QUINTILES, SEXES, Array
from simcore.base.inputs import table
from simcore.measures.inequality import sii
from simcore.models.cvd import engine
from simcore.models.cvd.equations import FACTORS
from simcore.models.cvd.factors import as_people, average, cohort, simd_scores
from simcore.models.cvd.profile import central_and_drawn, with_interval
from simcore.models.lifecourse.exposures import share_with
from simcore.models.lifecourse.kernel.tables import AGES
from simcore.places.catalogue import scotland

CELL = ["age", "cigarettes_per_day", "sbp", "ratio"]
GRADIENT_AGE = 60
EQUAL_FIFTHS = np.ones(len(QUINTILES))


@dataclass(frozen=True)
class Gradient:
    """Each has its central value and the ends of its interval on a first axis."""

    by_quintile: Array
    sii: Array


def chart(sex: str, quintile: int) -> pd.DataFrame:
    """A row for each of the paper's cells, with the quintile's mean deprivation score."""
    cells = table("cvd/life_expectancy_charts.csv").query("sex == @sex").drop_duplicates(CELL)
    cells = cells.assign(simd_score=simd_scores()[QUINTILES.index(quintile)])
    lives = engine.run(sex, cells[list(FACTORS)].to_numpy(float))
    return cells[CELL].assign(life_expectancy=lives.life_expectancy[0, :, 0]).sort_values(CELL)


@cache
def gradient(sex: str, with_smoking: bool = True) -> Gradient:
    """For an average 60-year-old. Without each fifth's own smoking, every fifth has Scotland's.

    It has the expected age at death by [(central, lower, upper), quintile], and its SII in years.
    """
    age = np.array([GRADIENT_AGE])
    smoking = share_with("smoking", scotland())
    smokers = smoking[SEXES.index(sex), AGES.index(GRADIENT_AGE)]
    smokers = smokers if with_smoking else smokers.mean()
    people = as_people(
        age=age,
        simd_score=simd_scores()[:, None],
        cigarettes_per_day=np.arange(2) * average("cigarettes_per_day_among_smokers", sex, age),
        **{name: cohort(sex)[name][0] for name in ("diabetes", "family_history")},
        **{n: average(n, sex, age) for n in ("sbp", "total_cholesterol", "hdl_cholesterol")},
    )
    lives = engine.run(sex, people, coefficients=central_and_drawn(sex)).life_expectancy
    others, smoker = np.moveaxis(lives.reshape(len(lives), len(QUINTILES), 2), -1, 0)
    mixed = others + smokers * (smoker - others)
    return Gradient(with_interval(mixed), with_interval(expectancy_gap(mixed, EQUAL_FIFTHS)))


def expectancy_gap(by_quintile: Array, population: Array) -> Array:
    """The slope index, positive when the least deprived live longer."""
    return -sii(by_quintile, population)
