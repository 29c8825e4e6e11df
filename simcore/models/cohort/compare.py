"""Interventions side by side: one row for each intervention and outcome."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from simcore.base.axes import Array
from simcore.base.settings import settings
from simcore.measures.counts import OUTCOMES, QuintileResult
from simcore.measures.economics import Ledger
from simcore.measures.summary import (
    as_columns,
    limits,
    lower_first,
    period_figures,
    scaled_intervals,
)
from simcore.measures.uncertainty import ratio_interval
from simcore.models.cohort.appraisal import Appraisal, appraise
from simcore.models.cohort.cube import look_up
from simcore.models.cohort.interventions import Intervention
from simcore.models.cohort.notes import notes_on
from simcore.models.cohort.question import Question
from simcore.models.cohort.targeting import TARGETINGS
from simcore.places.catalogue import Area


def answer(question: Question, intervention: Intervention) -> Appraisal:
    """From the cube where that is exact, and otherwise from the engine."""
    return look_up(question, intervention) or appraise(question, intervention)


def comparison(question: Question, chosen: Sequence[Intervention]) -> pd.DataFrame:
    """The rows of each chosen intervention, appraised alone, in the order given."""
    return tabulate(question, [answer(question, intervention) for intervention in chosen])


def by_area(question: Question, intervention: Intervention, areas: Sequence[Area]) -> pd.DataFrame:
    """One intervention's rows, with the same question asked of each area at its own costs."""
    asked = [replace(question, area=one, baseline=question.baseline.in_area(one)) for one in areas]
    return _each(asked, intervention)


def by_targeting(question: Question, intervention: Intervention) -> pd.DataFrame:
    """Each strategy with the same places: the question's, or fewer if one could not fill them."""
    own = answer(question, intervention)
    pools = [targeting.within(own.eligible).sum() for targeting in TARGETINGS.values()]
    places = min([own.treated.sum(), *(pool for pool in pools if pool > 0)])
    questions = [replace(question, targeting=one, treated=places) for one in TARGETINGS.values()]
    return _each(questions, intervention)


def tabulate(question: Question, appraisals: Sequence[Appraisal]) -> pd.DataFrame:
    """One row for each appraisal and outcome, with its intervals, its costs and a note."""
    return _table([question] * len(appraisals), appraisals)


def _each(questions: Sequence[Question], intervention: Intervention) -> pd.DataFrame:
    return _table(questions, [answer(question, intervention) for question in questions])


def _table(questions: Sequence[Question], appraisals: Sequence[Appraisal]) -> pd.DataFrame:
    """The questions share a period, and may differ in area or reach."""

    def each(values: Sequence[object]) -> Array:
        return np.array(values)[:, None]

    pairs = list(zip(questions, appraisals, strict=True))
    items = [appraisal.intervention for appraisal in appraisals]
    result = QuintileResult.stack([appraisal.result for appraisal in appraisals])
    ledger = Ledger.of(
        np.array([appraisal.cost for appraisal in appraisals]),
        result,
        each([question.baseline.stay_cost for question in questions]),
    )
    figures = period_figures(result, ledger, settings()["discount_pct"].default)
    columns: dict[str, object] = {
        "intervention": each([item.id for item in items]),
        "name": each([item.name for item in items]),
        "action": each([item.action for item in items]),
        "level": each([item.level for item in items]),
        "delivery": each(["individual" if item.individual else "population" for item in items]),
        "outcome": list(OUTCOMES),
        "area": each([question.area.id for question in questions]),
        "start_year": questions[0].baseline.year,
        "years": questions[0].years,
        "targeting": each([question.targeting.id for question in questions]),
        "eligible": each([_eligible(*pair) for pair in pairs]),
        "treated": each([_treated(*pair) for pair in pairs]),
        **figures,
        **scaled_intervals(result.overall(), np.array([item.spread for item in items])),
        **_cost_intervals(figures, items),
        "price_year": questions[0].baseline.price_year,
        "note": [
            notes_on(*pair, flat)
            for pair, flat in zip(pairs, np.isnan(figures["rii_change_pct"]), strict=True)
        ],
    }
    return pd.DataFrame(as_columns(columns, len(appraisals)))


def _cost_intervals(figures: dict[str, Array], items: Sequence[Intervention]) -> dict[str, Array]:
    spread = settings()["cost_uncertainty_pct"].default / 100
    ratios = np.array([ratio_interval(spread, item.spread) for item in items]).T[..., None]
    ends = {
        "cost_gbp": lower_first(np.multiply.outer([1 - spread, 1 + spread], figures["cost_gbp"])),
        "cost_per_prevented_gbp": ratios * figures["cost_per_prevented_gbp"],
        "cost_per_point_narrowing_gbp": ratios * figures["cost_per_point_narrowing_gbp"],
    }
    return limits(ends, np.asarray)


def _eligible(question: Question, appraisal: Appraisal) -> float:
    if appraisal.intervention.individual:
        return float(question.targeting.within(appraisal.eligible).sum())
    return float(appraisal.eligible.sum())


def _treated(question: Question, appraisal: Appraisal) -> float:
    # From the question, so that 1,000 places read as 1000 and not as a sum of fractions.
    eligible = _eligible(question, appraisal)
    return float(question.places(eligible)) if appraisal.intervention.individual else eligible
