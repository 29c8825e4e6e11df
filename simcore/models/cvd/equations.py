"""The published equations for each sex as arrays, and the meaning of positions in them."""

from functools import cache, partial
from typing import NamedTuple

import numpy as np

from simcore.base.axes import SEXES, Array
from simcore.base.inputs import grid, single_figure, table
from simcore.measures.qalys import utility_norms
from simcore.models.lifecourse.care_costs import DEFAULT_COSTS, unit_costs

CYCLES = 100  # years followed, before a first event and again after it
EVENTS = ("nonfatal_chd", "nonfatal_cbvd", "cvd_death", "non_cvd_death")
SURVIVED = EVENTS[:2]
LASTING = ("age", "simd_score", "family_history")  # the only ones that act after an event
FACTORS = (
    *LASTING,
    "diabetes",
    "cigarettes_per_day",
    "sbp",
    "total_cholesterol",
    "hdl_cholesterol",
)
AGE, SIMD, FAMILY, DIABETES, CIGARETTES, SBP, TOTAL, HDL = range(len(FACTORS))
CONSTANT, GAMMA = -2, -1  # after the factors, in each survival equation
# A result has four rows. The first two hold the totals, and the others each first event's chance.
PLAIN, DISCOUNTED, WITHIN, EVER = range(4)
YEARS, QALYS, COST, FREE_YEARS = range(4)  # the last are those before any event
STAGES = {
    "first_event": ("cvd/first_events.csv", EVENTS, (*FACTORS, "constant", "gamma")),
    "post_event": ("cvd/after_event.csv", SURVIVED, (*LASTING, "constant", "gamma")),
}
parameter = partial(single_figure, "cvd/parameters.csv")
PRICE_YEAR = f"{parameter('price_year'):.0f}"  # of the published costs


class Coefficients(NamedTuple):
    """By [draw, event, term]."""

    first: Array
    after: Array


class Trend(NamedTuple):
    """Equations that are linear in the lasting factors, and follow a curve over the years."""

    slopes: Array  # [..., lasting factor]
    by_year: Array  # [..., year], with the constant


class Values(NamedTuple):
    """What a year of life is worth, and what it costs."""

    utility: Array  # [age]
    first_loss: Array  # [survived event]
    further_loss: Array  # [condition]
    further: Trend  # [survived event, condition]: the normal score of its chance in a year
    cost_before: Trend  # [event]
    cost_after: Trend  # [survived event]


@cache
def central(sex: str) -> Coefficients:
    return Coefficients(
        *(
            grid(table(path), "coefficient", sex=[sex], event=events, term=terms)
            for path, events, terms in STAGES.values()
        )
    )


@cache
def held_fixed(sex: str) -> Array:
    """By [event, factor]: 1 where treatment is not allowed to act, as it would seem to harm."""
    rows = table("cvd/first_events.csv")
    return grid(rows, "held_fixed_under_treatment", sex=[sex], event=EVENTS, term=FACTORS)[0]


def drawn(sex: str, draws: int, seed: int) -> Coefficients:
    """Each equation is drawn apart from the others, as no covariance between them is published."""
    stages = []
    for at, (stage, mean) in enumerate(zip(STAGES, central(sex), strict=True)):
        random = np.random.default_rng([seed, at, *sex.encode()])
        scores = random.standard_normal((draws, *mean.shape[1:]))
        stages.append(mean + np.einsum("eij,dej->dei", _cholesky(sex, stage), scores))
    return Coefficients(*stages)


@cache
def values(sex: str) -> Values:
    losses = table("cvd/utility_losses.csv").set_index("condition")["decrement"]
    return Values(
        utility_norms()[SEXES.index(sex)],
        losses[[event.removeprefix("nonfatal_") for event in SURVIVED]].to_numpy(copy=True),
        losses.to_numpy(copy=True),
        _trend("cvd/further_events.csv", sex, "after", condition=list(losses.index)),
        _trend("cvd/hospital_costs.csv", sex, "before"),
        _trend("cvd/hospital_costs.csv", sex, "after"),
    )


@cache
def related_values(sex: str) -> Values:
    """With the costs of heart disease and stroke alone, in today's prices.

    The published costs are for all causes, and rise without limit with the years since entry.
    """
    costs = unit_costs(DEFAULT_COSTS)
    by_year = np.array(
        [[0, first, *[later] * (CYCLES - 1)] for first, later in (costs["chd"], costs["stroke"])]
    )
    return values(sex)._replace(cost_after=Trend(np.zeros((len(SURVIVED), len(LASTING))), by_year))


def spline(years: Array, first: Array, middle: Array, last: Array) -> Array:
    """The one extra term of a restricted cubic spline with three knots."""
    a, b, c = (np.maximum(years - knot, 0) ** 3 for knot in (first, middle, last))
    bent = a - (b * (last - first) - c * (middle - first)) / (last - middle)
    return bent / (last - first) ** 2


@cache
def _cholesky(sex: str, stage: str) -> Array:
    _, events, terms = STAGES[stage]
    rows = table("cvd/covariances.csv").query("sex == @sex and stage == @stage")
    covariances = grid(rows, "covariance", event=events, term_1=terms, term_2=terms)
    return np.linalg.cholesky(covariances).astype(float)


def _trend(path: str, sex: str, period: str, **axes: list[str]) -> Trend:
    events = EVENTS if period == "before" else SURVIVED
    rows = table(path).query("sex == @sex")
    rows = rows[rows["period"] == period] if "period" in rows else rows
    terms = (*LASTING, "constant", "time", "time_spline")
    found = grid(rows, "coefficient", event=events, **axes, term=terms)
    constant, straight, bent = np.split(found[..., len(LASTING) :], 3, axis=-1)

    knots = table("cvd/spline_knots.csv").query("sex == @sex and period == @period")
    shape = len(events), *[1] * (found.ndim - 1)
    at = (grid(knots, f"knot_{n}", event=events).reshape(shape) for n in (1, 2, 3))
    years = np.arange(CYCLES + 1.0)
    by_year = constant + straight * years + bent * spline(years, *at)
    return Trend(np.ascontiguousarray(found[..., : len(LASTING)]), by_year)
