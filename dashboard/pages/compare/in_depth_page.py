"""In depth: one intervention, taken apart."""

import math

from dashboard.address.choices import Choices
from dashboard.pages.compare import reach
from dashboard.pages.plan.cohort.notes import COHORT
from dashboard.pages.plan.cohort.page import link_for
from dashboard.ui import background, formats, words
from dashboard.ui.cards import tables
from dashboard.ui.cards.breakdown import ResultCards
from dashboard.ui.cards.opinions import opinion_cards
from dashboard.ui.cards.summary import summarise
from dashboard.ui.content import Block, Card, CardMaker, Links, Notice, View
from dashboard.ui.figures import Screen
from dashboard.ui.page import Page
from simcore.measures.counts import outcome_index
from simcore.measures.economics import Ledger
from simcore.models.cohort.compare import answer, breakdown, tabulate
from simcore.models.cohort.effects import IncomeEffect
from simcore.models.cohort.notes import INCOME_CAVEAT
from simcore.plans.opinions import second_opinions


def view(choices: Choices, screen: Screen) -> View:
    question, item = choices.question, choices.intervention
    appraisal = answer(question, item)
    row = (
        tabulate(question, [appraisal])
        .set_index("outcome", drop=False)
        .loc[choices["outcome"]]
        .to_dict()
    )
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
        breakdown(question, appraisal).only(outcome_index(choices["outcome"])),
        words.OUTCOMES[choices["outcome"]],
        question.area,
        question.baseline.year,
        CardMaker(setting, words.source(question.baseline, question.area)),
        screen,
        COHORT,
    )
    opinions = second_opinions([item.id])
    caveats = [
        f"It is given in {question.baseline.year} to {treated}." * item.individual,
        INCOME_CAVEAT * isinstance(item.effect, IncomeEffect),
        item.caveat,
        row["note"],
        *(one.caution for one in opinions),
    ]
    known = not math.isnan(row["prevented"])
    blocks: list[Block] = [
        summarise(row, item.name, question.area.label, question.span, words.sentences(*caveats)),
        *tables.area_notices(choices.question),
        *(cards.health() if known else []),
        *(reach.targeting(choices, screen) if known else []),
        *opinion_cards(opinions, screen),
        reach.funnel(choices, appraisal, screen),
        cards.money(
            Ledger.of(appraisal.cost, appraisal.result, question.baseline.stay_cost),
            question.baseline.price_year,
        ),
        _evidence(choices),
        Links([("Change its assumptions, or combine it with others", link_for(choices))]),
    ]
    return View(item.name, item.description, blocks)


def _evidence(choices: Choices) -> Card:
    item = choices.intervention
    return Card(
        "evidence",
        "What this result rests on",
        f"Evidence and assumptions for {item.name}.",
        background.evidence(item, choices.question.baseline),
        [
            "A rate ratio multiplies a person's risk: 0.90 is a tenth lower, and 1.50 is half as "
            "high again.",
            background.BASES_HELP,
        ],
        "Richardson and others, 2019, which cites the studies named",
    )


def chosen_fields(choices: Choices) -> tuple[str, ...]:
    reaching = choices.reach_fields if choices.intervention.individual else ()
    return "area", "intervention", "outcome", "years", *reaching, "baseline"


PAGE = Page("In depth", view, chosen_fields)
