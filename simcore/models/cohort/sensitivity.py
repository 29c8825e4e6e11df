"""One-way sensitivity: the scenario again, with one assumption changed at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from simcore.base.inputs import rows_of
from simcore.models.cohort.effects import FadingEffect, IncomeEffect
from simcore.models.cohort.parts import Part
from simcore.models.cohort.scenario import TRENDS, CohortScenario


@dataclass(frozen=True)
class Variation:
    assumption: str
    value: str
    basis: str
    source: str
    scenario: CohortScenario


def variations(scenario: CohortScenario) -> Iterator[Variation]:
    parts = scenario.parts
    for row in rows_of("cohort/sensitivity.csv"):
        affected = [at for at, part in enumerate(parts) if row["applies_to"] in _kinds(part)]
        if not affected or (row["assumption"] in TRENDS and scenario.baseline.own_trend):
            continue
        alone = len(affected) == 1 and row["applies_to"] != "scenario"
        for text in row["values"].split():
            numbers = tuple(map(float, text.split("/")))
            varied = _varied(scenario, affected, row["assumption"], numbers)
            yield Variation(
                _about(parts[affected[0]], row["label"]) if alone else row["label"],
                text,
                row["basis"],
                row["source"],
                varied,
            )

    cost_spread = scenario.assumptions["cost_uncertainty_pct"] / 100
    for at, part in enumerate(parts):
        item = part.intervention
        for sign in (-1, 1):
            effect_pct = part.effect_pct * (1 + sign * item.spread)
            varied = _varied(scenario, [at], "effect_pct", (effect_pct,))
            yield Variation(
                _about(part, "Size of effect (% of standard)"),
                f"{effect_pct:.0f}",
                *item.spread_origin,
                varied,
            )
        for sign in (-1, 1):
            scale = 1 + sign * cost_spread
            varied = _varied(scenario, [at], "cost_gbp", (item.cost_gbp * scale,))
            yield Variation(
                _about(part, "Cost (% of central)"),
                f"{100 * scale:.0f}",
                "assumed",
                "Our own range",
                varied,
            )


def swings(tried: pd.DataFrame, figure: str, central: float) -> pd.DataFrame:
    """For each assumption that moves `figure`, the lowest and highest it goes, widest first."""
    ranges = (
        tried.sort_values(figure)
        .groupby("assumption", sort=False, as_index=False)
        .agg(lowest=(figure, "min"), highest=(figure, "max"), values=("value", " or ".join))
    )
    ranges = ranges.assign(
        lowest=ranges["lowest"].clip(upper=central), highest=ranges["highest"].clip(lower=central)
    )
    width = (ranges["highest"] - ranges["lowest"]).sort_values(ascending=False, kind="stable")
    return ranges.loc[width[width > 1e-9 * abs(central)].index]


def _about(part: Part, label: str) -> str:
    own_name = part.name != part.intervention.name
    return (
        f"{part.name if own_name else part.intervention.short_name}, {label[0].lower()}{label[1:]}"
    )


def _kinds(part: Part) -> set[str]:
    """The names by which the table of alternatives can refer to a part."""
    item = part.intervention
    kinds = {"scenario", "every", item.id} | ({item.risk_factor.id} if not part.is_new else set())
    by_effect = {IncomeEffect: "income", FadingEffect: "fading"}
    return kinds | {name for kind, name in by_effect.items() if isinstance(item.effect, kind)}


def _varied(
    scenario: CohortScenario, affected: list[int], name: str, numbers: tuple[float, ...]
) -> CohortScenario:
    if name in scenario.assumptions:
        return replace(scenario, assumptions=scenario.assumptions | {name: numbers[0]})
    if name == "risk_ratio":  # a risk factor is one thing, for every part that uses it
        factor = scenario.parts[affected[0]].intervention.risk_factor
        affected = [
            at for at, part in enumerate(scenario.parts) if part.intervention.risk_factor == factor
        ]
    parts = (
        _changed(part, name, numbers) if at in affected else part
        for at, part in enumerate(scenario.parts)
    )
    return replace(scenario, parts=tuple(parts))


def _changed(part: Part, name: str, numbers: tuple[float, ...]) -> Part:
    item = part.intervention
    match name:
        case "risk_ratio":
            factor = replace(item.risk_factor, mortality=(numbers[0], numbers[-1]))
            return replace(part, intervention=replace(item, risk_factor=factor))
        case "eligible_pct":
            return replace(part, intervention=replace(item, eligible_share=numbers[0] / 100))
        case "cost_gbp":
            return replace(part, intervention=replace(item, cost_gbp=numbers[0]))
    change: dict[str, Any] = {name: numbers if len(numbers) > 1 else numbers[0]}
    return replace(part, **change)
