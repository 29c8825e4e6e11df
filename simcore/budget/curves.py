"""The plan made again: for other balances of health and the gap, other budgets and other draws."""

import numpy as np
import pandas as pd

from simcore.base.axes import Array
from simcore.budget.limits import Limit
from simcore.budget.market import Market
from simcore.budget.solver import relaxed
from simcore.measures.economics import cost_per
from simcore.models.cohort.doubt import Doubt
from simcore.models.interface import Effort

FRONTIER_POINTS = 12
BUDGET_SHARES = (0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.1, 1.25, 1.5, 1.75, 2)
TIE_BREAK = 1e-4


def frontier(market: Market) -> pd.DataFrame:
    """The most health that each narrowing of the gap allows, from the healthiest to the fairest."""
    if not market.has_gap:
        return pd.DataFrame({"health": [], "narrowing_pct": []})
    health, gap = 100 * market.health / market.expected, market.narrowing
    ends = [best_of(market, a + TIE_BREAK * b) for a, b in ((health, gap), (gap, health))]
    between = np.linspace(gap @ ends[0], gap @ ends[1], FRONTIER_POINTS)[1:-1]
    plans = [
        relaxed(market, health, also=[Limit("", -gap[None], np.array([-least]))])
        for least in between
    ]
    found = [ends[0], *(plan for plan in plans if plan is not None), ends[1]]
    points = pd.DataFrame(map(market.estimate, found))
    return points[~points.map("{:.4g}".format).duplicated()].reset_index(drop=True)


def returns(market: Market) -> pd.DataFrame:
    """The best plan at smaller and larger budgets, and what each further pound buys."""
    budgets = np.unique(market.scenario.budget * np.array(BUDGET_SHARES))
    rows = pd.DataFrame(
        {
            "budget_gbp": budget,
            "spent_gbp": market.spend @ units,
            **market.estimate(units),
        }
        for budget in budgets
        if (units := relaxed(market, budget=budget)) is not None
    )
    further = rows.diff()
    prices = {
        f"gbp_per_{gain}": cost_per(
            further["budget_gbp"].to_numpy(), further[gain].round(9).to_numpy()
        )
        for gain in ("health", "narrowing_pct")
    }
    return rows.assign(**prices)


def redrawn(market: Market, effort: Effort) -> Array:
    """The best plan by [draw, lot], in those draws of effects and costs that allow one."""
    scenario = market.scenario
    doubt = Doubt(scenario.draws, scenario.seed)
    effects = market.strengths(doubt)
    costs = np.transpose([doubt.price(option.item.id) for option in scenario.options])
    plans = effort.each(lambda at: relaxed(market.scaled(effects[at], costs[at])), scenario.draws)
    return np.reshape([plan for plan in plans if plan is not None], (-1, len(market.cost)))


def best_of(market: Market, merit: Array) -> Array:
    units = relaxed(market, merit)
    assert units is not None  # the scenario was checked
    return units
