"""The conditions: how each runs its course, and what it adds to a person's score."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from graphlib import TopologicalSorter

import numpy as np

from simcore.base.axes import SEXES, Array, band_of
from simcore.base.inputs import constant, rows_of, table, wide
from simcore.models.lifecourse import alcohol
from simcore.models.lifecourse.grids import DECADES, parameter, ramps
from simcore.models.lifecourse.kernel import tables as k

COURSES = {"lifelong": k.LIFELONG, "everyone": k.LIFELONG, "cured": k.CURED, "spell": k.SPELL}
CENTILES = (25, 50, 75, 90, 99)  # of the years lived with a condition


@dataclass(frozen=True)
class Condition:
    """An illness, or death from other causes. `cured_after` is in years."""

    id: str
    name: str
    course: str
    cured_after: int
    recurs: bool
    group: str  # conditions in one group score once between them
    score: float
    admissions: float  # a year
    fatal: bool
    first_year_share: float  # of its deaths; zero where the first year is like the rest
    fatality_trend: float
    death_ratio: float  # on the whole hazard of death
    utility_loss: float
    assumed: str  # which part of its rates, if any
    source: str

    @property
    def in_sentence(self) -> str:
        return self.name if self.name.isupper() else self.name.lower()

    @property
    def in_spells(self) -> bool:
        return self.course == "spell"

    @property
    def is_cancer(self) -> bool:
        return self.group == "cancer"

    @property
    def is_illness(self) -> bool:
        """Deaths from alcohol and from other causes are conditions that everyone has."""
        return self.course != "everyone"


@cache
def conditions() -> tuple[Condition, ...]:
    """Causes come before their effects."""
    fatality = table("lifecourse/disease_rates.csv").groupby("condition")["case_fatality"].max()
    listed = {
        row["condition"]: Condition(
            id=row["condition"],
            name=row["name"],
            course=row["course"],
            cured_after=int(row["cured_after_years"] or 0),
            recurs=row["recurs"] == "yes",
            group=row["score_group"],
            score=row["score"] or 0,
            admissions=(row["admissions_per_1000"] or 0) / 1000,
            fatal=row["course"] == "everyone" or bool(fatality[row["condition"]]),
            first_year_share=row["first_year_share_of_deaths"] or 0,
            fatality_trend=row["fatality_trend"] or 0,
            death_ratio=row["death_ratio"] or 1,
            utility_loss=row["utility_loss"] or 0,
            assumed=row["assumed"],
            source=row["source"],
        )
        for row in rows_of("lifecourse/conditions.csv")
    }
    order = TopologicalSorter(dict.fromkeys(listed, ()))
    for row in rows_of("lifecourse/relative_risks.csv"):
        if row["exposure"] in listed:
            order.add(row["condition"], row["exposure"])
    return tuple(listed[key] for key in order.static_order())


def illnesses() -> list[Condition]:
    """Every condition but death from other causes, in order of name and not the kernel's order."""
    return sorted((one for one in conditions() if one.is_illness), key=lambda one: one.name.lower())


def conditions_table(chosen: Sequence[Condition], risk_kills: Sequence[bool]) -> k.Conditions:
    groups = {one.group: (round(100 * one.score), one.admissions, one.is_illness) for one in chosen}
    traits = [
        (
            COURSES[one.course],
            one.recurs,
            one.cured_after,
            list(groups).index(one.group),
            kills,
            one.is_illness and not one.is_cancer,  # cancers do not cluster with the rest
            one.id != alcohol.CAUSE,  # whose deaths are known for each fifth, and are not falling
        )
        for one, kills in zip(chosen, risk_kills, strict=True)
    ]
    norms, counts = (
        table("lifecourse/utility_terms.csv").query("term == @term")[["range_from", "value"]]
        for term in ("age", "condition_count")
    )
    by_count = np.array([(1, 0), *counts.to_numpy()])  # one condition adds nothing
    ages = parameter("proneness_young_until"), parameter("proneness_old_from")
    spreads = parameter("proneness_young"), parameter("proneness_old")
    return k.Conditions(
        traits=np.array(traits, np.uint16),
        death_ratio=np.array([one.death_ratio for one in chosen], np.float32),
        proneness=np.interp(k.AGES, ages, spreads).astype(np.float32),
        utility_loss=np.array([one.utility_loss for one in chosen], np.float32),
        groups=np.array(list(groups.values()), np.float32),
        major_above=100 * constant("major_illness_score"),
        utility=norms["value"].to_numpy(np.float32)[band_of(k.AGES, list(norms["range_from"]))],
        by_count=ramps(*by_count.T).astype(np.float32),
        years_lived=_years_lived(chosen).astype(np.float32, order="C"),
    )


def _years_lived(chosen: Sequence[Condition]) -> Array:
    years = wide(
        table("lifecourse/years_lived.csv"),
        [f"p{centile}" for centile in CENTILES],
        sex=SEXES,
        age_from=DECADES,
        condition=[one.id for one in chosen],
    )[:, band_of(k.BANDS, DECADES)]
    shortest = np.full_like(years[..., :1], 0.5)  # which rounds to one year
    points = np.concatenate([shortest, np.nan_to_num(years, nan=1)], axis=-1)
    return ramps(np.array([0, *CENTILES]) / 100, points)
