"""Interventions side by side: one row for each intervention and outcome."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from simcore.base.axes import Array, divide
from simcore.base.settings import settings
from simcore.measures.counts import OUTCOMES, QuintileResult
from simcore.measures.economics import Ledger
from simcore.measures.summary import (
    Breakdown,
    as_columns,
    limits,
    period_figures,
    scaled_figures,
)
from simcore.measures.uncertainty import interval
from simcore.models.cohort.appraisal import Appraisal, appraise, detail, lived
from simcore.models.cohort.cube import look_up
from simcore.models.cohort.doubt import Doubt
from simcore.models.cohort.interventions import Intervention
from simcore.models.cohort.notes import notes_on
from simcore.models.cohort.question import Question
from simcore.models.interface.reach import TARGETINGS
from simcore.places.catalogue import Area

DOUBT, QUICK_DOUBT = Doubt(), Doubt(draws=200)
MANY = 50  # results, from which intervals take the quicker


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


def breakdown(question: Question, appraisal: Appraisal) -> Breakdown:
    """One answer taken apart, for charts."""
    drawn = appraisal.result.prevented * strengths([appraisal])[:, None]
    return Breakdown.of(detail(question, appraisal.intervention), drawn, lived(question))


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
        **_intervals(result.overall(), figures, appraisals),
        "price_year": questions[0].baseline.price_year,
        "note": [
            notes_on(*pair, flat)
            for pair, flat in zip(pairs, np.isnan(figures["rii_change_pct"]), strict=True)
        ],
    }
    return pd.DataFrame(as_columns(columns, len(appraisals)))


def strengths(appraisals: Sequence[Appraisal], doubt: Doubt = DOUBT) -> Array:
    """Multipliers of their effects by [draw, appraisal, quintile], as a scenario draws them."""
    exposed = [divide(one.exposed, one.result.population, otherwise=0) for one in appraisals]
    return doubt.effects([one.intervention for one in appraisals], exposed)


def _intervals(
    overall: QuintileResult, figures: dict[str, Array], appraisals: Sequence[Appraisal]
) -> dict[str, Array]:
    doubt = QUICK_DOUBT if len(appraisals) > MANY else DOUBT
    drawn = scaled_figures(overall, strengths(appraisals, doubt))
    cost = doubt.costs([one.intervention for one in appraisals])[..., None] * figures["cost_gbp"]
    # Gain for each pound is finite in every draw, so a price is unbounded only if its limit is.
    gains = {"prevented": drawn["prevented"], "point_narrowing": -drawn["rii_change_pct"]}
    prices = {}
    for name, gain in gains.items():
        key, (least, most) = f"cost_per_{name}_gbp", interval(divide(gain, cost))
        bounded = (least > 0) & ~np.isnan(figures[key])
        prices[f"{key}_lower"], prices[f"{key}_upper"] = divide(
            1, np.where(bounded, [most, least], 0)
        )
    return limits(drawn | {"cost_gbp": cost}) | prices


def _eligible(question: Question, appraisal: Appraisal) -> float:
    if appraisal.intervention.individual:
        return float(question.targeting.within(appraisal.eligible).sum())
    return float(appraisal.eligible.sum())


def _treated(question: Question, appraisal: Appraisal) -> float:
    # From the question, so that 1,000 places read as 1000 and not as a sum of fractions.
    eligible = _eligible(question, appraisal)
    return float(question.places(eligible)) if appraisal.intervention.individual else eligible
