import pytest

import simcore
from tests import live
from tests.browser.test_accessibility import violations
from tests.browser.test_scenarios import enter, press, results
from tests.browser.visitor import number_in

pytestmark = pytest.mark.slow


def test_the_published_study_opens_at_once_and_its_form_follows_the_policy(visit):
    user = visit("salt", live.PHONE)
    user.moves(user.page.get_by_role("link", name="Had the fall in salt not slowed").click)
    assert "in England over 2011 to 2025" in user.text(".headline")
    assert {"intake", "costs", "by-deprivation", "gaps"} <= set(user.cards())
    assert user.page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    user.moves(user.page.get_by_role("link", name="Edit", exact=True).click)
    user.moves(lambda: user.page.select_option("[name=policy]", "reformulation"))
    assert user.page.get_by_label("Cut in the salt in processed food").is_visible()
    assert not user.page.locator("[aria-invalid=true]").count()


def test_a_us_scenario_of_ones_own_gives_the_apis_numbers(visit):
    user = visit("salt").choose("Place", "United States")
    assert len(user.table("published")) == 1 + 14
    assert violations(user) == []
    enter(user, "cut_pct", "25")
    user.page.select_option("[name=mode]", "as-published")
    press(user, "Run")
    results(user).choose("Outcome", "Strokes")
    rows = simcore.run({"model": "sodium", "cut_pct": 25, "mode": "as-published"})
    expected = rows.set_index("outcome")["prevented"]["strokes"]
    assert number_in(user.text(".summary .value")) == pytest.approx(expected, rel=0.05)
    user.page.wait_for_function("() => !document.querySelector('.chart.stale')")
    assert violations(user) == []
