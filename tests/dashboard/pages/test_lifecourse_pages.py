import io
import json
import re

import openpyxl
import plotly.graph_objects as go
import pytest
from hypothesis import given
from hypothesis import strategies as st

import simcore
from dashboard.address.choices import Choices
from dashboard.address.fields import fields
from dashboard.app import create_app
from dashboard.jobs.work import run_scenarios
from dashboard.shell import routing
from dashboard.ui.figures.theme import SCREENS
from simcore.base.documents import from_link, to_link, to_toml
from tests.dashboard.pages.test_pages import any_choices, view
from tests.examples import BMI, GLASGOW, link, risk_scenario

STRAY = re.compile(r"\b(nan|inf)\b", re.IGNORECASE)


@pytest.fixture(scope="module")
def client():
    return create_app().server.test_client()


@given(any_choices, st.sampled_from(list(SCREENS)))
def test_any_choices_make_a_projection_with_no_stray_value(choices, screen):
    assert not STRAY.search(routing.draw("future", choices.query, screen).html)


@pytest.mark.parametrize("query", ["area=Shetland", "nation=england&illness=lung_cancer"])
def test_projections_use_only_settings_that_plotly_knows(query):
    figures = [card.figure for card in view("future", query).cards.values() if card.figure]
    assert len(figures) == 6
    assert all(go.Figure(figure).data for figure in figures)


def test_the_page_says_what_is_borrowed_assumed_and_left_out():
    page = view("future", "area=Fife")
    basis = page.cards["basis"].table.rows.set_index("Input")["Basis"]
    assert basis["Smoking"] == "calibrated to this area"
    assert basis["COPD"] == "calibrated to Scotland's prevalence"
    assert basis["Hearing loss"] == "borrowed from England; estimated"
    assert basis["Deaths wholly due to alcohol"] == "calibrated to Scotland's rates"
    assert basis["Constipation*"] == "borrowed from England; assumed level and age pattern"
    assert list(basis.index[basis.index.str.endswith("*")]) == ["Chronic pain*", "Constipation*"]
    assert "Ethnicity and region are left out" in routing.draw("future", "", "laptop").html
    assert "borrowed" not in routing.draw("future", "nation=england", "laptop").html.replace(
        "what is borrowed", ""
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "document",
    [
        risk_scenario(years=1),
        risk_scenario({"exposure": "bmi", "shift": -1, "cost_gbp": 1e6}, years=1),
        risk_scenario({"exposure": "statin", "sex": "male"}, area="Shetland"),
        risk_scenario({"exposure": "smoking", "quintiles": [1]}, area="Shetland", years=2),
    ],
    ids=["empty", "before any lag", "harmful", "nobody lives there"],
)
def test_odd_scenarios_make_a_page_with_no_stray_value(document):
    assert run_scenarios(lambda _: None, {"scenarios": to_link(document)}) == {"finished": True}
    for outcome in fields()["effect"].options:
        page = routing.draw("scenario", f"scenario={to_link(document)}&effect={outcome}", "phone")
        assert page.final
        assert not STRAY.search(page.html)


def test_each_form_keeps_its_own_draft(client):
    package = link({"id": "living-wage"})
    answer = client.post(f"/build/load?scenario={package}", data=BMI.read_bytes()).json
    choices, problems = Choices.read(answer["query"])
    assert (answer["page"], problems) == ("risks", {})
    assert choices.draft("cohort") == from_link(package)
    assert from_link(choices["scenario"])["changes"][0]["exposure"] == "bmi"

    answer = client.post(f"/build/load{choices.query}", data=GLASGOW.read_bytes()).json
    assert answer["page"] == "build"
    assert Choices.read(answer["query"])[0].draft("lifecourse") == from_link(choices["scenario"])


@pytest.mark.slow
def test_run_prints_the_apis_rows_and_writes_them_to_a_workbook(command, tmp_path):
    document = risk_scenario({"exposure": "alcohol", "cap": 16}, title="=1+1")
    (tmp_path / "a.toml").write_text(to_toml(document))
    out = command("run", tmp_path / "a.toml", "--format", "json", "--out", tmp_path / "a.xlsx")[1]
    rows = simcore.run(document)
    assert [row["prevented"] for row in json.loads(out)] == rows["prevented"].tolist()
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert {"Illness over time", "Conditions", "Relative risks"} <= set(book.sheetnames)
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)
    assert re.search(r"cases_stroke +[\d,]+ +\d", command("run", tmp_path / "a.toml")[1])


@pytest.mark.slow
def test_project_prints_the_pages_figures(command, client):
    status, out, _ = command("project", "--area", "Dundee")
    page = view("future", "area=Dundee")
    shown = page.cards["projection"].table.printed()[-1][1][1].text
    assert status == 0
    assert re.search(rf"2040 +[\d,]+ +{shown}", out)
    book = openpyxl.load_workbook(io.BytesIO(client.get("/download/future.xlsx?area=Dundee").data))
    assert "Life expectancy" in book.sheetnames
    assert command("project", "--area", "Wales")[0] == 2
