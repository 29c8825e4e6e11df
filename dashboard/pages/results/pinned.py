"""Pinned scenarios, side by side."""

from collections.abc import Mapping
from contextlib import suppress

import pandas as pd

from dashboard.address.choices import Choices
from dashboard.address.fields import MOST_PINS
from dashboard.ui import formats, words
from dashboard.ui.cards import tables
from dashboard.ui.content import Block, Card, Column, Links, Notice, Table
from dashboard.ui.figures.marks import Mark, ranged
from dashboard.ui.figures.rankings import ranked_bars
from dashboard.ui.figures.theme import Screen
from dashboard.ui.model_notes import wording_of
from simcore import InputError
from simcore.base.documents import from_link, to_link
from simcore.plans.registry import Report, Scenario, check

LETTERS = "ABCDE"  # titles need not differ


def pinned_scenarios(choices: Choices) -> dict[str, Scenario]:
    """Those that are valid, by their standard link."""
    pins = {}
    for link in choices.pins:
        with suppress(InputError):
            scenario = check(from_link(link))
            pins[to_link(scenario.document)] = scenario
    return pins


def side_by_side(
    choices: Choices,
    shown: Mapping[str, tuple[Scenario, Report]],
    pins: list[str],
    name: str,
    screen: Screen,
) -> list[Block]:
    """`shown` holds the pinned scenarios and the open one, by link, and `name` is an outcome."""
    outcome = words.outcome(name)
    wording = wording_of(next(iter(shown.values()))[0])
    names = {
        link: f"{letter}. {shown[link][0].title}"
        for letter, link in zip(LETTERS, shown, strict=False)
    }
    rows = pd.DataFrame(
        words.total_row(report.rows, name)
        | {
            "name": names[link],
            "setting": f"{scenario.area.label}, {scenario.span}"
            + f", {scenario.price_year} prices" * bool(scenario.price_year),
            "link": choices.link("scenario", scenario=link),
        }
        for link, (scenario, report) in shown.items()
    )
    unpin = Links(
        [
            (
                f"Unpin {names[pin]}",
                choices.link("scenario", pins=",".join(p for p in pins if p != pin)),
            )
            for pin in pins
            if pin in shown
        ]
    )
    if len(shown) == 1:
        how = (
            "Now edit it and run it again, to see the two side by side. You can pin up to "
            f"{MOST_PINS}."
        )
        return [Notice(how, "This scenario is pinned"), unpin]

    best = rows.sort_values("prevented", ascending=False).iloc[0]
    alike = rows["setting"].nunique() == 1
    setting = (
        f"{best['setting']}."
        if alike
        else "Their areas, periods or prices differ, so compare with care."
    )
    marks = [
        ranged(Mark(row["name"], link=row["link"]), row, "prevented", formats.effect)
        for row in tables.records(rows)
    ]
    gained = tables.prevented_column(outcome)
    columns = [
        Column("name", "Scenario"),
        *[Column("setting", "Where and when")] * (not alike),
        gained,
        tables.INEQUALITY,
        *([tables.COST, tables.PER_QALY, tables.NET_BENEFIT] if "net_benefit_gbp" in rows else []),
    ]
    help_text = [
        f"Up to {MOST_PINS} pinned scenarios, and the one that is open. Select one to open it.",
        wording.intervals,
    ]
    source = f"{wording.source}. Modelled estimates."
    return [
        Card(
            "pinned",
            f"“{best['name']}” does most: it would {outcome.would(best['prevented'])}"
            if best["prevented"] > 0
            else f"None of these scenarios is known to {outcome.verb} {outcome.things}",
            f"{gained.heading} by each scenario, with 95% intervals. {setting}",
            Table(rows, columns[: columns.index(gained) + 1]),
            help_text,
            source,
            ranked_bars(marks, gained.heading, screen),
        ),
        Card(
            "pinned-figures",
            _best_value(rows),
            f"Health, inequality and any costs in each scenario. {setting}",
            Table(rows, columns),
            help_text,
            source,
        ),
        unpin,
    ]


def _best_value(rows: pd.DataFrame) -> str:
    if "net_benefit_gbp" not in rows:
        return "This model has no costs, so it cannot say which is best value"
    healthy = rows[rows["discounted_qalys"] > 0].sort_values("net_benefit_gbp", ascending=False)
    if healthy.empty:
        return "None of these scenarios improves health"
    return f"Of those that improve health, “{healthy['name'].iloc[0]}” has the highest net benefit"
