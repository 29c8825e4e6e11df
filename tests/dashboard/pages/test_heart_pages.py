import io
import re

import openpyxl
import plotly.graph_objects as go
import pytest

from dashboard.address.fields import fields
from dashboard.app import create_app
from dashboard.jobs.work import run_scenarios
from dashboard.shell import routing
from simcore.base.documents import to_link
from simcore.models.cvd import outside
from simcore.plans.registry import MODELS, check, stored_report
from tests.dashboard.pages.test_lifecourse_pages import STRAY
from tests.dashboard.pages.test_pages import view
from tests.examples import STATINS, slow

QUICK = {"model": "cvd", "treatment": "statin", "draws": 20}
ODD = [QUICK | {"uptake_pct": 0}, QUICK | {"area": "Orkney", "risk_threshold_pct": 30}]
MISSES = {
    "stop-smoking": r"stops smoking at 30 gains [34]\.\d years here, and about 10 in",
    "statin": r"A statin prevents 1?\d% of first .* here, and 25% in trials",
    "blood-pressure": r"10 mmHg prevents 1?\d% of first .* here, and 20% in trials",
}


@pytest.mark.parametrize(
    "query", ["", "heart=charts&fifth=5", "age=100&cigarettes_per_day=0", "age=18.5&sex=female"]
)
def test_each_view_draws_with_no_stray_value(query):
    html = routing.draw("heart", query, "phone").html
    assert "not clinical advice" in html
    assert not STRAY.search(html)
    assert all(go.Figure(c.figure).data for c in view("heart", query).cards.values() if c.figure)


def test_the_page_says_where_the_model_falls_short_of_the_evidence():
    html = routing.draw("heart", "", "laptop").html
    (notice,) = re.findall(r'(?s)<div class="notice cautions">.*?</div>', html)
    assert [miss for miss in MISSES.values() if not re.search(miss, notice)] == []


@pytest.mark.parametrize("offer", MISSES)
def test_results_state_their_own_treatments_miss_and_no_other(offer):
    document = next(one for one in MODELS["cvd"].examples() if check(one).offer == offer)
    page = routing.draw("scenario", f"scenario={to_link(document)}", "laptop").html
    for text in (page, " ".join(stored_report(check(document)).cautions)):
        assert [name for name, miss in MISSES.items() if re.search(miss, text)] == [offer]


def test_no_miss_is_claimed_where_the_model_agrees(monkeypatch):
    monkeypatch.setattr(outside, "outside_figures", lambda: {"statin_cvd": 0.8})
    assert outside.miss_in_words("statin") == ""


def test_cholesterol_the_wrong_way_round_is_not_scored():
    assert not view("heart", "total_cholesterol=1.5&hdl_cholesterol=5").cards


@pytest.mark.parametrize("document", [*slow(*ODD), *MODELS["cvd"].examples()[2:]])
def test_results_make_a_page_and_a_workbook_with_no_stray_value(document):
    link = to_link(document)
    assert run_scenarios(lambda _: None, {"scenarios": link}) == {"finished": True}
    pin = to_link(MODELS["cvd"].examples()[0])
    for outcome in fields()["heart_effect"].options:
        query = f"scenario={link}&pins={pin}&heart_effect={outcome}"
        assert not STRAY.search(routing.draw("scenario", query, "phone").html)
    book = create_app().server.test_client().get(f"/download/scenario.xlsx?scenario={link}").data
    assert "Assumptions" in openpyxl.load_workbook(io.BytesIO(book)).sheetnames


def test_what_is_assumed_is_named():
    pressure = to_link(MODELS["cvd"].examples()[2])
    rows = view("scenario", f"scenario={pressure}").cards["assumptions"].table.rows
    assumed = " ".join(rows["Setting"][rows["Basis"] == "assumed"])
    for name in ("HDL", "Family history", "Fall in blood pressure", "Yearly cost"):
        assert name in assumed


@pytest.mark.slow
def test_the_example_runs_from_the_command_line(command):
    status, output, _ = command("run", STATINS)
    assert status == 0
    assert re.search(r"Change in the absolute gap \(%, minus is narrower\) +−[\d.]+% ", output)
    assert re.search(r"\nfirst_cvd_events +[\d,]+ +\d+ +\d+ to \d+", output)
