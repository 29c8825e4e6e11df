"""Costs set against benefits."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from simcore.base.axes import QUINTILES, SEXES, Array, divide
from simcore.base.inputs import grid, table
from simcore.measures.counts import QuintileResult, outcome_index

PRICE_YEAR = "2024/25"  # today's: the last in the price index


@dataclass(frozen=True)
class Ledger:
    """Pounds by [..., year]. A negative cost is revenue."""

    cost: Array
    savings: Array

    @staticmethod
    def of(cost: Array, result: QuintileResult, stay_cost: Array | float) -> "Ledger":
        stays = result.prevented[..., outcome_index("hospital_stays"), :, :].sum(axis=-1)
        return Ledger(cost, stay_cost * stays)

    @property
    def net(self) -> Array:
        return self.cost - self.savings

    def to_date(self) -> "Ledger":
        return Ledger(self.cost.cumsum(axis=-1), self.savings.cumsum(axis=-1))


def discount_factors(years: int, discount_pct: float) -> Array:
    """Multipliers by [year]. The first year is not discounted."""
    return (1 + discount_pct / 100) ** -np.arange(years, dtype=float)


def present_value(yearly: Array, discount_pct: float) -> Array:
    """The total of amounts by [..., year], discounted to the first year, by [...]."""
    return (yearly * discount_factors(yearly.shape[-1], discount_pct)).sum(axis=-1)


def cost_per(cost: Array, benefit: Array) -> Array:
    """Pounds for a unit of benefit, and NaN unless money is spent and good is done.

    Any other ratio misleads: a harmful tax and a costly benefit would both come out positive.
    """
    return np.where((cost > 0) & (benefit > 0), divide(cost, benefit), np.nan)


@cache
def uprating(price_year: str) -> float:
    """What turns 2015/16 prices into this year's. Years past the index rise at its average."""
    index = table("price_index.csv")
    rises = 1 + index["rise_pct"].to_numpy() / 100
    years = int(price_year[:4]) - int(index["financial_year"][0][:4]) + 1
    return float(np.prod(rises[:years]) * rises.mean() ** max(years - len(rises), 0))


def repricing(price_year: str) -> float:
    """What turns this year's prices, from 2015/16 on, into those of `PRICE_YEAR`."""
    return uprating(PRICE_YEAR) / uprating(price_year)


@cache
def equity_weights(aversion: float) -> Array:
    """Atkinson weights on health gains by quintile, higher where lives are shorter.

    They average 1 over Scotland, so money is taken to displace health evenly across the fifths.
    """
    rows = table("health/life_expectancy_by_quintile.csv")
    life = grid(rows, "life_expectancy", sex=SEXES, simd_quintile=QUINTILES).mean(axis=0)
    weights = (life / life.mean()) ** -aversion
    return weights / weights.mean()
