"""Every built-in place gives an answer, or says why it has none."""

import warnings

import numpy as np
import pytest

import simcore
from simcore.budget.exercise import Plan, exercise
from simcore.measures.summary import TOO_FLAT
from simcore.models.cohort.interventions import interventions
from simcore.places.catalogue import areas
from simcore.places.nations import nations
from simcore.places.notes import quintile_note
from simcore.places.own_area import area_of
from tests.examples import ODD_PLACES, risk_scenario, scenario

pytestmark = pytest.mark.filterwarnings("ignore::simcore.InputWarning")

FEW = ["smoking-cessation", "20mph-limits", "living-wage"]
PACKAGE = {"id": "smoking-cessation"}, {"id": "alcohol-brief-intervention"}, {"id": "living-wage"}
ALWAYS_KNOWN = ["baseline", "eligible", "treated", "cost_gbp"]
EFFECTS = ["prevented", "prevented_lower", "prevented_upper"]
GAPS = ["sii_baseline", "rii_baseline", "sii_change_pct", "rii_change_pct"]
ONE_FIFTH = "no inequality within it"


def has_one_fifth(area):
    return ONE_FIFTH in quintile_note(area)


def assert_compares(area, chosen):
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always", simcore.InputWarning)
        rows = simcore.compare(area.id, interventions=chosen)
    assert len(rows) == 3 * len(chosen), area.id
    assert np.isfinite(rows[ALWAYS_KNOWN].to_numpy(float)).all(), area.id
    assert not np.isinf(rows.select_dtypes("number").to_numpy(float)).any(), area.id
    unknown, no_gap = (rows[columns].isna().any(axis=1) for columns in (EFFECTS, GAPS))
    assert (rows["note"][unknown] != "").all(), area.id
    no_stays = set(rows["intervention"][unknown])  # and so no savings, whatever the outcome
    assert no_stays <= {"pedometer", "physical-activity-brief-intervention"}, area.id
    assert set(rows["intervention"][rows["net_cost_gbp"].isna()]) == no_stays, area.id
    if not any(ONE_FIFTH in str(one.message) for one in told):
        assert all(TOO_FLAT in note for note in rows["note"][no_gap & ~unknown]), area.id


def assert_scores(area, document):
    (row,) = simcore.scorecard(document).to_dict("records")
    for name in ("premature_deaths_prevented", "life_years_gained", "discounted_qalys"):
        assert row[name] > 0, (area.id, name)
    assert np.isfinite(row["savings_gbp"]), area.id
    if np.isnan([row["sii_change_pct"], row["rii_change_pct"]]).any():
        assert ONE_FIFTH in row["cautions"] or TOO_FLAT in row["cautions"], area.id


def test_every_place_is_described_and_compared():
    for area in areas().values():
        rows = simcore.today(area.id)
        figures = rows.select_dtypes("number").drop(columns="life_expectancy_sii")
        assert np.isfinite(figures.to_numpy(float)).all(), area.id
        assert rows["life_expectancy"].between(60, 95).all(), area.id
        assert (rows["life_expectancy_sii"].isna() == has_one_fifth(area)).all(), area.id
        assert_compares(area, FEW)


@pytest.mark.slow
@pytest.mark.parametrize("nation", nations(), ids=str)
def test_every_place_has_every_intervention_and_a_packages_scorecard(nation):
    for area in (one for one in areas().values() if one.nation == nation):
        assert_compares(area, list(interventions()))
        assert_scores(area, scenario(*PACKAGE, area=area.id))


@pytest.mark.slow
@pytest.mark.parametrize("name", ODD_PLACES)
@pytest.mark.parametrize(
    "document",
    [
        risk_scenario({"exposure": "sbp", "shift": -10}),
        {"model": "cvd", "treatment": "statin", "draws": 20, "min_age": 70},
    ],
    ids=lambda document: document["model"],
)
def test_odd_places_run_in_the_simulations(name, document):
    assert_scores(area_of(name), document | {"area": name})


@pytest.mark.slow
@pytest.mark.parametrize("name", ODD_PLACES)
def test_odd_places_can_spend_a_budget_and_hold_a_workshop(name):
    rows = simcore.optimise(20_000, name, draws=20)
    assert 0 < rows["cost_gbp"].sum() <= 20_000 * (1 + 1e-9)
    assert rows["prevented"].sum() > 0
    room = exercise(area_of(name), 10, 20_000)
    score = room.score(Plan("A", {"smoking-cessation": 5000}, {}))
    assert 0 < room.share_of_best(score) <= 1
    assert "need" in room.targetings
    assert room.frontier.empty == has_one_fifth(area_of(name))
