"""What to know before quoting a result goes wherever the result does."""

import csv
import html
import io
import re

import openpyxl
import pytest
from pptx import Presentation

from dashboard.app import create_app
from dashboard.jobs import store
from dashboard.jobs.work import run_scenarios
from dashboard.shell import routing
from simcore.base.documents import to_link, to_toml
from simcore.plans.registry import MODELS, check
from tests.dashboard.pages.test_pages import view
from tests.examples import scenario

# A scenario of each model, and words from cautions that it must carry.
CASES = {
    "cohort": (
        scenario({"id": "dla-pip-plus-50pc"}, area="Shetland"),
        ["link between income and health", "start at once", "fifths 2, 3 and 4", "move money"],
    ),
    "budget": (
        {"area": "Glasgow", "budget_gbp": 2e6, "draws": 20},
        ["could reach everyone who is eligible", "start at once"],
    ),
    "plan": (
        {
            "years": 2,
            "draws": 20,
            "interventions": [{"id": "semaglutide"}, {"id": "weight-management"}],
        },
        ["same risk factor", "not across them", "Half stop", "as well for rich and poor"],
    ),
    "lifecourse": (MODELS["lifecourse"].examples()[0], ["Ethnicity and region are left out"]),
    "salt": (MODELS["salt"].examples()[1], ["Deaths are probably understated", "2014 level"]),
    "cvd": (MODELS["cvd"].examples()[0], ["recruited in 1984 to 1995", "people are simulated"]),
    "sodium": (MODELS["sodium"].examples()[0], ["inequality figure is weak", "Nobody ages"]),
}


@pytest.fixture(scope="module")
def client():
    return create_app().server.test_client()


@pytest.fixture(scope="module", params=CASES)
def report(request):
    document, _ = CASES[request.param]
    assert run_scenarios(lambda _: None, {"scenarios": to_link(document)})["finished"]
    return store.report_of(check(document))


@pytest.fixture
def query(report):
    return f"scenario={to_link(report.scenario.document)}"


def test_each_model_gives_its_own(report):
    assert set(CASES) == set(MODELS)
    assert len(set(report.cautions)) == len(report.cautions)
    for words in CASES[report.scenario.model][1]:
        assert words in " ".join(report.cautions)


def test_the_page_lists_them_in_one_notice(report, query):
    page = routing.draw("scenario", query, "laptop").html
    (notice,) = re.findall(r'(?s)<div class="notice cautions">.*?</div>', page)
    assert "Before you quote this" in notice
    assert list(map(html.unescape, re.findall("<li>(.*?)</li>", notice))) == report.cautions


def test_every_row_of_a_cards_csv_has_them(client, report, query):
    cards = list(view("scenario", query).cards)
    # One route serves them all, and it draws the whole page for each.
    for card in cards if report.scenario.model == "cvd" else cards[:1]:
        text = client.get(f"/download/scenario/{card}.csv?{query}").data.decode("utf-8-sig")
        said = {row["Cautions"] for row in csv.DictReader(io.StringIO(text))}
        assert said == {" ".join(report.cautions)}


def test_the_workbooks_cover_has_them(client, report, query):
    content = io.BytesIO(client.get(f"/download/scenario.xlsx?{query}").data)
    cover = openpyxl.load_workbook(content, read_only=True).worksheets[0]
    assert set(report.cautions) <= {row[0] for row in cover.values}


def test_the_briefing_and_the_slides_have_them(client, report, query):
    briefing = html.unescape(client.get(f"/briefing-scenario?{query}").text)
    assert [one for one in report.cautions if one not in briefing] == []
    deck = Presentation(io.BytesIO(client.get(f"/download/scenario/slides.pptx?{query}").data))
    (slide,) = (one for one in deck.slides if one.shapes.title.text == "How far to trust it")
    assert set(report.cautions) <= {line for box in slide.shapes for line in box.text.split("\n")}


def test_the_command_line_prints_them(report, command, tmp_path, monkeypatch):
    monkeypatch.setattr("simcore.api.build_report", lambda one, _: store.report_of(one))
    (file := tmp_path / "plan.toml").write_text(to_toml(report.scenario.document), encoding="utf-8")
    commands = [("run", file), *[("scorecard", file)] * bool(report.scorecard)]
    if report.scenario.model == "budget":
        monkeypatch.setattr("simcore.api.build_report", lambda *_: report)
        commands.append(("optimise", "--budget", "2m", "--area", "Glasgow"))
    for arguments in commands:
        lines = {line.removeprefix("Caution: ") for line in command(*arguments)[1].splitlines()}
        assert set(report.cautions) <= lines, arguments
