import io
import json

import openpyxl
import plotly.graph_objects as go
import pytest

from dashboard.address.choices import Choices
from dashboard.address.fields import fields
from dashboard.app import create_app
from dashboard.jobs.work import run_scenarios
from dashboard.shell import routing
from simcore.base.documents import from_link, to_link, to_toml
from simcore.plans.registry import MODELS
from tests.dashboard.pages.test_lifecourse_pages import STRAY
from tests.dashboard.pages.test_pages import view
from tests.examples import slow

ODD = [
    {"model": "salt", "policy": "shift", "shift_g": 0, "years": 2, "draws": 20},
    {
        "model": "salt",
        "policy": "target",
        "target_g": 10,
        "area": "Orkney",
        "draws": 20,
        "years": 9,
        "cost_gbp": 9,
    },
    {"model": "sodium", "cut_pct": 0, "draws": 20},
    {
        "model": "sodium",
        "compliance_pct": 0,
        "substitution_pct": 100,
        "low_sodium_harm": True,
        "draws": 20,
    },
]


@pytest.fixture(scope="module")
def client():
    return create_app().server.test_client()


@pytest.mark.parametrize(
    "document", [*slow(*ODD), MODELS["salt"].examples()[-1], MODELS["sodium"].examples()[0]]
)
def test_results_make_a_page_and_a_workbook_with_no_stray_value(document, client):
    link, field = (
        to_link(document),
        {"salt": "salt_effect", "sodium": "us_effect"}[document["model"]],
    )
    assert run_scenarios(lambda _: None, {"scenarios": link}) == {"finished": True}
    for outcome in fields()[field].options:
        assert not STRAY.search(
            routing.draw("scenario", f"scenario={link}&{field}={outcome}", "phone").html
        )
    cards = view("scenario", f"scenario={link}").cards.values()
    assert all(go.Figure(card.figure).data for card in cards if card.figure)
    book = client.get(f"/download/scenario.xlsx?scenario={link}").data
    assert "Assumptions" in openpyxl.load_workbook(io.BytesIO(book)).sheetnames


def test_what_could_not_be_sourced_is_named_as_assumed():
    reformulation, american = MODELS["salt"].examples()[1], MODELS["sodium"].examples()[0]
    for document, card, name in [
        (reformulation, "assumptions", "Share of salt that comes from processed food (%)"),
        (american, "assumptions", "The cut at which the two versions agree (mg a day)"),
    ]:
        rows = view("scenario", f"scenario={to_link(document)}").cards[card].table.rows
        assert rows.set_index(rows.columns[0])["Basis"][name] == "assumed"
    assert "Why the two versions differ" in routing.draw("salt", "study=sodium", "laptop").html


def test_us_scenarios_can_be_pinned_side_by_side():
    first, second = map(to_link, MODELS["sodium"].examples()[:2])
    assert len(view("scenario", f"scenario={first}&pins={second}").cards["pinned"].table.rows) == 2


def test_changing_the_policy_drops_the_old_ones_boxes(client):
    boxes = {"model": "salt", "policy": "responsibility-deal", "area": "Fife", "target_g": "5"}
    answer = client.post("/build/edit", data=boxes | {"action": "redraw", "title": "Mine"}).json
    document = from_link(Choices.read(answer["query"])[0]["scenario"])
    assert (answer["errors"], document["title"]) == ({}, "Mine")


def test_the_us_model_runs_from_the_command_line(command, tmp_path):
    (tmp_path / "us.toml").write_text(to_toml({"model": "sodium", "cut_pct": 20, "draws": 20}))
    first = json.loads(command("run", tmp_path / "us.toml", "--format", "json")[1])[0]
    assert first["net_cut_mg"] == pytest.approx(0.2 * 3533, abs=1)
    assert first["cost_gbp"] is None
    assert "United States, 2015 to 2024" in command("run", tmp_path / "us.toml")[1]


def test_every_comparison_can_be_downloaded(client):
    shown = view("methods", "").cards["validation"].table.rows.sum(numeric_only=True).sum()
    assert len(client.get("/download/validation.csv").data.splitlines()) == shown + 1
