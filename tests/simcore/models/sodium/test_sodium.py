from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import simcore
from simcore.models.examples import listed
from simcore.models.interface import Effort
from simcore.models.sodium import engine
from simcore.models.sodium.inputs import column
from simcore.models.sodium.report import people_in
from simcore.models.sodium.scenario import CHOICES
from simcore.plans.registry import build_report, check, stored_report

# Expected values worked out in closed form from the same inputs, by other code.
EXPECTED = pd.read_csv(Path(__file__).with_name("sodium_expected.csv"))
SCENARIOS = {one["key"]: one["scenario"] for one in listed("sodium")} | {"zero_cut": {"cut_pct": 0}}
UNITS = np.array([100, 1e4, 1e4, 1e4, 1e4, 100, 100, 100, 100])


def us(**keys):
    return {"model": "sodium", "draws": 20, **keys}


def errors(mode, key, people):
    """Of the levels, and of the changes as a share of the level, under each weighting."""
    scenario = check(
        us(mode={"coherent": "dose-scaled"}.get(mode, "as-published")) | SCENARIOS[key]
    )
    simulated, found = engine.rates(scenario, people, [1]), []
    for weights, rows in EXPECTED[EXPECTED["mode"] == mode].groupby("weights"):
        shares = people_in(weights) / people_in(weights).sum()
        theirs = rows.set_index("scenario").loc[["baseline", key]]
        cut = shares @ engine.net_cut(scenario, column("sodium_mean_mg"))
        assert cut == pytest.approx(theirs["net_cut_mg"][key], abs=0.1)
        ours, theirs = UNITS * (shares @ simulated), theirs.iloc[:, 3:].to_numpy(float)
        found.append([ours[0] / theirs[0] - 1, ours[1] / ours[0] - theirs[1] / theirs[0]])
    return np.abs(found).max(axis=0)


@pytest.mark.parametrize("mode", ["as_published", "coherent"])
@pytest.mark.parametrize("key", SCENARIOS)
def test_the_simulation_matches_the_expected_values(mode, key):
    levels, changes = errors(mode, key, 20_000)
    assert levels[:7].max() < 0.012
    assert changes[1:5].max() < 2e-4
    assert changes[0] < 1.5e-3
    assert changes[5:7].max() < 0.02


def test_it_converges_as_people_are_added():
    few, many = (errors("as_published", "both", people)[0].mean() for people in (500, 200_000))
    assert many < min(few / 5, 0.002)


def test_no_cut_has_no_effect_unless_it_is_run_as_published():
    for equation in CHOICES["equation"]:
        rows = simcore.run(us(cut_pct=0, equation=equation, low_sodium_harm=True))
        assert (rows.filter(regex="^prevented") == 0).all(axis=None)
    published = simcore.run(us(cut_pct=0, mode="as-published", weights="equal"))
    falls = published.set_index("outcome")["prevented_pct"][["heart_attacks", "strokes"]]
    assert_allclose(falls, [1.9, 2.9], atol=0.06)


def test_the_papers_worked_examples():
    fall = engine.pressure_fall(check(us()), np.full(54, 1000.0), np.array([50.0, 60.0]))
    assert_allclose(fall[0, :, 0], [2.6, 3.1], atol=0.05)


@pytest.mark.slow
def test_the_possible_harm_of_low_sodium_nearly_cancels_the_benefit():
    without, with_harm = (
        simcore.run(us(low_sodium_harm=harm, draws=200)).iloc[0] for harm in (False, True)
    )
    per_10k = 1e4 / without["treated"] / 10
    assert without["prevented"] * per_10k == pytest.approx(3.7, abs=0.06)
    assert (without["prevented"] - with_harm["prevented"]) * per_10k == pytest.approx(3.5, abs=0.1)
    assert with_harm["prevented_lower"] < 0 < without["prevented_lower"]


@settings(max_examples=8)
@given(st.integers(1, 50), st.integers(0, 100), st.integers(0, 100), st.integers(0, 2300))
def test_health_moves_with_the_net_cut(cut, met, swapped, added):
    amounts = {"compliance_pct": met, "substitution_pct": swapped, "added_sodium_mg": added}
    scenario = check(us(cut_pct=cut, **amounts))
    before, after = engine.rates(scenario, 200, [0])[..., 1:5]
    cuts = engine.net_cut(scenario, column("sodium_mean_mg"))
    assert (np.sign(before - after) == np.sign(cuts)[:, None]).all()


def test_groups_add_up_to_the_nation_and_threads_change_nothing():
    report = build_report(check(us()), Effort(threads=1))
    assert_frame_equal(report.rows, simcore.run(us(), threads=3), check_exact=True)
    everyone = report.by_group("strokes").set_index("group")["prevented"]["Everyone"]
    strokes = report.rows.set_index("outcome").loc["strokes"]
    assert everyone / 1e5 * strokes["treated"] * 10 == pytest.approx(strokes["prevented"])
    assert report.rows["cost_gbp"].isna().all()


@pytest.mark.slow
def test_the_stored_result_is_the_engines():
    scenario = check({"model": "sodium", "foods": "packaged"})
    assert_frame_equal(stored_report(scenario).rows, build_report(scenario).rows, rtol=1e-3)
