"""The ready examples of each model."""

import tomllib
from functools import cache

from simcore.base.documents import Document
from simcore.base.inputs import DATA
from simcore.places.catalogue import Area
from simcore.places.own_area import reference


@cache
def listed(model: str) -> list[Document]:
    """Each has its `scenario`, and a line `about` it or a `key`."""
    return tomllib.loads((DATA / "examples.toml").read_text(encoding="utf-8"))[model]


def examples(model: str, area: Area) -> list[tuple[Document, str]]:
    """For a British area, unless the example has its own. Each comes with a line about it."""
    place = {"area": reference(area)}
    return [
        (
            {"model": model, **(place if one.get("anywhere", True) else {}), **one["scenario"]},
            one["about"],
        )
        for one in listed(model)
    ]


def examples_in(model: str, *areas: Area) -> list[Document]:
    """Every example's document, for each of these areas."""
    return [document for area in areas for document, _ in examples(model, area)]


def us_examples(mode: str) -> list[Document]:
    """The sodium model's documents, each in this mode unless it names its own."""
    return [{"model": "sodium", "mode": mode} | one["scenario"] for one in listed("sodium")]


def workshop_examples(area: Area) -> list[tuple[Document, str]]:
    """Each file's first line is a comment that says what it shows."""
    texts = (
        path.read_text(encoding="utf-8") for path in sorted((DATA / "workshop").glob("*.toml"))
    )
    return [
        (tomllib.loads(text) | {"area": reference(area)}, text.splitlines()[0].lstrip("# "))
        for text in texts
    ]
