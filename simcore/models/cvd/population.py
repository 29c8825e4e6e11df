"""An area's adults who are free of heart disease and stroke, from the life-course engine."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from simcore.base.axes import QUINTILES, SEXES, Array
from simcore.base.standardise import standard_weights
from simcore.models.cvd.equations import FAMILY, SIMD, parameter
from simcore.models.cvd.factors import as_people, average, cohort, simd_scores
from simcore.models.lifecourse import engine
from simcore.models.lifecourse.baseline import Baseline, Premises, baseline
from simcore.models.lifecourse.demography import usual_start
from simcore.models.lifecourse.kernel.tables import LANES, YOUNGEST
from simcore.places.catalogue import Area

AGES = np.arange(YOUNGEST, int(parameter("oldest")) + 1)
SAMPLES = 16


@dataclass(frozen=True)
class Sample:
    """People of one sex: the same number at each age in each quintile, less those already ill."""

    sex: str
    people: Array  # [person, factor]
    quintile: NDArray[np.intp]  # by position
    on_statin: NDArray[np.bool_]
    stands_for: Array  # people in the area
    standard: Array  # weights that add up to a half in each quintile, for standardised figures


def samples(area: Area, seed: int, threads: int | None) -> list[list[Sample]]:
    """By [sample, sex]. Each one stands for the whole area."""
    model = baseline(Premises(area, usual_start(area)), threads)
    return [
        [_sample(model, sex, np.random.default_rng([seed, at, *sex.encode()])) for sex in SEXES]
        for at in range(SAMPLES)
    ]


def _sample(model: Baseline, sex: str, random: np.random.Generator) -> Sample:
    """Until the last step, arrays are by [quintile, age, person]."""
    at, shape = SEXES.index(sex), (len(QUINTILES), len(AGES), LANES)
    cohorts = [(at, fifth, age) for fifth, age in np.ndindex(shape[:2])]
    exposures, held = engine.people(model.tables, cohorts, int(random.integers(2**62)))
    level = {name: values.reshape(shape) for name, values in exposures.items()}
    has = {one.id: held[:, row].reshape(shape) for row, one in enumerate(model.conditions)}
    people = as_people(
        age=AGES[:, None],
        simd_score=simd_scores()[:, None, None],
        family_history=random.random(shape) < cohort(sex)["family_history"][0],
        diabetes=has["type1_diabetes"] | has["type2_diabetes"],
        cigarettes_per_day=level["cigarettes_per_day"] * level["current_smoker"],
        sbp=level["sbp"],
        total_cholesterol=level["total_cholesterol"],
        hdl_cholesterol=average("hdl_cholesterol", sex, AGES)[:, None],
    )
    free = ~(has["chd"] | has["stroke"])
    living = model.place.population[0, at, : len(AGES)].T[..., None] / LANES
    by_age = standard_weights((*AGES, AGES[-1] + 1))[:-1, None]
    standard = by_age / by_age.sum() / len(SEXES) / free.sum(axis=-1, keepdims=True)

    order = np.lexsort((people[:, FAMILY], people[:, SIMD]))
    kept = order[free.ravel()[order]]
    each = np.arange(len(QUINTILES))[:, None, None], level["statin"] > 0.5, living, standard
    return Sample(sex, people[kept], *(np.broadcast_to(one, shape).ravel()[kept] for one in each))
