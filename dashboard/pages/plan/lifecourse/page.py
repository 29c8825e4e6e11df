"""Risk factors: change what people do or weigh, and follow it through to illness."""

from dashboard.address.choices import Choices
from dashboard.pages.plan.cohort.page import form_blocks
from dashboard.ui.content import Block, Tile, Tiles, View
from dashboard.ui.figures.theme import Screen
from dashboard.ui.page import Page
from simcore.models.examples import examples
from simcore.places.own_area import reference


def view(choices: Choices, screen: Screen) -> View:
    draft, place = choices.draft("lifecourse"), choices.place
    ready = [
        Tile(document["title"], about, choices.opening(document).link("scenario"))
        for document, about in examples("lifecourse", place)
    ]
    form = form_blocks(choices, {"model": "lifecourse", "area": reference(place)})
    blocks: list[Block] = (
        [*form, Tiles(f"Or start again from an example for {place.label}", ready)]
        if draft
        else [
            Tiles(f"Start from an example for {place.label}, or build your own below", ready),
            *form,
        ]
    )
    return View(
        "What if risk factors changed?",
        "Change smoking, weight, drinking, diet, activity or blood pressure, and follow people "
        "through to illness, deaths and costs.",
        blocks,
    )


PAGE = Page("Risk factors", view, lambda choices: ())
