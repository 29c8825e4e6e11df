"""Future illness: what is coming in an area if nothing is done."""

from dashboard.address.choices import Choices
from dashboard.jobs import store
from dashboard.jobs.tasks import projecting
from dashboard.pages.future.cards import FutureCards
from dashboard.pages.plan.lifecourse import inputs
from dashboard.ui.content import Block, Job, Links, Notice, View
from dashboard.ui.figures import Screen
from dashboard.ui.page import Page
from simcore.base.documents import to_link
from simcore.models.lifecourse.notes import limits_note
from simcore.models.lifecourse.projection import Projection
from simcore.places.catalogue import ENGLAND
from simcore.places.notes import place_note


def view(choices: Choices, screen: Screen) -> View:
    place = choices.place
    heading = f"Future illness in {place.label}"
    lead = (
        "What is coming for people aged 30 to 99 if recent trends go on, and nothing new is done."
    )
    if not (arrays := store.findings_of(projecting(place))):
        return View(heading, lead, [Job(to_link(projecting(place).document), choices.link("area"))])
    cards = FutureCards(Projection.of(arrays), place, choices, screen)
    blocks: list[Block] = [
        cards.summary(),
        *([Notice(note)] if (note := place_note(place)) else []),
        cards.over_time(),
        *([cards.by_deprivation()] if cards.has_gap else []),
        Notice(limits_note(place), "What these figures rest on", "cautions"),
        cards.conditions(),
        cards.by_age(),
        *([cards.life_expectancy()] if cards.has_gap else []),
        cards.causes(),
        Links([("See what changing a risk factor would do", choices.link("risks"))]),
        cards.totals(),
        inputs.basis_card(place, cards.card),
    ]
    return View(heading, lead, blocks, place.label)


def _fields(choices: Choices) -> tuple[str, ...]:
    return "nation", *["area"] * (choices.place != ENGLAND), "illness", "until"


PAGE = Page("Future illness", view, _fields, "future")
