from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from simcore.base.axes import SEXES
from simcore.base.documents import from_toml, to_toml
from simcore.base.reader import ScenarioError
from simcore.models.cvd import engine, population, report
from simcore.models.cvd import equations as e
from simcore.models.cvd.treatments import NONE, STATIN
from simcore.models.interface import Effort
from simcore.models.lifecourse.care_costs import DEFAULT_COSTS, unit_costs
from simcore.models.lifecourse.demography import today
from simcore.models.lifecourse.exposures import share_with
from simcore.places.catalogue import find_area
from simcore.plans.registry import MODELS, build_report, check, stored_report
from tests.examples import random_people

GLASGOW = find_area("Glasgow")
POLICY = {"model": "cvd", "area": "Glasgow", "treatment": "statin", "draws": 20}


@pytest.fixture(scope="module")
def people():
    return population.samples(GLASGOW, 1, None)[:4]


@pytest.fixture
def run(people, monkeypatch):
    monkeypatch.setattr(report, "samples", lambda *_: people)
    return lambda threads=None, **keys: build_report(check(POLICY | keys), Effort(threads))


@pytest.fixture
def _no_uncertainty(monkeypatch):
    def same(sex, draws, seed):
        return e.Coefficients(*(part.repeat(draws, 0) for part in e.central(sex)))

    monkeypatch.setattr(e, "drawn", same)


def related_costs_alone(sex):
    """For the kernel that scores individuals, which also costs the years before an event."""
    values = e.related_values(sex)
    return values._replace(cost_before=e.Trend(*(0 * part for part in values.cost_before)))


def test_the_people_are_the_areas_own(people):
    place, every = today(GLASGOW), [one for both in people for one in both]
    living = place.population[0, :, :45]
    weights = np.concatenate([one.stands_for for one in every]) / len(people)
    factors = np.concatenate([one.people for one in every])
    assert 0.88 < weights.sum() / living.sum() < 0.96  # the rest have heart disease or a stroke
    smoking = np.average(share_with("smoking", GLASGOW)[:, :45], weights=living)
    smokes = factors[:, e.CIGARETTES] > 0
    assert np.average(smokes, weights=weights) == pytest.approx(smoking, abs=0.015)
    assert_allclose(np.bincount(every[0].quintile, every[0].standard), 0.5)


@pytest.mark.usefixtures("_no_uncertainty")
def test_a_policy_is_the_sum_of_what_it_does_for_each_person(people, run, monkeypatch):
    found = run(risk_threshold_pct=20, uptake_pct=40, min_age=50, one_off_cost_gbp=30)
    row, wanted = found.rows.iloc[0], np.zeros(4)
    statin = replace(STATIN, yearly_cost=found.scenario.amounts["statin_cost_gbp"])
    related = {sex: related_costs_alone(sex) for sex in SEXES}
    monkeypatch.setattr(e, "values", related.get)
    for one in (one for both in people for one in both):
        figures = engine.run(one.sex, one.people, [NONE, statin]).figures()
        offered = (figures["cvd_risk_10_years"][0, :, 0] >= 0.2) & (one.people[:, e.AGE] >= 50)
        taking = 0.4 * one.stands_for * (offered & ~one.on_statin) / len(people)
        names = ("cvd_risk_10_years", "discounted_qalys", "discounted_cost_gbp")
        wanted += [taking.sum(), *(taking @ np.diff(figures[n][0])[:, 0] for n in names)]
    ours = row[["treated", "prevented", "discounted_qalys", "counted_net_cost_gbp"]]
    # An individual's first year is discounted, as published. No model's appraisal does that.
    wanted[2:] *= 1.035
    assert_allclose(ours.to_numpy(float), wanted * [1, -1, 1, 1] + [0, 0, 0, 30 * wanted[0]], 1e-4)


@pytest.mark.parametrize("sex", SEXES)
@pytest.mark.parametrize("in_order", [True, False])
def test_totals_year_by_year_add_up_to_each_persons_lifetime(sex, in_order, monkeypatch):
    some, weights = random_people(60), np.linspace(0.5, 9, 60)
    some[:, e.SIMD] = np.resize([5, 20, 60], 60)  # so that what follows an event is shared
    some[:30, e.AGE] = 55
    if in_order:
        some = some[np.lexsort(some.T[[e.AGE, e.FAMILY, e.SIMD]])]
    arm = replace(STATIN, yearly_cost=0)
    yearly = engine.yearly(sex, some, weights, arm, e.central(sex))
    related = related_costs_alone(sex)
    monkeypatch.setattr(e, "values", lambda _: related)
    lives = engine.run(sex, some, [arm], discount_pct=5).results[0, :, 0]
    assert (yearly[:, :40] >= 0).all()
    # Years are cut at a hundred from the start, and lifetimes at a hundred from an event.
    assert_allclose(yearly.sum(axis=1), weights @ lives[:, e.PLAIN], rtol=5e-4)
    discounted = yearly @ 1.05 ** -np.arange(1, e.CYCLES + 1)
    assert_allclose(discounted, weights @ lives[:, e.DISCOUNTED], rtol=2e-5)


def test_related_costs_never_rise_with_the_years_since_an_event():
    costs, after = unit_costs(DEFAULT_COSTS), e.related_values("male").cost_after
    for by_year, condition in zip(after[1], ("chd", "stroke"), strict=True):
        assert (by_year[1], *set(by_year[2:])) == tuple(costs[condition])
        assert by_year[1] >= by_year[2] > 0


def test_statins_at_forty_save_on_care_and_pay_for_themselves(run):
    row = run(uptake_pct=100, min_age=40, max_age=49).rows.iloc[0]
    assert min(row["savings_gbp"], row["qalys_lower"], row["net_benefit_gbp_lower"]) > 0
    assert row["counted_net_cost_gbp"] < 0
    assert row["price_year"] == "2024/25"


@pytest.mark.parametrize("keys", [{"uptake_pct": 0}, {"risk_threshold_pct": 100, "max_age": 40}])
def test_treating_nobody_changes_exactly_nothing(run, keys):
    rows = run(**keys).rows
    assert not rows[["treated", "prevented", "qalys", "net_cost_gbp"]].to_numpy().any()
    assert rows["note"].str.contains("Nobody").all()


def test_leaving_deprivation_out_moves_treatment_to_the_rich_and_narrows_the_gap_less(run):
    found = run(risk_threshold_pct=20)
    scored, blind = found.findings["treated"][0]
    assert blind[0] < scored[0]
    assert blind[-1] > scored[-1]
    with_it, without = found.findings["rule:life_expectancy_sii_change"][0]
    assert with_it < min(without, 0)


def test_smokers_gain_by_their_chance_of_stopping_and_only_where_it_is_offered(run):
    few, many = (run(treatment="stop-smoking", quintiles=[1], quit_pct=pct) for pct in (5, 20))
    gained, more = (one.scorecard.details["health_gained"] for one in (few, many))
    assert_allclose(more, 4 * gained)
    assert gained[:, 0].all()
    assert not gained[:, 1:].any()
    row = few.rows.iloc[0]
    assert row["cost_gbp"] == pytest.approx(134 * row["treated"])  # £104 in 2015/16
    assert row["life_expectancy_sii_change_upper"] < 0


@pytest.mark.usefixtures("_no_uncertainty")
def test_nobodys_death_after_75_counts_as_premature(people, run):
    card = run(risk_threshold_pct=0, uptake_pct=100, min_age=70, years=20).scorecard
    assert card.deaths[:5].all()
    assert not card.deaths[5:].any()  # by when the youngest are 75
    reaching_75 = 0
    for one in (one for both in people for one in both):
        ages = one.people[:, e.AGE].astype(int)
        offered = (ages >= 70) & ~one.on_statin
        before, after = (
            engine.alive(one.sex, one.people[offered], arm, e.central(one.sex), 5)
            for arm in (NONE, STATIN)
        )
        gained = (after - before)[np.arange(offered.sum()), 75 - ages[offered]]
        reaching_75 += one.stands_for[offered] @ gained / len(people)
    assert card.figures["premature_deaths_prevented"] == pytest.approx(reaching_75)


def test_the_period_changes_deaths_and_events_but_not_who_is_treated_or_their_lifetimes(run):
    short, usual, long = reports = [run(**keys) for keys in ({"years": 1}, {}, {"years": 20})]
    assert [one.scenario.span for one in reports] == ["2024", "2024 to 2033", "2024 to 2043"]
    deaths = [one.scorecard.figures["premature_deaths_prevented"] for one in reports]
    events = [one.total("first_cvd_events")["prevented"] for one in reports]
    for counts in (deaths, events):
        assert 0 < counts[0] < counts[1] < counts[2]
    for_life = ["treated", "qalys", "discounted_qalys", "life_years_gained", "net_cost_gbp"]
    for one in (short, usual):
        assert_allclose(one.scorecard.deaths, long.scorecard.deaths[: one.scenario.years])
        assert_allclose(one.rows[for_life], long.rows[for_life], rtol=1e-9)
        assert_allclose(one.findings["treated"], long.findings["treated"], rtol=1e-9)


def test_threads_change_no_bit(run):
    one, three = (run(threads, treatment="blood-pressure").findings for threads in (1, 3))
    for name, values in one.items():
        assert_array_equal(values, three[name])


@pytest.mark.slow
def test_the_stored_example_is_the_engines():
    scenario = check(MODELS["cvd"].examples()[0])
    assert check(from_toml(to_toml(scenario.document).encode())).document == scenario.document
    stored, fresh = (one.rows.iloc[0] for one in (stored_report(scenario), build_report(scenario)))
    for name in ("treated", "prevented", "qalys_lower", "counted_net_cost_gbp", "net_benefit_gbp"):
        assert stored[name] == pytest.approx(fresh[name], rel=0.01)
    assert fresh["prevented_noise"] < 0.02 * fresh["prevented"]


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"treatment": "aspirin"}, "treatment"),
        ({"sbp_fall": 5}, "sbp_fall"),
        ({"area": "Wales"}, "area"),
        ({"min_age": 70, "max_age": 50}, "max_age"),
        ({"max_age": 90}, "max_age"),
        ({"quintiles": [6]}, "quintiles"),
        ({"years": 0}, "years"),
        ({"years": 21}, "years"),
    ],
)
def test_a_mistake_is_named_at_its_own_key(keys, key):
    with pytest.raises(ScenarioError) as error:
        check(POLICY | keys)
    assert list(error.value.problems) == [key]
