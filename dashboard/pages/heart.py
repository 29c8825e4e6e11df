"""Heart health: one person's prospects, the published charts, and a policy for an area."""

from dashboard.choices import Choices
from dashboard.content import Block, Tile, Tiles, View
from dashboard.fields import PROFILE
from dashboard.figures.theme import Screen
from dashboard.pages import heart_charts, heart_profile
from dashboard.pages.builder import form_blocks
from dashboard.pages.page import Page
from simcore.models.examples import examples
from simcore.places.own_area import reference

FIELDS = {"person": ("sex", "fifth", *PROFILE), "charts": ("fifth",), "policy": ()}


def view(choices: Choices, screen: Screen) -> View:
    views = {"person": heart_profile.view, "charts": heart_charts.view, "policy": _policy}
    return views[choices["heart"]](choices, screen)


def _policy(choices: Choices, screen: Screen) -> View:
    area, draft = choices.question.area, choices.draft("cvd")
    tiles = [
        Tile(document["title"], about, choices.opening(document).link("scenario"))
        for document, about in examples("cvd", area)
    ]
    ready: list[Block] = [Tiles(f"Start from an example for {area.label}", tiles)]
    form = form_blocks(choices, {"model": "cvd", "treatment": "statin", "area": reference(area)})
    return View(
        "Who should be offered heart-disease prevention?",
        "Offer statins, blood-pressure treatment or help to stop smoking, and follow people for "
        "life.",
        [*form, *ready] if draft else [*ready, *form],
    )


PAGE = Page("Heart health", view, lambda choices: ("heart", *FIELDS[choices["heart"]]), workbook="")
