"""A package's figures: those of any result, and QALYs and value for money."""

from dataclasses import replace

import numpy as np

from simcore.base.axes import Array
from simcore.measures.counts import OUTCOMES, QuintileResult, outcome_index
from simcore.measures.economics import Ledger, value_figures
from simcore.measures.summary import period_figures
from simcore.models.cohort.package import DISCOUNTED_QALYS, QALYS
from simcore.models.cohort.scenario import CohortScenario

STAYS = outcome_index("hospital_stays")


def package_figures(
    scenario: CohortScenario, result: QuintileResult, ledger: Ledger, unknown: Array | np.bool_
) -> dict[str, Array]:
    """By [..., outcome]. `ledger` counts only known savings, and so does value for money."""
    assumed = scenario.assumptions
    shown = Ledger(ledger.cost, np.where(np.asarray(unknown)[..., None], np.nan, ledger.savings))
    health = health_only(result, unknown)
    gained = result.prevented.sum(axis=-2)
    value = value_figures(gained[..., QALYS, :], gained[..., DISCOUNTED_QALYS, :], ledger, assumed)
    return period_figures(health, shown, assumed["discount_pct"]) | {
        name: np.asarray(figure)[..., None] for name, figure in value.items()
    }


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
