"""Cards on a scenario's value for money, and how sure it is."""

import math

import pandas as pd

from dashboard.ui import formats, words
from dashboard.ui.cards import tables
from dashboard.ui.content import Card, CardMaker, Series, Table
from dashboard.ui.figures import Screen
from dashboard.ui.figures.planes import Axis, plane
from dashboard.ui.model_notes import ModelNotes
from simcore.models.interface import Report, Scenario, YearlyReport

VALUE_LINES = {
    "discounted_qalys": "QALYs gained",
    "qalys": "QALYs gained, not discounted",
    "counted_net_cost_gbp": "Net cost, discounted (£)",
    "cost_per_qaly_gbp": "Cost per QALY (£)",
    "net_benefit_gbp": "Net benefit (£)",
    "equity_weighted_net_benefit_gbp": "Net benefit, weighted for equity (£)",
}
DRAW_ROWS = (2.5, 10, 25, 50, 75, 90, 97.5)
BENEFIT_HELP = (
    "Net benefit is the value of the QALYs gained, less the net cost. Money raised counts as a "
    "benefit, and money paid to households as a cost. We call a scenario cost-effective when it "
    "gains QALYs and its net benefit is above zero."
)
DOTS_HELP = (
    "Each dot is one run, with every uncertain effect and cost drawn afresh. The diamond is the "
    "central result."
)


def value_card(report: Report[Scenario], card: CardMaker, notes: ModelNotes) -> Card:
    """QALYs, net cost and net benefit, in the scenario's own prices."""
    row, assumed = report.rows.iloc[0].to_dict(), report.scenario.assumptions
    price, net = row["cost_per_qaly_gbp"], row["counted_net_cost_gbp"]
    verdict = words.verdict(net, row["discounted_qalys"], words.QALYS)
    figures = [
        [row.get(f"{key}{end}", math.nan) for key in VALUE_LINES]
        for end in ("", "_lower", "_upper")
    ]
    return card(
        "value",
        f"After savings on {notes.care}, it {verdict.lower().replace('raises', 'frees up')}"
        if math.isnan(price)
        else f"Each healthy year of life gained would cost about {formats.price(price)}",
        f"Value for money with 95% intervals, {_terms(report.scenario)}",
        Table.of(
            ("Measure", list(VALUE_LINES.values())),
            Series("Result", figures[0], interval=figures[1:], blank=tables.NO_RATIO),
        ),
        [
            notes.qalys,
            BENEFIT_HELP,
            "Weighting for equity counts a QALY for more where lives are shorter. The "
            f"inequality aversion is {assumed['inequality_aversion']:g}; at 0 all count the "
            "same.",
        ],
    )


def planes(
    report: YearlyReport[Scenario], outcome: str, card: CardMaker, screen: Screen, notes: ModelNotes
) -> list[Card]:
    """The draws, on the cost-effectiveness plane and the equity plane."""
    row, draws = report.total(outcome), report.draws(outcome)
    if math.isnan(row["counted_net_cost_gbp"]):
        return []
    qalys = Axis("discounted_qalys", "QALYs gained", formats.effect)
    cost = Axis("counted_net_cost_gbp", "Net cost (£)", formats.price)
    benefit = Axis("net_benefit_gbp", "Net benefit (£)", formats.price)
    gap = Axis("rii_change_pct", "Change in inequality (%)", formats.change)
    value, screen = report.scenario.assumptions["qaly_value_gbp"], screen.half
    cards = [
        card(
            "cost-plane",
            "The chance that it is cost-effective is "
            f"{formats.chance(row['chance_cost_effective'])}",
            f"Cost-effectiveness plane, {_terms(report.scenario)}",
            _centiles(draws, qalys, cost),
            [
                DOTS_HELP,
                "Dots in the tinted area gain health at a price worth paying.",
                notes.qalys,
            ],
            plane(draws, row, qalys, cost, screen, threshold=value),
        )
    ]
    if not math.isnan(row["rii_change_pct"]):
        cards.append(
            card(
                "equity-plane",
                "The chance that it narrows inequality is "
                f"{formats.chance(row['chance_narrows_inequality'])}",
                "Equity plane: net benefit against relative inequality in "
                f"{words.outcome(row['outcome']).counted}",
                _centiles(draws, benefit, gap),
                [
                    DOTS_HELP,
                    "Bottom right means a net benefit, and a narrower gap.",
                    BENEFIT_HELP,
                ],
                plane(draws, row, benefit, gap, screen, best="Net benefit,<br>narrower gap"),
            )
        )
    return cards


def _terms(scenario: Scenario) -> str:
    assumed = scenario.assumptions
    return (
        f"at £{assumed['qaly_value_gbp']:,.0f} a QALY, discounted at "
        f"{assumed['discount_pct']:g}%, in {scenario.price_year} prices"
    )


def _centiles(draws: pd.DataFrame, *axes: Axis) -> Table:
    shares = [centile / 100 for centile in DRAW_ROWS]
    return Table.of(
        ("Share of runs below", [f"{centile:g}%" for centile in DRAW_ROWS]),
        *(
            Series(axis.title, draws[axis.key].quantile(shares).to_numpy(), axis.format)
            for axis in axes
        ),
    )
