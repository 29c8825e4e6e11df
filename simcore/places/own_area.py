"""A user's own area as a document, which area files, scenarios and links all hold."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from simcore.base.axes import ADULT_BANDS, OLDEST_AGE, QUINTILES, SEXES, Array
from simcore.base.documents import FORMAT, Document
from simcore.base.errors import InputError, quote
from simcore.base.inputs import rows_of
from simcore.base.reader import Reader, ScenarioError
from simcore.base.settings import Setting, settings
from simcore.base.text import few
from simcore.places.catalogue import OWN, Area, areas, find_area, find_place, scotland
from simcore.places.local_figures import (
    COUNTED,
    MOST_TARGETS,
    OLDEST_TARGET_AGE,
    STAY,
    Local,
    Target,
    measures,
)
from simcore.places.population import residents
from simcore.places.rates import YEAR, borrowed_figure

UNNAMED = "My area"
LEAST_ADULTS, MOST_PEOPLE = 100, 100_000_000
MOST_TIMES_BORROWED = 4  # beyond which a local count is surely for another period or place
PERCENTAGES = 0.1, 95


def area_of(given: object, find: Callable[[object], Area] = find_area) -> Area:
    """From a name, from several joined by "+", or from a document."""
    if isinstance(given, Area):
        return given
    if isinstance(given, Mapping):
        return read_area(given)
    if "+" in str(given):
        return read_area({"councils": str(given).split("+")})
    return find(given)


def reference(area: Area) -> str | Document:
    """How a scenario holds it: by its id if it is one of ours, and otherwise whole."""
    return document_of(area) if area.local else area.id


def document_of(area: Area) -> Document:
    """What an area file holds, which `read_area` reads back. One of ours lists its councils."""
    local = area.local or Local()
    document: Document = {"format": FORMAT, "name": area.label}
    if local.ages:
        rows = {sex: list(map(list, one)) for sex, one in zip(SEXES, local.counts, strict=True)}
        shares = local.shares if isinstance(local.shares, str) else list(local.shares)
        document["borrows_from"] = local.borrows_from
        document["population"] = {"ages": list(local.ages), **rows, "shares": shares}
        if not shares:
            del document["population"]["shares"]
    else:
        document["councils"] = list(_parts(area))
    optional = {
        "road_km": local.road_km,
        "costs": dict(local.costs),
        "rates": [target_table(target) for target in local.targets],
    }
    return document | {key: v for key, v in optional.items() if v not in (None, {}, [])}


def target_table(target: Target) -> Document:
    """A local figure as one of a document's `rates`, less whatever is at its default."""
    usual = vars(Target("", np.nan))
    return {key: value for key, value in vars(target).items() if value != usual[key]}


def read_area(document: object) -> Area:
    """Raises a `ScenarioError` that lists everything wrong with the document."""
    top = Reader(document)
    top.check_format()
    name, made_of = top.text("name"), top.read("councils", _joined)
    if "councils" in top:
        why = "Whole councils have their own. Leave this out."
        top.forbid(("population", "borrows_from", "road_km"), why)
        local = made_of.local if made_of and made_of.local else Local()
    else:
        lender = top.read("borrows_from", find_place) or scotland()
        made_of = find_area(lender.id)  # today's England, where it is named as published
        road_km = top.read("road_km", _range("Kilometres of road", 0, 1e6).check)
        local = replace(_population(top), borrows_from=lender.id, road_km=road_km)
    readers = top.tables("rates", MOST_TARGETS)
    local = replace(local, targets=tuple(map(_target, readers)), costs=_costs(top.table("costs")))
    top.finish()
    if not top.problems and made_of:
        name = name or (UNNAMED if local.ages else made_of.name)
        area = replace(made_of, kind=OWN, name=name, codes=(), local=local)
        _refuse_the_implausible(area, top, readers)
    if top.problems:
        raise ScenarioError(top.problems)
    return area


def costed() -> dict[str, str]:
    """What can have a local unit cost."""
    rows = rows_of("cohort/interventions.csv")
    units = {"person": "per person", "km": "per km"}
    return {STAY: "One hospital stay"} | {
        row["intervention"]: f"{row['name']}, {units[row['cost_per']]}"
        for row in rows
        if row["cost_per"] in units
    }


def _range(label: str, least: float, most: float, whole: bool = False, unit: str = "") -> Setting:
    return Setting(label, unit, np.nan, least, most, whole, "", "", "")


def _joined(names: object) -> Area:
    """Everyone who lives in any of these areas, each counted once."""
    if not isinstance(names, list) or not 0 < len(names) <= len(areas()):
        raise InputError("List the councils, by name.")
    parts = sorted(set(map(find_area, names)), key=lambda area: area.id)
    if len({part.nation for part in parts}) > 1:
        raise InputError("These are in different nations, whose deprivation fifths do not match.")
    held: dict[str, Array] = {}
    for part in parts:  # areas that split a council are of one kind, and so never overlap
        for code in part.councils:
            share = np.array(dict(part.shares).get(code, np.ones(len(QUINTILES))))
            held[code] = np.minimum(held.get(code, 0) + share, 1)
    shares = tuple(
        (code, tuple(one.tolist())) for code, one in sorted(held.items()) if one.min() < 1
    )
    local = Local(joins=tuple(part.id for part in parts) if shares else ())
    area = Area(OWN, "", tuple(sorted(held)), (), local, parts[0].nation, shares)
    return replace(area, name=few(sorted(find_area(one).name for one in _parts(area))))


def _parts(area: Area) -> tuple[str, ...]:
    """The ids of the areas that it is made of."""
    if area.shares:
        return area.local.joins if area.local else (area.id,)
    return tuple(find_area(code).id for code in area.councils)


def _population(top: Reader) -> Local:
    if "population" not in top:
        top.refuse("population", "Give a population, or a list of councils.")
    given = top.table("population")
    if "population" not in top:
        return Local()
    ages = given.read("ages", _ages, required=True) or ()
    counts = tuple(given.read(sex, lambda rows: _counts(rows, ages), True) or () for sex in SEXES)
    split = [len(rows) == len(QUINTILES) for rows in counts]
    if all(counts) and split[0] != split[1]:
        given.refuse(SEXES[1], "Split both sexes by deprivation, or neither.")
    if split[0]:
        given.forbid(["shares"], "This population is split by deprivation already.")
    shares = given.read("shares", _shares, required=bool(counts[0]) and not split[0])
    given.finish()
    return Local(ages, counts, shares or ())


def _ages(ages: object) -> tuple[int, ...]:
    age = _range("An age", 0, OLDEST_AGE, whole=True)
    checked = tuple(int(age.check(one)) for one in ages) if isinstance(ages, list) else ()
    if not checked or checked != tuple(sorted(set(checked))) or checked[0] > ADULT_BANDS[0]:
        raise InputError(
            f"List the youngest age in each band, rising from {ADULT_BANDS[0]} or less."
        )
    return checked


def _counts(rows: Any, ages: tuple[int, ...]) -> tuple[tuple[float, ...], ...]:
    if (
        not isinstance(rows, list)
        or len(rows) not in (1, len(QUINTILES))
        or any(not isinstance(row, list) or (ages and len(row) != len(ages)) for row in rows)
    ):
        raise InputError(
            "Give a row for each fifth, or one in all, with a count for each age band."
        )
    count = _range("A number of people", 0, MOST_PEOPLE)
    return tuple(tuple(_tidy(count.check(one)) for one in row) for row in rows)


def _shares(shares: object) -> tuple[float, ...] | str:
    if isinstance(shares, str) and not re.fullmatch(r"[\d\s.,%]*", shares):
        return find_place(shares).id
    parts = shares.split(",") if isinstance(shares, str) else shares
    if not isinstance(parts, list) or len(parts) != len(QUINTILES):
        raise InputError("Give five percentages from the most deprived fifth, or an area's name.")
    checked = tuple(_range("A share", 0, 100, unit="%").check(part) for part in parts)
    if abs(sum(checked) - 100) > 1.01:  # rounded shares may miss by a little
        raise InputError(f"The five shares must add up to 100, not {sum(checked):g}.")
    return checked


def _target(given: Reader) -> Target:
    measure = given.choice("measure", measures(), "measure", required=True) or ""
    label = measures().get(measure, "This")
    least, most = (1, MOST_PEOPLE) if measure in COUNTED else PERCENTAGES
    value = given.read("value", _range(label, least, most, unit="%").check, required=True)
    age = _range("An age", 0, OLDEST_TARGET_AGE, whole=True)
    group: Document = {
        "sex": given.choice("sex", SEXES, "sex"),
        "quintile": given.read("quintile", _range("A fifth", 1, len(QUINTILES), True).check),
        **{key: given.read(key, age.check) for key in ("min_age", "max_age")},
    }
    given.finish()
    return Target(measure, _tidy(value or 0), **{k: v for k, v in group.items() if v is not None})


def _costs(given: Reader) -> tuple[tuple[str, float], ...]:
    most = settings()["stay_cost_gbp"].maximum
    costs = {
        key: given.read(key.replace("-", "_"), _range(label, 0, most, unit="£").check)
        for key, label in costed().items()
    }
    given.finish()
    return tuple((key, _tidy(cost)) for key, cost in costs.items() if cost is not None)


def _refuse_the_implausible(area: Area, top: Reader, readers: list[Reader]) -> None:
    people = residents(area, YEAR)
    if not LEAST_ADULTS <= (adults := people[:, ADULT_BANDS[0] :].sum()) <= MOST_PEOPLE:
        why = f"An area needs {LEAST_ADULTS} to {MOST_PEOPLE:,} adults, not {adults:,.0f}."
        top.refuse("population", why)
    elif people[:, 30:75].sum(axis=(1, 2)).min() < 1:
        top.refuse("population", "An area needs both women and men aged 30 to 74.")
    for target, given in zip(area.targets, readers, strict=True):
        usual = borrowed_figure(area, target)
        times = target.value / usual if usual and target.measure in COUNTED else 1
        if not 1 / MOST_TIMES_BORROWED <= times <= MOST_TIMES_BORROWED:
            given.refuse(
                "value",
                f"{measures()[target.measure]} of {quote(f'{target.value:,g}')} for {target.group} "
                f"are far from the {usual:,.0f} that such people would usually have. Give the "
                "number in one year, in this area.",
            )


def _tidy(number: float) -> float:
    """Whole numbers are written without a point."""
    return int(number) if number == int(number) else float(f"{number:.12g}")
