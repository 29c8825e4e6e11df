"""So many people a year: who enters, what follows for each, and what it costs."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import simcore
from simcore.models.interface.reach import TARGETINGS
from simcore.models.lifecourse.baseline import baseline
from simcore.models.lifecourse.experiment import Experiment
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.outcomes import positions
from simcore.plans.registry import check

WEIGHT = {"exposure": "bmi", "shift": -3, "above": 30, "treated": 1000}
few = settings(max_examples=6)


def run(change, years=10):
    """At central values: its delivery, and its counts."""
    scenario = check({"area": "Glasgow", "years": years, "changes": [change]})
    experiment = Experiment(baseline(scenario.premises), scenario.period, scenario.changes)
    return experiment.deliveries[0], experiment.central(4)


def gained(counts, outcome="qalys"):
    return np.diff(counts.counts[:, positions([outcome])[0]].sum(axis=-1), axis=0)[0]


@few
@given(st.integers(1, 2000), st.integers(1, 4), st.sampled_from(list(TARGETINGS)))
def test_twice_the_intake_gives_twice_the_effect(people, years, targeting):
    asked = WEIGHT | {"delivery_years": years, "targeting": targeting}
    (one, once), (_, twice) = (run(asked | {"treated": n}) for n in (people, 2 * people))
    assert one.treated.sum(axis=1) == pytest.approx([people] * years)
    assert gained(twice).sum() == pytest.approx(2 * gained(once).sum(), rel=0.03)


def test_nobody_is_treated_twice_once_the_eligible_run_out():
    (all_of_them, once), (too_many, again) = (
        run(WEIGHT | {"treated": 500_000, "delivery_years": years}) for years in (1, 3)
    )
    assert too_many.treated.sum() == pytest.approx(all_of_them.treated.sum(), rel=0.01)
    assert too_many.unfilled == pytest.approx(1_500_000 - too_many.treated.sum())
    assert gained(again).sum() == pytest.approx(gained(once).sum(), rel=0.01)


@few
@given(st.floats(1, 6), st.floats(10, 60))
def test_an_effect_that_fades_or_is_stopped_does_less_than_one_that_holds(years, stop_pct):
    courses = {}, {"lasts_years": years}, {"fade_years": years}, {"stop_pct": stop_pct}
    for_good, holds, fades, stopped = (gained(run(WEIGHT | one)[1]).sum() for one in courses)
    assert 0 < fades < holds < for_good
    assert 0 < stopped < for_good


def test_each_intake_runs_on_its_own_clock():
    change = WEIGHT | {"lasts_years": 2, "yearly_cost_gbp": 1, "delivery_years": 3}
    on_it = gained(run(change, 6)[1], "spent")
    assert on_it == pytest.approx([1000, 2000, 2000, 1000, 0, 0], rel=0.04)


def test_people_stop_at_the_rates_that_are_given():
    change = WEIGHT | {
        "first_year_stop_pct": 50,
        "stop_pct": 20,
        "yearly_cost_gbp": 1,
        "max_age": 50,
    }
    later = 0.5 * 0.2 / -np.log(0.8)
    wanted = 1000 * np.array([0.5 / np.log(2), later, 0.8 * later])
    assert gained(run(change, 3)[1], "spent") == pytest.approx(wanted, rel=0.05)


def test_eligibility_is_fixed_at_entry():
    """Those who fall below the limit stay on it, so most of those just above it stay slim."""
    fewer = run(WEIGHT | {"shift": -30, "max_age": 50}, 3)[1].fewer_with([k.YEARS_OBESE])
    assert fewer.sum(axis=(0, 2, 3, 4)) == pytest.approx([1000] * 3, rel=0.1)


def test_those_with_a_condition_and_those_without_it_are_everyone():
    rules = {}, {"with_conditions": ["type2_diabetes"]}, {"without_conditions": "type2_diabetes"}
    everyone, having, lacking = (
        run(WEIGHT | {"treated": 9e6} | one, 1)[0].treated.sum() for one in rules
    )
    assert having + lacking == pytest.approx(everyone, rel=1e-4)
    assert 0.05 < having / everyone < 0.3


def test_targeting_keeps_to_its_fifths():
    delivery, counts = run(WEIGHT | {"targeting": "most-deprived-40"})
    assert not delivery.treated[:, 2:].any()
    assert not np.diff(counts.counts[..., 2:], axis=0).any()


def test_a_second_exposure_adds_to_the_effect_and_not_to_the_people():
    also = {"also": [{"exposure": "sbp", "shift": -10}]}
    (one, alone), (two, both) = run(WEIGHT), run(WEIGHT | also)
    assert one.treated.sum() == two.treated.sum()
    assert gained(both, "cases_stroke").sum() < 1.5 * gained(alone, "cases_stroke").sum() < 0


def test_the_people_and_the_cost_are_what_was_asked_for_and_doubt_widens_the_interval():
    change = {"exposure": "smoking", "treated": 800, "quit_pct": 10, "cost_per_person_gbp": 150}
    document = {"area": "Glasgow", "years": 8, "draws": 20}
    sure, unsure = (
        simcore.scorecard(document | {"changes": [change | {"delivery_years": 3} | more]}).iloc[0]
        for more in ({}, {"uncertainty_pct": 80})
    )
    assert (sure["treated"], sure["cost_gbp"]) == pytest.approx((2400, 360_000))
    widths = [
        one["discounted_qalys_upper"] - one["discounted_qalys_lower"] for one in (sure, unsure)
    ]
    assert widths[1] > 2 * widths[0]


def test_the_people_who_quit_are_the_share_that_was_given():
    delivery, counts = run({"exposure": "smoking", "treated": 1000, "quit_pct": 10}, 5)
    fewer = counts.fewer_with([k.YEARS_SMOKING]).sum(axis=(0, 2, 3, 4))
    assert delivery.quitters == pytest.approx(100)
    assert fewer[0] == pytest.approx(100, rel=0.03)
    assert 35 < fewer[-1] < 63  # some start again, and some would have stopped anyway


@pytest.mark.parametrize(
    ("change", "why"),
    [
        (WEIGHT | {"coverage_pct": 5}, "not both"),
        (WEIGHT | {"quit_pct": 5}, "only for smoking"),
        ({"exposure": "bmi", "shift": -1, "fade_years": 3}, "needs a number of people"),
        (WEIGHT | {"with_conditions": ["asthma"]}, "lifelong condition"),
        (WEIGHT | {"with_conditions": "chd", "without_conditions": "chd"}, "Nobody both"),
        (WEIGHT | {"also": [{"exposure": "statin"}]}, "List it apart"),
        ({"exposure": "smoking", "treated": 5, "fade_years": 2}, "Give quit_pct"),
    ],
)
def test_keys_that_do_not_go_together_are_refused(change, why):
    with pytest.raises(simcore.InputError, match=why):
        check({"changes": [change]})
