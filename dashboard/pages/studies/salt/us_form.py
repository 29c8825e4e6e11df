"""A scenario for the United States as a form."""

from dataclasses import replace

from dashboard.ui.boxes import GREY, Boxes, closing
from dashboard.ui.content import Fieldset, Form
from simcore.models.sodium.scenario import AMOUNTS, CHOICES, LABELS

HINTS = {
    "mode": "The note below says why the two differ.",
    "low_sodium_harm": "The evidence is disputed, so this is a worst case.",
}


def build_form(top: Boxes) -> Form:
    """The foods and the amounts, then the model's variants. The area and the period are fixed."""
    foods, *menus = (
        top.menu(k, LABELS[k], [("", named)], next(iter(named))) for k, named in CHOICES.items()
    )
    menus.append(top.switch("low_sodium_harm", LABELS["low_sodium_harm"]))
    hinted = [replace(one, hint=HINTS.get(one.name, "")) for one in menus]
    return Form(
        "sodium",
        Fieldset("opening", "Build your own", GREY, [top.title(), foods, *top.sourced(AMOUNTS)]),
        closing({"Random draws": top.draws("sodium_draws")}, hinted, ""),
    )
