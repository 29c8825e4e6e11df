"""The search box for areas."""

import pytest

from tests.browser.test_accessibility import violations

pytestmark = pytest.mark.slow


def typed(user, text, label="Area", within="#choices"):
    box = user.page.locator(within).get_by_role("combobox", name=label, exact=True)
    box.focus()
    user.page.keyboard.press("ControlOrMeta+A")
    user.page.keyboard.type(text)
    return box


def active(user, box):
    option = user.page.locator(".search [aria-selected=true]")
    text = option.inner_text()
    assert box.get_attribute("aria-activedescendant") == option.get_attribute("id")
    return text


def test_an_old_name_or_a_code_is_found_by_keyboard(visit):
    user = visit("today")
    for text, name in [("wycombe", "Buckinghamshire"), ("S12000046", "Glasgow City")]:
        box = typed(user, text)
        assert active(user, box).startswith(name)
        assert violations(user) == []
        user.moves(lambda: user.page.keyboard.press("Enter"))
        assert (user.text("h1"), box.input_value()) == (f"{name} today", name)
        assert box.get_attribute("aria-expanded") == "false"
    user.moves(user.page.go_back)
    assert box.input_value() == "Buckinghamshire"


def test_arrows_tell_repeated_names_apart_and_escape_keeps_the_choice(visit):
    user = visit("?area=Fife")
    keys, box = user.page.keyboard, typed(user, "nowhere at all")
    user.page.get_by_text("No area has that name or code.").wait_for()
    keys.press("Enter")
    keys.press("Escape")
    assert (box.input_value(), user.page.input_value("#choose-area")) == ("Fife", "council:fife")
    typed(user, "north east")
    assert "Region, England" in active(user, box)
    keys.press("ArrowDown")
    second = active(user, box)
    user.moves(lambda: keys.press("Enter"))
    assert box.input_value() != "North East"
    assert second.startswith(box.input_value())


def test_a_forms_own_menu_of_areas_is_searched_too(visit):
    user = visit("build")
    box = typed(user, "E08000035", within="#results")
    assert active(user, box).startswith("Leeds")
    user.moves(lambda: user.page.keyboard.press("Enter"))
    assert user.page.input_value("#results select[name=area]") == "council:leeds"
    assert box.input_value() == "Leeds"
