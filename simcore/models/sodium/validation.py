"""The US model as published, with equal weights, beside the paper's Tables 2 and 3."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from simcore.base.axes import Array
from simcore.base.checks import Check
from simcore.base.inputs import rows_of, table
from simcore.base.threads import in_order
from simcore.models.examples import listed
from simcore.models.sodium import engine
from simcore.models.sodium.inputs import GROUPS
from simcore.models.sodium.report import EVERYONE, members
from simcore.models.sodium.scenario import AS_PUBLISHED, read_scenario

PEOPLE = 100_000  # in each cohort
# By the tables' names: ours, the unit, and the share of a level allowed in Table 2 and in Table 3.
OUTCOMES = {
    "hypertension_pct": ("high blood pressure (%)", 100, 0.086, 0.037),
    "mi_per_10k": ("heart attacks per 10,000", 1e4, 0.038, 0.019),
    "stroke_per_10k": ("strokes per 10,000", 1e4, 0.086, 0.019),
    "mi_deaths_per_10k": ("heart attack deaths per 10,000", 1e4, 0.086, 0.024),
    "stroke_deaths_per_10k": ("stroke deaths per 10,000", 1e4, 0.086, 0.024),
}
HALF_A_DIGIT = 0.0005  # those shares are given to a tenth of a per cent
SMALL_LEVEL, SMALL_LEVEL_ALLOWED = 2, 0.25
CHANGE_ALLOWED, PRESSURE_CHANGE_ALLOWED = 0.615, 0.45
FALL_POINTS, STROKE_DEATHS_FALL_POINTS = 0.85, 1.75
CROSSING_ALLOWED = 0.1

check = partial(Check, "sodium")


def checks() -> list[Check]:
    published = {one["key"]: one for one in listed("sodium")}
    scenarios = [
        read_scenario(one["scenario"] | {"mode": AS_PUBLISHED}) for one in published.values()
    ]
    shares = members().to_numpy() / members().to_numpy().sum(axis=1, keepdims=True)
    each = in_order(
        lambda at: shares @ engine.rates(scenarios[at], PEOPLE, [0]), len(scenarios), None
    )
    rates = dict(zip(published, each, strict=True))
    titles = {key: one["scenario"]["title"] for key, one in published.items()}
    return [*_table_3(rates, titles), *_table_2(rates, titles), *_crossings(rates["both"])]


def _guided(scenario: str, outcome: str) -> bool:
    """These rows set the restaurants' share, the swap to saltier foods, or the later fatality."""
    return scenario.startswith(("restaurant", "packaged", "substitution")) or "deaths" in outcome


def _table_3(rates: dict[str, Array], titles: dict[str, str]) -> Iterator[Check]:
    rows = table("sodium/checks/table_3.csv")
    baselines = rows[rows["scenario"] == "baseline"].set_index("outcome")["value"]
    for row in rows_of("sodium/checks/table_3.csv"):
        name, unit, _, share = OUTCOMES[row["outcome"]]
        key, published = row["scenario"], row["value"]
        before, after = (
            unit * rates.get(key, rates["both"])[:, -1, list(OUTCOMES).index(row["outcome"])]
        )
        figure, guided = (
            f"US Table 3, {titles.get(key, 'No action')}: {name}",
            _guided(key, row["outcome"]),
        )
        yield check(
            figure,
            published,
            after if key in rates else before,
            (share + HALF_A_DIGIT) * published,
            guided,
        )
        if key in rates:
            fall = round(100 * (1 - published / baselines[row["outcome"]]), 2)
            allowed = (
                STROKE_DEATHS_FALL_POINTS if "stroke_deaths" in row["outcome"] else FALL_POINTS
            )
            yield check(f"{figure}, fall in %", fall, 100 * (1 - after / before), allowed, guided)


def _table_2(rates: dict[str, Array], titles: dict[str, str]) -> Iterator[Check]:
    for row in rows_of("sodium/checks/table_2.csv"):
        name, unit, share, _ = OUTCOMES[row["outcome"]]
        group = GROUPS.get(row["dimension"], {}).get(row["group"], EVERYONE)
        at = list(members().index).index(group), list(OUTCOMES).index(row["outcome"])
        before, after = unit * rates[row["scenario"]][:, *at]
        figure = f"US Table 2, {titles[row['scenario']]}, {group}: {name}"
        level, guided = row["value"], _guided(row["scenario"], row["outcome"])
        allowed = (share + HALF_A_DIGIT) * level if level >= SMALL_LEVEL else SMALL_LEVEL_ALLOWED
        yield check(figure, level, after, allowed, guided)
        allowed = PRESSURE_CHANGE_ALLOWED if unit == 100 else CHANGE_ALLOWED
        yield check(f"{figure}, change", row["change"], after - before, allowed, guided)


def _crossings(rates: Array) -> Iterator[Check]:
    crossed = 1e4 * np.diff(rates[:, -1, len(engine.COLUMNS) :], axis=0)[0]
    for row in rows_of("sodium/checks/crossings.csv"):
        yield check(
            f"US, people per 10,000 who newly fall below {row['threshold_mg']:,} mg of sodium",
            row["published"],
            crossed[list(engine.thresholds()).index(row["threshold_mg"])],
            CROSSING_ALLOWED * row["published"],
            known_miss=row["known_miss"],
        )
