import io

import openpyxl
import pytest
from pptx import Presentation

from dashboard.address.choices import Choices
from dashboard.app import create_app
from dashboard.jobs import store
from dashboard.jobs.work import run_scenarios
from dashboard.ui.content import Notice
from simcore.base.documents import from_link, to_link
from simcore.models.cohort.notes import AT_ONCE
from simcore.models.cvd.notes import HEART_LIMITS
from simcore.models.lifecourse.notes import AFTER_THE_PERIOD
from simcore.plans.registry import MODELS, check
from tests.dashboard.pages.test_pages import view
from tests.examples import scenario


def standard_link(document):
    return to_link(check(document).document)


SMALL, LARGE = (
    standard_link(scenario({"id": "smoking-cessation", "treated": treated}, title=title))
    for title, treated in (("Small", 500), ("Large", 1000))
)
RISKS, HEART, US = (
    standard_link(MODELS[model].examples()[0]) for model in ("lifecourse", "cvd", "sodium")
)
DIFFER = "These come from different models"


@pytest.fixture(autouse=True, scope="module")
def _packages_are_run():
    assert run_scenarios(lambda _: None, {"scenarios": f"{SMALL},{LARGE}"})["finished"]


def page_of(opened, *pins):
    return view("scenario", f"scenario={opened}&pins={','.join(pins)}")


def set_apart(page):
    notices = (block for block in page.blocks if isinstance(block, Notice))
    return [one for one in notices if "cannot be set beside this one" in one.text]


@pytest.mark.parametrize("links", [(SMALL, RISKS, HEART), (HEART, RISKS, SMALL)], ids=range(2))
def test_pins_from_different_models_stand_side_by_side_and_none_is_said_to_do_most(links):
    page = page_of(links[-1], *links[:-1])
    plans = [store.report_of(check(from_link(link))).scorecard for link in links]
    names = [f"{letter}. {plan.name}" for letter, plan in zip("ABC", plans, strict=True)]
    deaths = [plan.figures["premature_deaths_prevented"] for plan in plans]
    chart, table = page.cards["pinned"], page.cards["pinned-figures"].table
    assert chart.table.cells() == [list(pair) for pair in zip(names, deaths, strict=True)]
    assert [column.heading for column in table.columns[1:]] == names
    assert ["Premature deaths prevented", *deaths] in table.cells()
    assert (
        chart.title
        == "Premature deaths prevented, by different models: do not rank them on this alone"
    )
    assert all(f"“{name}” follows" in page.cautions[0] for name in names)
    assert page.cautions[1].startswith(DIFFER)
    for link, caution in ((SMALL, AT_ONCE), (RISKS, AFTER_THE_PERIOD), (HEART, HEART_LIMITS)):
        assert f"{'ABC'[links.index(link)]}: {caution}" in page.cautions
    assert not set_apart(page)


def test_pins_from_one_model_are_ranked_and_a_shared_caution_is_said_once():
    page = page_of(SMALL, LARGE)
    assert page.cards["pinned"].title.startswith("“A. Large” does most")
    assert [one for one in page.cautions if AT_ONCE in one] == [f"A and B: {AT_ONCE}"]
    assert DIFFER not in " ".join(page.cautions)


def test_a_us_pin_is_set_apart_and_can_be_unpinned_alone():
    page = page_of(SMALL, US, LARGE)
    assert list(page.cards["pinned"].table.rows["name"]) == ["A. Large", "B. Small"]
    (notice,) = set_apart(page)
    assert notice.text.startswith("The US model is a published study of another country")
    assert Choices.read(notice.link[1].partition("?")[2])[0]["pins"] == LARGE


def test_british_pins_are_set_apart_from_a_us_scenario():
    page = page_of(US, SMALL, HEART)
    assert not {"pinned", "pinned-figures", "scorecard"} & set(page.cards)
    assert len(set_apart(page)) == 1


def test_pins_reach_the_briefing_the_slides_and_the_workbook():
    client, query = create_app().server.test_client(), f"scenario={SMALL}&pins={HEART}"
    briefing = client.get(f"/briefing-scenario?{query}").text
    assert "Net benefit (£)" in briefing
    assert "uncertainty in the equations" not in briefing  # which is of the heart model alone
    deck = Presentation(io.BytesIO(client.get(f"/download/scenario/slides.pptx?{query}").data))
    tables = [box.table for slide in deck.slides for box in slide.shapes if box.has_table]
    assert ("B. Small", 14) in [(one.cell(0, 2).text, len(one.rows)) for one in tables[:1]]
    book = openpyxl.load_workbook(io.BytesIO(client.get(f"/download/scenario.xlsx?{query}").data))
    assert "Pinned figures" in book.sheetnames
    assert any(str(row[0]).startswith(DIFFER) for row in book.worksheets[0].values)
