"""One intervention's answer to a standard question, worked out by the engine."""

from dataclasses import dataclass

import numpy as np

from simcore.base.axes import Array
from simcore.measures.counts import QuintileResult, Result
from simcore.models.cohort.engine import simulate, years_lived
from simcore.models.cohort.interventions import Intervention
from simcore.models.cohort.people import Cohort, build_cohort
from simcore.models.cohort.question import Question


@dataclass(frozen=True)
class Appraisal:
    """One intervention's result by [outcome, year, quintile], its reach and its cost in pounds."""

    intervention: Intervention
    result: QuintileResult
    exposed: Array  # people by [quintile]
    eligible: Array  # whatever the targeting
    treated: Array
    cost: Array  # by [year]


def appraise(question: Question, intervention: Intervention) -> Appraisal:
    cohort, priced = _cohort(question), question.baseline.priced(intervention)
    treated = treated_people(question, intervention)
    in_first_year = treated.sum() * (np.arange(cohort.years) == 0)
    return Appraisal(
        intervention=priced,
        result=simulate(cohort, intervention, treated).by_quintile(),
        exposed=cohort.exposed[intervention.risk_factor.id].sum(axis=(0, 1)),
        eligible=cohort.eligible(intervention).sum(axis=(0, 1)),
        treated=treated.sum(axis=(0, 1)),
        cost=cohort.cost(priced, in_first_year, range(cohort.years)),
    )


def detail(question: Question, intervention: Intervention) -> Result:
    """The result by sex and age as well, which no cube holds."""
    return simulate(_cohort(question), intervention, treated_people(question, intervention))


def lived(question: Question) -> Array:
    """The years that each adult lives with no action, by [year, quintile]."""
    return years_lived(_cohort(question))


def treated_people(question: Question, intervention: Intervention) -> Array:
    """By [sex, age, quintile]. A population-wide measure treats everyone eligible."""
    cohort, targeting = _cohort(question), question.targeting
    eligible = cohort.eligible(intervention)
    if not intervention.individual:
        return eligible
    places = question.places(targeting.within(eligible).sum())
    return targeting.share_out(places, eligible, cohort.population)


def _cohort(question: Question) -> Cohort:
    return build_cohort(question.area, question.baseline, question.baseline.outlook(question.years))
