"""From what was read to an area, and from an area to tables that can be filled in and read back."""

from dataclasses import replace

import numpy as np
import pandas as pd

from simcore.base.axes import ADULT_BANDS, OLDEST_AGE, QUINTILES, SEXES
from simcore.base.documents import Document
from simcore.base.inputs import constant
from simcore.places.catalogue import Area, former_districts, scotland, whole
from simcore.places.local_figures import COUNTED, OLDEST_TARGET_AGE, Target, measures
from simcore.places.nations import nations
from simcore.places.own_area import target_table
from simcore.places.population import SINGLE_AGES, residents
from simcore.places.rates import YEAR, modelled_figure
from simcore.uploads.population import Population

FIFTH = "Quintile (1 = most deprived)"


def likely_lender(population: Population) -> Area:
    """The area that the file names, if it is one of ours, and otherwise its country."""
    place = population.place
    code, name = place.code.upper(), place.name.lower()
    named = (n for n in nations() if code.startswith(n["code"][0]) or str(n).lower() in name)
    return place.known or former_districts().get(code) or whole(next(named, scotland().nation))


def population_document(population: Population, name: str, lender: str, shares: object) -> Document:
    """`shares` is used only if the file has no split by deprivation."""
    rows = {sex: one.T.tolist() for sex, one in zip(SEXES, population.counts, strict=True)}
    split = {"shares": shares or lender} if population.counts.shape[-1] == 1 else {}
    table = {"ages": list(population.ages), **rows, **split}
    return {"name": name, "borrows_from": lender, "population": table}


def with_targets(document: Document, targets: list[Target]) -> Document:
    """They replace any that it has for the same measure and group."""
    new = [target_table(target) for target in targets]
    groups = [one | {"value": None} for one in new]
    kept = [one for one in document.get("rates", []) if one | {"value": None} not in groups]
    return document | {"rates": [*kept, *new]}


def subgroups(area: Area) -> pd.DataFrame:
    """In the bands that its population was given in."""
    ages = area.local.ages if area.local and area.local.ages else SINGLE_AGES
    counts = np.add.reduceat(residents(area, YEAR), ages, axis=1)
    index = pd.MultiIndex.from_product(
        [SEXES, ages, QUINTILES], names=["sex", "age_from", "quintile"]
    )
    return pd.DataFrame({"population": counts.ravel().round(6)}, index).reset_index()


def target_rows(targets: list[Target]) -> pd.DataFrame:
    """One row for each local figure. A blank sex or quintile means all of them."""
    rows = pd.DataFrame(map(vars, targets)).astype({"quintile": "Int64"})
    return rows[["measure", "sex", "min_age", "max_age", "quintile", "value"]]


def population_template(area: Area) -> pd.DataFrame:
    """Its people today, with one row for each sex, single year of age and fifth."""
    ages = [*map(str, SINGLE_AGES[:-1]), f"{OLDEST_AGE}+"]
    index = pd.MultiIndex.from_product(
        [[area.label], SEXES, ages, QUINTILES], names=["Area", "Sex", "Age", FIFTH]
    )
    counts = residents(area, YEAR).ravel().round(6)
    whole = (counts % 1 == 0).all()
    return pd.DataFrame(
        {"Population": counts.astype(int) if whole else counts}, index
    ).reset_index()


def rates_template(area: Area) -> pd.DataFrame:
    """The figures that the current baseline has for it."""
    present = np.flatnonzero(residents(area, YEAR).sum(axis=(0, 1))) + 1
    early = int(constant("premature_age"))
    rows = []
    for measure, name in measures().items():
        everyone = Target(measure, 0, min_age=0 if measure in COUNTED else ADULT_BANDS[0])
        groups = [everyone, *(replace(everyone, quintile=int(fifth)) for fifth in present)]
        groups += [replace(everyone, max_age=early - 1)] * (measure in COUNTED)
        rows += [
            {
                "Measure": f"{name} {'a year' if measure in COUNTED else '(%)'}",
                "Sex": "All",
                "Age": f"{one.min_age} and over"
                if one.max_age == OLDEST_TARGET_AGE
                else f"Under {early}",
                FIFTH: one.quintile or "All",
                "Value": round(modelled_figure(area, one), 2),
            }
            for one in groups
        ]
    return pd.DataFrame(rows)
