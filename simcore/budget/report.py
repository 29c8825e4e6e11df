"""The best plan for a budget, run in the full engine, and everything around it."""

from collections.abc import Collection
from dataclasses import asdict, replace
from functools import cached_property
from typing import Any, cast

import numpy as np
import pandas as pd

from simcore.actions.model import PLAN
from simcore.base.axes import QUINTILES, Array, divide
from simcore.base.documents import Document
from simcore.base.text import listed
from simcore.budget import curves, rival_plans
from simcore.budget.market import NO_COST, Market
from simcore.budget.scenario import Budget
from simcore.budget.solver import best, clash, market_of
from simcore.measures.uncertainty import interval
from simcore.models.cohort.doubt import Doubt
from simcore.models.cohort.model import COHORT
from simcore.models.cohort.scenario import read_scenario
from simcore.models.interface import Effort, Findings, Model, Report, YearlyReport

BEST, PRESENT, EVEN = "The best plan", "Your present spending", "An even split"
DRAWS_SHARE_OF_WORK = 0.5
UNPRICED = "It could not choose {}, for want of a cost. Give one to have it considered."
NO_CAPACITY = (
    "The plan assumes that a service could reach everyone who is eligible. Set a capacity to make "
    "it realistic."
)


class BudgetReport(Report[Budget]):
    """Its rows, scorecard and cautions are the best plan's. It has these findings too.

    `allocation` has a row for each funded intervention and quintile, and `options` one for each on
    offer. `rivals` sets the plan beside other ways to spend. `frontier` and `returns` are curves.
    `other` has a row for each option that the other set of evidence would buy instead.
    """

    @property
    def stays_counted(self) -> str:
        return self.engine.stays_counted

    @cached_property
    def engine(self) -> YearlyReport[Any]:
        """The best plan, as a scenario that has been run."""
        model = _model_of(self.findings["plan"])
        return cast(
            YearlyReport[Any], model.report(model.read(self.findings["plan"]), self.findings)
        )

    @property
    def rows(self) -> pd.DataFrame:
        return self.engine.rows

    @property
    def actions(self) -> Collection[str]:
        return self.engine.actions

    def own_cautions(self) -> list[str]:
        scenario = self.scenario
        limited = scenario.capacity_pct < 100 or any(o.capacity < np.inf for o in scenario.options)
        services = any(o.item.individual for o in scenario.options if o.item.id in self.actions)
        options = self.findings["options"]
        unpriced = [f"“{name}”" for name in options.loc[options["why"] == NO_COST, "name"]]
        left_out = UNPRICED.format(listed(unpriced)) if unpriced else ""
        return [NO_CAPACITY * (services and not limited), left_out, *self.engine.own_cautions()]


def work_out(scenario: Budget, effort: Effort) -> Findings:
    """The findings of a `BudgetReport`."""
    market = market_of(scenario)
    units = best(market)
    drawn = curves.redrawn(market, replace(effort, threads=1).between(0, DRAWS_SHARE_OF_WORK))
    model = _model_of(market.package(units))
    plan = model.read(market.package(units))
    engine = model.work_out(plan, replace(effort, in_full=False).between(DRAWS_SHARE_OF_WORK, 1))
    estimate, market = market.estimate(units)["health"], market.refined(units, engine)
    rivals = {
        BEST: units,
        PRESENT: rival_plans.present_spending(market),
        EVEN: rival_plans.even_split(market),
    }
    return engine | {
        "plan": plan.document,
        "allocation": _allocation(market, units, Doubt(plan.draws, plan.seed), drawn),
        "options": _options(market, units, drawn),
        "rivals": pd.DataFrame(
            {"name": name, **asdict(market.score(one))}
            for name, one in rivals.items()
            if name == BEST or one.any() or (name == PRESENT and scenario.present_spend_gbp)
        ),
        "frontier": curves.frontier(market),
        "returns": curves.returns(market),
        "estimate": estimate,  # by the optimiser
        "other": _other(scenario.other),
        "unspent_gbp": float(scenario.budget - market.spend @ units),
        # Of the user's present spending, what buys nothing in the model.
        "present_unused_gbp": float(scenario.present_spend_gbp - market.spend @ rivals[PRESENT]),
        "poorest_fifth": market.poorest_fifth,
    }


def _model_of(plan: Document) -> Model:
    """An optimum that is within its limits needs no check that it can be carried out."""
    return PLAN if PLAN.claims(plan) else replace(COHORT, read=read_scenario)


def _other(scenario: Budget) -> pd.DataFrame:
    """It is empty if that set has nothing on offer, or cannot meet the limits."""
    rows: list[tuple[object, ...]] = []
    if scenario.options and not clash(market := market_of(scenario)):
        units = best(market)
        funded = (scenario.options[at].item for at in np.flatnonzero(market.by_option(units)))
        totals = (one.sum(axis=-1) for one in market.by_fifth(units))
        rows = [(item.id, item.name, *one) for item, one in zip(funded, totals, strict=True)]
    return pd.DataFrame(rows, columns=["intervention", "name", "treated", "cost_gbp", "prevented"])


def _allocation(market: Market, units: Array, doubt: Doubt, drawn: Array) -> pd.DataFrame:
    """A policy has a row for each quintile."""
    scenario, rows, strengths = market.scenario, [], market.strengths(doubt)
    funded = np.flatnonzero(market.by_option(units))
    for at, (treated, cost, gained) in zip(funded, market.by_fifth(units), strict=True):
        item, lots = scenario.options[at].item, np.flatnonzero(market.option == at)
        gained = gained * (np.nan if item.id in market.left_out else 1)
        ends = interval(gained * strengths[:, at])
        chance = np.broadcast_to(_chance(drawn[:, lots]), len(QUINTILES))
        rows += [
            (
                item.id,
                item.name,
                QUINTILES[q],
                treated[q],
                cost[q],
                gained[q],
                *ends[:, q],
                chance[q],
            )
            for q in np.flatnonzero(treated)
        ]
    names = ["intervention", "name", "simd_quintile", "treated", "cost_gbp", "prevented"]
    return pd.DataFrame(
        rows, columns=[*names, "prevented_lower", "prevented_upper", "chance_funded"]
    ).assign(
        outcome=scenario.health_outcome,
        area=scenario.area.id,
        start_year=scenario.baseline.year,
        years=scenario.years,
        price_year=scenario.price_year,
    )


def _options(market: Market, units: Array, drawn: Array) -> pd.DataFrame:
    options = market.scenario.options
    each = np.reshape([market.by_option(plan) for plan in drawn], (-1, len(options)))
    return pd.DataFrame(
        {
            "intervention": [one.item.id for one in options],
            "name": [one.item.name for one in options],
            "funded": market.by_option(units) > 0,
            "cost_gbp": market.by_option(market.cost * units),
            "chance_funded": _chance(each),
            "why": [_why(market, units, at) for at in range(len(options))],
        }
    )


def _chance(drawn: Array) -> Array:
    return divide((drawn >= 0.5).sum(axis=0), len(drawn))


def _why(market: Market, units: Array, at: int) -> str:
    """What stops more of an option from being bought, or makes it be."""
    scenario, lots = market.scenario, market.option == at
    option, price = scenario.options[at], market.spend[lots][0]
    bought, useful = units[lots].sum(), (market.merit * market.most)[lots] > 0
    is_policy = not option.item.individual
    reasons = {
        "You ruled it out": option.ruled_out,
        "Held at your minimum": 0 < option.min_spend_gbp > (bought - 1) * price and not is_policy,
        market.left_out.get(option.item.id, ""): option.item.id in market.left_out,
        "Adopted": is_policy and bought > 0,
        "It would do nothing for this aim here": not useful.any(),
        "Held at your maximum": (bought + 1) * price > option.max_spend_gbp,
        "It costs more than the whole budget": is_policy and price > scenario.budget,
        "Everyone whom it would help is treated": bought > 0
        and (units[lots] == market.most[lots])[useful].all(),
        "Held at its capacity": not is_policy and bought + 1 > market.capacity(at),
        "More of it would be worse value": bought > 0,
    }
    return next((why for why, holds in reasons.items() if holds), "Other options are better value")
