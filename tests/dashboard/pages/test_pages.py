import json
import re
import subprocess
import sys

import plotly.graph_objects as go
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dashboard.address.choices import Choices
from dashboard.address.fields import fields
from dashboard.app import ASSETS, create_app
from dashboard.exports.workbook_contents import scenario_workbook
from dashboard.jobs.store import report_of
from dashboard.jobs.work import run_scenarios
from dashboard.pages.menu import PAGES
from dashboard.shell import routing
from dashboard.ui import background, formats, words
from dashboard.ui.content import Form, Links, Notice, Tiles
from dashboard.ui.figures.theme import SCREENS, plain
from dashboard.ui.rendering import render
from simcore.base.documents import from_link
from simcore.measures.summary import TOO_FLAT
from simcore.models.cohort.feasibility import check
from simcore.places.catalogue import of_kind
from simcore.places.nations import nations
from tests.caller import Caller
from tests.examples import link, slow

STANDARD = ["compare", "intervention", "costs", "map"]
any_choices = st.fixed_dictionaries(
    {
        name: st.lists(st.sampled_from(list(spec.options)), min_size=1).map(",".join)
        if spec.several
        else st.sampled_from(
            [one for one in spec.options if one != "own"] or ["0", "1", "37", "100"]
        )
        for name, spec in fields().items()
        if spec.default
    }
).map(lambda values: Choices.read(Choices(values).query)[0])


def view(slug, query, screen="laptop"):
    choices, problems = Choices.read(query)
    assert not problems
    return PAGES[slug].view(choices, SCREENS[screen])


@given(any_choices)
def test_a_link_restores_its_choices(choices):
    assert Choices.read(choices.query) == (choices, {})


@given(st.dictionaries(st.sampled_from([*fields(), "x"]), st.text()))
def test_a_damaged_link_keeps_what_it_can(values):
    choices, problems = Choices.read(Choices(values).query)
    assert set(problems) <= set(values)
    assert Choices.read(choices.query) == (choices, {})
    assert choices.question.years in range(1, 21)


@pytest.mark.parametrize("slug", [*STANDARD[:-1], *slow("map")])  # England's is not stored
@given(any_choices, st.sampled_from(list(SCREENS)))
def test_any_choices_make_a_page_with_no_stray_value(slug, choices, screen):
    assert not re.search(r"\b(nan|inf)\b", routing.draw(slug, choices.query, screen).html, re.I)


@pytest.mark.parametrize("slug", STANDARD)
@pytest.mark.parametrize("screen", ["phone", "laptop"])
def test_charts_use_only_settings_that_plotly_knows(slug, screen):
    figures = [card.figure for card in view(slug, "", screen).cards.values() if card.figure]
    assert figures
    assert all(go.Figure(figure).data for figure in figures)


def test_small_services_keep_their_labels_beside_national_policies():
    chart = view("compare", "unit=people&treated=1000").cards["quadrant"].figure
    labelled = set(chart["data"][1]["text"])
    assert {"Stop smoking", "Pedometers", "Online CBT", "Jobs", "Weight management"} <= labelled
    services = next(trace for trace in chart["data"] if trace.get("name") == "Mitigate harm")
    low, high = chart["layout"]["xaxis"]["range"]
    assert max(services["x"]) - min(services["x"]) > 0.05 * (high - low)


def test_harmful_and_revenue_raising_options_get_words_and_no_ratio():
    cards = view("costs", "").cards
    priced = cards["value-for-health"].table.rows
    assert (priced[["cost_gbp", "prevented"]] > 0).all(axis=None)
    why = cards["no-ratio"].table.rows.set_index("intervention")["why"]
    assert (
        why["tobacco-tax-plus-10pc"]
        == "Raises money, prevents premature deaths and narrows the gap"
    )
    assert (
        why["income-tax-rates-plus-1p"]
        == "Raises money, causes premature deaths and narrows the gap"
    )


def test_a_gradient_that_is_flat_or_reversed_is_explained(monkeypatch):
    assert words.gap_would(-140) == "reverse inequality"
    monkeypatch.setattr("simcore.measures.summary.constant", lambda name: 99)
    page = view("intervention", "")
    assert TOO_FLAT in page.blocks[0].detail
    assert page.cards["gaps"].title == TOO_FLAT
    assert "targeting-gap" not in page.cards
    assert TOO_FLAT in view("compare", "").blocks[-1].text


def test_an_islands_caveat_travels_with_every_image():
    cards = view("compare", "area=Shetland").cards.values()
    assert all("fifths 2, 3 and 4" in card.source for card in cards)


def test_stays_that_rise_because_people_live_are_explained():
    assert "kept alive" in view("intervention", "outcome=hospital_stays&years=20").blocks[0].detail


@pytest.mark.parametrize(
    "parts",
    [
        [],
        [{"id": "income-tax-rates-plus-1p"}],
        [{"id": "pedometer", "min_age": 80}],
        [{"id": "smoking-cessation", "treated": 0}],
        [{"id": "smoking-cessation", "cost_gbp": 0, "effect_pct": 0}],
        [{"id": "20mph-limits"}, {"id": "living-wage", "uncertainty_pct": 0}],
    ],
    ids=range(6),
)
@pytest.mark.parametrize("years", [1, 7])
def test_odd_scenarios_make_a_page_with_no_stray_value(parts, years):
    scenario = link(*parts, area="Fife", years=years)
    assert run_scenarios(lambda _: None, {"scenarios": scenario})["finished"]
    for outcome in words.OUTCOMES:
        page = routing.draw("scenario", f"scenario={scenario}&outcome={outcome}", "laptop")
        assert page.final
        assert not re.search(
            r"\b(nan|inf)\b", re.sub(r'(href|data-scenarios)="[^"]*"', "", page.html), re.I
        )
    assert scenario_workbook(report_of(check(from_link(scenario)))).startswith(b"PK")


def test_ready_questions_are_undamaged_links():
    for entry in background.entries("questions"):
        page = view(entry["page"], Choices(entry["choices"]).query)
        assert page.cards or isinstance(page.blocks[0], Tiles | Form | Links)


@pytest.mark.parametrize("nation", nations(), ids=str)
def test_every_council_and_board_has_an_outline(nation):
    for kind in ("council", "board"):
        features = json.loads((ASSETS / "maps" / f"{nation.folder}-{kind}.json").read_text())[
            "features"
        ]
        drawn = {feature["id"] for feature in features if feature["geometry"]["coordinates"]}
        assert drawn == {area.id for area in of_kind(nation, kind)}


def test_text_stays_text():
    assert "<script>" not in render([Notice("<script>x</script>", "<script>")])
    assert plain("<b>A & B</b>") == "&lt;b&gt;A &amp; B&lt;/b&gt;"


@pytest.mark.parametrize(
    ("write", "value", "text"),
    [
        (formats.effect, 2058.06, "2,100"),
        (formats.effect, 9.96, "10"),
        (formats.effect, -0.0412, "−0.041"),
        (formats.effect, float("nan"), "not known"),
        (formats.change, 0.1, "+0.10%"),
        (formats.money, 999_600, "£1 million"),
        (formats.money, -1.716e9, "−£1.72 billion"),
        (formats.money, -0.2, "£0"),
        (formats.people, 1234, "1,234"),
        (formats.people, 104_170.3, "104,000"),
    ],
)
def test_rounding(write, value, text):
    assert write(value) == text


def ask(client, path, query=""):
    return Caller(client).page(path, query)


def test_a_repeated_view_comes_from_the_cache(monkeypatch):
    drawn, draw = [], routing.draw
    monkeypatch.setattr(routing, "draw", lambda *given: drawn.append(given) or draw(*given))
    client = create_app().server.test_client()
    pages = [
        ask(client, "/compare", query)["html"]
        for query in ("?area=Fife", "?area=S12000047", "?years=3")
    ]
    assert len(drawn) == 2
    assert pages[0] == pages[1] != pages[2]


def test_a_fault_gives_a_designed_message(monkeypatch):
    monkeypatch.setattr(routing, "draw", lambda *given: 1 / 0)
    assert "Your choices are kept" in ask(create_app().server.test_client(), "/costs")["html"]


@pytest.mark.slow
def test_the_first_pages_are_served_without_numba():
    script = (
        "import sys; from tests.dashboard.pages.test_pages import ask, create_app;"
        "client = create_app().server.test_client();"
        "assert 'tiles' in ask(client, '/')['html'] and 'quadrant' in ask(client, "
        "'/compare')['html'];"
        "assert 'numba' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
