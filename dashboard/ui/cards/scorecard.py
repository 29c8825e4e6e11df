"""Scorecards as a table, with a row for each measure and a column for each plan."""

from collections.abc import Mapping
from math import isnan, nan

from dashboard.ui import formats
from dashboard.ui.content import Card, Column, KeyFigure, Series, Table
from simcore.measures.appraisal import ENDS
from simcore.measures.economics import PRICE_YEAR
from simcore.measures.scorecard import Scorecard

NONE = "none"  # the cautions say why
MEASURES = [
    Column("treated", "People reached", formats.people),
    Column("premature_deaths_prevented", "Premature deaths prevented", formats.effect),
    Column("hospital_stays_prevented", "Hospital stays prevented", formats.effect),
    Column("sii_change_pct", "Change in the absolute gap (%, minus is narrower)", formats.change),
    Column("rii_change_pct", "Change in the relative gap (%, minus is narrower)", formats.change),
    Column("life_years_gained", "Years of life gained, for life", formats.effect),
    Column("discounted_qalys", "QALYs gained for life, discounted", formats.effect),
    Column("cost_gbp", "Cost (£)", formats.money),
    Column("transfers_gbp", "Paid to households, less taxes raised (£)", formats.money),
    Column("savings_gbp", "Savings on related care for life, undiscounted (£)", formats.price),
    Column("cost_per_qaly_gbp", "Cost per QALY (£)", formats.price, NONE),
    Column("net_benefit_gbp", "Net benefit (£)", formats.price, NONE),
    Column("most_worth_paying_gbp", "The most that is worth paying (£)", formats.price, NONE),
]
HELP = [
    "A death is premature before 75. Deaths and stays are counted within the period.",
    "Both gaps are in premature deaths. The absolute gap (SII) is how much higher the rate is in "
    "the most deprived neighbourhoods than in the least. The relative gap (RII) is that as a "
    "multiple of the average rate.",
    "A quality-adjusted life year (QALY) is one year in full health. Net benefit is the value of "
    "the QALYs, less the cost after savings. It and the cost per QALY are discounted. There is no "
    "cost per QALY unless a plan is known to gain health at a net cost.",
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
    """Years of life, and the first that it has of a cost per QALY, a transfer and a price limit."""
    figures, prices = plan.figures, f"In {PRICE_YEAR} prices"
    qalys = f"For life. Discounted QALYs: {formats.effect(figures['discounted_qalys'])}"
    price, moved, most = (
        figures[name] for name in ("cost_per_qaly_gbp", "transfers_gbp", "most_worth_paying_gbp")
    )
    saves = figures["net_benefit_gbp"] > 0 and isnan(price)
    options = {
        KeyFigure("Cost per QALY", formats.price(price), f"After savings. {prices}"): not isnan(
            price
        ),
        KeyFigure("Cost per QALY", "saves money", "Over whole lives it pays for itself"): saves,
        KeyFigure(
            "Moved to households"
            if moved > 0
            else "Raised in taxes"
            if moved < 0
            else "Money moved",
            formats.money(abs(moved)),
            prices,
        ): plan.has_transfers,
        KeyFigure("Most that is worth paying", formats.price(most), prices): most > 0
        and isnan(figures["cost_gbp"]),
        KeyFigure("Cost per QALY", "none", "It gains no health overall"): True,
    }
    years = KeyFigure("Years of life gained", formats.effect(figures["life_years_gained"]), qalys)
    return [years, next(one for one, holds in options.items() if holds)]


def _figures(plan: Scorecard) -> list[list[float]]:
    return [[plan.figures.get(one.key + end, nan) for one in MEASURES] for end in ENDS]
