"""The page for a place today, and every other page for England's odd places."""

import re
import subprocess
import sys

import plotly.graph_objects as go
import pytest

from dashboard.address.choices import Choices
from dashboard.app import create_app
from dashboard.jobs.tasks import projecting
from dashboard.jobs.work import run_scenarios
from dashboard.pages.menu import PAGES
from dashboard.shell import routing
from dashboard.ui.content import Links
from simcore.base.documents import to_link
from simcore.places.catalogue import areas
from simcore.places.own_area import area_of
from tests.dashboard.pages.test_pages import view
from tests.examples import ODD_PLACES, own_area

pytestmark = pytest.mark.filterwarnings("ignore::simcore.InputWarning")


def query_for(name):
    area, usual = area_of(name), Choices.read("")[0]
    return (usual.with_own(area) if area.local else usual.changed(area=area.id)).query


def drawn(slug, query):
    page = routing.draw(slug, query, "laptop")
    assert not re.search(r"\b(nan|inf)\b", re.sub(r"[\w-]{40,}", "", page.html), re.I), slug
    return page


@pytest.mark.parametrize(
    "name", ["Scotland", "Shetland", "England", *ODD_PLACES, own_area()], ids=lambda n: str(n)[:20]
)
def test_today_has_no_stray_value_and_marks_each_card(name):
    assert drawn("today", query_for(name)).final
    for card in view("today", query_for(name)).cards.values():
        assert card.subtitle.startswith(("Modelled", "Observed"))


def test_todays_charts_are_sound_and_its_links_keep_the_place():
    page = view("today", "area=Leeds")
    assert all(go.Figure(card.figure).data for card in page.cards.values() if card.figure)
    links = [link for block in page.blocks if isinstance(block, Links) for _, link in block.links]
    assert links
    for slug, _, query in (link.removeprefix("./").partition("?") for link in links):
        choices, problems = Choices.read(query)
        assert (slug in PAGES, choices["area"], problems) == (True, "council:leeds", {})


def test_a_place_in_one_fifth_says_why_it_has_no_gap():
    assert "gap-by-age" not in view("today", "area=Scilly").cards
    assert "no inequality within it" in drawn("today", "area=Scilly").html


def test_today_can_be_downloaded_and_the_search_box_knows_old_names():
    client = create_app().server.test_client()
    assert client.get("/download/today.xlsx?area=Leeds").data.startswith(b"PK")
    known = client.get("/areas.json").json
    assert set(known) == set(areas())
    assert {"Wycombe", "E07000007", "E06000060"} <= set(known["council:buckinghamshire"])


@pytest.mark.slow
def test_today_can_be_drawn_for_every_place():
    for key in areas():
        assert drawn("today", f"area={key}").final


@pytest.mark.slow
@pytest.mark.parametrize("name", ODD_PLACES)
def test_every_page_can_be_drawn_for_an_odd_place(name):
    link = to_link(projecting(area_of(name)).document)
    assert run_scenarios(lambda _: None, {"scenarios": link})["finished"]
    pages = {slug: drawn(slug, query_for(name)) for slug in PAGES}
    assert all(pages[slug].has_results for slug in ("future", "compare", "intervention", "map"))
    drawn("heart", f"{query_for(name)}&heart=policy")


@pytest.mark.slow
def test_an_english_places_first_pages_need_no_compiler():
    script = (
        "import sys; from dashboard.shell.routing import draw;"
        "assert all(draw(slug, 'area=Leeds', 'laptop').has_results for slug in "
        "('today', 'compare', 'intervention', 'costs'));"
        "assert 'numba' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
