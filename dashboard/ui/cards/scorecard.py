"""Scorecards as a table, with a row for each measure and a column for each plan."""

from collections.abc import Mapping
from math import isnan, nan

from dashboard.ui import formats
from dashboard.ui.cards.tables import NO_RATIO
from dashboard.ui.content import Card, Column, KeyFigure, Series, Table
from simcore.measures.economics import PRICE_YEAR
from simcore.measures.scorecard import ENDS, Scorecard

MEASURES = [
    Column("treated", "People reached", formats.people),
    Column("premature_deaths_prevented", "Premature deaths prevented", formats.effect),
    Column("hospital_stays_prevented", "Hospital stays prevented", formats.effect),
    Column("sii_change_pct", "Change in the absolute gap (%, minus is narrower)", formats.change),
    Column("rii_change_pct", "Change in the relative gap (%, minus is narrower)", formats.change),
    Column("life_years_gained", "Years of life gained", formats.effect),
    Column("discounted_qalys", "QALYs gained, discounted", formats.effect),
    Column("cost_gbp", "Cost (£)", formats.money),
    Column("transfers_gbp", "Benefits paid, less taxes raised (£)", formats.money),
    Column("savings_gbp", "Savings on care (£)", formats.price),
    Column("cost_per_qaly_gbp", "Cost per QALY (£)", formats.price, NO_RATIO),
    Column("net_benefit_gbp", "Net benefit (£)", formats.price),
]
HELP = [
    "A death is premature before 75. Deaths and stays are counted within the period.",
    "Both gaps are in premature deaths. The absolute gap (SII) is how much higher the rate is in "
    "the most deprived neighbourhoods than in the least. The relative gap (RII) is that as a "
    "multiple of the average rate.",
    "A quality-adjusted life year (QALY) is one year in full health. Net benefit is the value of "
    "the QALYs, less the cost after savings. It and the cost per QALY are discounted. There is no "
    "cost per QALY unless a plan gains health at a net cost.",
]


def scorecard_table(plans: Mapping[str, Scorecard]) -> Table:
    """`plans` is by the heading of each one's column."""
    columns = (Series.ranged(heading, _figures(plan)) for heading, plan in plans.items())
    table = Table.of(("Measure", [one.heading for one in MEASURES]), *columns)
    return Table(table.rows, table.columns, MEASURES)


def scorecard_card(
    key: str, title: str, plans: Mapping[str, Scorecard], setting: str, source: str
) -> Card:
    """`setting` says where and when. The subtitle adds which stays each plan's model counts."""
    subtitle = f"With 95% intervals, in {PRICE_YEAR} prices. {setting} {stays_note(plans)}"
    return Card(key, title, subtitle, scorecard_table(plans), HELP, source)


def stays_note(plans: Mapping[str, Scorecard]) -> str:
    """Which stays are counted. If they differ, each plan is called by its first letter."""
    kinds = {name: plan.stays_counted for name, plan in plans.items()}
    if len(set(kinds.values())) == 1:
        return f"Stays counted: {next(iter(kinds.values()))}."
    return " ".join(f"Stays in {name[0]}: {kind}." for name, kind in kinds.items())


def key_figures(plan: Scorecard) -> list[KeyFigure]:
    """Years of life, and the cost per QALY or else the savings."""
    figures, prices = plan.figures, f"In {PRICE_YEAR} prices"
    price, saved = figures["cost_per_qaly_gbp"], figures["savings_gbp"]
    qalys = f"Discounted QALYs: {formats.effect(figures['discounted_qalys'])}"
    return [
        KeyFigure("Years of life gained", formats.effect(figures["life_years_gained"]), qalys),
        KeyFigure("Cost per QALY", formats.price(price), prices)
        if not isnan(price)
        else KeyFigure(
            f"Care costs {'added' if saved < 0 else 'saved'}", formats.price(abs(saved)), prices
        ),
    ]


def _figures(plan: Scorecard) -> list[list[float]]:
    return [[plan.figures.get(one.key + end, nan) for one in MEASURES] for end in ENDS]
