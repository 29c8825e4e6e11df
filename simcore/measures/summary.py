"""The figures reported for any result: outcomes, inequality and value for money."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from simcore.base.axes import Array, divide
from simcore.base.inputs import constant
from simcore.measures.counts import OUTCOMES, QuintileResult, Result
from simcore.measures.economics import Ledger, cost_per, present_value
from simcore.measures.inequality import MEASURES, mean_rate, rii, sii
from simcore.measures.uncertainty import chance, interval

BOUNDED = ("prevented", "prevented_pct", "sii_change_pct", "rii_change_pct")
TOO_FLAT = (
    "The most deprived do not have clearly higher rates here to begin with, so a percentage "
    "change in the gap would mislead."
)


class Breakdown(NamedTuple):
    """A result taken apart for charts. An interval has its lower and upper ends on a first axis."""

    population: Array  # [quintile]
    ages: Array  # the youngest in each band
    counts: Array  # [those of a `QuintileResult`, outcome, year, quintile]
    by_sex_and_age: Array  # prevented, by [outcome, sex, band]
    to_date: Array  # the interval of that, by [end, outcome, year]
    by_quintile: Array  # and by [end, outcome, quintile]
    lived: Array  # [year, quintile]: the years lived by each person whom a rate counts

    @staticmethod
    def of(result: Result, drawn: Array, lived: Array) -> "Breakdown":
        """`drawn` is what is prevented, by [draw, outcome, year, quintile]."""
        return Breakdown(
            result.population.sum(axis=(0, 1)),
            np.array(result.bands),
            np.array(result.by_quintile().arrays),
            np.einsum("oysaq->osa", result.prevented),
            interval(drawn.sum(axis=-1).cumsum(axis=-1)),
            interval(drawn.sum(axis=-2)),
            lived,
        )

    @staticmethod
    def read(findings: Mapping[str, Array]) -> "Breakdown":
        """From a report's findings, which hold each field under its own name."""
        return Breakdown(*(findings[name] for name in Breakdown._fields))

    @property
    def quintiles(self) -> QuintileResult:
        return QuintileResult(self.population, *self.counts)

    @property
    def yearly_rates(self) -> tuple[Array, Array]:
        """Of one outcome, per 100,000 years lived: with no action, and the fall, by [quintile]."""
        overall, lived = self.quintiles.overall(), self.lived.sum(axis=0)
        return divide(overall.baseline_rate, lived, 0), divide(overall.prevented_rate, lived, 0)

    @property
    def years_to_date(self) -> Array:
        """Those that the average person has lived, by [year]."""
        return mean_rate(self.lived, self.population).cumsum()

    def only(self, outcome: int | slice) -> "Breakdown":
        """The outcome at this position, without that axis, or those in a slice."""
        return self._replace(
            counts=self.counts[:, outcome].astype(float),
            by_sex_and_age=self.by_sex_and_age[outcome],
            to_date=self.to_date[:, outcome],
            by_quintile=self.by_quintile[:, outcome],
        )


def health_figures(result: QuintileResult) -> dict[str, Array]:
    """Named figures over all quintiles, each with the result's other axes.

    Rates are per 100,000, and those named `_pct` are percentages.
    """
    people, before, after = result.population, result.baseline_rate, result.rate_after
    baseline, prevented = result.baseline.sum(axis=-1), result.prevented.sum(axis=-1)
    return {
        "baseline": baseline,
        "prevented": prevented,
        "prevented_pct": 100 * divide(prevented, baseline),
        "prevented_per_100k": 100_000 * prevented / people.sum(axis=-1),
        "rate_baseline": mean_rate(before, people),
        "rate_after": mean_rate(after, people),
        **gap_figures(before, after, people),
    }


def gap_figures(before: Array, after: Array, people: Array) -> dict[str, Array]:
    """Each measure of inequality, and its change, from rates by [..., quintile]."""
    figures = {}
    # A percentage of a flat or reversed gradient would be wild, or have the wrong sign.
    sloped = rii(before, people) >= constant("flat_gradient_rii")
    for name, measure in MEASURES.items():
        old, new = measure(before, people), measure(after, people)
        figures[f"{name}_baseline"], figures[f"{name}_after"] = old, new
        figures[f"{name}_change"] = new - old
        figures[f"{name}_change_pct"] = np.where(sloped, 100 * divide(new - old, old), np.nan)
    return figures


def chances(draws: Mapping[str, Array]) -> dict[str, Array]:
    """The shares of draws, on the first axis of each figure, in which it does each kind of good."""
    return {
        "chance_improves_health": chance(draws["prevented"]),
        "chance_narrows_inequality": chance(-draws["rii_change"]),
    }


def limits(draws: Mapping[str, Array]) -> dict[str, Array]:
    """The `_lower` and `_upper` of each figure, from the draws on its first axis."""
    return {
        f"{name}_{end}": values
        for name, drawn in draws.items()
        for end, values in zip(("lower", "upper"), interval(drawn), strict=True)
    }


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


def scaled_figures(overall: QuintileResult, strengths: Array) -> dict[str, Array]:
    """Those in `BOUNDED` by [draw, result, outcome], for results in proportion to their effects.

    `strengths` multiplies each effect, by [draw, result, quintile].
    """
    people, before = overall.population, overall.baseline_rate
    # The count, the slope and the mean are all sums over the fifths, so each fifth's part scales.
    falls = overall.prevented_rate[..., None, :] * np.eye(people.shape[-1])
    each = (measure(falls, people[..., None, :]) for measure in (sii, mean_rate))
    parts = np.array([overall.prevented, *each])
    prevented, slope_fall, mean_fall = np.moveaxis(parts @ np.moveaxis(strengths, 0, -1), -1, 1)
    sloped = rii(before, people) >= constant("flat_gradient_rii")
    slope_left = 1 - slope_fall / np.where(sloped, sii(before, people), np.nan)
    return {
        "prevented": prevented,
        "prevented_pct": 100 * divide(prevented, overall.baseline.sum(axis=-1)),
        "sii_change_pct": 100 * (slope_left - 1),
        "rii_change_pct": 100
        * (slope_left / (1 - divide(mean_fall, mean_rate(before, people))) - 1),
    }


def as_columns(figures: Mapping[str, object], count: int) -> dict[str, Array]:
    """Figures by [subject, outcome], flattened to a row for each pair."""
    shape = (count, len(OUTCOMES))
    return {
        name: np.broadcast_to(np.asarray(values), shape).ravel() for name, values in figures.items()
    }
