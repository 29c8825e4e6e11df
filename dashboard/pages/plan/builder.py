"""Any model's form, as part of a page."""

from collections.abc import Sequence
from dataclasses import replace

from dashboard.address.choices import Choices
from dashboard.pages.plan.edits import review
from dashboard.pages.presenters import presenter_of
from dashboard.ui.boxes import Boxes, input_names, shown
from dashboard.ui.content import Block, Form, Notice, Tile, Tiles
from simcore.base.documents import Document
from simcore.base.reader import ScenarioError
from simcore.places.own_area import reference


def example_tiles(
    choices: Choices, heading: str, examples: Sequence[tuple[Document, str]]
) -> Tiles:
    """Each example is a scenario and a line about it, and opens its results."""
    link = choices.opening
    return Tiles(
        heading, [Tile(one["title"], about, link(one).link("scenario")) for one, about in examples]
    )


def form_blocks(choices: Choices, empty: Document, *ready: Block) -> list[Block]:
    """The draft of `empty`'s model, or else `empty`. `ready` comes first until there is a draft."""
    blocks: list[Block] = []
    try:
        document, problems = review(choices.draft(empty["model"]) or empty)
    except ScenarioError as error:
        document, problems = empty, {}
        blocks.append(Notice(str(error), "This scenario cannot be opened", "warning"))
    form = _offering_own_area(presenter_of(empty).form(Boxes(document)), choices)
    if stray := {path: why for path, why in problems.items() if path not in input_names(form)}:
        title = "These have no box below, and will be left out if you go on"
        blocks.append(Notice(str(ScenarioError(stray)), title, "warning"))
    blocks.append(replace(form, errors=problems))
    return [*blocks, *ready] if choices.draft(empty["model"]) else [*ready, *blocks]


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
