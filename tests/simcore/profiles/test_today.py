import io

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import simcore
from simcore.base.checks import check_table, unexplained
from simcore.places.catalogue import find_area
from simcore.places.own_area import area_of
from simcore.places.population import residents
from simcore.places.rates import YEAR, current
from simcore.profiles.gap import Gap
from simcore.profiles.today import Standing, Today
from simcore.profiles.validation import checks
from tests.examples import own_area

PLACES = ["Scotland", "Shetland", "England", "Blackpool", "City of London", "NHS Frimley"]

pytestmark = pytest.mark.filterwarnings("ignore::simcore.InputWarning")


def test_no_check_misses_without_a_reason_and_none_that_is_fitted_misses_at_all():
    rows = check_table(checks())
    assert list(unexplained(rows)["figure"]) == []
    assert rows[["published", "ours"]].notna().all(axis=None)
    assert rows[rows["calibrated"]]["passed"].all()
    assert rows["figure"].str.endswith(": deaths").sum() == 296
    assert list(rows[rows["figure"].str.contains("life table")]["passed"]) == [True, True]


@pytest.mark.parametrize("name", PLACES)
def test_the_parts_add_up_to_the_gap_between_the_end_fifths(name):
    lives = simcore.today(name).query("sex != 'all'").groupby("sex")["life_expectancy"]
    gap = Gap(Today(find_area(name)))
    for parts in (gap.by_age, gap.by_cause):
        assert_allclose(parts.sum(axis=1), lives.last() - lives.first())


@pytest.mark.parametrize(("name", "best_off"), [("Leeds", 5), ("Shetland", 4)])
def test_excess_deaths_by_hand(name, best_off):
    area = find_area(name)
    people, risk = residents(area, YEAR), current(area, "deaths")
    rows = simcore.today(name).set_index(["sex", "quintile"])
    assert rows.index.max() == ("male", best_off)
    for (sex, fifth), row in rows.iterrows():
        sexes = {"female": [0], "male": [1], "all": [0, 1]}[sex]
        early, expected = (
            sum(
                people[s, age, fifth - 1] * risk[s, age, at - 1] for s in sexes for age in range(75)
            )
            for at in (fifth, best_off)
        )
        assert row["premature_deaths"] == pytest.approx(early)
        assert row["excess_premature_deaths"] == pytest.approx(early - expected, abs=1e-9)


def test_joined_places_have_the_deaths_of_their_parts():
    parts = sum(Today(find_area(name)).deaths for name in ("Leeds", "Bradford"))
    joined = Today(area_of("Leeds + Bradford"))
    assert_allclose(joined.deaths, parts)
    assert set(joined.observed) == {"deaths"}
    assert joined.deaths[-1].sum() == pytest.approx(joined.observed["deaths"], rel=0.05)


def test_only_what_was_recorded_for_the_place_is_called_observed():
    assert len(Today(find_area("Leeds")).observed) == 3
    for area in ("NHS Frimley", own_area(borrows_from="Leeds")):
        assert Today(area_of(area)).observed == {}


def test_a_place_is_ranked_among_its_own_kind_and_nation():
    blackpool, glasgow, board = (
        Standing.of(find_area(name)) for name in ("Blackpool", "Glasgow", "NHS Frimley")
    )
    assert [len(one.peers) for one in (blackpool, glasgow, board)] == [296, 32, 42]
    assert max(blackpool.rank, glasgow.rank) <= 3
    assert list(board.peers)[board.rank - 1] == find_area("NHS Frimley")
    assert not Standing.of(area_of("Leeds + Bradford")).is_one


def test_the_commands_print_what_the_functions_return(command):
    status, out, _ = command("today", "--area", "Leeds", "--format", "csv")
    assert status == 0
    printed = pd.read_csv(io.StringIO(out))
    assert_allclose(printed["life_expectancy"], simcore.today("Leeds")["life_expectancy"], 1e-5)
    assert np.array_equal(printed["quintile"], [1, 2, 3, 4, 5] * 3)
    assert "no gap to measure" in command("today", "--area", "Scilly")[1]
    assert len(command("areas")[1].splitlines()) == 1 + len(simcore.list_areas())
    status, _, errors = command("today", "--area", "Leedz")
    assert (status, "Did you mean “Leeds”" in errors) == (2, True)
