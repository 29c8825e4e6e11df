"""What was entered in a form, as a document, and the form's buttons as changes to it."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from werkzeug.datastructures import MultiDict

from dashboard.pages.budget import form as budget_form
from dashboard.pages.plan.cohort import form
from dashboard.pages.plan.heart import form as heart_form
from dashboard.pages.plan.lifecourse import form as risk_form
from dashboard.pages.plan.salt import form as salt_forms
from dashboard.ui.boxes import PACKED, input_names
from dashboard.ui.content import Form
from simcore.base.documents import PARTS, Document, from_link
from simcore.base.header import model_of
from simcore.base.reader import ScenarioError
from simcore.budget.scenario import BALANCE
from simcore.plans.registry import check

LONGEST_VALUE = 300


@dataclass(frozen=True)
class Builder:
    page: str
    outcome: str  # the choice that picks an outcome of its results, if any does
    shares: tuple[str, ...]  # the settings that become the other pages' choices too
    form: Callable[[Document, Mapping[str, str]], Form]
    parts: str = ""  # the key of its list, if it has one
    new_part: Callable[[str], Document] = lambda name: {}
    tidy_part: Callable[[Document], Document] = dict
    shown_by: Mapping[str, str] = field(default_factory=dict)  # where its page has other views


BUILDERS = {
    "cohort": Builder(
        "build",
        "outcome",
        ("area", "years", "baseline"),
        form.build_form,
        "interventions",
        form.new_part,
        form.with_one_targeting,
    ),
    "budget": Builder(
        "budget", "", ("area", "years"), budget_form.build_form, "options", lambda key: {"id": key}
    ),
    "lifecourse": Builder(
        "risks", "effect", ("area",), risk_form.build_form, "changes", risk_form.new_part
    ),
    "salt": Builder(
        "salt", "salt_effect", ("area",), salt_forms.british, shown_by={"study": "salt"}
    ),
    "sodium": Builder("salt", "us_effect", (), salt_forms.american, shown_by={"study": "sodium"}),
    "cvd": Builder(
        "heart", "heart_effect", ("area",), heart_form.build_form, shown_by={"heart": "policy"}
    ),
}


def builder_of(document: Document) -> Builder:
    return BUILDERS[model_of(document)]


def review(document: Document) -> tuple[Document, dict[str, str]]:
    """The document tidied, and what is wrong with it. Raises if no form could show it."""
    try:
        return check(document).document, {}
    except ScenarioError as error:
        if error.document is None:
            raise
        return error.document, error.problems


def entered(boxes: "MultiDict[str, str]") -> Document:
    """Names are paths, such as `interventions.2.treated`. An empty box is left out."""
    builder = builder_of({"model": boxes.get("model")})
    document: Document = {}
    parts: dict[int, Document] = {}
    for name, texts in boxes.lists():
        values = [text.strip()[:LONGEST_VALUE] for text in texts]
        if not any(values) or name in ("add", "action"):
            continue
        value = values if len(values) > 1 else values[0]
        if name == "area" and texts[0].startswith(PACKED):
            document[name] = from_link(texts[0].removeprefix(PACKED))
        elif part := re.fullmatch(rf"{builder.parts}\.(\d\d?)\.(\w+)", name):
            parts.setdefault(int(part[1]), {})[part[2]] = value
        elif name.startswith("assumptions."):
            document.setdefault("assumptions", {})[name.partition(".")[2]] = value
        elif name not in ("assumptions", *PARTS):
            document[name] = value
    listed = [builder.tidy_part(parts[at]) for at in sorted(parts)]
    return document | ({builder.parts: listed} if builder.parts else {})


def reshaped(document: Document, action: str, adding: str) -> Document:
    """After a button or menu that changes which boxes the form has."""
    builder = builder_of(document)
    # Drop what was typed in boxes that have gone, which could otherwise never be corrected.
    if not (key := builder.parts):
        return _within(
            document, "", {"model", "assumptions", *input_names(builder.form(document, {}))}
        )
    parts = [part for at, part in enumerate(document[key], 1) if action != f"remove {key}.{at}"]
    if action == "add" and adding and builder.form(document, {}).add:
        parts.append(builder.new_part(adding))
    if document.get("aim") != BALANCE:
        document.pop("equality_weight_pct", None)
    names = input_names(builder.form(document | {key: parts}, {}))
    return document | {
        key: [_within(one, f"{key}.{at}.", names) for at, one in enumerate(parts, 1)]
    }


def _within(table: Mapping[str, object], path: str, names: set[str]) -> Document:
    return {key: value for key, value in table.items() if path + key in names}
