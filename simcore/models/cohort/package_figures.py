"""A package's figures within its period, where the effect on stays may not be known."""

from dataclasses import replace

import numpy as np

from simcore.base.axes import Array
from simcore.measures.counts import OUTCOMES, QuintileResult, outcome_index
from simcore.measures.economics import Ledger
from simcore.measures.summary import period_figures
from simcore.models.cohort.scenario import CohortScenario

STAYS = outcome_index("hospital_stays")


def package_figures(
    scenario: CohortScenario,
    result: QuintileResult,
    cost: Array,
    unknown: Array | np.bool_,
    care: Array | float = 1,
) -> dict[str, Array]:
    """By [..., outcome], given its cost by [..., year] and any multipliers of a stay's."""
    health, assumed = health_only(result, unknown), scenario.assumptions
    ledger = Ledger.of(cost, health, assumed["stay_cost_gbp"] * np.asarray(care)[..., None])
    return period_figures(health, ledger, assumed["discount_pct"])


def health_only(result: QuintileResult, unknown: Array | np.bool_) -> QuintileResult:
    """The three outcomes, with stays marked as not known wherever `unknown` says."""
    result = result.pick_outcomes(slice(len(OUTCOMES)))
    prevented, rate = (
        blank_stays(a, unknown, 2) for a in (result.prevented, result.prevented_rate)
    )
    return replace(result, prevented=prevented, prevented_rate=rate)


def blank_stays(counts: Array, unknown: Array | np.bool_, trailing: int = 4) -> Array:
    """`counts` is [..., outcome] and then `trailing` more axes; `unknown` is [...]."""
    is_stays = np.arange(counts.shape[-trailing - 1]) == STAYS
    blank = np.asarray(unknown)[..., None] & is_stays
    return np.where(blank.reshape(*blank.shape, *[1] * trailing), np.nan, counts)
