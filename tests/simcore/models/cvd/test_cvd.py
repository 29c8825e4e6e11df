import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from simcore.base.axes import SEXES
from simcore.base.checks import check_table, outside_checks
from simcore.base.inputs import table
from simcore.base.settings import settings
from simcore.models.cvd import engine
from simcore.models.cvd import equations as e
from simcore.models.cvd.charts import chart, gradient
from simcore.models.cvd.factors import as_people
from simcore.models.cvd.outside import outside_figures
from simcore.models.cvd.profile import Profile
from simcore.models.cvd.treatments import LOWER_PRESSURE, NONE, QUITTING, STATIN
from simcore.models.cvd.validation import checks
from tests.examples import random_people
from tests.simcore.models.cvd import plain_cvd as plain

WORKED = as_people(
    age=60,
    simd_score=60.8,
    diabetes=0,
    family_history=0,
    cigarettes_per_day=20,
    sbp=160,
    total_cholesterol=7,
    hdl_cholesterol=1,
)
anyone = st.tuples(*(st.floats(settings()[n].minimum, settings()[n].maximum) for n in e.FACTORS))


def test_everything_agrees_but_the_slope_indices_that_cannot():
    rows = check_table(checks())
    rows = rows[~rows["figure"].str.startswith("Outside check")]
    assert rows["figure"].str.contains("chart,").sum() == 600
    assert rows["figure"][~rows["passed"]].str.contains("slope index").all()


def test_the_misses_against_trials_and_cohort_studies_are_all_explained():
    figures = outside_figures()
    rows = check_table(outside_checks("cvd", figures))
    assert len(rows) >= 20
    assert (rows["known_miss"][~rows["passed"]] != "").all()
    assert figures["quit_30_men"] == pytest.approx(4, abs=0.3)


@pytest.mark.parametrize("sex", SEXES)
def test_the_kernel_agrees_with_plain_numpy(sex):
    people = random_people(120)
    people[:60, e.SIMD], people[:60, e.FAMILY] = 20, 1  # who share what is kept
    people[30:90, e.AGE] += 0.5
    people[:10, e.AGE] = 50
    totals, chances = plain.score(sex, dict(zip(e.FACTORS, people.T, strict=True)), 5)
    ours = np.moveaxis(engine.run(sex, people, discount_pct=5).results[0, :, 0], 0, -1)
    assert_allclose(ours[: e.WITHIN, : e.FREE_YEARS], totals, rtol=1e-6)
    assert_allclose(ours[e.WITHIN], chances[..., :10].sum(axis=-1), atol=1e-9)
    assert_allclose(ours[e.EVER], chances.sum(axis=-1), atol=1e-9)


@given(anyone, st.sampled_from(SEXES))
@example((18.0, 0, 0, 0, 0, 70, 1.5, 5), "female")
def test_first_events_add_up_to_one_and_the_curves_match_the_totals(person, sex):
    person = np.array(person)
    lives = engine.run(sex, person[None])
    chances, alive = engine.curves(sex, person)
    assert chances.min() >= 0
    # The youngest and healthiest have a few chances in a million of no event in 100 years.
    still_free = (
        1 - plain.first_events(sex, dict(zip(e.FACTORS, person[:, None], strict=True))).sum()
    )
    assert still_free < 5e-6
    assert lives.results[..., e.EVER, :].sum() + still_free == pytest.approx(1, abs=1e-9)
    assert (np.diff(alive) <= 1e-9).all()
    # The year of the first event counts in full, and later ones by the trapezium rule. Curves
    # stop after 100 years.
    area = alive.sum() - chances[:, :2].sum() / 2
    assert lives.life_expectancy.item() - person[e.AGE] == pytest.approx(
        area, abs=1e-5 + 20 * alive[-1]
    )


@pytest.mark.parametrize("sex", SEXES)
@pytest.mark.parametrize("years", [1, 20, 100])
def test_survival_curves_agree_with_plain_python(sex, years):
    people = random_people(12)
    people[:8, e.AGE] = 50  # neighbours share what is kept, unless one of these three differs
    people[:4, e.SIMD], people[:6, e.FAMILY] = 20, [1, 1, 0, 1, 1, 1]
    people[8:10] = people[7]
    people[8:10, e.AGE] = 60.5, 95
    wanted = [
        plain.survival_curve(sex, dict(zip(e.FACTORS, one, strict=True)), years) for one in people
    ]
    assert_allclose(engine.alive(sex, people, NONE, e.central(sex), years), wanted, atol=1e-6)


@pytest.mark.parametrize("sex", SEXES)
@pytest.mark.parametrize("arm", [NONE, QUITTING, LOWER_PRESSURE, STATIN], ids=range(4))
def test_survival_never_rises_and_its_area_is_the_life_expectancy_in_any_arm_and_draw(sex, arm):
    people, at_draw = random_people(40), e.drawn(sex, 1, 1)
    alive = engine.alive(sex, people, arm, at_draw, e.CYCLES)
    assert (alive[:, 0] == 1).all()
    assert (alive >= 0).all()
    assert (np.diff(alive) <= 1e-12).all()
    lives = engine.run(sex, people, [arm], at_draw)
    # The model counts the year of a first event in full, which adds half a year if it is fatal.
    fatal = lives.results[0, :, 0, e.EVER, len(e.SURVIVED) :].sum(axis=-1)
    beyond = lives.life_expectancy.ravel() - people[:, e.AGE] - np.trapezoid(alive) - fatal / 2
    # Curves stop after 100 years, by when hardly anyone is left.
    assert (alive[:, -1] < 1e-4).sum() > 10
    assert ((beyond > -1e-5) & (beyond < 1e-5 + 20 * alive[:, -1])).all()


def test_what_is_kept_between_draws_and_arms_changes_nothing():
    people, arms, drawn = random_people(3), [NONE, QUITTING, STATIN], e.drawn("male", 4, 1)
    together = engine.run("male", people[:1], arms, drawn).results
    for draw, arm in np.ndindex(4, 3):
        one = e.Coefficients(*(part[[draw]] for part in drawn))
        alone = engine.run("male", people[:1], [arms[arm]], one).results
        assert_array_equal(together[draw, 0, arm], alone[0, 0, 0])


def test_survival_with_no_trend_is_exponential():
    from simcore.models.cvd.kernel import survival

    alive = np.zeros(101)
    survival(np.array([0, 0, 0, np.log(0.1), 0]), 60.0, 0.0, 0.0, alive)
    assert_allclose(alive, np.exp(-0.1 * np.arange(101)))


def test_draws_have_the_published_covariances_and_equations_are_independent():
    first = e.drawn("female", 40_000, 1).first
    rows = table("cvd/covariances.csv").query("sex == 'female' and event == 'cvd_death'")
    wanted = rows.set_index(["term_1", "term_2"])["covariance"]
    found = np.cov(first[:, 2, e.AGE], first[:, 2, e.CONSTANT])
    pairs = [[wanted[a, b] for b in ("age", "constant")] for a in ("age", "constant")]
    assert_allclose(found, pairs, rtol=0.04)
    assert abs(np.corrcoef(first[:, 0, e.AGE], first[:, 1, e.AGE])[0, 1]) < 0.02


def test_the_worked_examples_interval():
    assert_allclose(
        Profile("male", WORKED[0]).figure("life_expectancy"), [74, 73.2, 74.8], atol=0.1
    )


def test_a_low_pressure_is_not_offered_treatment():
    person = WORKED[0].copy()
    person[e.SBP] = 100
    assert list(Profile("male", person).treatments) == ["quitting", "statin"]


def test_quitting_and_lower_pressure_always_help_and_a_statin_can_seem_not_to():
    shorter = []
    for sex, cells in table("cvd/life_expectancy_charts.csv").groupby("sex"):
        people = cells[list(e.FACTORS)].to_numpy(float)
        arms = [NONE, QUITTING, LOWER_PRESSURE, STATIN]
        now, stopped, lower, statin = engine.run(sex, people, arms).life_expectancy[0].T
        assert_array_equal(stopped > now, people[:, e.CIGARETTES] > 0)
        assert (lower > now).all()
        shorter += list(people[statin < now, e.CIGARETTES])
    assert shorter == [20] * 41


@pytest.mark.parametrize("sex", SEXES)
def test_life_is_shorter_with_each_step_of_deprivation(sex):
    years = np.array([chart(sex, fifth)["life_expectancy"] for fifth in range(1, 6)])
    assert years.shape == (5, 200)
    assert (np.diff(years, axis=0) > 0).all()
    slope = np.polyfit(np.linspace(0.1, 0.9, 5), gradient(sex).by_quintile[0], 1)[0]
    assert gradient(sex).sii[0] == pytest.approx(slope)
    assert 0 < gradient(sex, with_smoking=False).sii[0] < slope
