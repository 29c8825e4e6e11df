"""Recent actions on the pages: apart from Triple I's, with their evidence, and in plans."""

import pytest
from werkzeug.datastructures import MultiDict

from dashboard.address.choices import Choices
from dashboard.jobs.work import run_scenarios
from dashboard.pages.plan.edits import entered
from dashboard.pages.presenters import presenter_of
from dashboard.ui.boxes import Boxes
from dashboard.ui.content import Card, Form, Heading, Notice
from simcore.actions.catalogue import offered
from simcore.actions.library import programmes
from simcore.base.documents import read_file, to_link
from simcore.places.catalogue import find_area
from simcore.plans.registry import check
from tests.dashboard.pages.test_english_pages import drawn
from tests.dashboard.pages.test_pages import view
from tests.examples import MIXED

pytestmark = pytest.mark.filterwarnings("ignore::simcore.InputWarning")


@pytest.mark.parametrize("page", ["compare", "costs"])
def test_no_chart_or_table_ranks_one_set_against_the_other(page):
    sets = {item.name: item.evidence_set for item in offered(find_area("Fife"))}
    blocks, seen = view(page, "area=Fife").blocks, set()
    for block in blocks:
        if isinstance(block, Heading):
            heading = block.title
        elif isinstance(block, Card):
            (only,) = {sets[name] for name in block.table.rows["name"]}
            assert heading in block.subtitle  # which travels with an exported chart
            seen.add((heading, only))
    assert seen == {("Recent evidence", "recent"), ("Triple I (2019)", "triple-i")}


@pytest.mark.parametrize("action", programmes())
def test_every_recent_action_has_its_page_or_says_why_not(action):
    query = f"area=Leeds&intervention={action}&outcome=hospital_stays"
    page, html = view("intervention", query), drawn("intervention", query).html
    if action in ("minimum-price-65p", "placement-limits"):
        assert [block.title for block in page.blocks] == ["It is not offered here"]
    else:
        assert "Grade of evidence" in html
        assert "unplanned admissions" in html
        assert any("The evidence for" in caution for caution in page.cautions)


def test_in_depth_sets_the_published_figure_beside_ours():
    rows = view("intervention", "intervention=minimum-price-65p").cards["published"].table.rows
    assert list(rows["published"]) == [3385, 2578]
    assert (rows["ours"] > 0).all()
    assert (rows["why"] != "").all()


def test_the_map_leaves_out_places_that_have_it_already():
    card = view("map", "area=Camden&intervention=advertising-limits&map=board").cards["map"]
    assert "The 5 that have it already" in card.subtitle
    assert not card.table.rows["name"].str.contains("London").any()
    assert isinstance(view("map", "intervention=minimum-price-50p").blocks[0], Notice)


def test_a_mixed_plan_runs_and_goes_back_to_its_form():
    document = check(read_file(MIXED) | {"draws": 20}).document
    assert run_scenarios(lambda _: None, {"scenarios": to_link(document)})["finished"]
    query = Choices.read("")[0].opening(document).query
    for outcome in ("premature_deaths", "years_of_life_lost", "hospital_stays"):
        assert drawn("scenario", f"{query}&outcome={outcome}").final
    assert {"scorecard", "parts-recent-1", "parts-triple-i-1"} <= set(view("scenario", query).cards)
    (form,) = (block for block in view("build", query).blocks if isinstance(block, Form))
    assert not form.errors
    assert len(form.parts) == 3


def test_a_form_keeps_every_key_of_a_delivered_change():
    change = {"exposure": "bmi", "shift": -2, "treated": 100, "targeting": "even", "stop_pct": 5}
    change |= {"with_conditions": ["chd", "stroke"], "also": [{"exposure": "sbp", "shift": -3}]}
    document = check({"changes": [change | {"moves_pressure": True, "fade_years": 2}]}).document
    form = presenter_of(document).form(Boxes(document))
    groups = [
        g
        for one in (form.opening, *form.parts, form.closing)
        for g in (one.inputs, *one.folded.values())
    ]
    boxes = MultiDict(
        [("model", form.model), *((one.name, one.value) for g in groups for one in g)]
    )
    assert check(entered(boxes)).document == document


def test_a_page_counts_only_the_people_whom_an_action_changes():
    said = {
        action: view("intervention", f"intervention={action}").blocks[0].detail
        for action in ("minimum-price-65p", "semaglutide", "vape-kits-in-emergency")
    }
    assert ["obesity" in one for one in said.values()] == [False, True, False]
    assert ["stop smoking" in one for one in said.values()] == [False, False, True]
