"""Value for money over whole lives. Every model's plans are judged here, by the same rules.

Health and care are counted to the end of life, whatever the period. Taxes and benefits are moved
and not used up, so they and their effects are left out of every verdict.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from simcore.base.axes import Array
from simcore.base.inputs import table
from simcore.measures.economics import cost_per, discount_factors, equity_weights
from simcore.measures.uncertainty import interval

# What a plan adds to people's lives. `SAVINGS` is the care that it makes needless. `ADDED_CARE` is
# care in the added years that has nothing to do with it, which NICE leaves out.
LIFE_YEARS, QALYS, SAVINGS, ADDED_CARE = STREAMS = range(4)
ENDS = ("", "_lower", "_upper")
BENEFITS = ("net_benefit_gbp", "equity_weighted_net_benefit_gbp", "most_worth_paying_gbp")
AsDraws = Callable[[Array], Array]


@dataclass(frozen=True)
class Account:
    """A plan's gains and costs, year by year and not discounted, by any leading axes."""

    gains: Array  # [..., stream, year, quintile], to the end of life
    cost: Array  # [..., year]: pounds of resources, or NaN if that is not known
    without_transfers: Array | None = None  # the gains of the rest, or NaN if there is no rest

    @property
    def judged(self) -> Array:
        """The gains that value for money rests on."""
        return self.gains if self.without_transfers is None else self.without_transfers

    def repriced(self, factor: float) -> "Account":
        scale = np.where(np.isin(STREAMS, [SAVINGS, ADDED_CARE]), factor, 1)[:, None, None]
        rest = None if self.without_transfers is None else scale * self.without_transfers
        return Account(scale * self.gains, factor * self.cost, rest)


@dataclass(frozen=True)
class Terms:
    """What an account is judged on."""

    period: range
    assumed: Mapping[str, float]  # the discount rate, the value of a QALY and inequality aversion

    def figures(self, account: Account) -> dict[str, Array]:
        """Each by the account's leading axes, with no verdict that would mislead."""
        sums = self.sums(account)
        gains, net_cost = sums["appraised_qalys"], sums["counted_net_cost_gbp"]
        for name in BENEFITS:  # money saved at a cost in health is not called a benefit
            sums[name] = np.where((gains < 0) & (sums[name] > 0), np.nan, sums[name])
        return sums | {"cost_per_qaly_gbp": cost_per(net_cost, gains)}

    def sums(self, account: Account) -> dict[str, Array]:
        """The figures that are sums of the account, and so can be averaged over draws."""
        whole = np.moveaxis(account.gains.sum(axis=-1), -2, 0)  # [stream, ..., year]
        for_life, in_period = whole.sum(axis=-1), whole[..., : len(self.period)].sum(axis=-1)
        qalys, saved = self.by_fifth(account, QALYS), self.by_fifth(account, SAVINGS).sum(axis=-1)
        net_cost, value = self.discounted(account.cost) - saved, self.assumed["qaly_value_gbp"]
        weighted = qalys @ equity_weights(self.assumed["inequality_aversion"])
        return {
            "life_years_gained": for_life[LIFE_YEARS],
            "life_years_in_period": in_period[LIFE_YEARS],
            "qalys": for_life[QALYS],
            "qalys_in_period": in_period[QALYS],
            "discounted_qalys": self.discounted(whole[QALYS]),
            "lifetime_savings_gbp": for_life[SAVINGS],
            "savings_in_period_gbp": in_period[SAVINGS],
            "added_years_care_gbp": for_life[ADDED_CARE],
            "appraised_qalys": qalys.sum(axis=-1),
            "counted_net_cost_gbp": net_cost,
            "net_benefit_gbp": value * qalys.sum(axis=-1) - net_cost,
            "equity_weighted_net_benefit_gbp": value * weighted - net_cost,
            "most_worth_paying_gbp": value * qalys.sum(axis=-1) + saved,
        }

    def by_fifth(self, account: Account, stream: int) -> Array:
        """One stream of the judged gains, discounted, by [..., quintile]."""
        return self.discounted(account.judged[..., stream, :, :].swapaxes(-1, -2))

    def discounted(self, yearly: Array) -> Array:
        return self.to_date(yearly)[..., -1]

    def to_date(self, yearly: Array) -> Array:
        """Discounted running totals of amounts by [..., year]."""
        return (yearly * discount_factors(yearly.shape[-1], self.assumed["discount_pct"])).cumsum(
            -1
        )


@dataclass(frozen=True)
class Appraisal:
    """A central account, and its draws on a first axis.

    `as_draws` takes a simulation's noise out of each figure, where its draws come in halves.
    """

    terms: Terms
    central: Account
    drawn: Account
    as_draws: AsDraws = np.asarray

    def repriced(self, factor: float) -> "Appraisal":
        central, drawn = self.central.repriced(factor), self.drawn.repriced(factor)
        return replace(self, central=central, drawn=drawn)

    @cached_property
    def draws(self) -> dict[str, Array]:
        """Each figure by [draw]."""
        draws = {name: self.as_draws(one) for name, one in self.terms.sums(self.drawn).items()}
        # NaN in any draw, as where the plan may save money or do harm, leaves it no interval.
        price = cost_per(draws["counted_net_cost_gbp"], draws["appraised_qalys"])
        return draws | {"cost_per_qaly_gbp": price}

    @cached_property
    def ranged(self) -> dict[str, Array]:
        """Each figure by [(central, lower, upper)]."""
        figures = self.terms.figures(self.central)
        return {name: with_interval(value, self.draws[name]) for name, value in figures.items()}

    @cached_property
    def overall(self) -> dict[str, Array]:
        """`ranged` and `verdicts`, as they are quoted for the whole plan.

        Where its taxes do more harm than the rest does good, the rest's verdict is not the plan's.
        """
        figures = self.ranged | {name: one[None] for name, one in self.verdicts.items()}
        if self._harms or not self.ranged["discounted_qalys"][0] < 0:
            return figures
        withheld = (*BENEFITS, "cost_per_qaly_gbp", *self.verdicts)
        return figures | {name: np.nan * figures[name] for name in withheld}

    @property
    def columns(self) -> dict[str, Array]:
        """For a model's rows."""
        each = ((name, zip(ENDS, values, strict=False)) for name, values in self.overall.items())
        return {name + end: value for name, ends in each for end, value in ends}

    @property
    def verdicts(self) -> dict[str, Array]:
        """The figures that have no interval."""
        value = self.terms.assumed["qaly_value_gbp"]
        return {
            "chance_cost_effective": np.asarray(self.at_value(value)[-1]),
            "payback_year": self._year_repaid(0),
            "break_even_year": self._year_repaid(value),
        }

    def at_value(self, qaly_value: float) -> Array:
        """The net benefit, the ends of its interval and the chance that it is cost-effective."""
        central = {name: values[0] for name, values in self.ranged.items()}
        benefit, drawn = (
            qaly_value * one["appraised_qalys"] - one["counted_net_cost_gbp"]
            for one in (central, self.draws)
        )
        is_judged = not np.isnan(benefit) and not (self._harms and benefit > 0)
        good = (drawn > 0) & (self.draws["appraised_qalys"] >= 0)
        return np.append(with_interval(benefit, drawn), good.mean()) * (1 if is_judged else np.nan)

    def net_health(self, population: Array) -> dict[str, Array]:
        """Discounted QALYs `gained` by [(central, lower, upper), quintile], `forgone` by [spread,
        quintile], and `net` by [(central, lower, upper), spread, quintile].

        The net cost could have bought health elsewhere, at the value of a QALY, for the same place.
        """
        spreads = table("opportunity_costs.csv").filter(like="quintile_").to_numpy() * population
        shares = spreads / spreads.sum(axis=1, keepdims=True)
        gained, drawn = (
            self.terms.by_fifth(self.central, QALYS),
            self.terms.by_fifth(self.drawn, QALYS),
        )
        drawn, value = self.as_draws(drawn), self.terms.assumed["qaly_value_gbp"] or np.nan
        forgone, drawn_forgone = (
            np.multiply.outer(net_cost / value, shares)
            for net_cost in (
                self.ranged["counted_net_cost_gbp"][0],
                self.draws["counted_net_cost_gbp"],
            )
        )
        return {
            "gained": with_interval(gained, drawn),
            "forgone": forgone,
            "net": with_interval(gained - forgone, drawn[:, None] - drawn_forgone),
        }

    @property
    def _harms(self) -> bool:
        return bool(self.ranged["appraised_qalys"][0] < 0)

    def _year_repaid(self, qaly_value: float) -> Array:
        """From when savings, and QALYs at this value, stay ahead of the cost. NaN is never."""
        judged, cost = self.central.judged.sum(axis=-1), self.central.cost
        returns = judged[SAVINGS] + qaly_value * judged[QALYS]
        balance = self.terms.to_date(returns - np.pad(cost, (0, len(returns) - len(cost))))
        if self._harms or not balance[-1] > 0:
            return np.array(np.nan)
        behind = np.flatnonzero(balance < 0)
        return np.array(self.terms.period.start + behind.max(initial=-1) + 1.0)


def with_interval(central: Array, draws: Array) -> Array:
    """By [(central, lower, upper), ...]. A figure that is not known has no interval."""
    return np.array([central, *np.where(np.isnan(central), np.nan, interval(draws))])
