"""A package as rows: its total, and then each part's share."""

from dataclasses import replace

import numpy as np
import pandas as pd

from simcore.base.axes import Array, divide
from simcore.base.text import listed
from simcore.measures.appraisal import Appraisal
from simcore.measures.counts import OUTCOMES
from simcore.measures.summary import BOUNDED, as_columns, chances, limits, scaled_figures
from simcore.models.cohort.delivery import ROUNDING, Delivery
from simcore.models.cohort.draws import Draws
from simcore.models.cohort.effects import IncomeEffect
from simcore.models.cohort.lifetime import Lifetime
from simcore.models.cohort.notes import harms_anyone, roads_note, stays_notes
from simcore.models.cohort.package import Package
from simcore.models.cohort.package_figures import health_only, package_figures
from simcore.models.cohort.parts import Part
from simcore.models.cohort.scenario import CohortScenario


def package_rows(
    package: Package, lifetime: Lifetime, draws: Draws, appraisal: Appraisal
) -> pd.DataFrame:
    scenario, parts = package.scenario, package.scenario.parts
    whole, shares = package.result().by_quintile(), package.by_part().by_quintile()
    result = replace(
        whole,
        prevented=np.concatenate([whole.prevented[None], shares.prevented]),
        prevented_rate=np.concatenate([whole.prevented_rate[None], shares.prevented_rate]),
    )
    unknown = np.append(package.stays_unknown.any(), package.stays_unknown)
    figures = package_figures(scenario, result, _with_total(package.cost), unknown)

    def column(total: Array, of_parts: Array | None = None) -> Array:
        """By [total and then each part, outcome]."""
        rest = np.full(len(parts), np.nan) if of_parts is None else of_parts
        rest = np.reshape(rest, (len(parts), 1)) if rest.ndim == 1 else rest
        each = (
            np.broadcast_to(one, (len(one), len(OUTCOMES))) for one in (np.atleast_2d(total), rest)
        )
        return np.concatenate(list(each))

    drawn = package_figures(
        scenario, draws.result, draws.priced(package.cost), unknown[0], draws.care
    )
    ranged = limits({name: drawn[name] for name in (*BOUNDED, "cost_gbp", "net_cost_gbp")})
    total = ranged | chances(drawn) | appraisal.columns
    each = limits(scaled_figures(health_only(shares, unknown[1:]).overall(), draws.strengths))
    each |= scenario.terms.figures(lifetime.accounts(package.resources))
    treated = [delivery.treated.sum() for delivery in package.deliveries]
    by_services = [
        n for n, part in zip(treated, parts, strict=True) if part.intervention.individual
    ]
    notes = [
        _note(scenario, *pair)
        for pair in zip(package.deliveries, package.stays_unknown, strict=True)
    ]
    missing = [part.name for part, blank in zip(parts, package.stays_unknown, strict=True) if blank]
    harmful = np.array([harms_anyone(one) for one in shares.prevented], bool)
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
        "transfers_gbp": _with_total(package.transfers).sum(axis=-1, keepdims=True),
        **{name: column(values, each.get(name)) for name, values in total.items()},
        "price_year": scenario.baseline.price_year,
        "note": [
            [f"{note} {why}".strip() for why in stays_notes(prevented, harms)]
            for note, prevented, harms in zip(
                [_total_note(parts, missing), *notes],
                figures["prevented"],
                np.append(harmful.any(), harmful),
                strict=True,
            )
        ],
    }
    return pd.DataFrame(as_columns(columns, len(parts) + 1))


def _with_total(by_part: Array) -> Array:
    return np.concatenate([by_part.sum(axis=0, keepdims=True), by_part])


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
