import io
import re

import openpyxl
import pytest
from pptx import Presentation

from dashboard.address.choices import Choices
from dashboard.app import create_app
from dashboard.jobs.work import run_scenarios
from dashboard.pages.menu import PAGES
from dashboard.ui.figures.theme import SCREENS
from simcore.base.documents import to_link
from simcore.models.examples import examples, us_examples
from simcore.places.catalogue import scotland
from tests.examples import link

PACKAGE = link(
    {"id": "living-wage", "name": "=1+1"}, {"id": "smoking-cessation"}, title="<b>Mine</b>"
)
BUDGET = to_link({"area": "Glasgow", "budget_gbp": 2e6, "draws": 20})
READY = [examples(model, scotland())[0][0] for model in ("lifecourse", "salt", "cvd")]
RESULTS = {
    **{slug: (slug, "") for slug in ("compare", "intervention", "costs", "map", "future", "heart")},
    "charts": ("heart", "heart=charts"),
    "package": ("scenario", f"scenario={PACKAGE}"),
    "budget": ("scenario", f"scenario={BUDGET}"),
    **{
        one["model"]: ("scenario", f"scenario={to_link(one)}")
        for one in (*READY, us_examples("dose-scaled")[0])
    },
}


@pytest.fixture(scope="module")
def client():
    assert run_scenarios(lambda _: None, {"scenarios": f"{PACKAGE},{BUDGET}"})["finished"]
    return create_app().server.test_client()


def charts_in(client, slug, query):
    deck = Presentation(io.BytesIO(client.get(f"/download/{slug}/slides.pptx?{query}").data))
    return [shape.chart for slide in deck.slides for shape in slide.shapes if shape.has_chart]


@pytest.mark.parametrize("result", RESULTS)
def test_any_result_has_a_briefing_and_a_deck_of_editable_charts(client, result):
    slug, query = RESULTS[result]
    page = client.get(f"/briefing-{slug}?{query}").text
    assert all(part in page for part in ('class="headline"', "data-figure", "Sources", "healthgap"))
    assert not re.search(r"\bnan\b", re.sub(r'href="[^"]*"', "", page))
    assert all(chart.part.chart_workbook.xlsx_part for chart in charts_in(client, slug, query))


def test_a_decks_chart_holds_the_pages_figures_and_intervals_and_no_formula(client):
    slug, query = RESULTS["package"]
    rows = PAGES[slug].view(Choices.read(query)[0], SCREENS["laptop"]).cards["parts"].table.rows[1:]
    chart = charts_in(client, slug, query)[0]
    series = chart.plots[0].series[0]
    assert list(series.values) == pytest.approx(list(rows["prevented"]))
    above = [float(one.text) for one in series._element.xpath("c:errBars/c:plus//c:v")]
    assert above == pytest.approx(list(rows["prevented_upper"] - rows["prevented"]))
    sheet = openpyxl.load_workbook(io.BytesIO(chart.part.chart_workbook.xlsx_part.blob)).active
    assert sheet["A2"].data_type == "s"
    assert "<b>Mine" not in client.get(f"/briefing-{slug}?{query}").text


def test_a_page_with_no_results_has_no_briefing(client):
    assert client.get("/briefing-build").status_code == 409
