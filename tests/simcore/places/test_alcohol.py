"""Deaths wholly due to alcohol, against the tables that they are made from."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from simcore.base.axes import SEXES
from simcore.base.inputs import table
from simcore.base.standardise import standard_weights
from simcore.places.alcohol import death_rates, gradient
from simcore.places.catalogue import scotland
from simcore.places.population import SINGLE_AGES, residents

pytestmark = pytest.mark.parametrize("nation", ["england", "scotland"])
EVEN = np.ones((len(SEXES), len(SINGLE_AGES), 5))


@pytest.mark.parametrize(("year", "period"), [(2019, "2017-2019"), (2020, "2020-2021")])
def test_the_fifths_together_have_the_nations_rate_at_each_sex_and_age(nation, year, period):
    people = residents(scotland(), 2024)
    ours = 1e5 * np.average(death_rates(nation, year, people), axis=-1, weights=people)
    rows = table("health/alcohol_death_rates.csv").query("nation == @nation and period == @period")
    assert len(rows) == 2 * 16
    for row in rows.itertuples():
        ages = slice(row.age_from, row.age_from + 5)
        assert_allclose(ours[SEXES.index(row.sex), ages], row.rate_per_100k)
    assert not ours[:, :15].any()


def test_standardised_rates_are_shared_among_the_fifths_as_published(nation):
    ours = np.einsum("saq,a->sq", death_rates(nation, 2024, EVEN), standard_weights(SINGLE_AGES))
    rows = table("health/alcohol_deaths_by_quintile.csv").query("nation == @nation")
    theirs = rows.pivot_table("rate_per_100k", "sex", "quintile").loc[list(SEXES)].to_numpy()
    assert_allclose(ours / ours[:, -1:], theirs / theirs[:, -1:], rtol=1e-3)


def test_the_gradient_is_steepest_in_the_young_and_never_reversed(nation):
    ratios = gradient(nation)
    assert_allclose(ratios.mean(axis=-1), 1)
    assert (np.diff(ratios, axis=-1) <= 1e-12).all()
    ends = ratios[..., 0] / ratios[..., -1]
    assert (np.diff(ends[:, [35, 55, 72, 85]]) < 0).all()


def test_people_from_some_age_up_get_the_rates_of_those_ages(nation):
    assert_allclose(
        death_rates(nation, 2024, EVEN[:, 30:]), death_rates(nation, 2024, EVEN)[:, 30:]
    )
