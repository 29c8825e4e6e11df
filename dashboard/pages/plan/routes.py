"""The builder's two requests. Each answers with an address that holds the scenario."""

from flask import Blueprint, request
from werkzeug.exceptions import RequestEntityTooLarge

from dashboard.address.choices import Choices
from dashboard.pages.plan.edits import entered, reshaped, review
from dashboard.pages.presenters import presenter_of
from simcore import InputError
from simcore.base.documents import TOO_LARGE, Document, from_toml, to_link
from simcore.places.catalogue import ENGLAND, OWN

editing = Blueprint("editing", __name__, url_prefix="/build")


@editing.post("/edit")
def edit() -> dict[str, object]:
    document, action = entered(request.form), request.form.get("action", "")
    if action not in ("", "run", "save"):
        document = reshaped(document, action, request.form.get("add", ""))
    document, problems = review(document)
    return {"query": _query(document), "errors": problems}


@editing.post("/load")
def load() -> dict[str, object]:
    document = from_toml(request.get_data())
    review(document)  # refuses a file that no form could show, leaving the present one alone
    return {"page": presenter_of(document).page, "query": _query(document)}


@editing.errorhandler(InputError)
@editing.errorhandler(RequestEntityTooLarge)
def refused(error: Exception) -> dict[str, object]:
    return {"refused": str(error) if isinstance(error, InputError) else TOO_LARGE}


def _query(document: Document) -> str:
    """The scenario's area, period and baseline become the other pages' too, where valid."""
    choices, _ = Choices.read(request.query_string.decode(errors="replace"))
    given = {
        name: str(document[name]) for name in presenter_of(document).shares if name in document
    }
    if isinstance(document.get("area"), dict):
        given |= {"area": OWN, "own": to_link(document["area"])}
    if "area" in given:
        given["nation"] = ENGLAND.id if given["area"] == ENGLAND.id else "scotland"
    given |= presenter_of(document).shown_by
    valid, problems = Choices.read(choices.changed(**given).query)
    problems |= {"area": ""} if "own" in problems else {}
    carried = {name: valid[name] for name in given if name not in problems}
    return choices.opening(document).changed(**carried).query
