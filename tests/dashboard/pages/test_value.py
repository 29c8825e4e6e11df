"""What pages and commands say about value for money, doubt and other models."""

import html
import re

import pytest
from numpy.testing import assert_allclose

import simcore
from dashboard.exports.briefing import Briefing
from dashboard.jobs import store
from dashboard.jobs.work import run_scenarios
from dashboard.shell import routing
from dashboard.ui import formats, words
from simcore.base.documents import to_link, to_toml
from simcore.plans.opinions import second_opinions
from simcore.plans.registry import MODELS, check
from tests.dashboard.pages.test_pages import view
from tests.examples import ONE_GROUP, risk_scenario, scenario

pytestmark = pytest.mark.filterwarnings("ignore::simcore.InputWarning")

WEIGHT = {"id": "weight-management", "treated": 5000, "targeting": "most-deprived-20"}
TAX = {"id": "income-tax-basic-rate-plus-5p"}
QUITTING = {"id": "smoking-cessation", "treated": 10_000, "targeting": "most-deprived-20"}
ONE_OPTION = {"options": [{"id": "smoking-cessation"}], "only_listed": True}
PLANS = {
    "service": scenario(QUITTING),
    "weight": scenario(WEIGHT),
    "tax": scenario(TAX),
    "mixed": scenario(QUITTING, {"id": "living-wage"}),
    "uncosted": risk_scenario({"exposure": "bmi", "shift": -1} | ONE_GROUP),
    "budget": {"area": "Glasgow", "budget_gbp": 5e4, "draws": 20} | ONE_OPTION,
    **{model: MODELS[model].examples()[0] for model in ("lifecourse", "salt", "cvd", "sodium")},
}
VERDICTS = {"value", "thresholds", "net-health", "cost-plane", "equity-plane"}
NEARLY_SURE = re.compile(r".{0,60}(?:over 99%|under 1%|\b100% that|\b100% of the (?:time|runs))")


def query_for(name):
    link = to_link(PLANS[name])
    assert run_scenarios(lambda _: None, {"scenarios": link})["finished"]
    return f"scenario={link}"


def page(name):
    return view("scenario", query_for(name))


@pytest.mark.parametrize("name", PLANS)
def test_no_page_or_command_turns_draws_that_all_agree_into_a_chance(
    name, command, tmp_path, monkeypatch
):
    """None of these is over 99% in earnest, with some draws going the other way."""
    texts = [routing.draw("scenario", query_for(name), "laptop").html]
    report = store.report_of(check(PLANS[name]))
    monkeypatch.setattr("simcore.api.build_report", lambda *_: report)
    (file := tmp_path / "plan.toml").write_text(to_toml(PLANS[name]), encoding="utf-8")
    texts.append(command("run", file)[1])
    if name == "budget":
        assert (report.findings["options"]["chance_funded"] == 1).any()
        texts.append(command("optimise", "--budget", "50k", "--area", "Glasgow")[1])
    assert NEARLY_SURE.findall(" ".join(texts)) == []


def test_a_chance_is_said_only_where_the_draws_went_both_ways():
    row = {"outcome": "premature_deaths", "chance_improves_health": float("nan")}
    assert words.chances(row | {"chance_cost_effective": 1.0}) == ""
    said = words.chances(row | {"chance_cost_effective": 0.0, "chance_narrows_inequality": 0.995})
    assert said.endswith("the chance is over 99% that it narrows inequality.")
    assert list(map(formats.runs, [0.0, 0.4, 1.0])) == ["none", "40%", "all"]


def test_a_service_gets_a_verdict_at_each_threshold_and_net_health_for_each_fifth():
    cards, plan = page("weight").cards, store.report_of(check(PLANS["weight"])).scorecard
    assert set(cards) >= VERDICTS
    assert "transfers" not in cards
    assert formats.price(plan.figures["cost_per_qaly_gbp"]) in cards["value"].title
    assert [row[1] for row in cards["thresholds"].table.cells()] == ["Yes"] * 6
    assert f"they repay its cost in {plan.figures['break_even_year']:.0f}" in (
        routing.draw("scenario", query_for("weight"), "laptop").html
    )
    assert cards["net-health"].title.endswith("only fifth 1 would gain health")


def test_a_briefing_sums_up_with_the_scorecard_and_not_with_the_shorter_table_of_value():
    card, _ = Briefing(page("service")).intervals
    assert card.id == "scorecard"


def test_a_tax_shows_who_pays_and_gets_no_verdict():
    shown = page("tax")
    assert not VERDICTS & set(shown.cards)
    assert re.fullmatch(
        r"Households would pay £[\d.]+ billion more to government", shown.cards["transfers"].title
    )
    paid = [-row[2] for row in shown.cards["transfers"].table.cells()]
    assert 0 < paid[0] < paid[2] < paid[4]


def test_a_transfer_beside_a_service_leaves_its_verdicts_as_they_were():
    alone, mixed = (page(name).cards for name in ("service", "mixed"))
    assert mixed["value"].title.startswith("Leaving out taxes and benefits")
    assert "transfers" in mixed
    for card in ("thresholds", "net-health"):
        assert mixed[card].table.printed() == alone[card].table.printed()


def test_a_change_with_no_cost_is_never_shown_as_free():
    shown = page("uncosted")
    assert VERDICTS & set(shown.cards) == {"value"}
    assert shown.cards["value"].title.startswith("It would be worth paying up to about £")
    printed = {row[0].text: row[1].text for _, row in shown.cards["scorecard"].table.printed()}
    assert (printed["Cost (£)"], printed["Net benefit (£)"]) == ("not known", "none")


@pytest.mark.parametrize(
    ("name", "action"), [("weight", "weight-management"), ("uncosted", "bmi"), ("cvd", "statin")]
)
def test_a_second_opinion_reaches_the_page_and_the_cautions(name, action):
    shown, (opinions,) = page(name), second_opinions([action])
    card = shown.cards["second-opinion"]
    assert opinions.name in card.title
    assert [row[1] for row in card.table.cells()] == list(opinions.deaths[:, 0])
    assert opinions.caution in shown.cautions
    assert opinions.caution in store.report_of(check(PLANS[name])).scorecard.row["cautions"]


def test_in_depth_has_a_second_opinion_only_where_there_is_one():
    (opinions,) = second_opinions(["weight-management"])
    drawn = html.unescape(
        routing.draw("intervention", "intervention=weight-management", "laptop").html
    )
    assert all(text in drawn for text in (opinions.caution, opinions.why, "A second opinion"))
    assert "second-opinion" not in view("intervention", "intervention=living-wage").cards
    assert "second-opinion" not in page("tax").cards


def test_in_depths_rates_are_for_a_year_lived_whatever_the_period():
    def rates(years):
        query = f"intervention=living-wage&outcome=hospital_stays&years={years}"
        table = view("intervention", query).cards["rates"].table
        assert table.columns[1].heading == "Per 100,000 a year: no action"
        return [row[1] for row in table.cells()]

    one, ten = rates(1), rates(10)
    row = simcore.compare(years=1, interventions="living-wage").iloc[2]
    assert sum(one) / 5 == pytest.approx(row["rate_baseline"], rel=0.03)
    assert_allclose(ten, one, rtol=0.15)  # a little more, as the cohort ages
    assert all(later > first for first, later in zip(one, ten, strict=True))
