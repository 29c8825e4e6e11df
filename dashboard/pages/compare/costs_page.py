"""Costs: value for money, against health and against inequality."""

from dashboard.address.choices import Choices
from dashboard.pages.compare.sets import EVIDENCE, Ranking, by_set, filter_fields
from dashboard.pages.plan.cohort.notes import NOTES
from dashboard.ui import formats, words
from dashboard.ui.cards import tables
from dashboard.ui.content import Block, Card, Column, Notice, Table, View
from dashboard.ui.figures import Screen, ranged, ranked_prices
from dashboard.ui.page import Page

PER_POINT = Column(
    "cost_per_point_improvement_gbp", "Cost per 1% improvement (£)", formats.price, tables.NO_RATIO
)
PER_NARROWING = Column(
    "cost_per_point_narrowing_gbp",
    "Cost per 1% narrowing (£)",
    formats.price,
    tables.NO_RATIO,
    ranged=True,
)
HELP = (
    "Further left is better value. The scale is logarithmic, so each gridline is ten or more "
    "times the one before.",
    "Only options that spend money and do good are drawn. Any other ratio would mislead: a tax "
    "that raises money and harms health would look like a bargain.",
    "Costs are the direct cost of delivery, before any savings or any cost to business. Money "
    "paid in benefits or wages is not used up as a service's is, and does good that is not "
    "counted here.",
)


def view(choices: Choices, screen: Screen) -> View:
    def cards(ranking: Ranking) -> list[Block]:
        outcome = ranking.outcome
        health = tables.price_column(outcome), f"{outcome.thing} {outcome.done}"
        gap = PER_NARROWING, f"1% off inequality in {outcome.counted}"
        return [
            _prices(ranking, "health", *health, screen),
            _prices(ranking, "inequality", *gap, screen),
            *_without_ratio(ranking),
            _accounts(ranking),
        ]

    return View(
        f"What is best value in {choices.question.area.label}?",
        "The cheapest way to improve health is not always the cheapest way to narrow the gap.",
        by_set(choices, "costs", cards),
    )


def _prices(ranking: Ranking, aim: str, price: Column, unit: str, screen: Screen) -> Block:
    rows, choices = ranking.rows, ranking.choices
    priced = rows.dropna(subset=price.key).sort_values(price.key)
    if priced.empty:
        why = (
            "None of these options both spends money and buys a known gain in "
            f"{'health' if aim == 'health' else 'equality'}."
        )
        return Notice(why, f"There is no cost per {unit} to show", "empty")
    outcome, best = ranking.outcome, priced.iloc[0]
    marks = [
        ranged(ranking.mark(row), row, price.key, formats.price) for row in tables.records(priced)
    ]
    gain = tables.prevented_column(outcome) if aim == "health" else tables.INEQUALITY
    return ranking.card(
        f"value-for-{aim}",
        f"“{best['name']}” is best value, on {best['evidence']} evidence, at about "
        f"{formats.price(best[price.key])} per {unit}",
        f"Cost per {unit}, in {choices.question.baseline.price_year} prices",
        Table(priced, [tables.NAME, tables.COST, gain, price, EVIDENCE]),
        (*HELP, words.INTERVALS, *[words.INEQUALITY] * (aim != "health")),
        ranked_prices(marks, f"Cost per {unit}, with 95% interval (logarithmic scale)", screen),
    )


def _without_ratio(ranking: Ranking) -> list[Card]:
    outcome, rows, choices = ranking.outcome, ranking.rows, ranking.choices
    odd = rows[rows["cost_per_prevented_gbp"].isna() | rows[PER_NARROWING.key].isna()]
    if odd.empty:
        return []
    partly = {item.id: item.cost_note for item in ranking.items}
    why = [
        partly[row["intervention"]]
        or words.verdict(row["cost_gbp"], row["prevented"], outcome, row["rii_change_pct"])
        for row in tables.records(odd)
    ]
    return [
        ranking.card(
            "no-ratio",
            f"For {len(odd)} of {len(rows)} options, a cost ratio would mislead",
            f"Why they are not charted, in {choices.question.baseline.price_year} prices",
            Table(
                odd.assign(why=why),
                [
                    tables.NAME,
                    Column("why", "What it does"),
                    tables.COST,
                    tables.prevented_column(outcome),
                    tables.INEQUALITY,
                ],
            ),
            ["A negative cost is money raised. What that money could buy is not counted.", HELP[1]],
        )
    ]


def _accounts(ranking: Ranking) -> Card:
    rows, choices, notes = ranking.rows, ranking.choices, NOTES[ranking.items[0].model]
    repaid = ((rows["cost_gbp"] > 0) & (rows["net_cost_gbp"] < 0)).sum()
    columns = [
        tables.NAME,
        tables.COST,
        tables.SAVINGS,
        tables.NET_COST,
        PER_POINT,
        PER_NARROWING,
    ]
    return ranking.card(
        "accounts",
        f"{repaid or 'None'} of {len(rows)} options would save more in {notes.care} than they cost",
        f"Costs, savings and net costs, in {choices.question.baseline.price_year} prices",
        Table(rows.sort_values("cost_per_prevented_gbp", kind="stable"), columns),
        [
            "Most services, jobs and road signs are paid for once. Medicines, taxes and benefits "
            "run every year.",
            notes.savings,
            "Savings are below zero where more care would be needed, which can be because more "
            "people are alive.",
            "A national policy's cost is shared among areas by their adults, or for tobacco tax "
            "by their smokers. It is an illustration, and not a local budget.",
        ],
    )


PAGE = Page("Costs", view, filter_fields)
