"""What was entered in a form, as a document, and the form's buttons as changes to it."""

import re
from collections.abc import Mapping

from werkzeug.datastructures import MultiDict

from dashboard.pages.presenters import presenter_of
from dashboard.ui.boxes import PACKED, Boxes, input_names
from simcore.base.documents import PARTS, Document, from_link
from simcore.base.reader import ScenarioError
from simcore.budget.scenario import BALANCE
from simcore.plans.registry import check

LONGEST_VALUE = 300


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
    presenter = presenter_of({"model": boxes.get("model")})
    document: Document = {}
    parts: dict[int, Document] = {}
    for name, texts in boxes.lists():
        values = [text.strip()[:LONGEST_VALUE] for text in texts]
        if not any(values) or name in ("add", "action"):
            continue
        value = values if len(values) > 1 else values[0]
        if name == "area" and texts[0].startswith(PACKED):
            document[name] = from_link(texts[0].removeprefix(PACKED))
        elif part := re.fullmatch(rf"{presenter.parts}\.(\d\d?)\.(\w+)", name):
            if texts[0].startswith(PACKED):
                value = from_link(texts[0].removeprefix(PACKED)).get("changes", [])
            parts.setdefault(int(part[1]), {})[part[2]] = value
        elif name.startswith("assumptions."):
            document.setdefault("assumptions", {})[name.partition(".")[2]] = value
        elif name not in ("assumptions", *PARTS):
            document[name] = value
    listed = [presenter.tidy_part(parts[at]) for at in sorted(parts)]
    return document | ({presenter.parts: listed} if presenter.parts else {})


def reshaped(document: Document, action: str, adding: str) -> Document:
    """After a button or menu that changes which boxes the form has."""
    presenter = presenter_of(document)
    # Drop what was typed in boxes that have gone, which could otherwise never be corrected.
    if not (key := presenter.parts):
        return _within(
            document, "", {"model", "assumptions", *input_names(presenter.form(Boxes(document)))}
        )
    parts = [part for at, part in enumerate(document[key], 1) if action != f"remove {key}.{at}"]
    if action == "add" and adding and presenter.form(Boxes(document)).add:
        parts.append(presenter.new_part(adding))
    if document.get("aim") != BALANCE:
        document.pop("equality_weight_pct", None)
    names = input_names(presenter.form(Boxes(document | {key: parts})))
    return document | {
        key: [_within(one, f"{key}.{at}.", names) for at, one in enumerate(parts, 1)]
    }


def _within(table: Mapping[str, object], path: str, names: set[str]) -> Document:
    return {key: value for key, value in table.items() if path + key in names}
