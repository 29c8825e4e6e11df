"""Adding areas together, with none counted twice and none lost unnoticed."""

import pandas as pd

from simcore.base.errors import quote
from simcore.base.text import few
from simcore.uploads import labels
from simcore.uploads.choosing import without
from simcore.uploads.labels import AGE, AREA, SEX, Place
from simcore.uploads.reading import Reading
from simcore.uploads.tables import Table

TOTAL_TOLERANCE = 0.005
ROUNDING = 5  # people, by which a published total may differ from its parts


def areas_in(tables: list[Table]) -> list[Place]:
    found = dict.fromkeys(one for table in tables for one in table.labels(AREA))
    return [p for p in found if isinstance(p, Place) and p.name and not labels.is_total(p.name)]


def share_no_area(tables: list[Table]) -> bool:
    """Whether each sheet has areas of its own, and so is no other view of the same people."""
    pairs = {(table.sheet, place) for table in tables for place in areas_in([table])}
    return len(pairs) == len({place.name for _, place in pairs})


def warn_of_lost_areas(wanted: list[Place], cells: pd.DataFrame, reading: Reading) -> None:
    kept = set(cells[AREA].unique())
    if lost := [quote(place.name) for place in wanted if place not in kept]:
        reading.warnings.append(
            f"Not added in, for want of figures for the same year and groups: {few(lost)}."
        )


def without_wholes(cells: pd.DataFrame, parts: list[str], reading: Reading) -> pd.DataFrame:
    """Among parts that are added together, one that equals all the others is their total."""
    for name in parts:
        sums = cells.groupby(name, sort=False)["_value"].sum()
        wholes = [part for part in sums.index if labels.is_total(_name(part))]
        half = (sums - sums.sum() / 2).abs() <= TOTAL_TOLERANCE * sums.sum() / 2
        if not wholes and len(sums) > 2 and half.sum() == 1:
            wholes = [part for part in sums.index[half] if _is_half(cells, cells[name] == part)]
            reading.warnings += [
                f"{quote(_name(part))} equals all the others together, so is taken for their total."
                for part in wholes
            ]
        if len(wholes) < len(sums):
            cells = without(cells, cells[name].isin(wholes), "The total of the areas", reading)
    return cells


def _is_half(cells: pd.DataFrame, part: "pd.Series[bool]") -> bool:
    """At every age, since a large area may have half of the people by chance."""
    signed = cells.assign(_gap=cells["_value"].where(part, -cells["_value"]))
    sums = signed.groupby([SEX, AGE], sort=False)[["_gap", "_value"]].sum()
    return bool(sums["_gap"].abs().sum() <= (TOTAL_TOLERANCE * sums["_value"] + ROUNDING).sum())


def _name(part: object) -> str:
    return part.name if isinstance(part, Place) else str(part)
