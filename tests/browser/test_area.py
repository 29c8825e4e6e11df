import csv
import io

import openpyxl
import pytest

from tests import live
from tests.browser.test_accessibility import violations
from tests.browser.test_scenarios import add, press, results
from tests.simcore.uploads.layouts import COUNTS, LONG, changed, text

pytestmark = pytest.mark.slow


NAME = '=1+1 <img src=x onerror="alert(1)">'


def answered(user, action):
    with user.page.expect_response("**/area/read*"):
        action()
    return user.settle()


def upload(user, content, label="Population file", name="people.csv"):
    file = {"name": name, "mimeType": "text/csv", "buffer": content}
    return answered(user, lambda: user.page.get_by_label(label, exact=True).set_input_files(file))


def choose(user, label, option):
    return answered(user, lambda: user.page.get_by_label(label).select_option(label=option))


def fill(user, label, value):
    user.page.get_by_label(label).fill(value)
    return answered(user, lambda: user.page.get_by_label(label).press("Tab"))


@pytest.mark.parametrize("viewport", [live.LAPTOP, live.PHONE], ids=["laptop", "phone"])
def test_an_upload_is_questioned_shown_back_and_kept_through_a_reload(visit, viewport):
    user = fill(visit("area", viewport), "What to call it", "Northside")
    rows = changed(2, int, heading="Quintile")
    upload(user, text([*rows[:2], [*rows[2][:3], "*"], *rows[3:]]))
    assert user.cards() == []
    choose(user, "Which deprivation group is the most deprived?", "5")
    assert "Line 3, column D holds “*”" in user.text('[id="population.missing-error"]')
    fill(user, "Count each missing figure as", str(rows[2][3]))
    assert f"Northside has {COUNTS.sum():,} people" in user.text(".headline")
    assert user.table("fifths")[1][1] == f"{COUNTS[..., 4].sum():,}"
    user.page.get_by_text("Prevalence, deaths and hospital stays").click()
    upload(user, b"Sex,Smoking (%)\nMale,30\nFemale,20", "Or read them from a file")
    user.page.wait_for_function("() => !document.querySelector('.chart.stale')")
    assert violations(user) == []
    assert user.page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    answered(user, user.page.reload)
    assert [row[1] for row in user.table("rates")[1:]] == ["30", "20"]


def test_a_name_stays_text_and_a_saved_scenario_carries_the_area(visit, tmp_path):
    user = upload(fill(visit("area"), "What to call it", NAME), text(LONG))
    user.moves(user.page.get_by_role("link", name="Use this area").click)
    user.moves(user.page.get_by_role("link", name="What could we do ourselves?").click)
    assert user.text("h1") == f"What would help most in {NAME}?"
    assert "Borrowed from Scotland" in user.text("#results .notice")
    name, content = user.download("#services a.save")
    assert name == "healthgap-services-1-1-img-src-x-onerror-alert-1.csv"
    assert next(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))["Area"] == f"'{NAME}"
    book = openpyxl.load_workbook(io.BytesIO(user.download("#workbook")[1]))
    assert {c.data_type for row in book["Choices"] for c in row if c.value == NAME} == {"s"}
    assert b"<img" not in user.download("#services [value=svg]")[1]

    user.open(user.page.url.replace("/compare?", "/build?"))
    add(user, "Living Wage")
    (saved := tmp_path / "mine.toml").write_bytes(user.download("[value=save]")[1])
    press(user, "Run")
    colleague = visit("build")
    assert NAME not in colleague.page.content()
    colleague.moves(lambda: colleague.page.set_input_files("[type=file]", saved))
    press(colleague, "Run")
    assert results(colleague).text(".headline") == results(user).text(".headline")
    assert NAME in colleague.text(".headline")


def test_councils_are_joined_saved_and_opened_again(visit):
    user = choose(visit("area"), "Make it from", "Councils, joined together")
    for council in ("Angus", "Moray"):
        answered(user, user.page.get_by_label(council).check)
    _, content = user.download("a:text('Save it to a file')")
    later = upload(visit("area"), content, name="area.toml")
    assert "Angus and Moray has" in later.text(".headline")
    later.moves(later.page.get_by_role("link", name="Use this area").click)
    later.moves(later.page.get_by_role("link", name="How much illness is coming?").click)
    assert "In Angus and Moray" in results(later).text(".headline")
    later.choose("Area", "Fife").choose("Area", "Angus and Moray (your area)")
