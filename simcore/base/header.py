"""What every model's scenario begins and ends with."""

from simcore.base.documents import FORMAT, Document
from simcore.base.errors import InputError, quote
from simcore.base.reader import Reader, ScenarioError

MODELS = ("cohort", "lifecourse", "salt", "sodium", "cvd", "budget")
UNTITLED = "Untitled scenario"


def opened(document: object) -> tuple[Reader, str]:
    """A reader for the rest, and the title."""
    top = Reader(document)
    check_format(top)
    title = top.text("title") or UNTITLED
    if top.choice("model", MODELS, "model") is None and "model" in top:
        raise ScenarioError(top.problems)
    return top, title


def check_format(top: Reader) -> None:
    if top.read("format", _format) is None and "format" in top:
        raise ScenarioError(top.problems)  # its other keys may be right, for its own release


def model_of(document: object) -> str:
    top, _ = opened(document)
    implied = "lifecourse" if "changes" in top else "budget" if "budget_gbp" in top else "cohort"
    return str(top.clean.get("model", implied))


def closed(top: Reader, fixed: Document) -> Document:
    """The document in its standard spelling, or a `ScenarioError` that lists all its problems.

    `fixed` is always written out, so that a saved scenario outlasts a change of default.
    """
    top.finish()
    if top.problems:
        raise ScenarioError(top.problems, top.clean)
    given = {key: value for key, value in top.clean.items() if value not in ({}, [])}
    return {"format": FORMAT} | fixed | given


def _format(value: object) -> int:
    if str(value) != str(FORMAT):
        raise InputError(
            f"This release reads format {FORMAT}, not {quote(value)}. A newer healthgap may."
        )
    return FORMAT
