import pytest

from dashboard.address.choices import Choices
from tests import live
from tests.browser.visitor import Visitor
from tests.examples import link

pytestmark = pytest.mark.slow


def test_choices_carry_between_pages_and_back_undoes_each_step(visit):
    user = visit().choose("Area", "Dundee City")
    user.moves(user.page.get_by_role("link", name="What works?").click)
    ten_years = user.table("all-options")
    user.choose("Period", "3 years")
    user.moves(user.page.get_by_role("link", name="Costs", exact=True).click)
    assert "Dundee City" in user.text("h1")
    assert user.page.input_value("#choose-years") == "3"
    user.moves(user.page.go_back).moves(user.page.go_back)
    assert user.page.input_value("#choose-years") == "10"
    assert user.table("all-options") == ten_years
    user.moves(user.page.go_back).moves(user.page.go_back)
    assert user.page.input_value("#choose-area") == "scotland"
    user.moves(user.page.go_forward)
    assert user.page.input_value("#choose-area") == "council:dundee-city"


def test_a_copied_link_restores_everything_in_a_fresh_browser(visit):
    user = visit("intervention").choose("Area", "Moray").choose("Share treated (%)", "12.5")
    user.page.get_by_role("button", name="Copy link").click()
    colleague = visit(user.clipboard())
    assert colleague.text(".summary") == user.text(".summary")
    assert colleague.page.input_value("#choose-reach") == "12.5"


def test_a_damaged_link_says_what_was_dropped_and_keeps_the_rest(visit):
    user = visit("compare?area=Glasgw&years=7&reach=500&<img>=1")
    message = user.text("#results [role=alert]")
    assert "Did you mean “Glasgow City”" in message
    assert "Showing “Scotland” instead." in message
    assert "“<img>” is not a choice" in message
    assert (user.page.input_value("#choose-years"), user.page.input_value("#choose-reach")) == (
        "7",
        "100",
    )
    assert not user.choose("Period", "8 years").page.locator("#results [role=alert]").count()


def test_a_mistyped_number_is_kept_and_explained_beside_its_field(visit):
    user = visit("compare?area=Fife").choose("Share treated (%)", "lots")
    assert "from 0 to 100, not “lots”" in user.text("#choose-reach-hint")
    assert user.page.input_value("#choose-reach") == "lots"
    assert user.cards() == []
    assert "Fife" in user.choose("Share treated (%)", "5").text("#quadrant .subtitle")


def test_a_ready_question_opens_a_result_for_the_chosen_area(visit):
    user = visit().choose("Area", "Inverclyde")
    user.moves(user.page.get_by_role("link", name="1,000 smokers").click)
    user.page.get_by_role("button", name="Copy this wording").click()
    assert user.clipboard().startswith("Smoking cessation services would prevent")
    assert "Inverclyde" in user.clipboard()
    assert "1,000 people, most deprived 40% only" in user.clipboard()


def test_a_click_on_the_map_selects_the_area(visit):
    user = visit("map?map=board")
    shapes = user.page.locator("#map .geo").first.locator(".choroplethlocation")
    box = shapes.nth(user.traces("map")[0]["locations"].index("board:grampian")).bounding_box()
    middle = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    user.page.mouse.move(*middle)
    user.page.locator("#map .hovertext").wait_for()
    user.moves(lambda: user.page.mouse.click(*middle))
    assert Choices.read(user.page.url.partition("?")[2])[0]["area"] == "board:grampian"
    assert "NHS Grampian ranks" in user.text("#results")


def test_an_unknown_page_leads_home(visit):
    assert "There is no page" in visit("nowhere").text("h1")


def test_old_numbers_are_withdrawn_when_the_server_stops(browser):
    with live.server() as address:
        user = Visitor(browser, address, live.LAPTOP).open("compare")
    user.page.select_option("#choose-years", "3")
    user.page.get_by_text("healthgap is not answering").wait_for()
    assert not user.page.locator("#quadrant").is_visible()
    user.page.context.close()


def test_it_works_under_a_path_prefix(browser):
    with live.server(HEALTHGAP_PREFIX="tools/health") as address:
        assert address.endswith("/tools/health/")
        user = Visitor(browser, address, live.LAPTOP).open("?area=Fife")
        user.moves(user.page.get_by_role("link", name="Where would higher benefits").click)
        assert user.traces("map")
        assert user.download("#slides")[1].startswith(b"PK")
        user.open(f"scenario?scenario={link({'id': 'pedometer'})}")
        user.page.get_by_role("button", name="Present").click(timeout=60_000)
        user.page.locator("#stage img").wait_for()
        assert "/tools/health/scenario?" in user.open(user.text("#stage .address")).page.url
        user.page.context.close()
        assert user.faults == []
