"""What every British model says about any plan, in the same units and the same year's prices."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from simcore.base.axes import Array
from simcore.base.inputs import table
from simcore.measures.appraisal import ENDS, Appraisal, with_interval
from simcore.measures.economics import PRICE_YEAR, repricing
from simcore.measures.summary import TOO_FLAT, gap_figures
from simcore.places.catalogue import Area

TRANSFERS = (
    "Taxes and benefits move money between people and do not use it up, so they get no verdict. "
    "Any cost per QALY and net benefit are for the rest of the plan, as if it stood alone."
)
HARMS = "As a whole it would harm health, so it has no cost per QALY and is not called a benefit."
SAVES = "Over whole lives it saves more on care than it costs, so it has no cost per QALY."
MODELS_DIFFER = (
    "These come from different models, and one service can look several times better in one model "
    "than in another, as effects start at once in some and take years in others. Do not rank "
    "them on these figures alone."
)
NO_COST = (
    "Its cost is not known, and so neither is its value for money. The most that is worth paying "
    "is given instead."
)
# The appraisal's figures that are on the scorecard, in order. Costs come after the first few.
GAINS = ("life_years_gained", "discounted_qalys")
VALUE = ("cost_per_qaly_gbp", "net_benefit_gbp", "most_worth_paying_gbp")
IN_PERIOD = ("life_years_in_period", "qalys_in_period", "savings_in_period_gbp")
DRAWN = ("appraised_qalys", "counted_net_cost_gbp", "net_benefit_gbp", "rii_change_pct")


@dataclass(frozen=True, kw_only=True)
class Effects:
    """What a model found within the period, by any leading axes. NaN is not known."""

    deaths: Array  # premature ones prevented, by [..., year, quintile]
    rate_before: Array  # of those, standardised and per 100,000 years lived, by [..., quintile]
    rate_after: Array
    stays: Array
    transfers: Array | None = None  # pounds to households, by [..., quintile], if it has any


class Scoring(NamedTuple):
    """The arguments of `scored`, from which a plan can add several models' parts together."""

    treated: float
    population: Array
    price_year: str
    central: Effects
    drawn: Effects
    appraisal: Appraisal


def scored(
    treated: float,
    population: Array,
    price_year: str,
    central: Effects,
    drawn: Effects,
    appraisal: Appraisal,
) -> dict[str, Array]:
    """A scorecard's findings, in today's prices. `population` is by [quintile]."""
    today = repricing(price_year)
    value = appraisal.repriced(today)
    figures, draws = (
        _measures(effects, population, account.cost, today)
        for effects, account in ((central, value.central), (drawn, value.drawn))
    )
    shape = drawn.deaths.shape[:-2]
    draws = {name: value.as_draws(np.broadcast_to(one, shape)) for name, one in draws.items()}
    ranged = {name: with_interval(one, draws[name]) for name, one in figures.items()}
    money = {name: ranged.pop(name) for name in ("cost_gbp", "transfers_gbp")}
    columns = {
        "treated": np.array(treated),
        **ranged,
        **{name: value.ranged[name] for name in GAINS},
        **money,
        "savings_gbp": value.ranged["lifetime_savings_gbp"],
        **{name: value.overall[name] for name in (*VALUE, *IN_PERIOD, *value.verdicts)},
    }
    details = {
        "deaths": central.deaths,
        "population": population,
        "discounted_programme_gbp": np.full(len(ENDS), value.terms.discounted(value.central.cost)),
        "transfers": np.empty(0) if central.transfers is None else today * central.transfers,
        "at_thresholds": np.array(
            list(map(value.at_value, table("thresholds.csv")["gbp_per_qaly"]))
        ),
        **ranged,
        **value.ranged,
        **{name: one[None] for name, one in value.verdicts.items()},
        **{f"health_{name}": one for name, one in value.net_health(population).items()},
        **{f"drawn_{name}": (value.draws | draws)[name] for name in DRAWN},
    }
    return {
        **{f"scorecard:{name}": np.atleast_1d(values) for name, values in columns.items()},
        **{f"detail:{name}": values for name, values in details.items()},
    }


@dataclass(frozen=True)
class Scorecard:
    """One plan's figures, under the names of their columns, and its cautions.

    Its `details` have every figure of its `Appraisal`, and what `scored` keeps for charts.
    """

    name: str
    model: str
    engines: frozenset[str]  # as its scenario has them
    area: Area
    period: range
    findings: dict[str, Array]  # as `scored` gave them, without their prefix
    details: dict[str, Array]
    stays_counted: str
    models_cautions: list[str]

    @cached_property
    def figures(self) -> dict[str, float]:
        """Each measure, and the `_lower` and `_upper` of its 95% interval."""
        return {
            measure + end: float(value) + 0.0  # adding zero clears a negative zero
            for measure, values in self.findings.items()
            for end, value in zip(ENDS, values, strict=False)
        }

    @property
    def deaths(self) -> Array:
        """The premature ones prevented, by [year, quintile]."""
        return self.details["deaths"]

    @property
    def deaths_to_date(self) -> Array:
        return self.deaths.sum(axis=-1).cumsum()

    @property
    def share_narrowing(self) -> float:
        """Of its draws, those in which the relative gap narrows."""
        return float((self.details["drawn_rii_change_pct"] < 0).mean())

    @property
    def has_transfers(self) -> bool:
        return self.details["transfers"].size > 0

    @property
    def cautions(self) -> list[str]:
        """Its model's, and then the reason for each blank."""
        reasons = {
            TRANSFERS: self.has_transfers,
            HARMS: self.figures["discounted_qalys"] < 0,
            SAVES: self.figures["net_benefit_gbp"] > 0 > self.details["counted_net_cost_gbp"][0],
            NO_COST: np.isnan(self.figures["cost_gbp"]),
            TOO_FLAT: np.isnan(self.figures["sii_change_pct"]),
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


def _measures(effects: Effects, population: Array, cost: Array, today: float) -> dict[str, Array]:
    gaps = gap_figures(effects.rate_before, effects.rate_after, population)
    moved = np.zeros(1) if effects.transfers is None else effects.transfers
    return {
        "premature_deaths_prevented": effects.deaths.sum(axis=(-2, -1)),
        "hospital_stays_prevented": effects.stays,
        "sii_change_pct": gaps["sii_change_pct"],
        "rii_change_pct": gaps["rii_change_pct"],
        "cost_gbp": cost.sum(axis=-1),
        "transfers_gbp": today * moved.sum(axis=-1),
    }
