"""Stored answers to standard questions, and exact scaling of them to any reach.

Counts are linear in the number treated in each subgroup. So each service is stored twice: with
everyone eligible treated, which scales within a quintile to three of the strategies, and spread
evenly as far as that goes before a subgroup runs out. Past that point only the engine is exact.
"""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from simcore.base.axes import Array, divide
from simcore.base.cubes import Cube
from simcore.base.settings import settings
from simcore.measures.counts import QuintileResult
from simcore.models.cohort.appraisal import Appraisal, appraise
from simcore.models.cohort.baselines import BASELINES, Baseline
from simcore.models.cohort.interventions import Intervention, interventions
from simcore.models.cohort.people import build_cohort
from simcore.models.cohort.question import Question
from simcore.models.interface.reach import TARGETINGS, even_limit
from simcore.places.catalogue import Area, cube_key, stored_areas

MODEL_VERSION = 4  # raise it when a change of code changes a result


def look_up(question: Question, intervention: Intervention) -> Appraisal | None:
    """The stored answer, or None where only the engine can give it."""
    stored = _stored(question.baseline, cube_key(question.area))
    if intervention.id not in stored:
        return None
    full, even = stored[intervention.id]
    if not intervention.individual:
        return _scaled(full, np.ones_like(full.treated), question.years)
    pool = question.targeting.within(full.eligible).sum()
    places = question.places(pool)
    if question.targeting.by_population and places < pool:
        if places > even.treated.sum():
            return None
        source, share = even, divide(places, even.treated.sum(), otherwise=0)
    else:
        source, share = full, divide(places, pool, otherwise=0)
    return _scaled(source, question.targeting.within(share), question.years)


def _scaled(stored: Appraisal, share: Array, years: int) -> Appraisal:
    """`stored` over fewer years, with this share of each quintile's treated."""
    treated, result = stored.treated * share, stored.result.pick(slice(None), slice(years))
    prevented, prevented_rate = (
        counts * share if treated.any() else np.zeros_like(counts)
        for counts in (result.prevented, result.prevented_rate)
    )
    return replace(
        stored,
        result=replace(result, prevented=prevented, prevented_rate=prevented_rate),
        treated=treated,
        cost=stored.cost[:years] * divide(treated.sum(), stored.treated.sum(), otherwise=1),
    )


@lru_cache(maxsize=128)
def _stored(baseline: Baseline, area: str) -> dict[str, list[Appraisal]]:
    arrays = CUBES[baseline.id].read(area)
    if arrays is None:
        return {}
    results, people, costs = (arrays[name].astype(float) for name in ("results", "people", "costs"))
    stored: dict[str, list[Appraisal]] = {}
    for item, result, (exposed, eligible, treated), cost in zip(
        [item for item in interventions().values() for _ in range(2)],
        results,
        people,
        costs,
        strict=True,
    ):
        by_quintile = QuintileResult(arrays["population"], *result)
        appraisal = Appraisal(item, by_quintile, exposed, eligible, treated, cost)
        stored.setdefault(item.id, []).append(appraisal)
    return stored


def _build(baseline: Baseline) -> dict[str, dict[str, Array]]:
    return {cube_key(area): _build_area(baseline, area) for area in stored_areas()}


def _build_area(baseline: Baseline, area: Area) -> dict[str, Array]:
    years = int(settings()["years"].maximum)
    cohort = build_cohort(area, baseline, baseline.outlook(years))
    rows = []
    for item in interventions().values():
        limit = even_limit(cohort.eligible(item), cohort.population)
        rows.append(appraise(Question(area, baseline, years, TARGETINGS["need"]), item))
        rows.append(appraise(Question(area, baseline, years, TARGETINGS["even"], limit), item))
    return {
        "population": rows[0].result.population,
        "results": np.array([row.result.arrays for row in rows], dtype=np.float32),
        "people": np.array([(row.exposed, row.eligible, row.treated) for row in rows]),
        "costs": np.array([row.cost for row in rows]),
    }


def _cube(baseline: Baseline) -> Cube:
    return Cube(
        f"cohort-{baseline.id}",
        MODEL_VERSION,
        ("nations", "health", "cohort"),
        lambda: _build(baseline),
    )


CUBES = {name: _cube(baseline) for name, baseline in BASELINES.items()}
