"""Cards on a plan's value for money over whole lives, who gains, and how sure that is."""

from dataclasses import dataclass
from math import isnan, nan

import numpy as np
import pandas as pd

from dashboard.ui import formats, words
from dashboard.ui.cards.breakdown import Fifths
from dashboard.ui.content import Card, CardMaker, Column, Series, Table
from dashboard.ui.figures import Screen
from dashboard.ui.figures.planes import Axis, plane
from dashboard.ui.model_notes import ModelNotes
from simcore.base.inputs import table
from simcore.base.text import listed
from simcore.measures.economics import PRICE_YEAR
from simcore.measures.scorecard import DRAWN, Scorecard
from simcore.models.interface import Row, Scenario

# Each is for life, and may have a figure for within the period beside it.
LINES = {
    Column("life_years_gained", "Years of life gained", formats.effect): "life_years_in_period",
    Column("qalys", "QALYs gained", formats.effect): "qalys_in_period",
    Column(
        "lifetime_savings_gbp", "Savings on related care, not discounted (£)", formats.price
    ): "savings_in_period_gbp",
    Column(
        "added_years_care_gbp", "Unrelated care in the added years, left out (£)", formats.price
    ): "",
    Column("appraised_qalys", "QALYs that are valued, discounted", formats.effect): "",
    Column("counted_net_cost_gbp", "Cost less savings, discounted (£)", formats.price): "",
    Column("cost_per_qaly_gbp", "Cost per QALY (£)", formats.price): "",
    Column("net_benefit_gbp", "Net benefit (£)", formats.price): "",
    Column(
        "equity_weighted_net_benefit_gbp", "The same, weighted for equity (£)", formats.price
    ): "",
    Column("most_worth_paying_gbp", "The most that is worth paying (£)", formats.price): "",
}
DRAW_ROWS = (2.5, 10, 25, 50, 75, 90, 97.5)
BENEFIT_HELP = (
    "Net benefit is the value of the QALYs gained, less the cost after savings. We call a plan "
    "cost-effective when it gains QALYs and its net benefit is above zero."
)
APART = ". The first four rows are for the whole plan, and the rest leave out taxes and benefits"
DOTS_HELP = (
    "Each dot is one run, with every uncertain effect and cost drawn afresh. The diamond is the "
    "central result."
)


@dataclass(frozen=True)
class ValueCards:
    """All are made from a scorecard, and so are the same for every model."""

    plan: Scorecard
    scenario: Scenario
    card: CardMaker
    screen: Screen
    notes: ModelNotes

    def all(self) -> list[Card]:
        """Those that apply. A tax or a benefit alone has no value for money."""
        judged = [self.thresholds, self.net_health, self.cost_plane, self.equity_plane]
        shown = [
            *[self.value] * (not isnan(self._central("appraised_qalys"))),
            *judged[: 3 if isnan(self.plan.figures["rii_change_pct"]) else 4]
            * (not isnan(self._central("net_benefit_gbp"))),
            *[self.transfers] * self.plan.has_transfers,
        ]
        return [make() for make in shown] if self.plan.figures["treated"] else []

    def value(self) -> Card:
        details = self.plan.details
        lines = [one for one in LINES if not isnan(self._central(one.key))]
        for_life = np.transpose([details[one.key] for one in lines])
        within = np.transpose([details.get(LINES[one], [nan] * 3) for one in lines])
        figures = Table.of(
            ("Measure", [one.heading for one in lines]),
            Series.ranged("For life", for_life),
            Series.ranged(f"In {self.scenario.span}", within),
        )
        by_row = [Column(one.key, one.heading, one.format, blank="–") for one in lines]
        return self.card(
            "value",
            self._verdict(),
            f"Value for money over whole lives, with 95% intervals, {self._terms}"
            + APART * self.plan.has_transfers,
            Table(figures.rows, figures.columns, by_row),
            [
                self.notes.qalys,
                self.notes.lifetime_savings,
                BENEFIT_HELP,
                "The most that is worth paying is the value of the QALYs and the savings. It is a "
                "total, and any later spending counts at its discounted value.",
                "Weighting for equity counts a QALY for more where lives are shorter, which NICE "
                "does not do. The inequality aversion is "
                f"{self.scenario.assumptions['inequality_aversion']:g}; at 0 all count the same.",
            ],
            half=False,
        )

    def thresholds(self) -> Card:
        usual, found = table("thresholds.csv"), self.plan.details["at_thresholds"]
        values, good = (
            usual["gbp_per_qaly"],
            (found[:, 0] > 0) & (self._central("appraised_qalys") >= 0),
        )
        title = (
            f"It is cost-effective if a QALY is worth {formats.money(values[good.argmax()])} or "
            "more"
        )
        if good.all() or not good.any():
            title = (
                f"It is cost-effective at {'every' if good.all() else 'no'} usual value of a QALY"
            )
        named = [
            f"{formats.money(v)}: {label}" for v, label in zip(values, usual["label"], strict=True)
        ]
        figures = Table.of(
            ("Value of a QALY", named),
            Series.ranged("Net benefit (£)", found[:, :3].T, formats.price),
            Series("Runs that are cost-effective", found[:, 3], formats.runs),
        )
        verdict = Column("verdict", "Cost-effective?")
        return self.card(
            "thresholds",
            title,
            f"{self._payback()} The verdict at each usual threshold, in {PRICE_YEAR} prices",
            Table(
                figures.rows.assign(verdict=np.where(good, "Yes", "No")),
                [figures.columns[0], verdict, *figures.columns[1:]],
            ),
            [BENEFIT_HELP, "Both years count discounted sums.", self.notes.intervals],
            half=False,
        )

    def net_health(self) -> Card:
        present = self._fifths.present
        gained, forgone, net = (
            self.plan.details[f"health_{name}"][..., present]
            for name in ("gained", "forgone", "net")
        )
        series = [
            Series.ranged("Gained", gained),
            Series("Forgone elsewhere", forgone[0]),
            Series.ranged("Net", net[:, 0]),
        ]
        others = enumerate(table("opportunity_costs.csv")["spread"][1:], 1)
        winners = [str(q) for q, n in zip(self._fifths.numbers, net[0, 0], strict=True) if n > 0]
        who = f"only fifth{'s' * (len(winners) > 1)} {listed(winners)}" if winners else "no fifth"
        title = (
            "After what the money could have done elsewhere, "
            f"{'every fifth' if len(winners) == len(present) else who} would gain health"
        )
        return self.card(
            "net-health",
            title,
            f"Discounted QALYs for life, by deprivation, {self._terms}",
            Table.of(
                self._fifths.column,
                *series,
                *(Series(f"Net, if forgone {spread}", net[0, at]) for at, spread in others),
            ),
            [
                "Money spent here is not spent on other care. The health forgone is the cost, "
                "after savings, over the value of a QALY. It is below zero where money is freed.",
                "As NICE asks, the chart spreads that loss equally over the area's people. The "
                "Data view also has it falling more on the deprived, as two studies found.",
            ],
            self._fifths.chart(series[:2], "QALYs", self.screen.half),
        )

    def transfers(self) -> Card:
        present, details = self._fifths.present, self.plan.details
        moved = details["transfers"][present]
        each = Series(
            "For each adult, a year (£)",
            moved / details["population"][present] / len(self.plan.period),
            formats.price,
        )
        total = formats.money(abs(moved.sum()))
        return self.card(
            "transfers",
            f"Households would get {total} more, from government or employers"
            if moved.sum() >= 0
            else f"Households would pay {total} more to government",
            f"Money moved by taxes, benefits and wages, in {PRICE_YEAR} prices; below zero is "
            "paid. The shares come from a survey, and are rough where few people are affected",
            Table.of(self._fifths.column, Series("In all (£)", moved, formats.money), each),
            [
                "This money changes hands and is not used up, so it gets no verdict on value. What "
                "government would do with more money, or go without, is not modelled.",
                "Each fifth's share is estimated from its change in income. A tax on tobacco is "
                "shared equally among smokers.",
            ],
            self._fifths.chart([each], "£ for each adult, a year", self.screen.half),
        )

    def cost_plane(self) -> Card:
        qalys = Axis("appraised_qalys", "QALYs gained", formats.effect)
        cost = Axis("counted_net_cost_gbp", "Net cost (£)", formats.price)
        value = self.scenario.assumptions["qaly_value_gbp"]
        return self.card(
            "cost-plane",
            f"It is cost-effective in {formats.runs(self._central('chance_cost_effective'))} "
            "of the runs",
            f"Cost-effectiveness plane, {self._terms}",
            self._centiles(qalys, cost),
            [DOTS_HELP, "Dots in the tinted area gain health at a price worth paying."],
            plane(self._draws, self._row, qalys, cost, self.screen.half, threshold=value),
        )

    def equity_plane(self) -> Card:
        benefit = Axis("net_benefit_gbp", "Net benefit (£)", formats.price)
        gap = Axis("rii_change_pct", "Change in the relative gap (%)", formats.change)
        best = "Net benefit,<br>narrower gap"
        return self.card(
            "equity-plane",
            f"It narrows the relative gap in {formats.runs(share)} of the runs"
            if 0 < (share := self.plan.share_narrowing) < 1
            else f"It would {words.gap_would(self._central(gap.key), 'the relative gap')}",
            "Equity plane: net benefit against the relative gap in premature deaths",
            self._centiles(benefit, gap),
            [DOTS_HELP, "Bottom right means a net benefit, and a narrower gap.", BENEFIT_HELP],
            plane(self._draws, self._row, benefit, gap, self.screen.half, best=best),
        )

    def _verdict(self) -> str:
        price, most = self._central("cost_per_qaly_gbp"), self._central("most_worth_paying_gbp")
        subject = "Leaving out taxes and benefits, it" if self.plan.has_transfers else "It"
        if (gained := self._central("appraised_qalys")) < 0:
            return f"{subject} would harm health, and so is not good value at any price"
        if isnan(self._central("counted_net_cost_gbp")):
            worth = f"It would be worth paying up to about {formats.price(most)} to achieve this"
            return worth if most > 0 else "Even at no cost, it would not be good value"
        if isnan(price):
            saves = self._central("counted_net_cost_gbp") <= 0
            money = "save at least as much on care as it costs" if saves else "cost money"
            return f"{subject} would gain {'health' if gained else 'no QALYs'}, and {money}"
        return (
            f"{subject} would cost about {formats.price(price)} for each healthy year of life "
            "gained"
        )

    def _payback(self) -> str:
        cash, health = (self._central(name) for name in ("payback_year", "break_even_year"))
        when = [
            "never repay its cost" if isnan(y) else f"repay its cost in {y:.0f}"
            for y in (cash, health)
        ]
        return f"Savings on care alone {when[0]}. With the value of the QALYs, they {when[1]}."

    def _central(self, name: str) -> float:
        return float(self.plan.details[name][0])

    @property
    def _row(self) -> Row:
        return {name: self._central(name) for name in DRAWN}

    @property
    def _draws(self) -> pd.DataFrame:
        return pd.DataFrame({name: self.plan.details[f"drawn_{name}"] for name in DRAWN})

    @property
    def _fifths(self) -> Fifths:
        return Fifths(self.plan.details["population"])

    @property
    def _terms(self) -> str:
        assumed = self.scenario.assumptions
        return (
            f"at £{assumed['qaly_value_gbp']:,.0f} a QALY, discounted at "
            f"{assumed['discount_pct']:g}%, in {PRICE_YEAR} prices"
        )

    def _centiles(self, *axes: Axis) -> Table:
        shares, draws = [centile / 100 for centile in DRAW_ROWS], self._draws
        return Table.of(
            ("Share of runs below", [f"{centile:g}%" for centile in DRAW_ROWS]),
            *(
                Series(one.title, draws[one.key].quantile(shares).to_numpy(), one.format)
                for one in axes
            ),
        )
