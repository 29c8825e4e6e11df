"""Pinned scenarios, side by side."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import pandas as pd

from dashboard.address.choices import Choices
from dashboard.address.fields import MOST_PINS
from dashboard.pages.presenters import results_of
from dashboard.ui import words
from dashboard.ui.cards import tables
from dashboard.ui.cards.scorecard import scorecard_card
from dashboard.ui.content import Block, Card, Column, Links, Notice, Table
from dashboard.ui.figures import Screen
from dashboard.ui.words import INDEPENDENT
from simcore import InputError
from simcore.base.documents import from_link, to_link
from simcore.base.text import listed
from simcore.measures.appraisal import ENDS
from simcore.measures.scorecard import MODELS_DIFFER
from simcore.models.interface import Report, Scenario
from simcore.plans.registry import check

Reports = Mapping[str, Report[Scenario]]  # the pinned scenarios and the open one, by link

LETTERS = "ABCDE"  # titles need not differ


def pinned_scenarios(choices: Choices) -> dict[str, Scenario]:
    """Those that are valid, by their standard link."""
    pins = {}
    for link in choices.pins:
        with suppress(InputError):
            scenario = check(from_link(link))
            pins[to_link(scenario.document)] = scenario
    return pins


def side_by_side(choices: Choices, reports: Reports, outcome: str, screen: Screen) -> list[Card]:
    """A chart of the chosen outcome, or across models of premature deaths, and the scorecards."""
    names, mixed = _names(reports), _are_mixed(reports)
    rows = pd.DataFrame(
        (_early_deaths(report) if mixed else report.total(outcome))
        | {
            "name": names[link],
            "setting": f"{report.scenario.area.label}, {report.scenario.span}",
            "link": choices.link("scenario", scenario=link),
        }
        for link, report in reports.items()
    )
    counted = words.outcome(rows["outcome"][0])
    gained = tables.prevented_column(counted)
    best = rows.sort_values("prevented", ascending=False).iloc[0]
    each = "; ".join(rows["name"].str[0] + " is " + rows["setting"])
    alike = rows["setting"].nunique() == 1
    setting = f"{best['setting']}." if alike else f"Their areas or periods differ: {each}."
    title = f"“{best['name']}” does most: it would {counted.would(best['prevented'])}"
    if mixed:
        title = f"{gained.heading}, by different models: do not rank them on this alone"
    elif not best["prevented"] > 0:
        title = f"None of these scenarios is known to {counted.verb} {counted.things}"
    notes = dict.fromkeys(results_of(report).notes for report in reports.values())
    source = f"{INDEPENDENT} {listed([one.study for one in notes])}. Modelled estimates."
    how = f"Up to {MOST_PINS} pinned scenarios, and the one that is open. Select one to open it."
    chart = Card(
        "pinned",
        title,
        f"{gained.heading} by each scenario, with 95% intervals. {setting}",
        Table(rows, [Column("name", "Scenario"), gained]),
        [how, "Open a scenario to read what its interval allows for."],
        source,
        tables.prevented_bars(rows, gained.heading, screen),
    )
    plans = {names[link]: plan for link, report in reports.items() if (plan := report.scorecard)}
    if plans:
        title = "Health, the gap and money, side by side"
        return [chart, scorecard_card("pinned-figures", title, plans, setting, source)]
    title, table = "Health and inequality", Table(rows, [*chart.table.columns, tables.INEQUALITY])
    return [chart, replace(chart, id="pinned-figures", title=title, table=table, figure=None)]


def cautions(reports: Reports) -> list[str]:
    """Each is said once, after the letters of the scenarios that it is about."""
    about: dict[str, list[str]] = {}
    for name, report in zip(_names(reports).values(), reports.values(), strict=True):
        for caution in report.cautions:
            about.setdefault(caution, []).append(name[0])
    lines = [f"{listed(letters)}: {caution}" for caution, letters in about.items()]
    each = zip(_names(reports).values(), map(results_of, reports.values()), strict=True)
    key = " ".join(f"“{name}” follows {one.notes.study}." for name, one in each)
    return [key, *[MODELS_DIFFER] * _are_mixed(reports), *lines]


def unpinning(choices: Choices, reports: Reports, pins: list[str]) -> list[Block]:
    """A link to unpin each, and what to do next if the open scenario is the only one."""
    links = [
        (f"Unpin {name}", choices.link("scenario", pins=",".join(p for p in pins if p != link)))
        for link, name in _names(reports).items()
        if link in pins
    ]
    how = f"Now run another, to see the two side by side. You can pin up to {MOST_PINS}."
    alone = [Notice(how, "This scenario is pinned")] * (len(reports) == 1)
    return [*alone, Links(links)] if links else []


def _names(reports: Reports) -> dict[str, str]:
    each = zip(LETTERS, reports.items(), strict=False)
    return {link: f"{letter}. {report.scenario.title}" for letter, (link, report) in each}


def _are_mixed(reports: Reports) -> bool:
    return len({(one.scenario.outcomes, one.scenario.engines) for one in reports.values()}) > 1


def _early_deaths(report: Report[Scenario]) -> dict[str, object]:
    figures = report.findings["scorecard:premature_deaths_prevented"]
    ends = {f"prevented{end}": value for end, value in zip(ENDS, figures, strict=True)}
    return {"outcome": "premature_deaths", **ends}
