"""A package as rows: its total, and then each part's share."""

from dataclasses import replace

import numpy as np
import pandas as pd

from simcore.base.axes import Array, divide
from simcore.base.text import listed
from simcore.measures.counts import OUTCOMES
from simcore.measures.economics import Ledger
from simcore.measures.summary import BOUNDED, as_columns, chances, limits, scaled_intervals
from simcore.models.cohort.delivery import ROUNDING, Delivery
from simcore.models.cohort.effects import IncomeEffect
from simcore.models.cohort.notes import roads_note, survivor_notes
from simcore.models.cohort.package import Package
from simcore.models.cohort.package_figures import health_only, package_figures
from simcore.models.cohort.parts import Part
from simcore.models.cohort.scenario import CohortScenario

VALUE_BOUNDED = ("qalys", "discounted_qalys", "net_benefit_gbp", "equity_weighted_net_benefit_gbp")


def package_rows(package: Package, draws: dict[str, Array]) -> pd.DataFrame:
    scenario, parts = package.scenario, package.scenario.parts
    whole, shares = package.result().by_quintile(), package.by_part().by_quintile()
    result = replace(
        whole,
        prevented=np.concatenate([whole.prevented[None], shares.prevented]),
        prevented_rate=np.concatenate([whole.prevented_rate[None], shares.prevented_rate]),
    )
    cost = np.concatenate([package.cost.sum(axis=0, keepdims=True), package.cost])
    unknown = np.append(package.stays_unknown.any(), package.stays_unknown)
    figures = package_figures(
        scenario, result, Ledger.of(cost, result, scenario.assumptions["stay_cost_gbp"]), unknown
    )

    # A part has one uncertain effect, so its interval is exact. The total's comes from the draws.
    spreads = np.array([0, *(part.intervention.spread for part in parts)])
    health = health_only(result, unknown)
    bounds = scaled_intervals(health.overall(), spreads)
    ranged = (*BOUNDED, *VALUE_BOUNDED, "cost_gbp", "net_cost_gbp")
    for name, value in limits({name: draws[name] for name in ranged}).items():
        bounds.setdefault(name, np.full((len(spreads), len(OUTCOMES)), np.nan))[0] = value
    is_total = (np.arange(len(spreads)) == 0)[:, None]
    treated = [delivery.treated.sum() for delivery in package.deliveries]
    by_services = [
        n for n, part in zip(treated, parts, strict=True) if part.intervention.individual
    ]
    notes = [
        _note(scenario, *pair)
        for pair in zip(package.deliveries, package.stays_unknown, strict=True)
    ]
    missing = [part.name for part, blank in zip(parts, package.stays_unknown, strict=True) if blank]
    columns = {
        "intervention": [["total"], *([part.intervention.id] for part in parts)],
        "name": [[scenario.title], *([part.name] for part in parts)],
        "outcome": list(OUTCOMES),
        "area": scenario.area.id,
        "start_year": scenario.period.start,
        "years": scenario.years,
        "treated": np.array(
            [sum(by_services) if by_services else max(treated, default=0.0), *treated]
        )[:, None],
        "share_pct": 100 * divide(figures["prevented"], figures["prevented"][:1]),
        **figures,
        **bounds,
        **{name: np.where(is_total, share, np.nan) for name, share in chances(draws).items()},
        "price_year": scenario.baseline.price_year,
        "note": [
            [f"{note} {why}".strip() for why in survivor_notes(prevented)]
            for note, prevented in zip(
                [_total_note(parts, missing), *notes], figures["prevented"], strict=True
            )
        ],
    }
    return pd.DataFrame(as_columns(columns, len(spreads)))


def _note(scenario: CohortScenario, delivery: Delivery, stays_unknown: bool) -> str:
    notes = [roads_note(scenario.area)] if delivery.part.intervention.on_roads else []
    if delivery.unfilled > ROUNDING:
        notes.append("Some places are not filled, as nobody eligible is left untreated.")
    elif delivery.part.intervention.individual and not delivery.treated.any():
        notes.append("Nobody is treated with this reach and targeting.")
    if stays_unknown:
        notes.append("Its effect on hospital stays is not known.")
    return " ".join(filter(None, notes))


def _total_note(parts: tuple[Part, ...], stays_unknown: list[str]) -> str:
    notes = []
    if sum(isinstance(part.intervention.effect, IncomeEffect) for part in parts) > 1:
        notes.append(
            "Each income policy was worked out on its own. Some overlap or are alternatives, so "
            "check that these could really run together."
        )
    if stays_unknown:
        notes.append(
            f"The effect of {listed(stays_unknown)} on hospital stays is not known, so neither is "
            "the total of stays. Value for money counts only the savings that are known."
        )
    return " ".join(notes)
