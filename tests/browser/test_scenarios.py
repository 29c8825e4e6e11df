import io
import tomllib
from contextlib import ExitStack

import openpyxl
import psutil
import pytest

import simcore
from dashboard.jobs import queue
from tests import live
from tests.browser.test_accessibility import violations
from tests.browser.test_downloads import assert_downloads_match
from tests.browser.visitor import number_in
from tests.examples import GLASGOW, link

pytestmark = pytest.mark.slow


SERVICE = {"id": "smoking-cessation", "treated": 500}


@pytest.fixture
def busy_server(cache, monkeypatch):
    """Takes every turn, so that a page's job waits until `close` is called."""
    monkeypatch.setenv("HEALTHGAP_CACHE", cache)
    with ExitStack() as turns:
        for number in range(queue.RUNNING_AT_ONCE):
            turns.enter_context(queue.ticket(f"test{number}"))
        yield turns


def results(user):
    user.page.locator(".summary").wait_for(timeout=60_000)
    return user.settle()


def press(user, name):
    user.page.get_by_role("button", name=name, exact=True).first.click()


def enter(user, name, text):
    user.page.fill(f'[name="{name}"]', text)
    user.page.press(f'[name="{name}"]', "Tab")
    user.page.evaluate("healthgap.editsKept()")


def add(user, label):
    user.page.get_by_label("Add an intervention").select_option(label=label)
    user.moves(lambda: press(user, "Add"))


def waits_at(user, place):
    user.page.get_by_text(f"number {place} in the queue").wait_for(timeout=60_000)
    return user


def test_a_loaded_file_gives_the_apis_numbers_and_every_download_matches(visit):
    user = visit("build")
    for _ in range(2):  # loading it again undoes an edit
        enter(user, "years", "3")
        user.moves(lambda: user.page.set_input_files("[type=file]", GLASGOW))
    press(user, "Run")
    rows = simcore.run(GLASGOW).query("outcome == 'premature_deaths'")
    assert results(user).traces("parts")[0]["x"] == rows["prevented"].tolist()[1:]
    shown = [number_in(row[2]) for row in user.table("parts")[1:]]
    assert shown == pytest.approx(rows["prevented"].tolist(), rel=0.05)
    assert {"cost-plane", "equity-plane", "sensitivity", "value"} <= set(user.cards())
    assert_downloads_match(user)
    book = openpyxl.load_workbook(io.BytesIO(user.download("#workbook")[1]))
    assert book["Deaths parts"]["C6"].value == pytest.approx(rows["prevented"].iloc[0], rel=1e-12)


def test_a_scenario_built_from_nothing_is_saved_as_it_was_entered(visit):
    user = visit("build?area=Fife&years=5")
    add(user, "Lifestyle weight management")
    user.moves(lambda: user.page.select_option('[name="interventions.1.targeting"]', "shares"))
    add(user, "Living Wage")
    add(user, "A new income policy")
    user.moves(user.page.get_by_label("Remove Living Wage").click)
    enter(user, "interventions.2.cost_gbp", "£2,000,000")
    for box, change in zip(
        user.page.locator('[name="interventions.2.income_change_pct"]').all(), "21000", strict=True
    ):
        box.fill(change)
    enter(user, "title", "=Fife <b>plan</b>")
    name, content = user.download("[value=save]")
    assert name == "healthgap-fife-b-plan-b.toml"
    saved = tomllib.loads(content.decode())
    assert (saved["area"], saved["years"]) == ("council:fife", 5)
    assert saved["interventions"] == [
        {"id": "weight-management", "treated": 1000, "quintile_shares": [20] * 5},
        {"id": "new-income-policy", "income_change_pct": [2, 1, 0, 0, 0], "cost_gbp": 2e6},
    ]
    press(user, "Run")
    assert results(user).text("h1") == "=Fife <b>plan</b>"
    user.moves(user.page.go_back)
    assert user.page.input_value("[name=title]") == "=Fife <b>plan</b>"


def test_bad_input_is_explained_beside_its_field_and_survives_a_reload(visit):
    user = visit(f"build?scenario={link(SERVICE)}")
    enter(user, "title", "Mine")
    enter(user, "interventions.1.treated", "9,000,000")
    press(user, "Run")
    user.page.get_by_text("Correct what is marked").wait_for()
    user.open(user.page.url)
    assert "The most that can be treated is" in user.text('[id="interventions.1.treated-error"]')
    assert user.page.input_value("[name=title]") == "Mine"
    assert violations(user) == []


def test_what_is_being_typed_is_kept_and_the_area_carries_to_other_pages(visit):
    user = visit(f"build?scenario={link(SERVICE)}")
    box = '[name="interventions.1.treated"]'
    user.moves(lambda: user.page.fill(box, "777")).open(user.page.url)
    assert user.page.input_value(box) == "777"
    user.page.fill(box, "888")
    user.page.get_by_role("link", name="What works?").click()
    user.page.get_by_text("What would help most in Glasgow City?").wait_for()
    user.moves(user.page.get_by_role("link", name="What if we…?").click)
    assert user.page.input_value(box) == "888"


def test_a_bad_file_loses_nothing(visit):
    user = visit(f"build?scenario={link(SERVICE, title='Mine')}")

    def load(content):
        user.page.set_input_files(
            "[type=file]", {"name": "a.toml", "mimeType": "text/plain", "buffer": content}
        )

    for content, message in [
        (b"years: 3", "Line 1 cannot be read"),
        (b"#" * 200_000, "at most 100 kB"),
    ]:
        load(content)
        user.page.get_by_text(message).wait_for()
        assert user.page.input_value("[name=title]") == "Mine"
    user.moves(lambda: load(b'title = "Theirs"\nyears = 40\naera = "Fife"'))
    assert "Did you mean “area”" in user.text("#results [role=alert]")
    assert "from 1 to 20" in user.text("#years-error")
    assert (user.page.input_value("[name=title]"), user.page.input_value("#years")) == (
        "Theirs",
        "40",
    )


def test_pinned_scenarios_stand_side_by_side_in_a_colleagues_browser(visit):
    user = results(visit(f"scenario?scenario={link(SERVICE, title='Small')}"))
    user.moves(user.page.get_by_role("link", name="Pin, to compare").click)
    user.moves(user.page.get_by_role("link", name="Edit").click)
    enter(user, "interventions.1.treated", "1000")
    enter(user, "title", "<i>Large</i>")
    press(user, "Run")
    colleague = results(visit(results(user).page.url))
    assert [row[0] for row in colleague.table("pinned")[1:]] == ["A. Small", "B. <i>Large</i>"]
    small, large = colleague.traces("pinned")[0]["x"]
    assert large == pytest.approx(2 * small)
    assert "B. <i>Large</i>" in colleague.page.locator("#pinned .ytick").all_text_contents()
    colleague.moves(colleague.page.get_by_role("link", name="Unpin A. Small").click)
    assert "pinned" not in colleague.cards()


def test_cancelling_touches_only_ones_own_run_and_can_be_retried(visit, busy_server):
    path = f"scenario?scenario={link(SERVICE, seed=11)}"
    first = waits_at(visit(path), 1)
    second = waits_at(visit(path), 2)
    assert violations(second) == []
    press(first, "Cancel")
    waits_at(second, 1)
    busy_server.close()
    results(second)
    assert first.text(".job strong") == "Cancelled"
    press(first, "Run it again")
    assert results(first).text(".headline") == second.text(".headline")


def test_a_run_outlasts_leaving_and_reloading(visit, busy_server):
    user = waits_at(visit(f"scenario?scenario={link(SERVICE, seed=12)}"), 1)
    job = max(queue._live_tickets())
    user.moves(user.page.get_by_role("link", name="What works?").click)
    user.moves(user.page.go_back)
    assert max(queue._live_tickets()) == job
    user.page.reload()
    waits_at(user, 1)
    assert max(queue._live_tickets()) == job
    with user.page.expect_response(lambda response: "cancelJob" in response.url):
        press(user, "Cancel")
    assert job not in queue._live_tickets()
    press(user, "Run it again")
    waits_at(user, 1).page.reload()
    busy_server.close()
    assert "would prevent" in results(user).text(".headline")


def test_a_job_that_dies_gives_a_message_and_a_retry(visit, busy_server):
    user = waits_at(visit(f"scenario?scenario={link(SERVICE, seed=13)}"), 1)
    psutil.Process(int(max(queue._live_tickets()).name.split("-")[1])).kill()
    user.page.get_by_text("The run stopped before it finished.").wait_for()
    busy_server.close()
    press(user, "Run it again")
    assert "would prevent" in results(user).text(".headline")


@pytest.mark.parametrize("viewport", [live.LAPTOP, live.PHONE], ids=["laptop", "phone"])
def test_a_full_form_and_its_results_are_accessible(visit, viewport):
    own = {
        "id": "new-service",
        "risk_factor": "obesity",
        "mortality_ratio": 0.9,
        "effect_years": 2,
        "cost_gbp": 9,
    }
    parts = [SERVICE | {"quintile_shares": [20] * 5}, own, {"id": "20mph-limits"}]
    user = visit(f"build?scenario={link(*parts)}", viewport)
    user.page.evaluate(
        "document.querySelectorAll('form details').forEach(fold => fold.open = true)"
    )
    for _ in range(2):
        assert violations(user) == []
        assert user.page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        if "/build" in user.page.url:
            press(user, "Run")
            results(user).page.wait_for_function("() => !document.querySelector('.chart.stale')")
