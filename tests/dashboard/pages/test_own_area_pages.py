import re

import pytest

from dashboard.address.choices import Choices
from dashboard.jobs.tasks import projecting
from dashboard.jobs.work import run_scenarios
from dashboard.shell import routing
from simcore.base.documents import to_link
from simcore.places.own_area import read_area
from tests.examples import own_area, risk_scenario

pytestmark = pytest.mark.filterwarnings("ignore::simcore.InputWarning")


def drawn(slug, area, **changes):
    choices = Choices.read("")[0].with_own(read_area(area)).changed(**changes)
    page = routing.draw(slug, choices.query, "laptop")
    assert page.final
    assert not re.search(r"\b(nan|inf)\b", re.sub(r"[\w-]{40,}", "", page.html), re.I)
    return page.html


ONE_FIFTH = own_area([100, 0, 0, 0, 0], borrows_from="England", name="<b>=SUM(A1)</b>")


@pytest.mark.parametrize("area", [own_area(), ONE_FIFTH], ids=["ordinary", "one fifth"])
def test_every_page_can_be_drawn_for_it(area):
    for slug in ("", "compare", "costs", "build", "risks", "salt", "area", "intervention", "map"):
        for item in ("smoking-cessation", "20mph-limits"):
            assert "<b>=SUM" not in drawn(slug, area, intervention=item, heart="policy")


@pytest.mark.slow
@pytest.mark.parametrize(
    "scenario",
    [
        {"interventions": [{"id": "20mph-limits"}, {"id": "pedometer"}], "draws": 100},
        {"interventions": [{"id": "smoking-cessation"}], "draws": 100},
        risk_scenario({"exposure": "bmi", "shift": -1}),
        {"model": "salt", "policy": "shift", "years": 8, "draws": 20},
        {"model": "cvd", "treatment": "statin", "draws": 20, "min_age": 70},
    ],
    ids=range(5),
)
def test_every_model_runs_where_everyone_is_in_one_fifth(scenario):
    link = to_link(scenario | {"area": ONE_FIFTH})
    assert run_scenarios(lambda _: None, {"scenarios": link})["finished"]
    assert "no inequality within it" in drawn("scenario", ONE_FIFTH, scenario=link)


@pytest.mark.slow
def test_its_projection_is_a_job():
    link = to_link(projecting(read_area(ONE_FIFTH)).document)
    assert run_scenarios(lambda _: None, {"scenarios": link})["finished"]
    assert "Borrowed from England" in drawn("future", ONE_FIFTH)
