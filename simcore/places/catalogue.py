"""The built-in places, and how to find one by name or code."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, cached_property
from typing import NamedTuple

from simcore.base.errors import LONGEST_QUOTE, InputError, quote
from simcore.places.local_figures import Local, Target
from simcore.places.nations import ENGLISH, SCOTTISH, Nation, nations

NATION, COUNCIL = "nation", "council"  # every nation has these kinds of place
OWN, PUBLISHED = "own", "published"  # the kinds of a user's area, and of `ENGLAND`

Shares = tuple[tuple[str, tuple[float, ...]], ...]


class Kind(NamedTuple):
    heading: str
    label: str = "{}"  # what is made of a place's name
    words: tuple[str, ...] = ()  # that people add to it


@dataclass(frozen=True)
class Area:
    """A place that results are for: one made of a nation's councils, or a user's own."""

    kind: str
    name: str
    councils: tuple[str, ...]  # for a population of the user's, those whose rates it borrows
    codes: tuple[str, ...] = ()  # the official one first
    local: Local | None = None
    nation: Nation = SCOTTISH  # whose neighbourhoods its deprivation fifths are cut from
    shares: Shares = ()  # of each fifth's people, for councils that it has only a part of

    @cached_property
    def id(self) -> str:
        """Stable, because links and saved scenarios hold it. They hold a user's area whole."""
        if self.local:
            return f"{OWN}:{self.name}"
        slug = _plain(self.name).replace(" ", "-")
        return {NATION: self.nation["id"], PUBLISHED: slug}.get(self.kind, f"{self.kind}:{slug}")

    @property
    def label(self) -> str:
        """A name that no other built-in area shares, and that reads well in a sentence."""
        return kinds(self.nation).get(self.kind, Kind("")).label.format(self.name)

    @property
    def kind_name(self) -> str:
        return kinds(self.nation)[self.kind].heading

    @property
    def targets(self) -> tuple[Target, ...]:
        return self.local.targets if self.local else ()


# As the life-course model's authors projected it, from 2013. Only that model has it.
ENGLAND = Area(PUBLISHED, "England", (), (ENGLISH["code"],), nation=ENGLISH)


@cache
def kinds(nation: Nation) -> dict[str, Kind]:
    """In order of precedence: a bare name means the first kind that has it."""
    rows = nation.table("kinds").to_numpy()
    listed = {
        key: Kind(heading, label, (*words.split(";"),)) for key, heading, label, words in rows
    }
    return {NATION: Kind("Nation"), **listed}


@cache
def areas() -> dict[str, Area]:
    """Every built-in area, by id."""
    return {area.id: area for nation in nations() for area in _places(nation)}


@cache
def of_kind(nation: Nation, kind: str) -> list[Area]:
    return [area for area in areas().values() if (area.nation, area.kind) == (nation, kind)]


def whole(nation: Nation) -> Area:
    """The whole country, made of every council."""
    return of_kind(nation, NATION)[0]


def scotland() -> Area:
    """The area of a file or a link that names none."""
    return whole(SCOTTISH)


def stand_in(area: Area) -> Area:
    """The first area that is made of the same people. They share their stored results."""
    if area.local and (area.local.ages or area.local.targets or area.local.costs):
        return area
    return _first_of_each().get((area.councils, area.shares), area)


def cube_key(area: Area) -> str:
    """The name of an area's entry in a cube."""
    return stand_in(area).id.replace(":", "-")


def stored_areas() -> list[Area]:
    """Those that cubes hold: each different one of Scotland's. Others are too many to store."""
    return [area for area in _first_of_each().values() if area.nation == SCOTTISH]


@cache
def council_names(nation: Nation) -> dict[str, str]:
    """Each council's name by its code, in the order that arrays by council use."""
    return dict(sorted((area.councils[0], area.name) for area in of_kind(nation, COUNCIL)))


@cache
def other_names(area: Area) -> list[str]:
    """What else a built-in area is called. One that is a single council has that council's."""
    if len(area.councils) > 1 or area.shares:
        return []
    return [council_names(area.nation)[area.councils[0]], *_aliases()[area.councils[0]]]


@cache
def former_districts() -> dict[str, Area]:
    """By the name and the code of each district that is gone, the council that now holds it."""
    tables = (one.table("former_districts") for one in nations() if one.has("former_districts"))
    rows = (row for table in tables for row in table.to_numpy())
    return {key: _by_name()[_plain(now)] for name, code, now in rows for key in (name, code)}


def known_area(name: str) -> Area | None:
    """The area that this name or code is the whole of, if there is one."""
    return _by_name().get(_plain(name))


def find_place(name: object) -> Area:
    """As `find_area`, but England is as published."""
    is_england = str(name).strip().casefold() in (ENGLAND.id, ENGLAND.codes[0].casefold())
    return ENGLAND if is_england else find_area(name)


def label_of(area_id: str) -> str:
    """The name to show for an area's id, even a user's own, which cannot be looked up."""
    kind, _, name = area_id.partition(":")
    return name if kind == OWN else find_place(area_id).label


def find_area(name: object) -> Area:
    """The area with this id, name or code, forgiving case, "&" and punctuation."""
    known, text = _findable(), _plain(str(name))
    if text in known:
        return known[text]
    near = [key for key in known if key.startswith(f"{text} ")]
    near += get_close_matches(text[:LONGEST_QUOTE], known, n=6, cutoff=0.7)
    near = near or [key for key in known if len(text) > 2 and text in key]
    near = near or get_close_matches(text[:LONGEST_QUOTE], known, n=1, cutoff=0.6)
    labels = list(dict.fromkeys(known[key].label for key in near))[:3]
    hint = (
        f"Did you mean {' or '.join(map(quote, labels))}?"
        if labels
        else "Give a nation, a council, a health or care board, or a region, by name or by code."
    )
    raise InputError(f"There is no area called {quote(name)}. {hint}")


def _places(nation: Nation) -> Iterator[Area]:
    rows, split = nation.table("places").fillna(""), dict[str, Shares]()
    for code, council, *shares in nation.table("shares").to_numpy() if nation.has("shares") else []:
        split[code] = (*split.get(code, ()), (council, tuple(shares)))
    every = sorted(rows.loc[rows["kind"] == COUNCIL, "code"])
    yield Area(NATION, nation["name"], tuple(every), (nation["code"],), nation=nation)
    for kind, name, code, old_codes, _, councils in rows.to_numpy():
        members, codes = (
            tuple(councils.split()),
            tuple(dict.fromkeys(f"{code} {old_codes}".split())),
        )
        yield Area(kind, name, members, codes, nation=nation, shares=split.get(code, ()))


@cache
def _aliases() -> dict[str, list[str]]:
    tables = (one.table("places").fillna("").query("kind == @COUNCIL") for one in nations())
    rows = (row for table in tables for row in table[["code", "other_names"]].to_numpy())
    return {code: list(filter(None, names.split(";"))) for code, names in rows}


@cache
def _first_of_each() -> dict[tuple[tuple[str, ...], Shares], Area]:
    first: dict[tuple[tuple[str, ...], Shares], Area] = {}
    for area in areas().values():
        first.setdefault((area.councils, area.shares), area)
    return first


@cache
def _by_name() -> dict[str, Area]:
    known: dict[str, Area] = {}
    for area in areas().values():
        names, words = [area.name, *other_names(area)], kinds(area.nation)[area.kind].words
        names += [
            f"{a} {b}" for name in names for word in words for a, b in [(name, word), (word, name)]
        ]
        for name in [*names, *area.codes]:
            known.setdefault(_plain(name), area)
    return known | {_plain(key): area for area in areas().values() for key in (area.label, area.id)}


@cache
def _findable() -> dict[str, Area]:
    return {_plain(name): area for name, area in former_districts().items()} | _by_name()


def _plain(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", name.casefold().replace("&", " and ")))
