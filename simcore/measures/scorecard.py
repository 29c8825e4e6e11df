"""What every British model says about any plan, in the same units and the same year's prices."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from simcore.base.axes import Array
from simcore.measures.economics import PRICE_YEAR, cost_per
from simcore.measures.summary import TOO_FLAT, gap_figures
from simcore.measures.uncertainty import interval
from simcore.places.catalogue import Area

ENDS = ("", "_lower", "_upper")
TRANSFERS = (
    "Taxes and benefits move money between people and do not use it up, so a plan that has them "
    "gets no cost per QALY and no net benefit."
)
MODELS_DIFFER = (
    "These come from different models, and one service can look several times better in one model "
    "than in another, as effects start at once in some and take years in others. Do not rank "
    "them on these figures alone."
)
MORE_CARE = "Stays or savings are below zero because people who live longer need more care."
NO_COST = "Its cost is not known, and so neither is its value for money."


@dataclass(frozen=True, kw_only=True)
class Effects:
    """What a model found, by any leading axes. NaN is not known, and money is in `PRICE_YEAR`."""

    deaths: Array  # premature ones prevented, by [..., year, quintile]
    rate_before: Array  # of those, standardised and per 100,000 years lived, by [..., quintile]
    rate_after: Array
    stays: Array | float
    life_years: Array | float
    discounted_qalys: Array | float
    cost: Array | float  # of resources. It and the next two are not discounted.
    savings: Array | float
    transfers: Array | float = 0
    discounted_net_cost: Array | float  # the cost less known savings, or NaN beside a transfer


def scored(
    treated: float,
    population: Array,
    qaly_value: float,
    central: Effects,
    drawn: Effects,
    as_draws: Callable[[Array], Array] = np.asarray,
) -> dict[str, Array]:
    """A scorecard's findings. `population` is by [quintile], and `drawn` is by [draw, ...].

    `as_draws` takes a simulation's noise out of each figure, where its draws come in halves.
    """
    shape = drawn.deaths.shape[:-2]
    draws = {
        name: as_draws(np.broadcast_to(values, shape))
        for name, values in _measures(drawn, population, qaly_value).items()
    }
    figures = _measures(central, population, qaly_value)
    for each in (figures, draws):
        # NaN in any draw, as where the plan may save money or do harm, leaves it no interval.
        each["cost_per_qaly_gbp"] = cost_per(each.pop("net_cost"), each["discounted_qalys"])
        each["net_benefit_gbp"] = each.pop("net_benefit_gbp")
    ranged = {
        name: np.append(value, np.where(np.isnan(value), np.nan, interval(draws[name])))
        for name, value in figures.items()
    }
    named = {"treated": np.array([treated]), **ranged, "by_year_and_fifth": central.deaths}
    return {f"scorecard:{name}": values for name, values in named.items()}


@dataclass(frozen=True)
class Scorecard:
    """One plan's figures, under the names of their columns, and its cautions."""

    name: str
    model: str
    area: Area
    period: range
    findings: dict[str, Array]  # as `scored` gave them, without their prefix
    stays_counted: str
    models_cautions: list[str]

    @cached_property
    def figures(self) -> dict[str, float]:
        """Each measure, and the `_lower` and `_upper` of its 95% interval."""
        return {
            measure + end: float(value) + 0.0  # adding zero clears a negative zero
            for measure, values in self.findings.items()
            if values.ndim == 1
            for end, value in zip(ENDS, values, strict=False)
        }

    @property
    def deaths(self) -> Array:
        """The premature ones prevented, by [year, quintile]."""
        return self.findings["by_year_and_fifth"]

    @property
    def deaths_to_date(self) -> Array:
        return self.deaths.sum(axis=-1).cumsum()

    @property
    def cautions(self) -> list[str]:
        """Its model's, and then the reason for each blank or surprise."""
        blank = {name: np.isnan(value) for name, value in self.figures.items()}
        care = np.fmin(self.figures["hospital_stays_prevented"], self.figures["savings_gbp"])
        reasons = {
            MORE_CARE: care < 0 < self.figures["life_years_gained"],
            TRANSFERS: blank["net_benefit_gbp"] and not blank["cost_gbp"],
            NO_COST: blank["cost_gbp"],
            TOO_FLAT: blank["sii_change_pct"],
        }
        return [*self.models_cautions, *(reason for reason, holds in reasons.items() if holds)]

    @property
    def row(self) -> dict[str, object]:
        """As `healthgap scorecard` prints it."""
        return {
            "name": self.name,
            "model": self.model,
            "area": self.area.id,
            "start_year": self.period.start,
            "years": len(self.period),
            **self.figures,
            "price_year": PRICE_YEAR,
            "stays_counted": self.stays_counted,
            "cautions": " ".join(self.cautions),
        }


def _measures(effects: Effects, population: Array, qaly_value: float) -> dict[str, Array]:
    gaps = gap_figures(effects.rate_before, effects.rate_after, population)
    figures = {
        "premature_deaths_prevented": effects.deaths.sum(axis=(-2, -1)),
        "hospital_stays_prevented": effects.stays,
        "sii_change_pct": gaps["sii_change_pct"],
        "rii_change_pct": gaps["rii_change_pct"],
        "life_years_gained": effects.life_years,
        "discounted_qalys": effects.discounted_qalys,
        "cost_gbp": effects.cost,
        "transfers_gbp": effects.transfers,
        "savings_gbp": effects.savings,
        "net_cost": effects.discounted_net_cost,
        "net_benefit_gbp": qaly_value * effects.discounted_qalys - effects.discounted_net_cost,
    }
    return {name: np.asarray(values, float) for name, values in figures.items()}
