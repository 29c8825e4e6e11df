"""What the search box for areas knows beyond their names. assets/search.js is the other half."""

from functools import cache

from flask import Blueprint

from simcore.places.catalogue import areas, former_districts, other_names

searching = Blueprint("searching", __name__)


@searching.get("/areas.json")
@cache
def other_names_and_codes() -> dict[str, list[str]]:
    found = {key: [*other_names(area), *area.codes] for key, area in areas().items()}
    for name, area in former_districts().items():
        found[area.id].append(name)
    return found
