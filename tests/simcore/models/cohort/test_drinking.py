"""On the current baseline, harmful drinking's risk differs by fifth."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import simcore
from simcore.models.cohort.appraisal import _cohort, detail, treated_people
from simcore.models.cohort.drinking import DRINKING, ratios_by_fifth
from simcore.models.cohort.engine import outcomes
from simcore.models.cohort.interventions import interventions
from simcore.models.cohort.question import Question
from simcore.models.cohort.risk_factors import risk_factors
from simcore.places.alcohol import gradient
from simcore.places.catalogue import scotland
from simcore.places.population import residents
from simcore.places.rates import YEAR, current
from tests.simcore.models.cohort import plain_cohort

ADVICE = "alcohol-brief-intervention"


def plain_ratios():
    area = scotland()
    people, drinking = residents(area, YEAR), current(area, DRINKING)
    return {
        kind: plain_cohort.drinking_ratios(
            kind,
            *(one[:, 16:] for one in (people, drinking, current(area, of), gradient("scotland"))),
        )
        for kind, of in (("mortality", "deaths"), ("hospital", "stays"))
    }


def test_the_ratios_agree_with_plain_numpy_and_are_highest_among_the_deprived():
    ratios = ratios_by_fifth(risk_factors()[DRINKING])
    assert_allclose(ratios, list(plain_ratios().values()))
    assert (ratios > 1).all()
    aged_30_to_64 = ratios[:, :, 30 - 16 : 65 - 16].mean(axis=2)
    assert (aged_30_to_64[..., 0] > aged_30_to_64[..., -1]).all()


@pytest.mark.parametrize("area", ["Glasgow", "Shetland"])
def test_advice_agrees_with_plain_numpy(area):
    question, advice = Question.parse(area, "current", 20, "need"), interventions()[ADVICE]
    cohort, result = _cohort(question), detail(question, advice)
    baseline, prevented = plain_cohort.advise_drinkers(
        cohort.population,
        cohort.exposed[DRINKING],
        treated_people(question, advice),
        {"mortality": cohort.rates.mortality[:, 0], "hospital": cohort.rates.hospital},
        plain_ratios(),
    )
    assert np.sum(prevented) > 0
    assert_allclose(result.baseline, outcomes(cohort.rates, baseline), rtol=1e-6)
    assert_allclose(result.prevented, outcomes(cohort.rates, prevented), rtol=1e-4, atol=1e-6)


@pytest.mark.parametrize("area", ["Glasgow", "Scotland"])
def test_advice_narrows_the_relative_gap(area):
    rows = simcore.run({"area": area, "draws": 200, "interventions": [{"id": ADVICE}]})
    assert (rows["prevented_lower"] > 0).all()
    assert (rows["rii_change_pct_upper"] < 0).all()
