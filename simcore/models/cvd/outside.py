"""The equations beside trials and cohort studies that they are not fitted to."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from simcore.base.axes import SEXES, Array
from simcore.base.checks import outside_checks
from simcore.models.cvd import engine
from simcore.models.cvd import equations as e
from simcore.models.cvd.factors import as_people, average, cohort, simd_scores
from simcore.models.cvd.treatments import NONE, QUITTING, STATIN, Treatment
from simcore.models.lifecourse import trials

A_DAY = 20  # cigarettes
EVENTS = {"cvd": [0, 1, 2], "chd": [0], "stroke": [1]}  # among the equations'
IN_TRIALS = (
    "prevents {fall:.0f}% of first heart attacks and strokes here, and {found:.0f}% in trials, so "
    "the benefit is understated."
)
# The checks that matter most to each treatment's results, and what they say in words.
TELLING = {
    "stop-smoking": (
        "quit_30_men",
        "A man who stops smoking at 30 gains {ours:.1f} years here, and about {published:.0f} in "
        "long-term studies, so the gain for younger people is understated.",
    ),
    "statin": (
        "statin_cvd",
        f"A statin {IN_TRIALS}",
    ),
    "blood-pressure": (
        "sbp_10_cvd",
        f"A fall of 10 mmHg {IN_TRIALS}",
    ),
}


@cache
def outside_figures() -> dict[str, float]:
    """By the keys in the table of outside checks, for the same people as the life-course model."""
    return {key: float(value) for key, value in _figures()}


def miss_in_words(offer: str) -> str:
    """How far a treatment's effect falls short of the evidence. It is empty if they agree."""
    key, sentence = TELLING[offer]
    check = next(outside_checks("cvd", {key: outside_figures()[key]}))
    fall, found = 100 * (1 - check.ours), 100 * (1 - check.published)
    said = sentence.format(ours=check.ours, published=check.published, fall=fall, found=found)
    return said * (not check.passed)


def _figures() -> Iterator[tuple[str, float]]:
    for age in trials.QUITTING_AGES:
        years = _gained([age], QUITTING, "life_expectancy", cigarettes_per_day=A_DAY)
        yield f"quit_{age}_men", years[SEXES.index("male")]
        yield f"quit_{age}", years.mean()
    heavy = trials.HEAVY_SMOKERS["cigarettes_per_day"]
    yield from _ratios("quit", trials.IN_COHORTS, QUITTING, cigarettes_per_day=heavy)
    yield from _ratios("statin", trials.IN_TRIALS, STATIN)
    yield "statin_years", _gained(trials.ON_STATINS, STATIN, "life_expectancy").mean()
    yield "statin_qalys", _gained(trials.ON_STATINS, STATIN, "qalys").mean()
    for fall in (10, 5):
        lower = Treatment(sbp_fall=fall)
        yield from _ratios(f"sbp_{fall}", trials.IN_TRIALS, lower, **trials.HIGH_PRESSURE)


def _gained(ages: Sequence[int], treatment: Treatment, name: str, **having: float) -> Array:
    """By [sex]."""
    lives = (engine.run(sex, _people(sex, ages, having), [NONE, treatment]) for sex in SEXES)
    return np.array([np.diff(one.figures()[name]).mean() for one in lives])


def _ratios(
    name: str, ages: Sequence[int], treatment: Treatment, **having: float
) -> Iterator[tuple[str, float]]:
    arms, years = [NONE, treatment], trials.TRIAL_YEARS
    events, deaths = np.zeros((len(arms), len(e.EVENTS))), np.zeros(len(arms))
    for sex in SEXES:
        people = _people(sex, ages, having)
        events += engine.run(sex, people, arms, horizon=years).results[0, :, :, e.WITHIN].sum(0)
        deaths += [
            (1 - engine.alive(sex, people, a, e.central(sex), years)[:, -1]).sum() for a in arms
        ]
    yield from (
        (f"{name}_{k}", events[1, at].sum() / events[0, at].sum()) for k, at in EVENTS.items()
    )
    yield f"{name}_deaths", deaths[1] / deaths[0]


def _people(sex: str, ages: Sequence[int], having: dict[str, float]) -> Array:
    """Someone of each age in each fifth, who is otherwise average and does not smoke."""
    usual = {
        name: average(name, sex, ages) for name in ("sbp", "total_cholesterol", "hdl_cholesterol")
    }
    shares = {name: cohort(sex)[name][0] for name in ("diabetes", "family_history")}
    factors: dict[str, ArrayLike] = {"cigarettes_per_day": 0, **usual, **shares, **having}
    return as_people(age=ages, simd_score=simd_scores()[:, None], **factors)
