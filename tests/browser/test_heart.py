import pytest

import simcore
from tests import live
from tests.browser.test_accessibility import violations
from tests.browser.test_scenarios import enter, press, results
from tests.browser.visitor import number_in

pytestmark = pytest.mark.slow


def test_a_profile_follows_what_is_typed_and_says_where_it_is_weak(visit):
    user = visit("heart")
    assert "not clinical advice" in user.text("#lead")
    before, box = user.text(".summary .value"), user.page.get_by_label("Total cholesterol (mmol/L)")
    box.select_text()
    user.moves(lambda: box.press_sequentially("7."))
    user.moves(lambda: box.press_sequentially("5"))
    assert box.input_value() == "7.5"
    assert number_in(user.text(".summary .value")) < number_in(before)
    user.moves(lambda: box.fill("210"))
    assert "mg/dL" in user.text(".hint.error")

    user.open("heart?age=40&sex=female&cigarettes_per_day=60&sbp=200&diabetes=1")
    assert "Cigarettes a day over" in user.text("#results")
    assert "no reason to stop a statin" in user.text("#results")


def test_the_charts_cover_any_fifth_on_a_phone(visit):
    user = visit("heart?heart=charts&fifth=3", live.PHONE)
    assert len(user.table("chart-female")) == 1 + 200
    assert "middle fifth" in user.text("#results")
    assert user.page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert violations(user) == []


def test_a_policy_of_ones_own_gives_the_apis_numbers(visit):
    user = visit("heart").choose("Show", "A policy")
    user.moves(lambda: user.page.select_option("[name=treatment]", "blood-pressure"))
    keys = {"risk_threshold_pct": "15", "sbp_fall": "5"}
    for key, value in keys.items():
        enter(user, key, value)
    press(user, "Run")
    results(user)
    rows = simcore.run({"model": "cvd", "treatment": "blood-pressure", **keys})
    assert number_in(user.text(".summary .value")) == pytest.approx(rows["prevented"][0], rel=0.05)
    assert {"by-deprivation", "treated", "rules", "value"} <= set(user.cards())
    user.moves(user.page.get_by_role("link", name="Edit", exact=True).click)
    assert user.page.input_value("[name=sbp_fall]") == "5"
