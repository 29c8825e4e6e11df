"""Every British model's scorecard, in the same columns, units and prices."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import simcore
from simcore.base.documents import to_toml
from simcore.measures.scorecard import NO_COST, TRANSFERS
from simcore.plans.registry import MODELS, build_report, check
from tests.examples import ONE_GROUP, risk_scenario, scenario
from tests.simcore.models.cohort import plain_cohort

pytestmark = pytest.mark.filterwarnings("ignore::simcore.InputWarning")

ENDS = ("", "_lower", "_upper")
MEASURES = [
    "premature_deaths_prevented",
    "hospital_stays_prevented",
    "sii_change_pct",
    "rii_change_pct",
    "life_years_gained",
    "discounted_qalys",
    "cost_gbp",
    "transfers_gbp",
    "savings_gbp",
    "cost_per_qaly_gbp",
    "net_benefit_gbp",
    "most_worth_paying_gbp",
    "life_years_in_period",
    "qalys_in_period",
    "savings_in_period_gbp",
]
COLUMNS = [
    *("name", "model", "area", "start_year", "years", "treated"),
    *(name + end for name in MEASURES for end in ENDS),
    *("chance_cost_effective", "payback_year", "break_even_year"),
    *("price_year", "stays_counted", "cautions"),
]
VALUE = [name + end for name in ("cost_per_qaly_gbp", "net_benefit_gbp") for end in ENDS]

# The price index's yearly rises, from 2016/17 to 2024/25. They average 2.88333%.
FROM_2018 = 1.0214 * 1.0249 * 1.0258 * 1.0732 * 1.0247 * 1.0402
FROM_2015 = 1.0209 * 1.0124 * 1.0160 * FROM_2018
FROM_2026 = 1 / 1.0288333**2

QUITTING, JOBS = (
    {"id": "smoking-cessation", "treated": 2000},
    {"id": "job-provision", "treated": 90},
)
PRESSURE = {"exposure": "sbp", "shift": -5} | ONE_GROUP
SALT = {"model": "salt", "policy": "shift", "years": 8, "draws": 20}
PLANS = {
    "cohort": scenario(QUITTING, JOBS),
    "cohort in 2016": scenario(QUITTING, JOBS, baseline="2016"),
    "lifecourse": risk_scenario(PRESSURE | {"cost_gbp": 1e8}),  # or it would pay for itself
    "lifecourse at the authors' costs": risk_scenario(
        PRESSURE | {"cost_gbp": 1e8}, assumptions={"care_costs": "impactncd"}
    ),
    "plan": scenario(QUITTING, {"id": "semaglutide", "treated": 5000}, draws=20),
    "salt": SALT | {"cost_gbp": 2e7},
    "cvd": {
        "model": "cvd",
        "treatment": "statin",
        "statin_cost_gbp": 900,
        "min_age": 65,
        "draws": 20,
    },
    "budget": {"area": "Glasgow", "budget_gbp": 1e6, "draws": 20},
}


@pytest.fixture(scope="module")
def ran():
    """By plan, its row of `simcore.scorecard` and the report behind it, so that each runs once."""
    reports = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            "simcore.api.build_report",
            lambda *given: reports.append(build_report(*given)) or reports[-1],
        )
        table = simcore.scorecard(*(plan | {"title": name} for name, plan in PLANS.items()))
    return {name: (table.iloc[at], reports[at]) for at, name in enumerate(PLANS)}


def row_for(document):
    return simcore.scorecard(document).iloc[0]


def saved(folder, **documents):
    for name, document in documents.items():
        (folder / f"{name}.toml").write_text(to_toml(document), encoding="utf-8")
    return [folder / f"{name}.toml" for name in documents]


def test_every_british_model_gives_the_same_columns(ran):
    british = {name for name, model in MODELS.items() if not model.unscored}
    assert {row["model"] for row, _ in ran.values()} == british == set(MODELS) - {"sodium"}
    for name, (row, report) in ran.items():
        assert list(row.index) == list(report.scorecard.row) == COLUMNS
        assert (row["name"], row["price_year"], row["transfers_gbp"]) == (name, "2024/25", 0)
        assert row["stays_counted"]
        assert row["cautions"] == " ".join(report.cautions) != ""
        for measure in ("premature_deaths_prevented", "life_years_gained", "discounted_qalys"):
            assert row[f"{measure}_lower"] < row[measure] < row[f"{measure}_upper"], name
        assert row[["sii_change_pct", "rii_change_pct", "cost_gbp"]].notna().all(), name


def assert_same(row, measure, total, column, ends=ENDS):
    ours, theirs = [row[measure + end] for end in ends], [total[column + end] for end in ends]
    assert_allclose(ours, theirs, rtol=1e-5, equal_nan=False, err_msg=measure)


@pytest.mark.parametrize("name", PLANS)
def test_it_agrees_with_the_rows_of_a_run_where_they_mean_the_same(ran, name):
    row, report = ran[name]
    first = report.rows.iloc[0]
    asked = ["area", "start_year", "years"]
    assert list(row[asked]) == list(first[asked])
    assert row["treated"] == pytest.approx(first["treated"])
    assert_same(row, "discounted_qalys", first, "discounted_qalys")
    if name != "cvd":  # whose rows are of heart disease and stroke alone
        deaths = report.total("premature_deaths")
        assert_same(row, "premature_deaths_prevented", deaths, "prevented")
    for measure in ("life_years_gained", "life_years_in_period", "qalys_in_period"):
        assert_same(row, measure, first, measure)
    assert 0 < row["life_years_in_period"] < row["life_years_gained"]
    if name in (
        "cohort",
        "lifecourse",
        "cvd",
        "budget",
    ):  # whose rows are at today's prices already
        assert_same(row, "cost_gbp", first, "cost_gbp")
        assert_same(row, "net_benefit_gbp", first, "net_benefit_gbp")


def test_each_model_counts_the_stays_that_it_has(ran):
    for name, outcomes in {
        "cohort": ["hospital_stays"],
        "cohort in 2016": ["hospital_stays"],
        "lifecourse": ["unplanned_admissions"],
        "cvd": ["nonfatal_chd", "nonfatal_cbvd"],
    }.items():
        row, report = ran[name]
        stays = sum(report.total(outcome)["prevented"] for outcome in outcomes)
        assert row["hospital_stays_prevented"] == pytest.approx(stays, rel=1e-5), name
    assert len({ran[name][0]["stays_counted"] for name in ("cohort", "lifecourse", "cvd")}) == 3


@pytest.mark.parametrize("name", PLANS)
def test_deaths_by_year_and_fifth_add_up_to_the_total(ran, name):
    row, report = ran[name]
    card = report.scorecard
    assert card.deaths.shape == (row["years"], 5)
    assert card.deaths[-1].any()
    assert [card.deaths.sum(), card.deaths_to_date[-1]] == pytest.approx(
        [row["premature_deaths_prevented"]] * 2
    )


def test_deaths_fall_in_the_years_and_the_fifth_that_are_treated():
    part = QUITTING | {"targeting": "most-deprived-20", "start_year": 2027}
    wanted = np.zeros((10, 5), bool)
    wanted[3:, 0] = True
    assert ((build_report(check(scenario(part))).scorecard.deaths != 0) == wanted).all()


@pytest.mark.parametrize(
    ("name", "price_year", "factor"),
    [
        ("cohort", "2024/25", 1),
        ("cohort in 2016", "2015/16", FROM_2015),
        ("lifecourse", "2024/25", 1),
        ("lifecourse at the authors' costs", "2026/27", FROM_2026),
        ("salt", "2018", FROM_2018),
        ("cvd", "2024/25", 1),
    ],
)
def test_money_is_brought_to_todays_prices(ran, name, price_year, factor):
    row, report = ran[name]
    first = report.rows.iloc[0]
    assert first["price_year"] == price_year
    money = ["cost_gbp", "cost_gbp_lower", "cost_gbp_upper", "cost_per_qaly_gbp"]
    assert list(row[money]) == pytest.approx(list(factor * first[money]), rel=1e-5)
    assert row["savings_gbp"] == pytest.approx(factor * first["lifetime_savings_gbp"], rel=1e-5)
    assert row["net_benefit_gbp"] == pytest.approx(
        20_000 * first["discounted_qalys"] - factor * first["counted_net_cost_gbp"], rel=1e-5
    )


def test_the_heart_models_standard_prices_are_brought_up_and_ones_own_are_not(ran):
    row, report = ran["cvd"]
    assert row["savings_gbp"] == pytest.approx(report.rows["savings_gbp"][0])
    assert report.scenario.amounts["statin_cost_gbp"] == 900
    usual = check({"model": "cvd", "treatment": "stop-smoking"})
    assert usual.amounts["quit_cost_gbp"] == round(104 * FROM_2015)


@pytest.mark.parametrize("name", PLANS)
def test_net_health_and_the_verdicts_follow_from_the_net_benefit(ran, name):
    row, report = ran[name]
    details = report.scorecard.details
    assert_allclose(details["health_net"][0].sum(axis=-1), row["net_benefit_gbp"] / 20_000)
    assert details["health_gained"][0].sum() == pytest.approx(row["discounted_qalys"])
    values = np.array([15, 20, 25, 30, 35, 70]) * 1000
    wanted = row["net_benefit_gbp"] + (values - 20_000) * row["discounted_qalys"]
    assert_allclose(details["at_thresholds"][:, 0], wanted)
    spent = details["discounted_programme_gbp"][0]
    assert row["most_worth_paying_gbp"] - spent == pytest.approx(row["net_benefit_gbp"])
    assert np.isnan(row["break_even_year"]) == (row["net_benefit_gbp"] < 0)


@pytest.mark.parametrize(
    ("policy", "sign"), [("tobacco-tax-plus-10pc", -1), ("dla-pip-plus-50pc", 1)]
)
def test_a_tax_or_a_benefit_is_a_transfer_and_is_left_out_of_value_for_money(policy, sign):
    alone, both = scenario({"id": policy}), scenario({"id": policy}, JOBS)
    moved, used = (simcore.run(one)["cost_gbp"][0] for one in (alone, scenario(JOBS)))
    assert (np.sign(moved), np.sign(used)) == (sign, 1)
    jobs = list(row_for(scenario(JOBS))[VALUE])
    assert not np.isnan(jobs[-3:]).any()
    for document, cost, value in ((alone, 0, [np.nan] * len(VALUE)), (both, used, jobs)):
        row = row_for(document)
        assert [row["transfers_gbp"], row["cost_gbp"]] == pytest.approx([moved, cost])
        assert row["discounted_qalys"] > 0
        assert list(row[VALUE]) == pytest.approx(value, nan_ok=True)
        assert TRANSFERS in row["cautions"]


def test_a_policy_that_uses_resources_is_not_a_transfer():
    row = row_for(scenario({"id": "20mph-limits"}))
    assert row["transfers_gbp"] == 0 < row["cost_gbp"]
    assert TRANSFERS not in row["cautions"]


def test_a_cost_that_nobody_gave_is_not_known_but_one_of_nothing_is_nothing(command, tmp_path):
    files = saved(
        tmp_path, unsaid=risk_scenario(PRESSURE), free=risk_scenario(PRESSURE | {"cost_gbp": 0})
    )
    unsaid, free = json.loads(command("scorecard", *files, "--format", "json")[1])
    assert {unsaid[name] for name in (*VALUE, *(f"cost_gbp{end}" for end in ENDS))} == {None}
    assert [free[f"cost_gbp{end}"] for end in ENDS] == [0, 0, 0]
    assert free["net_benefit_gbp"] > 0
    assert unsaid["most_worth_paying_gbp"] == pytest.approx(free["net_benefit_gbp"])
    assert unsaid["savings_gbp"] == free["savings_gbp"] != 0
    assert (NO_COST in unsaid["cautions"], NO_COST in free["cautions"]) == (True, False)


@pytest.mark.slow
def test_a_salt_policy_has_no_cost_until_one_is_given():
    assert np.isnan(row_for(SALT | {"years": 1})["cost_gbp"])
    assert row_for(SALT | {"years": 1, "cost_gbp": 0})["cost_gbp"] == 0


def test_stays_that_are_not_known_are_not_taken_for_none():
    row = row_for(scenario({"id": "pedometer"}, QUITTING))
    unknown = [name + end for name in ("hospital_stays_prevented", "savings_gbp") for end in ENDS]
    assert row[unknown].isna().all()
    assert row[["premature_deaths_prevented", "cost_gbp", "net_benefit_gbp"]].notna().all()
    assert "hospital stays is not known" in row["cautions"]


@pytest.mark.parametrize(
    ("area", "name"), [("Glasgow", "smoking-cessation"), ("Orkney", "citizens-basic-income")]
)
def test_the_cohort_models_gap_is_in_premature_deaths_over_years_lived_under_75(area, name):
    document = scenario({"id": name}, area=area, baseline="2016", years=20)
    people, *rates = plain_cohort.early_death_rates(check(document).area.councils, name, 20)
    ranks = (people.cumsum() - people / 2) / people.sum()
    slopes = np.array([np.polyfit(ranks, one, 1, w=np.sqrt(people))[0] for one in rates])
    relative = slopes / [np.average(one, weights=people) for one in rates]
    wanted = [100 * (after / before - 1) for before, after in (slopes, relative)]
    gaps = ["sii_change_pct", "rii_change_pct"]
    assert list(row_for(document)[gaps]) == pytest.approx(wanted, rel=1e-3)
    # Triple I's own, over the people at the start, would not pass.
    assert list(simcore.run(document).loc[0, gaps]) != pytest.approx(wanted, rel=2e-3)


def test_what_cannot_be_scored_is_refused_before_anything_is_run(command, tmp_path, monkeypatch):
    monkeypatch.setattr("simcore.api.build_report", lambda *_: pytest.fail("A model was run."))
    good, us, bad = saved(
        tmp_path, good=PLANS["cohort"], us={"model": "sodium"}, bad=scenario(years=99)
    )
    for given, why in [
        ([], "at least one scenario"),
        ([good, {"model": "sodium"}], "^Scenario 2: The US model .* has no scorecard"),
        ([good, us], "^us.toml: The US model"),
        ([good, bad], "(?s)^bad.toml: .*from 1 to 20"),
        ([good, tmp_path / "gone.toml"], "^gone.toml: Cannot read"),
    ]:
        with pytest.raises(simcore.InputError, match=why):
            simcore.scorecard(*given)
    for given, why in [([], "required"), ([good, us], "us.toml"), ([good, bad], "bad.toml")]:
        status, out, err = command("scorecard", *given)
        assert (status, out) == (2, "")
        assert why in err


def test_an_area_replaces_each_scenarios_own():
    rows = simcore.scorecard(scenario(JOBS), scenario(JOBS, area="Moray"), area="Fife")
    assert list(rows["area"]) == ["council:fife"] * 2


def test_json_csv_and_the_table_say_what_the_function_does(command, tmp_path):
    files = saved(
        tmp_path,
        one=scenario(QUITTING, title="Quitting", baseline="2016"),
        two=scenario({"id": "pedometer"}, {"id": "tobacco-tax-plus-10pc"}, title="Mixed"),
    )
    rows = simcore.scorecard(*files)
    as_json, as_csv = (command("scorecard", *files, "--format", f)[1] for f in ("json", "csv"))
    assert json.loads(as_json)[1]["hospital_stays_prevented"] is None
    for printed in (pd.DataFrame(json.loads(as_json)), pd.read_csv(io.StringIO(as_csv))):
        numbers = dict.fromkeys(rows.select_dtypes("float"), float)
        pd.testing.assert_frame_equal(printed.astype(numbers), rows, rtol=1e-12)

    status, table, _ = command("scorecard", *files)
    first, second = (" ".join(part.split()) for part in table.split("\n\n"))
    assert status == 0
    assert first.startswith("Quitting: Glasgow City, 2016 to 2025 Measure Estimate 95% interval")
    assert "People reached 2,000" in first
    assert f"Cost (£) £{round(2000 * 104 * FROM_2015, -3):,.0f}" in first
    assert "Money is in 2024/25 prices" in first
    assert second.startswith("Mixed: Glasgow City, 2024 to 2033")
    assert "Hospital stays prevented not known" in second
    assert f"Caution: {TRANSFERS}" in second


def test_a_total_is_not_known_if_one_change_has_no_cost():
    partly = risk_scenario(
        PRESSURE | {"cost_gbp": 1e6}, PRESSURE | {"exposure": "bmi", "shift": -1}
    )
    assert np.isnan(row_for(partly)["cost_gbp"])


def test_typing_a_standard_price_changes_nothing():
    usual = {"model": "cvd", "treatment": "statin", "min_age": 70, "draws": 20}
    typed = usual | {"statin_cost_gbp": check(usual).amounts["statin_cost_gbp"]}
    assert row_for(typed)["cost_gbp"] == row_for(usual)["cost_gbp"]


def test_a_policy_beside_a_small_service_still_reaches_everyone():
    tax = {"id": "income-tax-rates-plus-1p"}
    assert row_for(scenario(tax, QUITTING))["treated"] == row_for(scenario(tax))["treated"]
