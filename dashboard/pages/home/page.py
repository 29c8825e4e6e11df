"""Home: what the tool answers, and some questions to start from."""

from dashboard.address.choices import DOCUMENTS, Choices
from dashboard.address.fields import fields
from dashboard.ui import background
from dashboard.ui.content import Prose, Tile, Tiles, View
from dashboard.ui.figures import Screen
from dashboard.ui.page import Page


def view(choices: Choices, screen: Screen) -> View:
    # A ready question keeps the area and starts afresh on the rest, so that it is the one asked.
    fresh = Choices({name: spec.default for name, spec in fields().items()})
    fresh = fresh.changed(**{name: choices[name] for name in ("area", "baseline", *DOCUMENTS)})
    questions = [
        Tile(entry["question"], entry["answer"], fresh.link(entry["page"], **entry["choices"]))
        for entry in background.entries("questions")
    ]
    return View(
        "If we did this, here, what would change?",
        "See how many early deaths and hospital stays a policy or service would prevent, whether "
        "it would narrow the gap between rich and poor, and what it would cost.",
        [
            Tiles(f"Start with a question about {choices.question.area.label}", questions),
            Prose(background.prose("home")),
        ],
    )


PAGE = Page("Home", view, lambda choices: ("area",), workbook="")
