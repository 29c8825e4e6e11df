"""Plans that people make by hand."""

from collections.abc import Mapping

import numpy as np

from simcore.base.axes import QUINTILES, Array
from simcore.budget.market import Market
from simcore.models.interface.reach import TARGETINGS


def by_hand(
    market: Market,
    pounds: Mapping[str, float],
    targeting: Mapping[str, str],
    within_capacity: bool = True,
) -> Array:
    """The units that this spending buys. Money is left over where the eligible run out.

    The strongest service has first call on a shared pool, so spending more never does less.
    """
    options, units = market.scenario.options, np.zeros_like(market.most)
    left = {factor: eligible.copy() for factor, (_, eligible) in market.pools.items()}
    for at in np.argsort(-market.by_option(market.health), kind="stable"):
        lots, item = market.option == at, options[at].item
        money, price = pounds.get(item.id, 0), market.cost[lots][0]
        if not item.individual:
            units[lots] = market.most[lots] * (money > 0 and money >= price - 0.5)
        elif money:
            pool = left[item.factor]
            within = np.minimum(pool, market.most[lots]) * np.isin(
                QUINTILES, TARGETINGS[targeting.get(item.id, "need")].quintiles
            )
            capacity = market.capacity(at) if within_capacity else np.inf
            people = min(money / price if price else np.inf, capacity, within.sum())
            units[lots] = np.floor(within * people / (within.sum() or 1))
            pool -= units[lots]
    return units


def even_split(market: Market) -> Array:
    """The same sum for each service, with what one cannot use shared among the rest."""
    budget, options = market.scenario.budget, market.scenario.options
    services = [one.item.id for one in options if one.item.individual and not one.ruled_out]

    def giving_each(pounds: float) -> Array:
        return by_hand(market, dict.fromkeys(services, pounds), {})

    affordable, too_much = budget / (len(services) or 1), budget
    while too_much - affordable > 1:
        middle = (affordable + too_much) / 2
        if market.spend @ giving_each(middle) <= budget:
            affordable = middle
        else:
            too_much = middle
    return giving_each(affordable)


def present_spending(market: Market) -> Array:
    """It is being spent already, so no capacity holds it back."""
    pounds = {one.item.id: one.present_spend_gbp for one in market.scenario.options}
    return by_hand(market, pounds, {}, within_capacity=False)


def whole_price(market: Market, at: int) -> float:
    """The pounds that the policy at `at` takes from the budget; NaN if it cannot be bought here."""
    lot = market.option == at
    return float(market.spend[lot][0]) if market.most[lot].any() else np.nan
