"""Plans for which a health economist would once have caught out the cohort model."""

import numpy as np
import pytest

import simcore
from simcore.measures.scorecard import HARMS, TRANSFERS
from simcore.models.cohort.notes import STAYS_CAUSED, STAYS_OF_SURVIVORS
from simcore.models.interface import Effort
from simcore.plans.registry import build_report, check
from tests.examples import scenario

pytestmark = pytest.mark.filterwarnings("ignore::simcore.InputWarning")

POOREST = {"treated": 10_000, "targeting": "most-deprived-20"}
ONE_YEAR_EFFECT = {
    "id": "new-service",
    "risk_factor": "smoking",
    "mortality_ratio": 0.8,
    "effect_years": 1,
    "cost_gbp": 100,
}
VERDICTS = "cost_per_qaly|net_benefit|worth_paying|cost_effective|payback|break_even"


def report_on(*parts, **settings):
    return build_report(check(scenario(*parts, **settings)), Effort(in_full=False))


@pytest.mark.parametrize("name", ["smoking-cessation", "weight-management", "job-provision"])
def test_a_service_delivered_once_is_worth_the_same_over_any_period(name):
    part = POOREST | {"id": name, "treated": 1000}
    short, long = (report_on(part, years=years).rows.iloc[0] for years in (2, 20))
    for figure in ("qalys", "discounted_qalys", "life_years_gained", "net_benefit_gbp"):
        assert long[figure] == pytest.approx(short[figure], rel=1e-9), figure
    assert 0 < 10 * short["qalys_in_period"] < long["qalys_in_period"] < long["qalys"]


def test_deaths_put_off_for_one_year_are_worth_the_same_after_one_year_and_after_twenty():
    short, long = (report_on(ONE_YEAR_EFFECT | POOREST, years=n).rows.iloc[0] for n in (1, 20))
    assert long["qalys"] == pytest.approx(short["qalys"], rel=1e-9)
    # Years of life lost use the nation's life expectancy, which these smokers do not have.
    national = report_on(ONE_YEAR_EFFECT | POOREST, years=1).total("years_of_life_lost")
    assert 0.5 < short["life_years_gained"] / national["prevented"] < 0.8


def test_a_tax_rise_that_causes_deaths_gets_no_verdict():
    report = report_on({"id": "income-tax-basic-rate-plus-5p"})
    figures = report.scorecard.figures
    assert figures["premature_deaths_prevented"] < -600
    assert figures["transfers_gbp"] < -1e9 < figures["cost_gbp"] == 0
    assert report.rows.filter(regex=VERDICTS).isna().all(axis=None)
    assert np.isnan(report.scorecard.details["at_thresholds"]).all()
    assert {TRANSFERS, HARMS} <= set(report.cautions)


def test_a_tobacco_tax_does_not_make_a_benefit_cost_effective():
    report = report_on({"id": "tobacco-tax-plus-10pc"}, {"id": "attendance-allowance-plus-50pc"})
    assert (report.rows["qalys"] > 0).all()
    assert report.rows.filter(regex=VERDICTS).isna().all(axis=None)
    assert np.isnan(report.scorecard.details["at_thresholds"]).all()
    whole, tax, benefit = report.rows["transfers_gbp"][::3]
    assert tax < 0 < benefit == pytest.approx(whole - tax)


def test_means_tested_benefits_cost_more_for_each_adult_where_more_are_poor():
    def each_adult(area, baseline):
        name = "means-tested-benefits-plus-50pc"
        row = simcore.compare(area, baseline=baseline, interventions=name).iloc[0]
        return row["cost_gbp"] / row["treated"]

    poor, rich = (each_adult(area, "current") for area in ("Glasgow", "East Renfrewshire"))
    assert poor > each_adult("Scotland", "current") > rich > 0
    assert poor > 1.5 * rich
    # Triple I's own baseline stays as it was published.
    assert each_adult("Glasgow", "2016") == pytest.approx(each_adult("East Renfrewshire", "2016"))


def test_triple_is_most_confounded_case_lies_inside_the_standard_interval():
    wage = {"id": "living-wage"}
    usual = report_on(wage, draws=1000).rows[:3]
    confounded = report_on(wage, assumptions={"confounding_pct": 50}).rows[:3]
    for name in ("prevented", "discounted_qalys"):
        assert (usual[f"{name}_lower"] < confounded[name]).all()
        assert (confounded[name] < 0.5 * usual[name]).all()
        assert (usual[name] < usual[f"{name}_upper"]).all()


def test_stays_that_a_tax_causes_are_not_blamed_on_longer_lives():
    report = report_on(
        {"id": "income-tax-additional-rate-plus-5p"}, {"id": "job-provision", "treated": 2000}
    )
    stays = report.total("hospital_stays")
    assert stays["prevented"] < 0 < report.total("premature_deaths")["prevented"]
    assert STAYS_CAUSED in stays["note"]
    assert STAYS_OF_SURVIVORS not in " ".join([*report.rows["note"][:6], *report.cautions])
