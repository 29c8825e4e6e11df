"""Heart health: one person's prospects, the published charts, and a policy for an area."""

from dashboard.address.choices import Choices
from dashboard.address.fields import PROFILE
from dashboard.pages.plan.builder import example_tiles, form_blocks
from dashboard.pages.studies.heart import charts, one_person
from dashboard.ui.content import View
from dashboard.ui.figures import Screen
from dashboard.ui.page import Page
from simcore.models.examples import examples
from simcore.places.own_area import reference

FIELDS = {"person": ("sex", "fifth", *PROFILE), "charts": ("fifth",), "policy": ()}


def view(choices: Choices, screen: Screen) -> View:
    views = {"person": one_person.view, "charts": charts.view, "policy": _policy}
    return views[choices["heart"]](choices, screen)


def _policy(choices: Choices, screen: Screen) -> View:
    area = choices.area
    ready = example_tiles(choices, f"Start from an example for {area.label}", examples("cvd", area))
    empty = {"model": "cvd", "treatment": "statin", "area": reference(area)}
    return View(
        "Who should be offered heart-disease prevention?",
        "Offer statins, blood-pressure treatment or help to stop smoking, and follow people for "
        "life.",
        form_blocks(choices, empty, ready),
    )


PAGE = Page("Heart health", view, lambda choices: ("heart", *FIELDS[choices["heart"]]), workbook="")
