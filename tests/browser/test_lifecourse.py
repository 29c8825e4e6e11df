import tomllib

import pytest

import simcore
from tests import live
from tests.browser.test_accessibility import violations
from tests.browser.test_downloads import assert_downloads_match
from tests.browser.test_scenarios import enter, press, results
from tests.browser.visitor import number_in
from tests.examples import BMI

pytestmark = pytest.mark.slow


def test_a_projection_follows_the_choices_and_every_download_matches(visit):
    user = visit("future").choose("Area", "Fife").choose("Look ahead to", "2035")
    assert "In Fife, the number of people living with major illness" in user.text(".headline")
    assert_downloads_match(user)
    user.choose("Projection for", "England, as published")
    assert not user.page.get_by_label("Area", exact=True).is_visible()
    user.page.locator("#conditions [value=data]").click()
    user.moves(user.page.get_by_role("link", name="Dementia").click)
    assert "In England, the number of people with dementia" in user.text(".headline")
    assert "Smoking" in [row[0] for row in user.table("causes")]


@pytest.mark.parametrize("viewport", [live.LAPTOP, live.PHONE], ids=["laptop", "phone"])
def test_a_ready_example_needs_no_job_and_opens_for_editing(visit, viewport):
    user = visit("risks", viewport)
    user.moves(user.page.get_by_role("link", name="One point off BMI").click)
    assert "premature deaths" in user.text(".headline")
    user.page.wait_for_function("() => !document.querySelector('.chart.stale')")
    assert violations(user) == []
    assert user.page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    user.moves(user.page.get_by_role("link", name="Edit", exact=True).click)
    assert user.page.get_by_label("Where", exact=True).input_value() == "1, 2"
    assert violations(user) == []


def test_a_scenario_built_in_the_form_gives_the_apis_numbers(visit):
    user = visit("risks?area=Fife")
    user.page.get_by_label("Change a risk factor").select_option(label="Systolic blood pressure")
    user.moves(lambda: press(user, "Add"))
    press(user, "Run")
    user.page.get_by_text("Correct what is marked first").wait_for()
    user.page.get_by_text("Say when, and what it costs").click()
    user.page.get_by_text("Random draws").click()
    typed = {"changes.1.shift": "−5", "changes.1.cost_gbp": "£50,000", "years": "9", "draws": "20"}
    for name, text in typed.items():
        enter(user, name, text)
    saved = tomllib.loads(user.download("[value=save]")[1].decode())
    assert saved["changes"] == [{"exposure": "sbp", "shift": -5, "cost_gbp": 50_000}]

    press(user, "Run")
    results(user).choose("Outcome", "Stroke or mini-stroke")
    expected = simcore.run(saved).set_index("outcome")["prevented"]["cases_stroke"]
    assert user.traces("over-time")[-1]["y"][-1] == pytest.approx(expected, rel=1e-5)
    assert number_in(user.text(".summary .value")) == pytest.approx(expected, rel=0.05)
    assert "cost-plane" in user.cards()


def test_a_file_for_the_other_form_opens_there(visit):
    user = visit("build")
    user.moves(lambda: user.page.set_input_files("[type=file]", BMI))
    assert user.text("h1") == "What if risk factors changed?"
    assert user.page.locator('[name="changes.1.shift"]').input_value() == "-1"
