"""Our area today: its gap, what makes it up, and the actions that bear on each finding."""

from dashboard.address.choices import Choices
from dashboard.pages.today.cards import TodayCards, service_for
from dashboard.ui.content import Block, Links, Notice, View
from dashboard.ui.figures import Screen
from dashboard.ui.page import Page
from simcore.models.interface.action import LEVELS
from simcore.places.notes import place_note
from simcore.profiles.today import Today

MARKS = "Figures marked observed were recorded for this place. Those marked modelled are estimates."


def view(choices: Choices, screen: Screen) -> View:
    area = choices.area
    cards, link = TodayCards(Today(area), choices, screen), choices.link
    lives = [
        ("What would prevent early deaths?", link("compare", outcome="premature_deaths")),
        ("What could we do ourselves?", link("compare", level=next(iter(LEVELS)))),
    ]
    causes = [
        ("Prevent heart disease and stroke", link("heart", heart="policy")),
        ("Help people stop smoking", link("intervention", intervention=service_for("smoking"))),
        (
            "Help people drink less",
            link("intervention", intervention=service_for("harmful_drinking")),
        ),
    ]
    poorest = link("compare", targeting="most-deprived-40", level=next(iter(LEVELS)))
    has_gap = cards.fifths.has_gap
    gap: list[Block] = [cards.by_age(), cards.by_cause(), Links(causes)] if has_gap else []
    blocks: list[Block] = [
        cards.summary(),
        cards.life_expectancy(),
        cards.early_deaths(),
        Links(lives),
        *gap,
        cards.risk_factors(),
        cards.people(),
        Links(
            [
                ("Change a risk factor", link("risks")),
                ("Aim services at the most deprived", poorest),
            ]
        ),
        cards.standing(),
        Links(
            [
                ("Where would an action do most?", link("map")),
                ("What is coming?", link("future", nation="scotland")),
            ]
        ),
        Notice(
            "\n".join(filter(None, [MARKS, *cards.cautions, place_note(area)])),
            "Before you quote this",
            "cautions",
        ),
    ]
    lead = "How long people live, who dies early, and what lies behind the gap."
    return View(f"{area.label} today", lead, blocks, area.label)


PAGE = Page("Our area today", view, lambda choices: ("area",), "today")
