import io

import pytest
from pypdf import PdfReader

from tests import live
from tests.browser.test_accessibility import violations
from tests.browser.test_scenarios import enter, press, results
from tests.browser.visitor import number_in
from tests.examples import link

pytestmark = pytest.mark.slow


def scored(table, action):
    with table.page.expect_response("**/exercise/score*"):
        action()
    table.page.wait_for_timeout(50)
    return table.settle()


def spend(table, service, amount):
    return scored(table, lambda: table.page.locator(f'[name="spend.{service}"]').fill(str(amount)))


def meter(table):
    return [number_in(text) for text in table.page.locator(".meter dd").all_inner_texts()]


def named(table, name):
    return scored(table, lambda: table.page.get_by_label("Your table's name").fill(name))


def hand_in(table):
    scored(table, lambda: press(table, "Hand in your plan")).page.get_by_text(
        "Handed in"
    ).wait_for()


def test_a_presenter_and_three_tables_play_the_exercise(visit):
    presenter = visit("workshop?area=Glasgow&budget=1000000")
    presenter.moves(lambda: press(presenter, "Open a room"))
    presenter.page.locator(".invitation img").wait_for()
    code, scanned = (
        presenter.text(".invitation h2").split()[-1],
        presenter.text(".invitation .address"),
    )
    assert "--host 0.0.0.0" in presenter.text(".invitation .note")

    first = named(visit(scanned, live.PHONE), "Quitters")
    assert meter(first) == [1e6, 0, 0]
    evenly = meter(spend(first, "smoking-cessation", 600_000))
    who = first.page.get_by_label("Who gets stop smoking")
    targeted = meter(scored(first, lambda: who.select_option("most-deprived-20")))
    assert 0 < evenly[2] < targeted[2]
    assert meter(spend(first, "pedometer", 900_000))[0] == 0
    assert first.page.input_value('[name="spend.pedometer"]') == "400000"
    before = meter(first)
    assert meter(first.open(first.page.url)) == before
    assert violations(first) == []
    hand_in(first)
    first.page.goto(scanned)
    first.page.wait_for_url("**plan=*")
    assert meter(first.settle()) == before

    second = visit("exercise", live.PHONE)
    second.page.get_by_label("Room code").fill(code.lower())
    second.moves(lambda: second.page.keyboard.press("Enter"))
    hand_in(spend(named(second, "<b>Jobs</b>"), "job-provision", 500_000))
    hand_in(spend(second, "job-provision", 1_000_000))

    third = named(visit("exercise?area=Glasgow&budget=1000000", live.PHONE), "By link")
    press(spend(third, "weight-management", 1_000_000), "Copy link")
    third.page.get_by_text("Copied").first.wait_for(state="attached")
    box, copied = presenter.page.get_by_label("Add a table from its link"), third.clipboard()
    box.fill(copied.replace("budget=1000000", "budget=3000000"))
    press(presenter, "Add that table")
    presenter.page.get_by_text("That plan is for £3 million in Glasgow City").wait_for()
    box.fill(copied)
    presenter.moves(lambda: press(presenter, "Add that table"))

    presenter.open(presenter.page.url)
    gains = {row[0]: number_in(row[1]) for row in presenter.table("tables")[1:]}
    assert gains == {
        "Quitters": before[1],
        "<b>Jobs</b>": meter(second)[1],
        "By link": meter(third)[1],
    }
    frontier, tables = presenter.traces("frontier")[:2]
    assert len(tables["x"]) == 3
    assert max(tables["x"]) < max(frontier["x"])
    hand_in(named(first, "Renamed"))
    presenter.page.locator("#tables").get_by_text("Renamed").wait_for()
    assert violations(presenter) == []


def test_the_presenters_view_steps_by_keyboard_and_outlasts_a_reload(visit):
    user = visit("intervention?area=Fife")
    press(user, "Present")
    assert user.page.locator(".summary").is_visible()
    for key in ("ArrowRight", "ArrowRight", "PageDown", "ArrowLeft"):
        user.page.keyboard.press(key)
    user.page.reload()
    user.page.wait_for_function(
        "() => document.querySelector('#over-time .chart > div')?.layout?.font.size > 18"
    )
    assert user.page.locator(".card:visible").evaluate_all("all => all.map(one => one.id)") == [
        "over-time"
    ]
    assert violations(user) == []
    user.page.locator("#stage img").wait_for()
    assert "Fife" in visit(user.text("#stage .address"), live.PHONE).text(".headline")
    user.page.keyboard.press("Escape")
    assert user.page.locator(".card:visible").count() > 5


def test_a_budget_is_spent_and_its_plan_opens_in_the_builder(visit):
    user = visit("budget?area=Glasgow")
    user.page.get_by_label("Set limits on an option").select_option("smoking-cessation")
    user.moves(lambda: press(user, "Add"))
    enter(user, "options.1.min_spend_gbp", "3m")
    press(user, "Run")
    user.page.get_by_text("No plan can have the budget of £2,000,000 and at least").wait_for()
    enter(user, "budget_gbp", "4m")
    press(user, "Run")
    gained = results(user).text(".summary .value")
    assert {"allocation", "frontier", "returns", "sureness", "rivals"} <= set(user.cards())
    assert violations(user) == []
    assert user.download("#workbook")[1].startswith(b"PK")
    user.moves(user.page.get_by_role("link", name="Open this plan in Build").click)
    press(user, "Run")
    assert results(user).text(".summary .value") == gained


@pytest.mark.parametrize(
    "path", ["compare", "future", f"scenario?scenario={link({'id': 'living-wage'})}"], ids=range(3)
)
def test_a_briefing_is_one_click_away_and_prints_on_two_or_three_sides(visit, path):
    user = visit(path)
    with user.page.context.expect_page() as opened:
        user.page.get_by_role("link", name="Briefing").click(timeout=60_000)
    user.page = opened.value
    user.page.wait_for_selector("body[data-drawn]")
    assert violations(user) == []
    assert len(PdfReader(io.BytesIO(user.page.pdf(prefer_css_page_size=True))).pages) in (2, 3)
