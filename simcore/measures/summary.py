"""The figures reported for any result: outcomes, inequality and value for money."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from simcore.base.axes import Array, divide
from simcore.base.inputs import constant
from simcore.measures.counts import OUTCOMES, QuintileResult, outcome_index
from simcore.measures.economics import Ledger, cost_per, present_value
from simcore.measures.inequality import MEASURES, mean_rate, rii

BOUNDED = ("prevented", "prevented_pct", "sii_change_pct", "rii_change_pct")
TOO_FLAT = (
    "The most deprived do not have clearly higher rates here to begin with, so a percentage "
    "change in the gap would mislead."
)


@dataclass(frozen=True)
class Bands:
    """95% intervals for charts, with the lower and upper ends on a first axis."""

    to_date: Array  # [end, ..., year]
    by_quintile: Array  # [end, ..., quintile]

    @staticmethod
    def of(draws: QuintileResult, ends: Callable[[Array], Array]) -> "Bands":
        prevented = draws.prevented
        return Bands(ends(prevented.sum(axis=-1).cumsum(axis=-1)), ends(prevented.sum(axis=-2)))

    def only(self, outcome: str) -> "Bands":
        at = outcome_index(outcome)
        return Bands(self.to_date[:, at], self.by_quintile[:, at])


def health_figures(result: QuintileResult) -> dict[str, Array]:
    """Named figures over all quintiles, each with the result's other axes."""
    people, before, after = result.population, result.baseline_rate, result.rate_after
    baseline, prevented = result.baseline.sum(axis=-1), result.prevented.sum(axis=-1)
    figures = {
        "baseline": baseline,
        "prevented": prevented,
        "prevented_pct": 100 * divide(prevented, baseline),
        "prevented_per_100k": 100_000 * prevented / people.sum(axis=-1),
        "rate_baseline": mean_rate(before, people),
        "rate_after": mean_rate(after, people),
    }
    # A percentage of a flat or reversed gradient would be wild, or have the wrong sign.
    sloped = rii(before, people) >= constant("flat_gradient_rii")
    for name, measure in MEASURES.items():
        old, new = measure(before, people), measure(after, people)
        figures[f"{name}_baseline"], figures[f"{name}_after"] = old, new
        figures[f"{name}_change"] = new - old
        figures[f"{name}_change_pct"] = np.where(sloped, 100 * divide(new - old, old), np.nan)
    return figures


def period_figures(result: QuintileResult, ledger: Ledger, discount_pct: float) -> dict[str, Array]:
    """Totals by [..., outcome]. As in Triple I, the cost ratios leave savings out."""
    health = health_figures(result.overall())
    yearly = {"cost_gbp": ledger.cost, "savings_gbp": ledger.savings, "net_cost_gbp": ledger.net}
    cost = ledger.cost.sum(axis=-1, keepdims=True)
    return {
        **health,
        "discounted_prevented": present_value(result.prevented.sum(axis=-1), discount_pct),
        **{name: pounds.sum(axis=-1, keepdims=True) for name, pounds in yearly.items()},
        **{
            f"discounted_{name}": present_value(pounds, discount_pct)[..., None]
            for name, pounds in yearly.items()
        },
        "cost_per_prevented_gbp": cost_per(cost, health["prevented"]),
        "cost_per_point_improvement_gbp": cost_per(cost, health["prevented_pct"]),
        "cost_per_point_narrowing_gbp": cost_per(cost, -health["rii_change_pct"]),
    }


def at_both_ends(result: QuintileResult, spread: Array | float) -> QuintileResult:
    """The result with its effect at each end of its interval, on a new first axis."""
    ends = np.stack([1 - np.asarray(spread), 1 + np.asarray(spread)])
    scale = ends.reshape(*ends.shape, *[1] * (result.prevented.ndim + 1 - ends.ndim))
    return replace(
        result, prevented=result.prevented * scale, prevented_rate=result.prevented_rate * scale
    )


def in_order(ends: Array) -> Array:
    return np.sort(ends, axis=0)


def scaled_intervals(overall: QuintileResult, spreads: Array) -> dict[str, Array]:
    """Intervals where one uncertain effect scales each result, so that no draws are needed."""
    figures = health_figures(at_both_ends(overall, spreads))
    return {
        f"{name}_{end}": values
        for name in BOUNDED
        for end, values in zip(("lower", "upper"), in_order(figures[name]), strict=True)
    }


def as_columns(figures: Mapping[str, object], count: int) -> dict[str, Array]:
    """Figures by [subject, outcome], flattened to a row for each pair."""
    shape = (count, len(OUTCOMES))
    return {
        name: np.broadcast_to(np.asarray(values), shape).ravel() for name, values in figures.items()
    }
