import pytest
from axe_playwright_python.sync_playwright import Axe

from dashboard.pages.menu import PAGES
from tests import live

pytestmark = pytest.mark.slow


WCAG_22_AA = {
    "runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"],
    "resultTypes": ["violations"],  # listing every pass is slow
}
STATES = ["compare?years=99&action=", "intervention?area=Fife&intervention=20mph-limits"]


def violations(user):
    found = Axe().run(user.page, options=WCAG_22_AA).response["violations"]
    return [(rule["id"], node["html"][:150]) for rule in found for node in rule["nodes"]]


def unreached_by_tab(page):
    total = page.evaluate(
        """() => {
            const controls = [...document.querySelectorAll("a, button, select, input, summary")];
            window.unreached = new Set(controls.filter(n => n.checkVisibility() && !n.disabled));
            addEventListener("focusin", event => unreached.delete(event.target));
            return unreached.size;
        }"""
    )
    for _ in range(total + 15):
        page.keyboard.press("Tab")
    return page.evaluate("[...unreached].map(node => node.outerHTML)")


@pytest.mark.parametrize("path", [*(f"{slug}?level=local" for slug in PAGES), *STATES])
def test_every_page_meets_wcag_fits_a_phone_and_can_be_tabbed_through(visit, path):
    user = visit(path)
    assert unreached_by_tab(user.page) == []
    # axe takes a row that tabbing left half under the headings for a small target.
    user.page.evaluate("document.querySelectorAll('.data').forEach(table => table.scrollTop = 0)")
    for viewport in (live.LAPTOP, live.PHONE):
        if viewport != user.page.viewport_size:
            with user.page.expect_response("**/_dash-update-component*"):
                user.page.set_viewport_size(viewport)
            user.page.wait_for_timeout(100)
        user.page.wait_for_function("() => !document.querySelector('.chart.stale')")
        user.page.evaluate("document.getElementById('choices').open = true")
        assert violations(user) == []
        assert user.page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.parametrize("view", ["Data", "Help"])
def test_the_other_views_and_a_field_in_error_pass_too(visit, view):
    user = visit("compare")
    for button in user.page.get_by_role("button", name=view, exact=True).all():
        button.click()
    assert violations(user) == []
    assert violations(user.choose("Share treated (%)", "x")) == []


def test_the_check_can_find_a_violation(visit):
    user = visit("compare")
    user.page.evaluate("document.querySelector('label[for=choose-years]').remove()")
    assert [rule for rule, _ in violations(user)] == ["select-name"]


def test_an_answer_can_be_had_and_saved_by_keyboard_alone(visit):
    user = visit()
    keys = user.page.keyboard

    def tab_to(selector):
        for _ in range(60):
            keys.press("Tab")
            if user.page.evaluate("s => document.activeElement.matches(s)", selector):
                return
        pytest.fail(f"Tab never reached {selector}")

    tab_to("#choose-area-search")
    keys.type("Falk")
    user.moves(lambda: keys.press("Enter"))
    tab_to(".tiles a[href^='./compare']")
    user.moves(lambda: keys.press("Enter"))
    assert user.text(":focus") == "What would help most in Falkirk?"
    tab_to("#recent-quadrant [value=data]")
    keys.press("Space")
    tab_to("#recent-quadrant tbody a")
    user.moves(lambda: keys.press("Enter"))
    tab_to("[value=png]")
    with user.page.expect_download() as started:
        keys.press("Enter")
    assert started.value.suggested_filename == "healthgap-over-time-falkirk.png"
