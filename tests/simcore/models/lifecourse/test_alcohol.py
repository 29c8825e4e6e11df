"""Deaths and admissions wholly due to alcohol, within the life-course model."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from simcore.base.inputs import table
from simcore.models.lifecourse import alcohol
from simcore.models.lifecourse.baseline import Premises, baseline
from simcore.models.lifecourse.changes import Change
from simcore.models.lifecourse.conditions import conditions
from simcore.models.lifecourse.demography import RATES_YEAR
from simcore.models.lifecourse.disease_rates import disease_rates
from simcore.models.lifecourse.experiment import Experiment
from simcore.models.lifecourse.grids import in_bands
from simcore.models.lifecourse.outcomes import outcomes, positions
from simcore.places.catalogue import ENGLAND, scotland

SCOTLAND = Premises(scotland(), 2024)
DEATHS = outcomes().index("deaths_alcohol_specific")


@pytest.mark.parametrize("premises", [SCOTLAND, Premises(ENGLAND, 2019)], ids=lambda p: p.area.name)
def test_they_are_taken_out_of_other_causes(premises):
    place, others = premises.place(), [one for one in conditions() if one.id != alcohol.CAUSE]
    with_it, without = (
        {
            one.id: (deaths * place.population[0]).sum(axis=-1)
            for one, deaths in zip(chosen, disease_rates(chosen, place).deaths, strict=True)
        }
        for chosen in (conditions(), others)
    )
    assert with_it[alcohol.CAUSE].sum() > 1000
    assert_allclose(sum(with_it.values()), sum(without.values()))
    assert_allclose(with_it[alcohol.CAUSE] + with_it["other_mortality"], without["other_mortality"])


def test_the_first_year_has_the_recorded_deaths_from_alcohol_and_from_all_causes():
    model = baseline(SCOTLAND)
    place, counts = model.place, Experiment(model, range(2024, 2025)).central(32).counts[0, :, 0]
    for outcome, rates, within in (
        (DEATHS, alcohol.deaths(place), 0.05),
        (outcomes().index("deaths"), place.mortality[0], 0.01),
    ):
        assert_allclose(counts[outcome], (rates * place.population[0]).sum((0, 1)), rtol=within)
    causes = positions(f"deaths_{one.id}" for one in conditions())
    assert_allclose(counts[causes].sum(axis=0), counts[outcomes().index("deaths")], rtol=1e-4)


def test_they_fall_with_the_published_delay_when_nobody_drinks_above_the_guideline():
    model, period = baseline(SCOTLAND), range(2024, 2044)
    rates = Experiment(model, period, [Change("alcohol", period, cap=16)]).central(1).rates
    before, after = rates[:, DEATHS].sum(axis=-1)
    # Liver disease, mental disorders, poisoning and the rest, by Scotland's deaths from each.
    at_once = np.average([0.206721, 1, 1, 0.05], weights=[3660, 1542, 300, 209])
    assert 1 - after[0] / before[0] == pytest.approx(at_once, abs=0.02)
    assert_allclose(1 - after / before, alcohol.lags(model.place).cumsum(), atol=0.04)


def test_englands_deaths_give_its_recorded_admissions():
    place = Premises(ENGLAND, RATES_YEAR).place()
    people, dying = (
        in_bands(place.population[0] * rate).sum(axis=0) for rate in (1, alcohol.deaths(place))
    )
    aged_45_to_59 = slice(3, 6)
    admitted = (dying * alcohol.admissions_per_death().T)[aged_45_to_59].sum(axis=0)
    recorded = table("lifecourse/alcohol_admissions.csv").set_index("age_from").loc[45]
    assert_allclose(1e5 * admitted / people[aged_45_to_59].sum(axis=0), recorded)
