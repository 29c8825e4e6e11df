"""Actions side by side: one row for each action and outcome."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from simcore.actions.answer import Answer, CohortAnswer
from simcore.actions.catalogue import grade, local, why_not
from simcore.actions.library import Programme
from simcore.actions.stored import StoredAnswer
from simcore.base.axes import Array, divide
from simcore.base.settings import settings
from simcore.measures.counts import OUTCOMES, QuintileResult
from simcore.measures.economics import Ledger
from simcore.measures.summary import as_columns, limits, period_figures, scaled_figures
from simcore.measures.uncertainty import interval
from simcore.models.cohort.doubt import Doubt
from simcore.models.cohort.interventions import Intervention
from simcore.models.cohort.question import Question
from simcore.models.interface.action import Action
from simcore.models.interface.reach import TARGETINGS
from simcore.places.catalogue import Area

DOUBT, QUICK_DOUBT = Doubt(), Doubt(draws=200)
MANY = 100  # results, from which intervals take the quicker
ANSWERS: dict[str, Callable[[Question, Any], Answer]] = {
    Intervention.model: CohortAnswer.of,
    Programme.model: StoredAnswer.of,
}


def answer(question: Question, action: Action) -> Answer:
    """Raises an `InputError` if the action is not offered in the question's area."""
    return ANSWERS[action.model](question, local(action, question.area, question.baseline))


def comparison(question: Question, chosen: Sequence[Action]) -> pd.DataFrame:
    """The rows of each chosen action, appraised alone, in the order given."""
    return tabulate([answer(question, action) for action in chosen])


def by_area(question: Question, action: Action, areas: Sequence[Area]) -> pd.DataFrame:
    """One action's rows in each area that is offered it, asked the same at its own costs."""
    asked = [replace(question, area=one, baseline=question.baseline.in_area(one)) for one in areas]
    return tabulate([answer(one, action) for one in asked if not why_not(action, one.area)])


def by_targeting(question: Question, action: Action) -> pd.DataFrame:
    """Each strategy with the same places: the question's, or fewer if one could not fill them."""
    own = answer(question, action)
    pools = [targeting.within(own.eligible).sum() for targeting in TARGETINGS.values()]
    places = min([own.treated.sum(), *(pool for pool in pools if pool > 0)])
    questions = [replace(question, targeting=one, treated=places) for one in TARGETINGS.values()]
    return tabulate([answer(one, action) for one in questions])


def tabulate(answers: Sequence[Answer]) -> pd.DataFrame:
    """One row for each answer and outcome, with its intervals, its costs and a note.

    Their questions share a period, and may differ in area or reach.
    """

    def each(values: Sequence[object]) -> Array:
        return np.array(values)[:, None]

    questions, items = [one.question for one in answers], [one.action for one in answers]
    result = QuintileResult.stack([one.result for one in answers])
    ledger = Ledger(*np.stack([(one.ledger.cost, one.ledger.savings) for one in answers], axis=1))
    figures = period_figures(result, ledger, settings()["discount_pct"].default)
    # A part of the cost would make a bargain of anything.
    whole = each([np.nan if item.cost_note else 1 for item in items])
    figures |= {name: whole * one for name, one in figures.items() if name.startswith("cost_per_")}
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
        "eligible": each(list(map(_eligible, answers))),
        "treated": each(list(map(_treated, answers))),
        **figures,
        **_intervals(result.overall(), figures, answers),
        "price_year": questions[0].baseline.price_year,
        "note": [
            one.notes(flat)
            for one, flat in zip(answers, np.isnan(figures["rii_change_pct"]), strict=True)
        ],
        "model": each([item.model for item in items]),
        "evidence_set": each([item.evidence_set for item in items]),
        "evidence": each(list(map(grade, items))),
    }
    return pd.DataFrame(as_columns(columns, len(answers)))


def _intervals(
    overall: QuintileResult, figures: dict[str, Array], answers: Sequence[Answer]
) -> dict[str, Array]:
    doubt = QUICK_DOUBT if len(answers) > MANY else DOUBT
    drawn = scaled_figures(overall, np.stack([one.strengths(doubt) for one in answers], axis=1))
    multipliers = np.transpose([doubt.price(one.action.id) for one in answers])
    cost = multipliers[..., None] * figures["cost_gbp"]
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


def _eligible(one: Answer) -> float:
    within = one.question.targeting.within(one.eligible)
    return float((within if one.action.individual else one.eligible).sum())


def _treated(one: Answer) -> float:
    # From the question, so that 1,000 places read as 1000 and not as a sum of fractions.
    eligible = _eligible(one)
    return float(one.question.places(eligible)) if one.action.individual else eligible
