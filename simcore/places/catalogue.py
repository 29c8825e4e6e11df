"""The 84 Scottish areas, and how to find one by name or code."""

import re
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache

import pandas as pd

from simcore.base.errors import LONGEST_QUOTE, InputError, quote
from simcore.base.inputs import table
from simcore.places.local_figures import Local, Target

SCOTLAND_CODE = "S92000003"
OWN = "own"  # the kind of a user's area

# In order of precedence: a bare name means the first kind that has it.
KINDS = {
    "nation": "Nation",
    "council": "Council",
    "board": "Health board",
    "ijb": "Integration board",
    "region": "City region",
}
KIND_WORDS = {
    "council": ("council", "city council", "local authority"),
    "board": ("board", "health board", "nhs"),
    "ijb": ("ijb", "integration board", "integration joint board", "hscp"),
    "region": ("region", "city region"),
}


@dataclass(frozen=True)
class Area:
    """A place that results are for: one made of Scottish councils, England, or a user's own."""

    kind: str
    name: str
    councils: tuple[str, ...]  # for a population of the user's, those whose rates it borrows
    codes: tuple[str, ...] = ()
    local: Local | None = None

    @property
    def id(self) -> str:
        """Stable, because links and saved scenarios hold it. They hold a user's area whole."""
        if self.local:
            return f"{OWN}:{self.name}"
        slug = _plain(self.name).replace(" ", "-")
        return slug if self.kind == "nation" else f"{self.kind}:{slug}"

    @property
    def label(self) -> str:
        """A name that no other area shares, and that reads well in a sentence."""
        pattern = {"board": "NHS {}", "ijb": "{} integration board", "region": "{} city region"}
        return pattern.get(self.kind, "{}").format(self.name)

    @property
    def in_england(self) -> bool:
        return (self.local.borrows_from if self.local else self.id) == ENGLAND.id

    @property
    def nation(self) -> str:
        """Whose neighbourhoods its deprivation fifths are cut from."""
        return "England" if self.in_england else "Scotland"

    @property
    def targets(self) -> tuple[Target, ...]:
        return self.local.targets if self.local else ()

    def follows_scotland(self, measure: str) -> bool:
        """A place in England takes Scotland's pattern only as a frame for figures of its own."""
        return not self.in_england or bool(self.local and self.local.has(measure))


ENGLAND = Area("nation", "England", (), ("E92000001",))


@cache
def areas() -> dict[str, Area]:
    """Every area, by id."""
    councils = table("scotland/councils.csv")
    found = [
        Area("nation", "Scotland", tuple(sorted(councils["council_code"])), (SCOTLAND_CODE,)),
        *_groups("council", councils, "council_name", ["council_code", "old_codes"]),
        *_groups(
            "board", councils, "health_board_name", ["health_board_code", "health_board_old_codes"]
        ),
        *_groups("ijb", councils, "ijb_name", ["ijb_code"]),
        *_groups("region", table("scotland/city_regions.csv"), "city_region", []),
    ]
    return {area.id: area for area in found}


def scotland() -> Area:
    """The whole country, made of every council."""
    return areas()["scotland"]


@cache
def stand_in(area: Area) -> Area:
    """The first area that is made of the same councils. They share their stored results."""
    if area.local not in (None, Local()):
        return area
    return next((other for other in areas().values() if other.councils == area.councils), area)


def cube_key(area: Area) -> str:
    """The name of an area's entry in a cube."""
    return stand_in(area).id.replace(":", "-")


def distinct_areas() -> list[Area]:
    """The first of our areas for each different set of councils: those that a cube holds."""
    return list(dict.fromkeys(map(stand_in, areas().values())))


@cache
def council_names() -> dict[str, str]:
    """Each council's name by its code, in the order that arrays by council use."""
    names = {area.councils[0]: area.name for area in areas().values() if area.kind == "council"}
    return dict(sorted(names.items()))


def known_area(name: str) -> Area | None:
    """As `find_area`, but None in place of an error when no Scottish area has this name or code."""
    return _by_name().get(_plain(name))


def find_place(name: object) -> Area:
    """A Scottish area, or England."""
    is_england = str(name).strip().casefold() in (ENGLAND.id, ENGLAND.codes[0].casefold())
    return ENGLAND if is_england else find_area(name)


def label_of(area_id: str) -> str:
    """The name to show for an area's id, even a user's own, which cannot be looked up."""
    kind, _, name = area_id.partition(":")
    return name if kind == OWN else find_place(area_id).label


def find_area(name: object) -> Area:
    """The area with this id, name or code, forgiving case, "&" and punctuation."""
    known, text = _by_name(), _plain(str(name))
    if text in known:
        return known[text]
    near = get_close_matches(text[:LONGEST_QUOTE], known, n=6, cutoff=0.7)
    near = near or [key for key in known if len(text) > 2 and text in key]
    near = near or get_close_matches(text[:LONGEST_QUOTE], known, n=1, cutoff=0.5)
    labels = list(dict.fromkeys(known[key].label for key in near))[:3]
    hint = (
        f"Did you mean {' or '.join(map(quote, labels))}?"
        if labels
        else "Give Scotland, or a council, health board, integration board or city region."
    )
    raise InputError(f"There is no area called {quote(name)}. {hint}")


def _groups(kind: str, rows: pd.DataFrame, name: str, codes: list[str]) -> list[Area]:
    return [
        Area(
            kind,
            str(label),
            tuple(sorted(members["council_code"])),
            tuple(members[codes].iloc[0].dropna()),
        )
        for label, members in rows.groupby(name)
    ]


@cache
def _by_name() -> dict[str, Area]:
    aliases = table("scotland/council_aliases.csv").groupby("council_code")["alias"].agg(list)
    known: dict[str, Area] = {}
    for area in areas().values():
        names = [area.name]
        if len(area.councils) == 1:
            names += [council_names()[area.councils[0]], *aliases.get(area.councils[0], [])]
        words = KIND_WORDS.get(area.kind, ())
        names += [
            f"{a} {b}" for name in names for word in words for a, b in [(name, word), (word, name)]
        ]
        for name in [*names, *area.codes]:
            known.setdefault(_plain(name), area)
    return known | {_plain(area.label): area for area in areas().values()}


def _plain(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", name.casefold().replace("&", " and ")))
