"""Spend a budget: what to buy, and for whom."""

from dashboard.address.choices import Choices
from dashboard.pages.plan.builder import form_blocks
from dashboard.ui.content import View
from dashboard.ui.figures import Screen
from dashboard.ui.page import Page
from simcore.places.own_area import reference


def view(choices: Choices, screen: Screen) -> View:
    chosen = {"area": reference(choices.area), "years": choices["years"]}
    return View(
        "What should we buy, and for whom?",
        "Give a budget and an aim. healthgap finds the best mix of services, and who should get "
        "them.",
        form_blocks(choices, {"model": "budget", "budget_gbp": choices["budget"], **chosen}),
    )


PAGE = Page("Set a budget", view, lambda choices: ())
