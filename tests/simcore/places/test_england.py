"""England's places: finding them, joining them, and what they may not be used for."""

from collections import Counter

import pytest
from numpy.testing import assert_allclose

import simcore
from dashboard.address.choices import Choices
from simcore.base.documents import from_link, from_toml, to_link, to_toml
from simcore.models.cohort.baselines import BASELINES
from simcore.models.lifecourse.baseline import Premises
from simcore.places.catalogue import ENGLAND, areas, find_area, known_area, of_kind, whole
from simcore.places.nations import ENGLISH, SCOTTISH
from simcore.places.own_area import area_of, document_of, read_area, reference
from simcore.places.population import residents
from simcore.places.rates import YEAR, current
from simcore.plans.registry import check
from simcore.uploads.areas import likely_lender
from tests.examples import own_area, risk_scenario, scenario
from tests.simcore.uploads.layouts import LONG, read, text

pytestmark = pytest.mark.filterwarnings("ignore::simcore.InputWarning")

QUITTING = {"id": "smoking-cessation", "treated": 1000}
SPLIT = "NHS Frimley + NHS Surrey Heartlands"  # which share four districts


def people(area):
    return residents(area_of(area), YEAR)


def test_there_are_384_english_places():
    kinds = Counter(area.kind for area in areas().values() if area.nation == ENGLISH)
    assert (kinds["council"], kinds["county"], kinds["region"], kinds["board"]) == (296, 21, 9, 42)
    assert kinds.total() == 384


def test_the_list_has_every_place_once_under_a_name_that_finds_it():
    rows = simcore.list_areas()
    assert list(rows["id"]) == list(areas())
    assert rows["name"].is_unique
    assert rows["code"].dropna().is_unique
    assert [find_area(name).id for name in rows["name"]] == list(rows["id"])
    assert rows["nation"].value_counts().to_dict() == {"England": 384, "Scotland": 84}


@pytest.mark.parametrize(
    ("name", "found"),
    [
        ("England", "england-today"),
        ("Somerset", "council:somerset"),
        ("NHS Somerset", "board:somerset"),
        ("Somerset ICB", "board:somerset"),
        ("North East", "region:north-east"),
        ("North East combined authority", "combined:north-east"),
        ("West Midlands", "region:west-midlands"),
        ("Lincolnshire", "county:lincolnshire"),
        ("NHS Lincolnshire", "board:lincolnshire"),
        ("Kent County Council", "county:kent"),
        ("Scilly", "council:isles-of-scilly"),
        ("QNQ", "board:frimley"),
        ("E10000027", "council:somerset"),  # when it was a county
        ("S37000014", "ijb:fife"),
        ("S37000015", "ijb:glasgow-city"),
        ("S37000021", "ijb:north-lanarkshire"),
        ("S37000023", "ijb:perth-and-kinross"),
    ],
)
def test_repeated_names_and_old_codes_find_the_right_place(name, found):
    assert find_area(name).id == found


def test_an_old_district_leads_to_the_council_that_holds_it_but_is_not_that_council():
    assert find_area("Wycombe").name == "Buckinghamshire"
    for name, code, now in ENGLISH.table("former_districts").to_numpy():
        assert find_area(name) == find_area(code) == find_area(now), name
        assert known_area(code) is None


@pytest.mark.parametrize("kind", ["council", "region", "board"])
def test_their_people_add_up_to_englands(kind):
    each = [residents(area, YEAR) for area in of_kind(ENGLISH, kind)]
    assert_allclose(sum(each), residents(whole(ENGLISH), YEAR), rtol=1e-6)


@pytest.mark.parametrize(
    ("joined", "parts"),
    [
        (SPLIT, SPLIT.split(" + ")),
        ("NHS Frimley + NHS Frimley", ["NHS Frimley"]),
        ("NHS Frimley + Slough", ["NHS Frimley"]),
        ("NHS Surrey Heartlands + Surrey", ["Surrey"]),
        ("Kent + Dover + Medway", ["NHS Kent and Medway"]),
    ],
)
def test_joined_places_count_nobody_twice_and_survive_a_file_and_a_link(joined, parts):
    area = area_of(joined)
    assert_allclose(residents(area, YEAR), sum(map(people, parts)), rtol=1e-6)
    assert read_area(from_toml(to_toml(reference(area)).encode())) == area
    assert read_area(from_link(to_link(reference(area)))) == area


def test_a_split_board_saved_as_an_area_file_keeps_only_its_own_people():
    board = find_area("NHS Frimley")
    assert_allclose(people(document_of(board)), people(board))
    assert people(board).sum() < 0.8 * people({"councils": list(board.councils)}).sum()


def test_places_in_two_nations_cannot_be_joined():
    with pytest.raises(simcore.InputError, match="different nations"):
        simcore.compare("Scottish Borders + Northumberland")


@pytest.mark.parametrize("area", ["England", "Leeds", "Leeds + Bradford"])
def test_the_2016_baseline_is_refused_with_the_reason(area):
    with pytest.raises(simcore.InputError, match="only for Scotland"):
        simcore.compare(area, baseline=2016)
    with pytest.raises(simcore.InputError, match="only for Scotland") as refused:
        check(scenario(QUITTING, area=area, baseline=2016))
    assert list(refused.value.problems) == ["baseline"]


def test_a_link_to_2016_in_england_opens_on_the_current_baseline_and_says_why():
    choices, problems = Choices.read("area=Leeds&baseline=2016")
    assert (choices["area"], choices["baseline"]) == ("council:leeds", "current")
    assert "only for Scotland" in problems["baseline"]


def test_england_is_todays_in_every_model_but_the_one_that_has_it_as_published():
    today = whole(ENGLISH)
    assert check(scenario(QUITTING, area="England")).area == today
    assert check({"model": "cvd", "treatment": "statin", "area": "England"}).area == today
    assert check(risk_scenario(area="England")).area == ENGLAND
    assert check(risk_scenario(area="england-today")).area == today


@pytest.mark.parametrize("lender", ["England", "Blackpool"])
def test_an_own_area_borrows_english_rates_but_scotlands_in_2016(lender):
    document = own_area(borrows_from=lender)
    area = read_area(document)
    assert area.nation == ENGLISH
    for measure in ("deaths", "stays", "smoking"):
        assert_allclose(current(area, measure), current(find_area(lender), measure))
    assert_allclose(*(Premises(one, YEAR).place().mortality for one in (area, find_area(lender))))
    ours, scottish = (
        simcore.compare(one, baseline=2016, interventions=QUITTING["id"])
        for one in (document, own_area())
    )
    for column in ("baseline", "prevented", "savings_gbp"):
        assert_allclose(ours[column], scottish[column])


def test_an_english_stay_is_priced_lower_unless_the_area_has_its_own_price():
    def price(area):
        rows = simcore.compare(area, years=2, interventions=QUITTING["id"]).set_index("outcome")
        return rows.loc["hospital_stays", "savings_gbp"] / rows.loc["hospital_stays", "prevented"]

    assert price("Fife") == pytest.approx(BASELINES["current"].stay_cost)
    assert price("Leeds") == pytest.approx(0.7 * price("Fife"))
    assert price({"councils": ["Leeds"], "costs": {"hospital-stay": 4000}}) == pytest.approx(4000)


def test_what_is_borrowed_is_said():
    with pytest.warns(simcore.InputWarning, match="drinking and depression are borrowed"):
        rows = simcore.compare("Leeds", interventions="20mph-limits")
    assert rows["note"].str.contains("already have 20 mph limits are counted too").all()


@pytest.mark.parametrize(
    ("headings", "cells", "lender"),
    [
        (["Area"], ["North East"], SCOTTISH["id"]),  # as one of Glasgow's localities is called
        (["Area code", "Area name"], ["S99000001", "North East"], SCOTTISH["id"]),
        (["Area code", "Area name"], ["E12000001", "North East"], "region:north-east"),
        (["Area code", "Area name"], ["E05000001", "Leeds"], ENGLISH["id"]),  # a ward
        (["Area code", "Area name"], ["E07000007", "Wycombe"], "council:buckinghamshire"),
        (["Area"], ["Leeds"], "council:leeds"),
    ],
)
def test_a_file_borrows_from_the_place_that_it_surely_names(headings, cells, lender):
    found, _ = read(text([[*headings, *LONG[0]], *([*cells, *row] for row in LONG[1:])]))
    assert found.place.name == cells[-1]
    assert likely_lender(found).id == lender


def test_the_first_word_of_a_name_suggests_the_whole_of_it():
    with pytest.raises(simcore.InputError, match="Did you mean “Richmond upon Thames”"):
        simcore.today("Richmond")


def test_today_says_that_an_english_gap_is_not_measured():
    with pytest.warns(simcore.InputWarning, match="No table measures the gap"):
        simcore.today("Blackpool")
