"""The catalogue: what is offered where, on what evidence, and adding to it."""

import io
import json

import numpy as np
import pandas as pd
import pytest

import simcore
from simcore.actions import catalogue, effects, library
from simcore.actions.catalogue import actions, grade, left_out
from simcore.actions.library import programmes
from simcore.actions.validation import PUBLISHED
from simcore.base.inputs import rows_of
from simcore.models.cohort.interventions import interventions
from simcore.models.lifecourse.baseline import Premises
from simcore.models.lifecourse.salt.scenario import mean_intake
from simcore.places.catalogue import whole
from simcore.places.nations import nations

pytestmark = pytest.mark.filterwarnings("ignore::simcore.InputWarning")

ROW = """\
id,name,short_name,theme,action,level,payer,design,exposure,change,value,interval,course,years,eligible_share,cost_gbp,cost_per
fruit-boxes,Fruit boxes,Fruit,food,undo,local,NHS,trial,fruit,shift,160,none,holds,3,0.5,200,person
"""


def test_every_action_says_who_acts_who_pays_and_what_it_rests_on(command):
    status, out, _ = command("actions", "--format", "json")
    rows = pd.DataFrame(json.loads(out)).set_index("id")
    assert status == 0
    assert rows.index.is_unique
    assert {*interventions(), "statins", "salt-target"} <= set(rows.index)
    said = ["name", "theme", "level", "payer", "evidence", "model", "effect_source", "cost_source"]
    assert (rows[said].fillna("") != "").all(axis=None)


def test_every_policy_of_the_library_is_offered_or_has_a_reason(outside_table):
    listed = set(outside_table("figures/policies/policies.csv")["policy"])
    assert listed <= {*programmes(), *left_out()}
    assert len(listed & set(programmes())) >= 20


def test_every_effect_is_the_librarys(outside_table):
    rows = outside_table("figures/policies/exposure_changes.csv")
    for row in rows[rows["policy"].isin(list(programmes()))].itertuples():
        age, sex = np.nan_to_num(row.min_age), "" if pd.isna(row.sex) else row.sex
        ours = [
            one.value
            for one in programmes()[row.policy].effects
            if one.exposure == row.exposure and one.sex in ("", sex) and one.min_age <= age
        ]
        assert sum(ours) == pytest.approx(row.value), row.policy


def test_every_published_result_of_an_action_is_listed(outside_table):
    published = outside_table("figures/policies/published_results.csv")
    wanted = published[published["policy"].isin(list(programmes()))]
    ours = rows_of(PUBLISHED)
    assert [row["action"] for row in ours] == list(wanted["policy"])
    assert all(bool(row["measure"]) != bool(row["not_compared"]) for row in ours)


@pytest.mark.parametrize(
    ("action", "grade_wanted"),
    [
        ("semaglutide", "strong"),  # trials, with their own interval
        ("calorie-labelling", "moderate"),  # trials, at second hand
        ("health-checks", "moderate"),  # a matched cohort
        ("diabetes-prevention", "limited"),  # no control
        ("price-promotion-ban", "weak"),  # a model, with no interval
    ],
)
def test_the_grade_follows_the_rule(action, grade_wanted):
    assert grade(actions()[action]) == grade_wanted


def test_a_narrow_interval_with_no_randomising_is_widened():
    assert programmes()["digital-weight-management"].spread == 0.5
    assert programmes()["total-diet-replacement"].spread == pytest.approx(0.79 / 2.53)


@pytest.mark.parametrize(
    ("action", "offered", "in_force"),
    [
        ("minimum-price-50p", "Leeds", "Fife"),
        ("placement-limits", "Fife", "Leeds"),
        ("advertising-limits", "Leeds", "Camden"),
    ],
)
def test_what_is_in_a_baseline_is_not_offered_there(action, offered, in_force):
    assert action in set(simcore.list_actions(offered)["id"])
    assert action not in set(simcore.list_actions(in_force)["id"])
    assert action not in set(simcore.compare(in_force, all_actions=True)["intervention"])
    for ask in (
        lambda: simcore.compare(in_force, interventions=action),
        lambda: simcore.run({"area": in_force, "interventions": [{"id": action}]}),
        lambda: simcore.optimise("1m", in_force, options=[{"id": action}]),
    ):
        with pytest.raises(simcore.InputError, match="in the baseline already"):
            ask()


def test_one_that_is_left_out_is_refused_with_its_reason():
    with pytest.raises(simcore.InputError, match="No study gives the size of its effect"):
        simcore.run({"interventions": [{"id": "smoke-free-generation"}]})


def test_compare_gives_triple_is_alone_unless_asked():
    assert set(simcore.compare("Fife")["intervention"]) == set(interventions())
    with pytest.warns(simcore.InputWarning, match="not across them"):
        rows = simcore.compare("Fife", all_actions=True)
    assert set(rows["intervention"]) == set(simcore.list_actions("Fife")["id"])
    assert set(simcore.compare(baseline=2016, all_actions=True)["model"]) == {"cohort"}


@pytest.mark.parametrize("nation", nations(), ids=str)
def test_the_salt_target_reaches_six_grams(nation):
    area = whole(nation)
    scale = programmes()["salt-target"].in_place(area).effect.value
    assert scale * mean_intake(Premises(area, 2024)) == pytest.approx(6, abs=0.02)


@pytest.fixture
def with_a_new_row(monkeypatch):
    def forget():
        for cached in (programmes, actions, catalogue._by_name):
            cached.cache_clear()

    added = pd.read_csv(io.StringIO(ROW)).to_dict("records")
    monkeypatch.setattr(
        library, "rows_of", lambda path: rows_of(path) + added * path.endswith("library.csv")
    )
    monkeypatch.setattr(effects, "WITHIN_THE_PERIOD", effects.FOR_LIFE)  # to be quick
    forget()
    yield
    monkeypatch.undo()
    forget()


@pytest.mark.slow
def test_an_action_is_added_with_only_a_row_of_data(with_a_new_row):
    assert "fruit-boxes" in set(simcore.list_actions("Fife")["id"])
    stored = simcore.compare("Fife", treated=1000, interventions="fruit-boxes").iloc[0]
    plan = {"area": "Fife", "draws": 20, "interventions": [{"id": "Fruit boxes", "treated": 1000}]}
    run = simcore.run(plan).iloc[0]
    assert stored["cost_gbp"] == pytest.approx(run["cost_gbp"]) == 200_000
    assert stored["prevented"] == pytest.approx(run["prevented"], rel=0.2)
    assert run["prevented"] > 0
