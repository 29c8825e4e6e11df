"""Build: a package of interventions, with assumptions of the user's own."""

from dashboard.address.choices import Choices
from dashboard.pages.plan.builder import form_blocks
from dashboard.ui.content import View
from dashboard.ui.figures import Screen
from dashboard.ui.page import Page
from simcore.actions.compare import answer
from simcore.base.documents import Document
from simcore.places.own_area import reference


def view(choices: Choices, screen: Screen) -> View:
    return View(
        "Build your own scenario",
        "Combine services and policies, run them for several years, and change any assumption.",
        form_blocks(choices, _empty(choices)),
    )


def link_for(choices: Choices) -> str:
    """To the builder, holding the intervention that the choices describe."""
    question, item = choices.question, choices.intervention
    part: Document = {"id": item.id}
    if item.individual:
        part["targeting"] = question.targeting.id
        if question.treated is None:
            part["reach_pct"] = question.reach_pct
        else:
            part["treated"] = int(answer(question, item).treated.sum().round(6))
    document = _empty(choices) | {"title": item.name, "interventions": [part]}
    return choices.opening(document).link("build")


def _empty(choices: Choices) -> Document:
    chosen = {name: choices[name] for name in ("baseline", "years")}
    return {"model": "cohort", "area": reference(choices.area), **chosen}


PAGE = Page("Build", view, lambda choices: ())
