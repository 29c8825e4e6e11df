"""A scenario's settings as the lines of a table, so that a result can be checked and repeated."""

from collections.abc import Collection, Iterator, Mapping

from dashboard.ui import formats
from simcore.base.documents import Document
from simcore.base.inputs import rows_of
from simcore.base.settings import Setting, settings
from simcore.models.interface.action import USERS_OWN

Line = tuple[str, str, str, str]

HEADINGS = ["Setting", "Value", "Basis", "Source"]
YOURS = ("your choice", USERS_OWN)


def line(setting: Setting, value: float, is_yours: bool) -> Line:
    """One setting, with its own basis and source unless the user gave it."""
    return (
        setting.label,
        f"{value:.0f}" if setting.unit == "year" else formats.exact(value),
        *(YOURS if is_yours else (setting.basis, setting.source)),
    )


def setting_lines(values: Mapping[str, float], given: Document) -> Iterator[Line]:
    """For values by the names of their settings, of which those in `given` are the user's."""
    return (line(settings()[name], value, name in given) for name, value in values.items())


def table_lines(path: str) -> Iterator[Line]:
    """The labelled rows of an input table of single figures."""
    rows = (row for row in rows_of(path) if row["label"])
    return ((r["label"], formats.exact(r["value"]), r["basis"], r["source"]) for r in rows)


def text_of(value: object) -> str:
    """A value from a document, as a table shows it."""
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, list):
        return ", ".join(map(text_of, value))
    return formats.exact(value) if isinstance(value, int | float) else str(value).replace("_", " ")


def given_lines(
    name: str, given: Document, labels: Mapping[str, str], apart: Collection[str]
) -> Iterator[Line]:
    """What the user gave for one part, less the keys that are shown `apart`."""
    for key in (key for key in given if key not in apart):
        label = labels.get(key) or settings()[key].label
        yield f"{name}: {label.lower()}", text_of(given[key]), *YOURS
