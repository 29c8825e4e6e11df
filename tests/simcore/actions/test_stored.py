"""Stored effects per person: how they scale, and how near they come to a full run."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import simcore
from benchmarks.actions import PLACES, ratios
from simcore.actions.catalogue import offered
from simcore.actions.library import programmes
from simcore.models.interface.reach import TARGETINGS
from simcore.places.catalogue import find_area
from tests.examples import ODD_PLACES, own_area

pytestmark = pytest.mark.filterwarnings("ignore::simcore.InputWarning")

SERVICES = [key for key, item in programmes().items() if item.individual]


def deaths(action, area="Leeds", **asked):
    return simcore.compare(area, interventions=action, **asked).iloc[0]


@given(
    st.sampled_from(SERVICES),
    st.sampled_from(list(TARGETINGS)),
    st.integers(1, 100),
    st.integers(1, 20),
)
def test_twice_the_people_give_twice_the_effect_and_the_cost(action, targeting, people, years):
    one, two = (
        deaths(action, treated=n, targeting=targeting, years=years) for n in (people, 2 * people)
    )
    assert (one["treated"], two["treated"]) == (people, 2 * people)
    for figure in ("prevented", "cost_gbp", "savings_gbp"):
        assert two[figure] == pytest.approx(2 * one[figure], rel=0.02, nan_ok=True)


@pytest.mark.parametrize("action", SERVICES)
def test_nothing_more_is_gained_once_the_eligible_run_out(action):
    with pytest.warns(simcore.InputWarning, match="people are eligible"):
        too_many = deaths(action, treated=5_000_000)
    everyone = deaths(action)
    assert too_many["treated"] == everyone["treated"] == everyone["eligible"]
    assert too_many["prevented"] == pytest.approx(everyone["prevented"])


@pytest.mark.parametrize(
    "area", ["Orkney", "England", *ODD_PLACES, own_area()], ids=lambda n: str(n)[:20]
)
def test_every_recent_action_prevents_early_deaths_in_any_place(area):
    rows = simcore.compare(area, all_actions=True).query("model == 'lifecourse'")
    rows = rows[(rows["outcome"] == "premature_deaths") & ~rows["note"].str.contains("in a town")]
    assert len(rows) > 20
    assert (rows["prevented"] > 0).all()
    assert (
        (rows["prevented_lower"] < rows["prevented"])
        & (rows["prevented"] < rows["prevented_upper"])
    ).all()


def test_a_cost_is_the_sources_in_todays_prices_or_is_not_known():
    assert deaths("vape-kits-in-emergency", treated=100)["cost_gbp"] == pytest.approx(4800)
    assert deaths("weight-management-groups", treated=100)["cost_gbp"] == pytest.approx(
        deaths("weight-management", treated=100)["cost_gbp"]
    )
    assert np.isnan(deaths("digital-weight-management", treated=100)["cost_gbp"])
    ours, triple_is = (
        deaths(one)["cost_gbp"] for one in ("tobacco-price-plus-10pc", "tobacco-tax-plus-10pc")
    )
    assert ours == pytest.approx(triple_is, rel=0.01)


def test_a_medicine_is_paid_for_while_it_is_taken():
    # Half stop within the year, at a steady rate, and a quarter of the rest in the second.
    years = 0.5 / np.log(2) + 0.5 * 0.25 / -np.log(0.75)
    assert deaths("semaglutide", treated=1000)["cost_gbp"] == pytest.approx(
        1000 * 1560 * years, rel=0.02
    )


def test_the_councils_effects_add_up_to_their_nations():
    councils = simcore.list_areas().query("kind == 'council' and nation == 'Scotland'")["id"]
    for action in ("retailer-targets", "minimum-price-65p", "stop-smoking-services"):
        parts = sum(deaths(action, one)["prevented"] for one in councils)
        assert parts == pytest.approx(deaths(action, "Scotland")["prevented"], rel=0.02)


def test_minimum_pricing_narrows_both_gaps():
    price = deaths("minimum-price-65p", "Scotland")
    assert price["sii_change_pct"] < price["rii_change_pct"] < 0


@pytest.mark.slow
@pytest.mark.parametrize("area", PLACES)
def test_stored_deaths_are_within_a_tenth_of_a_full_run(area):
    chosen = ("stop-smoking-services", "tirzepatide")
    for item in (one for one in offered(find_area(area)) if one.id in chosen):
        found = ratios(area, item.id)
        # Stays are a small difference between those prevented and those of the survivors.
        assert found.pop("stays") == pytest.approx(1, abs=0.25), item.id
        assert found == pytest.approx(dict.fromkeys(found, 1), abs=0.1), item.id


def test_advertising_limits_count_only_towns_that_do_not_have_them():
    def reached(area):
        limits, everyone = (
            deaths(one, area)["treated"] for one in ("advertising-limits", "retailer-targets")
        )
        return limits / everyone

    assert reached("Orkney") < 0.5 < 0.95 < reached("Glasgow")
    assert 0.6 < reached("England") < 0.75  # a sixth live in London, and another in the country


def test_a_part_of_a_cost_gives_no_ratio():
    row = deaths("retailer-targets")
    assert row["cost_gbp"] > 0
    assert np.isnan(row["cost_per_prevented_gbp"])
    assert "business" in row["note"]
