"""In depth: one intervention, taken apart."""

import math

from dashboard.address.choices import Choices
from dashboard.pages.compare import reach
from dashboard.pages.compare.sets import source_of, stays_note
from dashboard.pages.plan.cohort.notes import NOTES
from dashboard.pages.plan.cohort.page import link_for
from dashboard.ui import background, evidence, formats, words
from dashboard.ui.cards import tables
from dashboard.ui.cards.breakdown import ResultCards
from dashboard.ui.cards.opinions import opinion_cards
from dashboard.ui.cards.summary import summarise
from dashboard.ui.content import Block, Card, CardMaker, Column, Links, Notice, Table, View
from dashboard.ui.figures import Screen
from dashboard.ui.page import Page
from simcore.actions.catalogue import GRADE_RULE, design_of, why_not
from simcore.actions.compare import DOUBT, answer, tabulate
from simcore.actions.model import PLAN
from simcore.actions.validation import beside_ours
from simcore.measures.counts import outcome_index
from simcore.plans.opinions import second_opinions

MODELLED = "The step from there to deaths and stays is modelled."
PUBLISHED = [
    Column("figure", "Result"),
    Column("published", "Published", formats.level),
    Column("ours", "Ours", formats.effect, "none"),
    Column("why", "Why they differ"),
]


def view(choices: Choices, screen: Screen) -> View:
    question, item = choices.question, choices.intervention
    if why := why_not(item, question.area, question.baseline):
        return View(item.name, item.description, [Notice(why, "It is not offered here", "empty")])
    found = answer(question, item)
    row = tabulate([found]).set_index("outcome", drop=False).loc[choices["outcome"]].to_dict()
    if row["treated"] == 0:
        why = (
            row["note"] or "Nobody is treated, so nothing changes. Raise the reach to see a result."
        )
        empty = Notice(why, "There is nothing to show for these choices", "empty")
        return View(item.name, item.description, [empty, _evidence(choices)])

    treated = f"{formats.people(row['treated'])} people, {question.targeting.label.lower()}"
    setting = (
        f"{item.name}{f' for {treated}' * item.individual}; {words.place_and_period(question)}."
    )
    cards = ResultCards(
        found.breakdown(DOUBT).only(outcome_index(choices["outcome"])),
        words.OUTCOMES[choices["outcome"]],
        question.area,
        question.baseline.year,
        CardMaker(words.sentences(setting, stays_note(choices, item)), source_of(choices, item)),
        screen,
        NOTES[item.model],
    )
    opinions = second_opinions([item.id])
    given = f"It is given in {question.baseline.year} to {treated}." * item.individual
    detail = words.sentences(
        given, words.headcount(*found.headcounts), stays_note(choices, item), row["note"]
    )
    cautions = [
        f"The evidence for its direct effect is {row['evidence']}. {design_of(item)} {MODELLED}",
        *found.cautions,
        *(one.caution for one in opinions),
    ]
    known = not math.isnan(row["prevented"])
    blocks: list[Block] = [
        summarise(row, item.name, question.area.label, question.span, detail),
        Notice("\n".join(filter(None, cautions)), "Before you quote this", "cautions"),
        *tables.area_notices(choices.question),
        *(cards.health() if known else []),
        *(reach.targeting(choices, screen) if known else []),
        *_published(choices),
        *opinion_cards(opinions, screen),
        reach.funnel(choices, found, screen),
        cards.money(found.ledger, question.baseline.price_year),
        _evidence(choices),
        Links([("Change its assumptions, or combine it with others", link_for(choices))]),
    ]
    return View(item.name, item.description, blocks)


def _published(choices: Choices) -> list[Card]:
    item = choices.intervention
    rows = beside_ours(item.id, PLAN.stored_checks())
    if rows.empty:
        return []
    compared = rows["ours"].notna().sum()
    return [
        Card(
            "published",
            f"Ours is close to {rows['passed'].sum()} of {compared} published results"
            if compared
            else "Its published result cannot be set beside ours",
            f"{item.name}: other studies' results, and ours for the same place and period.",
            Table(rows, PUBLISHED),
            [
                "Close means inside the published interval, or within a third where there is none. "
                "Nothing was fitted to these figures. Most come from other models."
            ],
            "The studies named, and healthgap's full runs.",
        )
    ]


def _evidence(choices: Choices) -> Card:
    item = choices.intervention
    return Card(
        "evidence",
        "What this result rests on",
        f"Evidence and assumptions for {item.name}.",
        evidence.of(item, choices.question.baseline),
        [
            "A rate ratio multiplies a person's risk: 0.90 is a tenth lower, and 1.50 is half as "
            "high again.",
            GRADE_RULE,
            background.BASES_HELP,
        ],
        "The studies named. Triple I's are as cited by Richardson and others, 2019.",
    )


def chosen_fields(choices: Choices) -> tuple[str, ...]:
    reaching = choices.reach_fields if choices.intervention.individual else ()
    return "area", "intervention", "outcome", "years", *reaching, "baseline"


PAGE = Page("In depth", view, chosen_fields)
