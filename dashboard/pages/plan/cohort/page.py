"""Build: a package of interventions, with assumptions of the user's own."""

from dataclasses import replace

from dashboard.address.choices import Choices
from dashboard.pages.results.edits import builder_of, review
from dashboard.ui.boxes import input_names, shown
from dashboard.ui.content import Block, Form, Notice, View
from dashboard.ui.figures.theme import Screen
from dashboard.ui.page import Page
from simcore.base.documents import Document
from simcore.base.reader import ScenarioError
from simcore.models.cohort.compare import answer
from simcore.places.own_area import reference


def view(choices: Choices, screen: Screen) -> View:
    return View(
        "Build your own scenario",
        "Combine services and policies, run them for several years, and change any assumption.",
        form_blocks(choices, _empty(choices)),
    )


def form_blocks(choices: Choices, empty: Document) -> list[Block]:
    """A form, after whatever it cannot show of the draft."""
    blocks: list[Block] = []
    try:
        document, problems = review(choices.draft(empty["model"]) or empty)
    except ScenarioError as error:
        document, problems = empty, {}
        blocks.append(Notice(str(error), "This scenario cannot be opened", "warning"))
    form = _offering_own_area(builder_of(empty).form(document, problems), choices)
    if stray := {path: why for path, why in problems.items() if path not in input_names(form)}:
        title = "These have no box below, and will be left out if you go on"
        blocks.append(Notice(str(ScenarioError(stray)), title, "warning"))
    return [*blocks, form]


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


def _offering_own_area(form: Form, choices: Choices) -> Form:
    if not choices.own:
        return form
    own = {shown(reference(choices.own)): choices.own.label}
    inputs = [
        replace(
            one,
            options=[("Your area", own), *(g for g in one.options if g[1].keys() != own.keys())],
        )
        if one.name == "area"
        else one
        for one in form.opening.inputs
    ]
    return replace(form, opening=replace(form.opening, inputs=inputs))


PAGE = Page("Build", view, lambda choices: ())
