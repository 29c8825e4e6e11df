"""The limits on a plan. Each has a name, so that those that clash can be named."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from simcore.base.axes import Array, divide
from simcore.base.inputs import rows_of
from simcore.budget.market import Market
from simcore.budget.scenario import Option
from simcore.models.cohort.risk_factors import risk_factors


@dataclass(frozen=True, eq=False)
class Limit:
    """For each row, the units bought times its weights come to at most `most`."""

    name: str
    weights: Array  # [row, lot]
    most: Array
    key: str = ""  # in the scenario, if it is the user's


def limits_of(market: Market, budget: float) -> list[Limit]:
    limits = [_one(f"the budget of £{budget:,.0f}", market.spend, budget, "budget_gbp")]
    if market.scenario.never_widen and market.has_gap:
        for gain in (market.narrowing, market.fairness):
            limits.append(_one("not widening the gap", -gain, 0, "never_widen"))
    return [
        *limits,
        *_minimums(market, budget),
        *_ceilings(market),
        *_pools(market),
        *_alternatives(market),
    ]


def _one(name: str, weights: Array, most: float, key: str = "") -> Limit:
    return Limit(name, np.array([weights], float), np.array([most], float), key)


def _each_option(market: Market) -> Iterator[tuple[Option, Array, float, str]]:
    """With its lots, what a unit takes from the budget, and the start of its keys."""
    listed = [one["id"] for one in market.scenario.document.get("options", [])]
    for at, option in enumerate(market.scenario.options):
        key = f"options.{listed.index(option.item.id) + 1}." if option.item.id in listed else ""
        lots = market.option == at
        yield option, lots.astype(float), market.spend[lots][0], key


def _minimums(market: Market, budget: float) -> Iterator[Limit]:
    """Rounded up to whole people, or down where only the rounding would break another limit."""
    asked = [one for one in _each_option(market) if one[0].min_spend_gbp]
    sums = np.array([one.min_spend_gbp if one.item.individual else p for one, _, p, _ in asked])
    prices = np.array([price for _, _, price, _ in asked])
    whole = np.where(prices, np.ceil(divide(sums, prices, 0)) * prices, sums)
    is_tight = sums.sum() <= budget < whole.sum()
    for (option, lots, price, key), least, needed in zip(asked, sums, whole, strict=True):
        name, key = option.item.name, f"{key}min_spend_gbp"
        if option.item.individual:
            needed -= price * (
                needed > least and (is_tight or least <= option.max_spend_gbp < needed)
            )
            yield _one(f"at least £{least:,.0f} on {name}", -lots * price, -float(needed), key)
        else:
            yield _one(f"{name} (all or nothing, at £{max(price, 0):,.0f})", -lots, -1, key)


def _ceilings(market: Market) -> Iterator[Limit]:
    scenario = market.scenario
    for option, lots, price, key in _each_option(market):
        name, most = option.item.name, option.max_spend_gbp
        if most < np.inf:
            weights = lots if option.ruled_out else lots * price
            yield _one(f"at most £{most:,.0f} on {name}", weights, most, f"{key}max_spend_gbp")
        if (people := option.capacity) < np.inf:
            yield _one(f"a capacity of {people:,.0f} for {name}", lots, people, f"{key}capacity")
        if option.item.individual and (pct := scenario.capacity_pct) < 100:
            reach = float(np.floor(lots @ market.most * pct / 100))
            yield _one(
                f"{name} reaching at most {pct:g}% of those eligible", lots, reach, "capacity_pct"
            )


def _pools(market: Market) -> Iterator[Limit]:
    """Services for one risk factor draw on the same people, and nobody is treated twice."""
    for factor, (lots, eligible) in market.pools.items():
        need = risk_factors()[factor].name.lower() if factor in risk_factors() else "heart risk"
        name = f"the {eligible.sum():,.0f} people eligible for help with {need}"
        yield Limit(name, lots.astype(float), eligible)


def _alternatives(market: Market) -> Iterator[Limit]:
    ids = np.array([option.item.id for option in market.scenario.options])[market.option]
    for row in rows_of("budget/alternatives.csv"):
        if (lots := np.isin(ids, row["interventions"].split())).sum() > 1:
            yield _one(f"only one change to {row['subject']}", lots.astype(float), 1)
    for one, other in combinations((option.item for option in market.scenario.options), 2):
        if other.id in one.excludes:
            lots = np.isin(ids, [one.id, other.id])
            yield _one(f"only one of {one.name} and {other.name}", lots.astype(float), 1)
