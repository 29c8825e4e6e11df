"""Risk factors: change what people do or weigh, and follow it through to illness."""

from dashboard.address.choices import Choices
from dashboard.pages.plan.builder import example_tiles, form_blocks
from dashboard.ui.content import View
from dashboard.ui.figures import Screen
from dashboard.ui.page import Page
from simcore.models.examples import examples
from simcore.places.own_area import reference


def view(choices: Choices, screen: Screen) -> View:
    place = choices.place
    heading = f"Start from an example for {place.label}"
    ready = example_tiles(choices, heading, examples("lifecourse", place))
    return View(
        "What if risk factors changed?",
        "Change smoking, weight, drinking, diet, activity or blood pressure, and follow people "
        "through to illness, deaths and costs.",
        form_blocks(choices, {"model": "lifecourse", "area": reference(place)}, ready),
    )


PAGE = Page("Risk factors", view, lambda choices: ())
