"""What was entered and uploaded on the area page, as an area or as what is wrong with it.

The server keeps nothing between requests. The browser sends its files again with each change, and
what they gave comes back in a hidden box, so that it outlasts a reload.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from werkzeug.datastructures import MultiDict

from dashboard.ui.boxes import shown
from simcore import InputError
from simcore.base.documents import Document, from_link, to_link
from simcore.base.reader import ScenarioError
from simcore.places.catalogue import Area
from simcore.places.local_figures import measures
from simcore.places.own_area import costed, document_of, read_area, target_table
from simcore.uploads.areas import likely_lender, population_document
from simcore.uploads.population import MissingFiguresError, read_population
from simcore.uploads.rates import read_rates
from simcore.uploads.reading import OpenQuestionError, Reading
from simcore.uploads.sheets.reader import read_sheets
from simcore.uploads.sheets.sheet import Sheet

T = TypeVar("T")
Entered = MultiDict[str, str]

UPLOADS = ("population", "rates")
TYPED = "typed"  # in the menu of areas to take deprivation shares from


@dataclass
class Draft:
    boxes: Entered
    readings: dict[str, Reading] = field(default_factory=dict)  # by upload
    kept: Document = field(default_factory=dict)  # what the files gave
    errors: dict[str, str] = field(default_factory=dict)  # by the name of the box
    area: Area | None = None

    @property
    def from_file(self) -> bool:
        return self.boxes.get("source", "file") == "file"

    @property
    def needs_shares(self) -> bool:
        return self.kept.get("split") is False


def boxes_of(area: Area | None) -> Entered:
    if not area:
        return MultiDict()
    document = document_of(area)
    rates, population = document.get("rates", []), dict(document.get("population", {}))
    shares = population.pop("shares", None)
    overall = [one for one in rates if one.keys() == {"measure", "value"}]
    kept: Document = {"rates": [one for one in rates if one not in overall]}
    kept |= {"population": population, "split": not shares} if population else {}
    return MultiDict(
        {
            "name": document["name"],
            "source": "file" if population else "councils",
            "councils": document.get("councils", []),
            "borrows_from": document.get("borrows_from", ""),
            "shares_from": TYPED if isinstance(shares, list) else shares or "",
            "shares": list(map(shown, shares)) if isinstance(shares, list) else [],
            "road_km": shown(document.get("road_km", "")),
            **{f"rate.{one['measure']}": shown(one["value"]) for one in overall},
            **{f"cost.{key}": shown(cost) for key, cost in document.get("costs", {}).items()},
            "kept": to_link(kept),
        }
    )


def drafted(boxes: Entered, files: Mapping[str, bytes]) -> Draft:
    draft = Draft(boxes, kept=from_link(boxes["kept"]) if boxes.get("kept") else {})
    if boxes.get("action") == "remove rates" or not isinstance(draft.kept.get("rates"), list):
        draft.kept["rates"] = []
    if "population" in files and draft.from_file:
        draft.kept = {"rates": draft.kept["rates"]}
        if found := _read(draft, "population", files, read_population):
            whole = population_document(
                found, found.place.name[:100], likely_lender(found).id, None
            )
            draft.kept |= whole | {"split": whole["population"].pop("shares", None) is None}
    if "rates" in files:
        draft.kept["rates"] = list(
            map(target_table, _read(draft, "rates", files, read_rates) or [])
        )
    if "population" in draft.kept if draft.from_file else boxes.getlist("councils"):
        _check(draft)
    return draft


def _read(
    draft: Draft, upload: str, files: Mapping[str, bytes], read: Callable[[list[Sheet], Reading], T]
) -> T | None:
    given = {name.partition(".")[::2]: value for name, value in draft.boxes.items() if value}
    answers = {key: value for (owner, key), value in given.items() if owner == upload}
    draft.readings[upload] = reading = Reading(answers)
    try:
        return read(read_sheets(files[upload]), reading)
    except OpenQuestionError as error:
        draft.errors[f"{upload}.{error.key}"] = "Choose one to go on."
    except MissingFiguresError as error:
        draft.errors[f"{upload}.missing"] = str(error)
    except InputError as error:
        draft.errors[upload] = str(error)
    return None


def _check(draft: Draft) -> None:
    boxes, kept = draft.boxes, draft.kept
    typed = [name for name in measures() if boxes.get(f"rate.{name}", "").strip()]
    rates = [{"measure": name, "value": boxes[f"rate.{name}"]} for name in typed]
    replaced = [{"measure": name, "value": None} for name in typed]
    rates += [
        r for r in kept["rates"] if isinstance(r, dict) and r | {"value": None} not in replaced
    ]
    document: Document = {
        "name": boxes.get("name", "").strip(),
        "rates": rates,
        "costs": {key: boxes.get(f"cost.{key}", "").strip() for key in costed()},
    }
    if draft.from_file:
        lender = boxes.get("borrows_from") or kept.get("borrows_from") or "scotland"
        split = boxes.get("shares_from") or lender
        shares = {"shares": boxes.getlist("shares") if split == TYPED else split}
        population = kept["population"] if isinstance(kept["population"], dict) else {}
        document |= {
            "name": document["name"] or kept.get("name"),
            "borrows_from": lender,
            "population": population | (shares if draft.needs_shares else {}),
            "road_km": boxes.get("road_km", "").strip(),
        }
    else:
        document["councils"] = boxes.getlist("councils")
    try:
        area = read_area(document)
    except ScenarioError as error:
        for path, why in error.problems.items():
            draft.errors.setdefault(_box(path, typed, boxes), why)
    else:
        draft.area = None if draft.errors else area


def _box(path: str, typed: list[str], boxes: Entered) -> str:
    """The one that a problem in the document belongs beside."""
    key, _, rest = path.partition(".")
    if key == "costs":
        return next((f"cost.{one}" for one in costed() if one.replace("-", "_") == rest), key)
    if key == "rates" and (at := rest.partition(".")[0]).isdigit() and int(at) <= len(typed):
        return f"rate.{typed[int(at) - 1]}"
    if rest == "shares":
        return "shares" if boxes.get("shares_from") == TYPED else "shares_from"
    return key
