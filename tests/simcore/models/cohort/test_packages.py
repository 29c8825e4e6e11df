from functools import reduce
from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import simcore
from simcore.actions.compare import DOUBT
from simcore.base.inputs import table
from simcore.measures.economics import equity_weights, uprating
from simcore.models.cohort.draws import Draws
from simcore.models.cohort.effects import timeline
from simcore.models.cohort.feasibility import check
from simcore.models.cohort.interventions import interventions
from simcore.models.cohort.package import Package
from simcore.models.cohort.scenario import read_scenario
from simcore.models.cohort.sensitivity import swings
from simcore.models.interface import Effort
from simcore.plans.registry import build_report
from tests.examples import GLASGOW, scenario

SERVICES = [key for key, item in interventions().items() if item.individual]
FOR_EVERYONE = {
    "id": "new-service",
    "risk_factor": "everyone",
    "mortality_ratio": 0.99,
    "effect_years": 10,
    "cost_gbp": 5,
}
HELPFUL_POLICIES = ["living-wage", "tobacco-tax-plus-10pc", "20mph-limits", "dla-pip-plus-50pc"]


def package(*parts, **settings):
    return Package(read_scenario(scenario(*parts, **settings)))


def deaths_prevented(*parts, **settings):
    """Premature ones, by [year, sex, age band, quintile]."""
    return package(*parts, **settings).result().prevented[0]


def total(*parts, **settings):
    return simcore.run(scenario(*parts, **settings)).iloc[0]


@pytest.mark.parametrize("baseline", ["current", "2016"])
@pytest.mark.parametrize(
    "part",
    [
        {"id": "smoking-cessation", "treated": 4000, "targeting": "most-deprived-20"},
        {"id": "job-provision", "reach_pct": 80, "targeting": "even"},
        {"id": "pedometer"},
        {"id": "tobacco-tax-plus-10pc"},
        {"id": "20mph-limits"},
        {"id": "income-tax-rates-plus-1p"},
    ],
    ids=lambda part: part["id"],
)
def test_a_package_of_one_equals_compare(baseline, part):
    reach = {key: value for key, value in part.items() if key != "id"}
    alone = simcore.compare(
        "Glasgow", baseline=baseline, years=10, interventions=part["id"], **reach
    )
    rows = simcore.run(scenario(part, baseline=baseline, draws=1000))
    figures = [name for name in alone.select_dtypes("number") if name in rows]
    central = [name for name in figures if not name.endswith(("_lower", "_upper"))]
    assert len(central) > 30
    # A cube's single precision shows in a price for a change that is almost nothing.
    price = central.pop(central.index("cost_per_point_narrowing_gbp"))
    assert_allclose(rows[price][:3], alone[price], rtol=1e-3)
    assert_allclose(rows[central][:3], alone[central], rtol=1e-5, atol=1e-7)
    assert_allclose(rows[central][3:], alone[central], rtol=1e-5, atol=1e-7)
    assert_allclose(rows[figures][:3], alone[figures], rtol=1e-3, atol=1e-6)


def test_an_empty_scenario_gives_exactly_zero():
    rows = simcore.run(scenario())
    zeros = ["treated", "prevented", "prevented_lower", "prevented_upper", "cost_gbp", "qalys"]
    assert list(rows["intervention"]) == ["total"] * 3
    assert (rows[[*zeros, "sii_change_pct", "rii_change_pct", "net_benefit_gbp"]] == 0).all(
        axis=None
    )


timed = {
    "start_year": st.integers(2024, 2033),
    "delivery_years": st.integers(1, 10),
    "lag_years": st.integers(0, 5),
}
services = st.fixed_dictionaries(
    {"id": st.sampled_from(SERVICES), "reach_pct": st.integers(1, 100), **timed}
)
policies = st.fixed_dictionaries({"id": st.sampled_from(HELPFUL_POLICIES), **timed})
packages = st.lists(services | policies, min_size=2, max_size=5, unique_by=lambda part: part["id"])


@settings(max_examples=25)
@given(packages)
def test_helpful_parts_never_prevent_more_than_their_sum_and_their_shares_add_up(parts):
    together = package(*parts, years=20)
    whole = together.result().prevented
    assert whole[0].sum() <= sum(deaths_prevented(part, years=20).sum() for part in parts) * (
        1 + 1e-12
    )
    assert_allclose(together.by_part().prevented.sum(axis=0), whole, atol=1e-8)


@settings(max_examples=25)
@given(st.lists(services, min_size=2, max_size=6))
def test_nobody_is_treated_twice_from_one_pool(parts):
    made, taken = package(*parts, years=20), {}
    for delivery in made.deliveries:
        item = delivery.part.intervention
        taken[item.risk_factor] = taken.get(item.risk_factor, 0) + sum(delivery.starters.values())
        assert (taken[item.risk_factor] <= made.cohort.eligible(item) + 1e-9).all()


def test_a_second_service_finds_an_emptied_pool():
    rows = simcore.run(scenario({"id": "computerised-cbt"}, {"id": "guided-self-help"}))
    assert rows["treated"][6] == pytest.approx(0, abs=1e-6)
    assert "nobody eligible is left" in rows["note"][6]
    assert rows["prevented"][0] == pytest.approx(deaths_prevented({"id": "computerised-cbt"}).sum())


def test_overlap_agrees_with_following_every_combination_of_risks():
    """The slow, exact way: each joint state has the product of its rate ratios."""
    names = ["job-provision", "weight-management", "means-tested-benefits-plus-50pc"]
    made = package(*({"id": name} for name in names), baseline="2016")
    cohort, states = made.cohort, []
    for item in map(interventions().get, names):
        exposed, treated = (
            n / cohort.population
            for n in (cohort.exposed[item.risk_factor.id], cohort.eligible(item))
        )
        excess = np.reshape(item.risk_factor.mortality, (2, 1, 1))
        low, ratio = (
            1 / (exposed * excess + 1 - exposed),
            item.effect.ratios(timeline(10))[0][:, :, :, None],
        )
        states.append(
            [
                (1 - exposed, low, 1),
                (exposed - treated, low * excess, 1),
                (treated, low * excess, ratio),
            ]
        )

    def premature_deaths(scale):
        hazard = np.tensordot([1 / 6, 4 / 6, 1 / 6], cohort.rates.mortality * scale, axes=(0, 1))
        return -np.diff(np.exp(-hazard.cumsum(axis=0)), axis=0, prepend=1) * cohort.rates.premature

    def exactly(*acting):
        saved = 0
        for state in product(*states):
            share, risk = (reduce(np.multiply, [one[at] for one in state]) for at in (0, 1))
            cut = reduce(np.multiply, [state[at][2] for at in acting])
            saved += (
                cohort.population * share * (premature_deaths(risk) - premature_deaths(risk * cut))
            ).sum()
        return saved

    exact = exactly(0, 1, 2) / sum(map(exactly, range(3)))
    simple_sum = sum(deaths_prevented({"id": name}, baseline="2016").sum() for name in names)
    assert made.result().prevented[0].sum() / simple_sum == pytest.approx(exact, rel=0.005)
    assert exact < 0.985


@settings(max_examples=25)
@given(packages)
def test_adding_a_helpful_part_never_prevents_fewer_deaths(parts):
    assert (
        deaths_prevented(*parts, years=20).sum()
        >= deaths_prevented(*parts[:-1], years=20).sum() - 1e-9
    )


def test_parts_that_treat_nobody_change_nothing():
    idle = [{"id": name, "treated": 0} for name in SERVICES]
    figures = ["baseline", "prevented", "rii_change_pct", "qalys"]
    assert (
        total({"id": "living-wage"}, *idle)[figures] == total({"id": "living-wage"})[figures]
    ).all()


def test_new_services_for_everyone_do_not_shut_each_other_out():
    rows = simcore.run(scenario(FOR_EVERYONE, FOR_EVERYONE))
    assert rows["treated"][3] == rows["treated"][6] > 500_000


def test_a_harmful_tax_is_never_called_cost_effective():
    row = total({"id": "income-tax-rates-plus-1p"})
    assert max(row["net_cost_gbp"], row["qalys"]) < 0
    assert row[["net_benefit_gbp", "cost_per_qaly_gbp", "chance_cost_effective"]].isna().all()


@pytest.mark.parametrize(
    ("part", "area", "message"),
    [
        ({"max_age": 24, "delivery_years": 10}, "Fife", "by 2033 none is this young"),
        ({"quintile_shares": [20] * 5}, "Orkney", "Give 0 to 1 and 5"),
        ({"quintile_shares": [0, 0, 0, 1, 99], "treated": 20_000}, "Glasgow", "one of the fifths"),
        (FOR_EVERYONE | {"mortality_ratio": 3, "treated": None}, "Fife", "beyond the model"),
    ],
)
def test_a_scenario_that_cannot_be_carried_out_gives_the_real_reason(part, area, message):
    with pytest.raises(simcore.InputError, match=message):
        check(scenario({"id": "smoking-cessation", "treated": 5} | part, area=area))


def test_a_number_treated_is_of_living_people_in_every_year():
    row = total(
        {"id": "smoking-cessation", "treated": 900, "delivery_years": 4, "start_year": 2026}
    )
    cost = 900 * 104 * uprating("2024/25")
    assert (row["treated"], row["cost_gbp"]) == (3600, pytest.approx(4 * cost))
    assert row["discounted_cost_gbp"] == pytest.approx(
        sum(cost / 1.035**year for year in range(2, 6))
    )


def test_the_most_that_can_be_treated_is_stated_and_is_right():
    part = {
        "id": "alcohol-brief-intervention",
        "treated": 10**6,
        "delivery_years": 3,
        "sex": "male",
    }
    with pytest.raises(
        simcore.InputError, match=r"intervention 1, treated: The most .* is [\d,]+ a year"
    ) as error:
        check(scenario(part))
    most = int(str(error.value).split(" is ")[1].split()[0].replace(",", ""))
    assert check(scenario(part | {"treated": most}))
    with pytest.raises(simcore.InputError):
        check(scenario(part | {"treated": most + 1}))


def test_shares_ages_and_sex_decide_who_is_treated():
    limits = {"quintile_shares": [50, 0, 30, 0, 20], "min_age": 42, "max_age": 57, "sex": "female"}
    made = package({"id": "weight-management", "treated": 1000, "start_year": 2026, **limits})
    people = made.deliveries[0].starters[2]
    assert_allclose(people.sum(axis=(0, 1)), [500, 0, 300, 0, 200], rtol=0.02)
    assert not people[1].any()
    assert np.array(made.cohort.rates.ages)[people.any(axis=(0, 2))].tolist() == list(range(40, 56))


def test_nothing_changes_before_the_start_and_the_lag():
    yearly = deaths_prevented({"id": "living-wage", "start_year": 2026, "lag_years": 3}).sum(
        axis=(1, 2, 3)
    )
    assert not yearly[:5].any()
    assert (yearly[5:] > 0).all()


def test_a_policy_that_ends_stops_costing_and_stops_helping():
    made = package({"id": "living-wage", "delivery_years": 4})
    assert (made.cost[0] != 0).tolist() == [True] * 4 + [False] * 6
    assert (made.result().prevented[0].sum(axis=(1, 2, 3)) > 0).tolist() == [True] * 4 + [False] * 6


@pytest.mark.parametrize(
    ("name", "edit", "assumed", "ratio"),
    [
        ("smoking-cessation", {"effect_pct": 50}, {}, 0.5),
        ("smoking-cessation", {"effect_pct": 0}, {}, 0),
        ("smoking-cessation", {"eligible_pct": 34.9}, {}, 0.5),
        ("living-wage", {}, {"confounding_pct": 100}, 0),
        ("20mph-limits", {}, {"speed_drop_mph": 0}, 0.1),
    ],
)
def test_an_edited_assumption_scales_the_result(name, edit, assumed, ratio):
    edited = deaths_prevented({"id": name, **edit}, assumptions=assumed).sum()
    assert edited / deaths_prevented({"id": name}).sum() == pytest.approx(ratio, rel=0.003)


def listed_and_new(name, **who):
    """A listed service that is told not to fade, and a new one with the same first effect."""
    item = interventions()[name]
    first = item.effect.ratios(timeline(1))[:, 0, 0, 0, 0]
    own = {
        "id": "new-service",
        "risk_factor": item.risk_factor.id,
        "eligible_pct": 100 * item.eligible_share,
        "mortality_ratio": first[0],
        "hospital_ratio": first[1],
        "effect_years": 10,
    }
    parts = {"id": name, "fade_pct": 0}, own
    return [part | {"cost_gbp": 50} | who for part in parts]


@pytest.mark.parametrize(
    ("name", "baseline", "who"),
    [
        ("alcohol-brief-intervention", "2016", {}),
        ("smoking-cessation", "current", {"sex": "female"}),  # its effect differs by sex
    ],
)
def test_a_new_service_that_never_fades_equals_a_listed_one_told_not_to(name, baseline, who):
    rows = (total(part, baseline=baseline) for part in listed_and_new(name, **who))
    assert_allclose(*(row[["prevented", "net_cost_gbp"]].astype(float) for row in rows))


def test_a_new_service_for_drinkers_is_taken_as_given_where_the_listed_one_differs_by_fifth():
    parts = listed_and_new("alcohol-brief-intervention")
    listed, new = (deaths_prevented(part).sum(axis=(0, 1, 2)) for part in parts)
    assert listed[0] > new[0]
    assert listed[-1] < new[-1]


def test_a_new_income_policy_equals_the_listed_one_with_its_changes():
    changes = list(interventions()["living-wage"].effect.income_change_pct)
    new = total({"id": "new-income-policy", "income_change_pct": changes, "cost_gbp": 1e6})
    assert new["prevented"] == total({"id": "living-wage"})["prevented"]
    assert new["cost_gbp"] == pytest.approx(1e7, rel=1e-12)


def test_unknown_stays_stay_unknown_and_known_savings_still_count():
    rows = simcore.run(scenario({"id": "pedometer"}, {"id": "smoking-cessation"}))
    stays = rows[rows["outcome"] == "hospital_stays"]
    assert stays["prevented"].isna().tolist() == [True, True, False]
    assert np.isnan(stays["chance_improves_health"].iloc[0])
    assert stays["lifetime_savings_gbp"].isna().tolist() == [True, True, False]
    whole, unknown, known = stays["discounted_cost_gbp"] - stays["counted_net_cost_gbp"]
    assert (whole, unknown) == pytest.approx((known, 0), abs=0.01)
    assert known > stays["discounted_savings_gbp"].iloc[2] > 0  # which is within the period


def test_the_trend_compounds_from_the_baselines_year():
    flat, falling = (
        package(start_year=2027, assumptions={"mortality_trend_pct": trend}).cohort.rates.mortality
        for trend in (0, -2)
    )
    assert_allclose((falling / flat)[:, 0, 0, 0, 0], 0.98 ** np.arange(3, 13))


def test_qalys_gained_are_years_of_life_weighed_by_quality():
    for sex, norm in (("female", 0.721), ("male", 0.774)):  # at 75 and over
        row = total(FOR_EVERYONE | {"min_age": 80, "sex": sex})
        assert row["qalys"] / row["life_years_gained"] == pytest.approx(norm, rel=0.005)
    at_40 = {"min_age": 40, "max_age": 40, "sex": "female", "effect_years": 1}
    row = total(FOR_EVERYONE | at_40, area="Scotland")
    assert 0.4 < row["discounted_qalys"] / row["qalys"] < 0.55


def test_value_for_money_follows_its_definitions():
    assumed = {"discount_pct": 0, "qaly_value_gbp": 30_000, "inequality_aversion": 0}
    row = total({"id": "job-provision", "targeting": "most-deprived-20"}, assumptions=assumed)
    assert row["discounted_qalys"] == pytest.approx(row["qalys"])
    net_cost = row["cost_gbp"] - row["lifetime_savings_gbp"]
    assert row["cost_per_qaly_gbp"] == pytest.approx(net_cost / row["qalys"])
    assert row["net_benefit_gbp"] == pytest.approx(30_000 * row["qalys"] - net_cost)
    assert row["equity_weighted_net_benefit_gbp"] == pytest.approx(row["net_benefit_gbp"])
    weights = equity_weights(10)
    assert weights[0] / weights[-1] == pytest.approx(((84.69 + 81.92) / (76.8 + 71.14)) ** 10)


def test_the_results_are_the_same_bits_on_any_number_of_threads():
    first, *others = (simcore.run(GLASGOW, threads=threads) for threads in (1, 2, 5))
    for rows in others:
        pd.testing.assert_frame_equal(rows, first, check_exact=True)


def test_the_chance_of_benefit_is_the_normal_tail():
    # With the interval reaching exactly zero, 2.5% of draws lie beyond it.
    row = total({"id": "living-wage", "uncertainty_pct": 100}, draws=1000)
    assert row["chance_improves_health"] == 0.975


def test_independent_effects_add_in_quadrature_and_income_effects_do_not():
    def widths(*names):
        rows = simcore.run(scenario(*({"id": name} for name in names), draws=2000))[::3]
        return (rows["prevented_upper"] - rows["prevented_lower"]).tolist()

    whole, *parts = widths("smoking-cessation", "guided-self-help")
    assert whole == pytest.approx(np.hypot(*parts), rel=0.05)
    whole, *parts = widths("dla-pip-plus-10pc", "devolved-benefits-plus-10pc")
    assert whole == pytest.approx(sum(parts), rel=0.01)


def test_scaling_a_result_is_close_to_running_the_engine_at_the_ends_of_the_interval():
    for name in ("job-provision", "weight-management", "means-tested-benefits-plus-50pc"):
        central, spread = deaths_prevented({"id": name}).sum(), interventions()[name].spread
        for scale in (1 - spread, 1 + spread):
            rerun = deaths_prevented({"id": name, "effect_pct": 100 * scale}).sum()
            assert central * scale == pytest.approx(rerun, rel=0.02)


def test_the_interval_of_a_ratio_matches_draws():
    name = "weight-management"
    row = simcore.compare("Glasgow", years=10, interventions=name).iloc[0]
    made = package({"id": name}, draws=DOUBT.draws)
    draws = Draws.of(made, Effort())
    ratios = draws.priced(made.cost).sum(axis=1) / draws.result.prevented[:, 0].sum(axis=(1, 2))
    ratios[ratios < 0] = np.inf  # nothing is prevented, at any price
    ends = row[["cost_per_prevented_gbp_lower", "cost_per_prevented_gbp_upper"]]
    assert_allclose(ends.astype(float), np.percentile(ratios, [2.5, 97.5]), rtol=0.02)


def test_each_bar_of_the_tornado_is_a_run_with_that_one_change():
    part = {"id": "living-wage"}
    report = build_report(check(scenario(part)))
    tried = report.sensitivity.query("outcome == 'premature_deaths'")
    bars = swings(tried, "prevented", report.rows["prevented"][0]).set_index("assumption")
    confounded = deaths_prevented(part, assumptions={"confounding_pct": 50}).sum()
    assert bars.filter(like="confounding", axis=0)["lowest"].item() == pytest.approx(confounded)
    assert (bars["highest"] - bars["lowest"]).is_monotonic_decreasing
    assert bars.filter(like="cost", axis=0).empty


@pytest.mark.slow
def test_every_listed_alternative_changes_something():
    names = [name for name in SERVICES if name != "physical-activity-brief-intervention"]
    parts = [{"id": name, "reach_pct": 30} for name in names]
    report = build_report(
        check(scenario(*parts, {"id": "20mph-limits"}, {"id": "living-wage"}, years=3))
    )
    tried = report.sensitivity.query("outcome == 'premature_deaths'")
    figures = ["discounted_qalys", "net_benefit_gbp"]
    moved = tried[figures] != report.rows.loc[0, figures]
    of_wage = tried["assumption"].str.contains("Living wage|confounding", case=False)
    assert moved["net_benefit_gbp"].equals(~of_wage)  # which is a transfer, and so is not valued
    assert moved["discounted_qalys"][of_wage].tolist() == [True] * 4 + [False] * 2  # its cost
    for label in table("cohort/sensitivity.csv")["label"]:
        assert tried["assumption"].str.lower().str.endswith(label.lower()).any()
