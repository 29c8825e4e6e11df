from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import simcore
from simcore.base.inputs import rows_of, table
from simcore.models.interface import Effort
from simcore.models.lifecourse import engine
from simcore.models.lifecourse.attribution import (
    at_their_best,
    attributable_cases,
    factors,
    fractions,
)
from simcore.models.lifecourse.baseline import Premises, baseline, build
from simcore.models.lifecourse.changes import SMOKING, Change, changeable, changes_table
from simcore.models.lifecourse.conditions import conditions, illnesses
from simcore.models.lifecourse.experiment import Experiment
from simcore.models.lifecourse.exposures import share_with
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.outcomes import outcomes
from simcore.models.lifecourse.scenario import read_scenario
from simcore.places.catalogue import ENGLAND, find_area, scotland
from simcore.plans.registry import build_report
from tests.examples import ONE_GROUP, risk_scenario

SCOTLAND = Premises(scotland(), 2024)
BY_ID = {one.id: one for one in conditions()}
ONE_DISEASE = [BY_ID["type2_diabetes"], BY_ID["other_mortality"]]


def central(*changes, batches=2, **settings):
    scenario = read_scenario(risk_scenario(*changes, **settings))
    return Experiment(baseline(scenario.premises), scenario.period, scenario.changes).central(
        batches
    )


def prevented(counts, outcome):
    """By [year, quintile]."""
    return np.subtract(*counts.counts[[0, -1], outcomes().index(outcome)])


@pytest.mark.parametrize(
    "changes",
    [
        [],
        [{"exposure": name, "shift": 0} for name, one in changeable().items() if not one.switchers],
        [{"exposure": SMOKING, "coverage_pct": 0}],
    ],
    ids=["empty", "zero shifts", "nobody reached"],
)
def test_doing_nothing_changes_exactly_nothing(changes):
    rows = simcore.run(risk_scenario(*(one | ONE_GROUP for one in changes), years=3))
    changed = rows.filter(regex="prevented(_lower|_upper|_noise)?$|qalys|gained|savings|treated")
    assert (changed == 0).all(axis=None)
    assert (rows["baseline"] > 0).all()


def test_nothing_changes_before_its_lag():
    counts = central({"exposure": "bmi", "shift": -3, "start_year": 2026}, years=12)
    first = {
        name: 2024 + np.flatnonzero(prevented(counts, name).any(axis=1))[0]
        for name in ("deaths", "cases_type2_diabetes")
    }
    assert first == {"deaths": 2027, "cases_type2_diabetes": 2027}
    heart = prevented(counts, "cases_chd").sum(axis=1)  # at first, only through diabetes
    assert heart[:6].max() < 0.1 * heart[6]
    # Until its own lag is up, bowel cancer only rises a little, as more people are alive.
    bowel = prevented(counts, "cases_colorectal_cancer").sum(axis=1)
    assert bowel[:11].max() < 0.1 * bowel[11]


def test_quitting_never_costs_lives_while_its_benefit_is_on_the_way():
    assert prevented(central({"exposure": SMOKING}), "deaths").min() >= 0


@pytest.mark.parametrize(("spread", "ratio"), [(0, 1), (0.67, 1), (0, 2.5)])
def test_one_disease_matches_its_closed_form(spread, ratio):
    start, onset, fatality, other, years = 0.1, 0.03, 0.08, 0.02, 20
    tables = build(SCOTLAND, ONE_DISEASE, [], 1).tables
    traits = tables.conditions._replace(
        proneness=np.full_like(tables.conditions.proneness, spread),
        death_ratio=np.array([ratio, 1], np.float32),
    )
    tables, by_age = tables._replace(conditions=traits), np.zeros_like(tables.rates.by_age)
    by_age[..., :3] = [(-np.log1p(-start), onset, fatality), (1e3, 0, other)]
    flat = k.Rates(by_age, *map(np.ones_like, tables.rates[1:]))
    thirty = np.array([(*stratum, 0, 0, 1) for stratum in engine.STRATA], np.uint16)
    tally = engine.run(tables._replace(rates=flat), thirty, years, 400, key=7).years
    ours = tally.sum(axis=(0, 2, 3, 4)) / (len(thirty) * 400 * k.LANES)

    # By [proneness, year], and then averaged over a normal score by Gauss's rule.
    scores, weights = np.polynomial.hermite_e.hermegauss(21)
    prone, weights = np.exp(spread * scores - spread**2 / 2)[:, None], weights / weights.sum()
    start, onset, year = 1 - (1 - start) ** prone, onset * prone, np.arange(years)
    stay_well, survive = np.exp(-onset - other), np.exp(-ratio * (fatality + other))
    cases = (1 - start) * stay_well**year * -np.expm1(-onset)
    ill = start * survive**year + cases[:, :1] * (
        (survive ** (year + 1) - stay_well ** (year + 1)) / (survive - stay_well)
    )
    cases, ill = weights @ cases, weights @ ill
    each = ours[:, len(k.TOTALS) :]
    assert_allclose(each[:, k.CASES], cases, rtol=0.005)
    assert_allclose(each[:, k.YEARS_WITH], ill * (1 + survive) / 2, rtol=0.005)
    deaths = ill * (1 - survive) * fatality / (fatality + other)
    assert_allclose(each[:, k.DEATHS_FROM], deaths, rtol=0.005)


def test_removing_an_exposure_recovers_levins_attributable_fraction():
    ratio, lag = 3, 2
    statin = next(r for r in rows_of("lifecourse/relative_risks.csv") if r["exposure"] == "statin")
    row = statin | {"rr": ratio, "rr_upper": ratio, "lag_years": lag, "acts_on": "onset"}
    tables = build(Premises(ENGLAND, 2013), ONE_DISEASE, [row], 1).tables
    by_age = tables.rates.by_age.copy()
    by_age[..., 0, :2] = 0, 1e-4  # so rare that those at risk are everyone
    removed, _ = changes_table([Change("statin", range(2013, 2044), scale=0)], 2013, lag + 1)
    tables = tables._replace(rates=tables.rates._replace(by_age=by_age), changes=removed)
    aged_55 = np.array([(*stratum, 25, 0, 2) for stratum in engine.STRATA], np.uint16)
    cases = engine.run(tables, aged_55, lag + 1, 200, key=1).years[..., len(k.TOTALS)].sum(axis=-1)

    shares = table("lifecourse/exposure_shares.csv").query("exposure == 'statin' and value == 1")
    fifties, sixties = (shares[shares["age_from"] == age].filter(like="q") for age in (50, 60))
    exposed = (0.95 * fifties.to_numpy() + 0.05 * sixties.to_numpy()).T
    levin = exposed * (ratio - 1) / (1 + exposed * (ratio - 1))
    assert_array_equal(cases[0, :lag], cases[1, :lag])
    assert_allclose(1 - cases[1, lag] / cases[0, lag], levin, atol=0.005)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("factor", "condition", "lag"), [("Weight", "ckd", 5), ("Cholesterol", "chd", 4)]
)
def test_a_scenario_recovers_the_reported_attributable_fraction(factor, condition, lag):
    still = baseline(replace(SCOTLAND, trends=False))
    shares = fractions(attributable_cases(still).sum(axis=(2, 3, 4)))
    reported = shares[factors().index(factor), illnesses().index(BY_ID[condition])]
    period = range(2024, 2025 + lag)
    counts = Experiment(still, period, at_their_best(factor, period)).central(8)
    before, after = counts.counts[:, outcomes().index(f"cases_{condition}"), -1].sum(axis=-1)
    assert reported > 0.15
    assert 1 - after / before == pytest.approx(reported, abs=0.02)


@pytest.mark.slow
def test_results_are_bit_identical_for_any_number_of_threads(monkeypatch):
    scenario = read_scenario(risk_scenario({"exposure": "sbp", "shift": -5, "quintiles": [1]}))
    findings = []
    for threads in (1, 3):
        monkeypatch.setattr("simcore.models.lifecourse.baseline._kept", {})  # calibrated afresh
        findings.append(build_report(scenario, Effort(threads)).findings)
    for name, values in findings[0].items():
        assert_array_equal(values, findings[1][name], name)
    other_seed = build_report(read_scenario(scenario.document | {"seed": 2})).findings
    assert (other_seed["row:prevented"] != findings[0]["row:prevented"]).all()


def test_a_shorter_run_is_the_start_of_a_longer_one():
    change = {"exposure": "sbp", "shift": -5}
    assert_array_equal(central(change, years=6).counts, central(change).counts[:, :, :6])


@settings(max_examples=10)
@given(
    st.lists(st.integers(1, 5), min_size=1, max_size=4, unique=True),
    st.sampled_from(["female", "male"]),
    st.sampled_from(range(40, 90, 5)),
)
def test_only_those_who_are_chosen_are_affected(quintiles, sex, youngest):
    change = {"exposure": "sbp", "shift": -9, "quintiles": quintiles, "sex": sex}
    detail = central(change | {"min_age": youngest}, batches=1).detail
    touched = (detail[0] != detail[1]).any(axis=(0, -1))
    chosen = np.zeros_like(touched)
    chosen[np.array(quintiles) - 1, int(sex == "male"), k.BANDS.index(youngest) :] = True
    assert_array_equal(touched, chosen)


def test_reaching_some_people_agrees_with_scaling_the_effect_on_all():
    change = {"exposure": "sbp", "shift": -10, "coverage_pct": 30}
    harmless = {"exposure": "fruit", "shift": 0}  # it reaches all, so the 30% are really picked
    scaled, picked = (central(*changes, batches=6) for changes in ([change], [change, harmless]))
    for outcome in ("cases_stroke", "deaths", "treated"):
        expected = prevented(scaled, outcome).sum()
        assert prevented(picked, outcome).sum() == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize("area", ["Scotland", "Glasgow"])
@pytest.mark.parametrize(
    ("factor", "change"),
    [("smoking", {"exposure": SMOKING}), ("obesity", {"exposure": "bmi", "cap": 30})],
)
def test_smoking_and_obesity_start_at_the_areas_own_levels(area, factor, change):
    place = replace(SCOTLAND, area=find_area(area)).place()
    expected = (share_with(factor, place.area) * place.population[0]).sum(axis=(0, 1))
    reached = -prevented(central(change, area=area, years=1, batches=16), "treated")[0]
    assert_allclose(reached, expected, rtol=0.025)  # those reached include some who die that year


def test_a_change_is_phased_in_and_each_person_is_paid_for_once():
    change = {"exposure": "bmi", "shift": -1, "max_age": 49, "phase_in_years": 4}
    costs = {"cost_per_person_gbp": 50, "cost_gbp": 1e6, "start_year": 2025, "delivery_years": 5}
    counts = central(change | costs)
    reached = -prevented(counts, "treated").sum(axis=1)
    people = counts.population.people[1, ..., :4].sum()
    assert reached[0] == reached[6:].sum() == 0
    assert reached[1] == pytest.approx(people / 4, rel=0.02)
    assert reached[5] == pytest.approx(people / 20, rel=0.1)  # only those who turn 30

    row = simcore.run(risk_scenario(change | costs | ONE_GROUP)).iloc[0]
    assert row["cost_gbp"] == pytest.approx(5e6 + 50 * row["treated"])
    assert row["cost_gbp_lower"] == pytest.approx(0.8 * row["cost_gbp"], rel=0.02)


@pytest.mark.slow
def test_a_harmful_change_is_plainly_harmful_and_its_reverse_about_as_good():
    up, down = (
        simcore.run(risk_scenario({"exposure": "sbp", "shift": shift}, years=12))
        .set_index("outcome")
        .loc[["cases_stroke", "cases_chd", "premature_deaths"]]
        for shift in (1, -1)
    )
    assert (up["prevented_upper"] < 0).all()
    assert (down["prevented_lower"] > 0).all()
    assert down["chance_improves_health"].isna().all()  # no draw could have gone the other way
    assert_allclose(-up["prevented"], down["prevented"], rtol=0.12)
    assert (down["prevented_noise"] < 0.05 * down["prevented"]).all()


@pytest.mark.slow
def test_risks_can_be_kept_from_acting_twice():
    change = {"exposure": "total_cholesterol", "shift": -1}
    twice, once = (
        central(change, assumptions={"risks_affect_survival": both}) for both in (True, False)
    )
    assert 0 < prevented(once, "deaths_chd").sum() < 0.5 * prevented(twice, "deaths_chd").sum()
    assert prevented(once, "cases_chd").sum() == pytest.approx(
        prevented(twice, "cases_chd").sum(), rel=0.1
    )


def test_a_direct_harm_is_not_put_down_to_longer_lives():
    changes = {"exposure": "statin"}, {"exposure": "total_cholesterol", "scale": 0.7}
    document = risk_scenario(*(one | ONE_GROUP for one in changes), years=12)
    notes = simcore.run(document).set_index("outcome")["note"]
    assert "Its rate rises too" in notes["cases_type2_diabetes"]
    assert "live long enough" in notes["cases_hearing_loss"]


def test_a_drawn_relative_risk_leaves_the_starting_rates_alone():
    scottish = baseline(SCOTLAND)
    high = scottish.drawn(lambda name: 0.99 if name.startswith("risk of") else 0.5)
    before, after = (
        engine.run(tables, engine.cohorts(1), 1, 8, key=3).years.sum(axis=(0, 1, 2, 3, 4))
        for tables in (scottish.tables, high)
    )
    cases = [outcomes().index(f"cases_{name}") for name in ("chd", "type2_diabetes", "lung_cancer")]
    assert_allclose(after[cases], before[cases], rtol=0.04)


@pytest.mark.slow
def test_a_projection_has_the_projected_population_and_the_recorded_deaths():
    rows = simcore.project("Dundee")
    assert len(rows) == 20 * 5 * 2 * 14
    first = rows[rows["year"] == 2024]
    recorded = table("nations/scotland/deaths_by_council.csv").set_index("council_code")["deaths"]
    assert first["deaths"].sum() == pytest.approx(
        recorded[find_area("Dundee").councils[0]], rel=0.03
    )
    people = rows.query("sex == 'male' and age_from == 75").groupby("year")["population"].sum()
    nation = table("nations/scotland/projection.csv").query("sex == 'male' and 75 <= age_from < 80")
    assert people[2040] / people[2024] == pytest.approx(
        nation["2040"].sum() / nation["2024"].sum(), rel=0.01
    )
