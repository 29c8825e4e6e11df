"""Actions side by side, with each set of evidence under its own heading and in its own charts."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from dashboard.address.choices import Choices
from dashboard.pages.plan.cohort.notes import NOTES
from dashboard.ui import formats, words
from dashboard.ui.cards import tables
from dashboard.ui.content import Block, Card, CardMaker, Column, Heading, Notice
from dashboard.ui.figures import Mark
from dashboard.ui.figures.marks import ACTION_GROUPS
from simcore.actions.catalogue import SETS_DIFFER, actions, why_not
from simcore.actions.compare import comparison
from simcore.actions.library import Programme
from simcore.models.interface import Row
from simcore.models.interface.action import ACTIONS, LEVELS, SETS, Action
from simcore.models.lifecourse.notes import STAYS_COUNTED

KIND = Column("kind", "Type")
EVIDENCE = Column("evidence", "Evidence")
ABOUT = {
    "recent": "Policies and services on today's agenda. Each changes a risk factor in people aged "
    "30 and over, and its effect on illness and deaths builds over years.",
    "triple-i": "Forty services and income policies that NHS Health Scotland "
    "appraised. Each changes the death rate of people aged 16 and over at once.",
}


@dataclass(frozen=True)
class Ranking:
    """One set's actions, for the chosen outcome."""

    choices: Choices
    items: list[Action]

    @property
    def outcome(self) -> words.Outcome:
        return words.OUTCOMES[self.choices["outcome"]]

    @cached_property
    def rows(self) -> pd.DataFrame:
        """Best first, each with a link to its own page."""
        rows = comparison(self.choices.question, self.items)
        rows = rows[rows["outcome"] == self.choices["outcome"]]
        return rows.assign(
            short_name=[item.short_name for item in self.items],
            kind=[f"{item.action.title()}, {item.level}" for item in self.items],
            link=[self.choices.link("intervention", intervention=item.id) for item in self.items],
        ).sort_values("prevented", ascending=False, kind="stable")

    def card(self, key: str, *parts: Any, among: pd.DataFrame | None = None) -> Card:
        """As a `CardMaker`'s, of full width. It is about every row, or those it is `among`."""
        question, first = self.choices.question, self.items[0]
        services = ((self.rows if among is None else among)["delivery"] == "individual").any()
        setting = words.sentences(
            f"{SETS[first.evidence_set]}; {words.place_and_period(question)}.",
            f"Services treat {words.reach(question)}." * bool(services),
            stays_note(self.choices, first),
        )
        make = CardMaker(setting, source_of(self.choices, first), half=False)
        # Triple I's cards keep the names that downloads were released with.
        return make(f"{first.evidence_set}-{key}".removeprefix("triple-i-"), *parts)

    def mark(self, row: Row, x: float = 0, y: float = 0, text: str = "") -> Mark:
        """One of its rows on a chart, grouped by its action, with its main figures on hover."""
        details = [
            f"{words.capital(self.outcome.gained)}: {words.with_interval(row, 'prevented')}",
            f"Inequality: {words.gap_change(row['rii_change_pct'])}",
            f"People reached: {formats.people(row['treated'])}",
            f"Cost: {formats.money(row['cost_gbp'])}",
            f"Evidence: {row['evidence']}",
        ]
        return Mark(row["name"], x, y, text, details, row["link"], ACTION_GROUPS[row["action"]])


def by_set(choices: Choices, page: str, cards: Callable[[Ranking], Iterable[Block]]) -> list[Block]:
    """A page's blocks, or a notice if the filters leave no action."""
    sets = {key: [one for one in choices.filtered if one.evidence_set == key] for key in SETS}
    if not (sets := {key: items for key, items in sets.items() if items}):
        return [_nothing_ticked(choices, page)]
    blocks: list[Block] = [*tables.area_notices(choices.question)]
    if len(sets) > 1:
        blocks.append(Notice(SETS_DIFFER, "There are two sets of evidence, one after the other"))
    for key, items in sets.items():
        ranking = Ranking(choices, items)
        blocks += [Heading(SETS[key], ABOUT[key]), *cards(ranking)]
        blocks += [*_not_offered(choices, key), *tables.row_notices(ranking.rows)]
    return blocks


def filter_fields(choices: Choices) -> tuple[str, ...]:
    """The sidebar of a page that sets actions side by side."""
    reach = choices.reach_fields if any(item.individual for item in choices.filtered) else ()
    return "area", "outcome", "years", *reach, "evidence", "action", "level", "baseline"


def source_of(choices: Choices, item: Action, of_area: bool = True) -> str:
    """The line under a card about an action."""
    area = choices.area if of_area else None
    return words.source(choices.question.baseline, area, NOTES[item.model].study)


def stays_note(choices: Choices, item: Action) -> str:
    """Empty unless only some stays are counted, and stays are the outcome."""
    is_partial = choices["outcome"] == "hospital_stays" and item.model == Programme.model
    return f"It counts only {STAYS_COUNTED}." * is_partial


def _not_offered(choices: Choices, evidence_set: str) -> list[Notice]:
    items = (item for item in actions().values() if item.evidence_set == evidence_set)
    reasons = "\n".join(filter(None, (why_not(item, choices.area) for item in items)))
    return [Notice(reasons, "Not offered here")] if reasons else []


def _nothing_ticked(choices: Choices, page: str) -> Notice:
    ticks = {"evidence": SETS, "action": ACTIONS, "level": LEVELS}
    return Notice(
        "Tick more boxes under your choices. Recent evidence needs the current baseline.",
        "No intervention matches these filters",
        "empty",
        ("Show them all", choices.link(page, **{k: ",".join(every) for k, every in ticks.items()})),
    )
