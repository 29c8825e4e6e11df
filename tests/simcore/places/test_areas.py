import warnings
from collections import Counter

import pytest

import simcore
from simcore.models.cohort.baselines import BASELINES
from simcore.models.interface.reach import TARGETINGS
from simcore.places.catalogue import areas, find_area
from simcore.places.nations import SCOTTISH
from simcore.places.population import population
from tests.examples import slow

IN_SCOTLAND = [area for area in areas().values() if area.nation == SCOTTISH]


def test_there_are_84_scottish_areas():
    kinds = Counter(area.kind for area in IN_SCOTLAND)
    assert kinds == {"nation": 1, "council": 32, "board": 14, "ijb": 31, "region": 6}


def test_the_population_is_the_official_one():
    assert population(SCOTTISH, 2016).sum() == 5_404_700


def test_every_area_is_found_by_its_id_its_label_and_its_codes():
    for area in areas().values():
        assert {find_area(name) for name in (area.id, area.label, *area.codes)} == {area}


@pytest.mark.parametrize(
    ("name", "found"),
    [
        (" GLASGOW ", "council:glasgow-city"),
        ("Glasgow City Council", "council:glasgow-city"),
        ("Glasgow city region", "region:glasgow"),
        ("dumfries & galloway", "council:dumfries-and-galloway"),
        ("Highland", "council:highland"),
        ("NHS Highland", "board:highland"),
        ("Edinburgh", "council:city-of-edinburgh"),
        ("Aberdeen", "council:aberdeen-city"),
        ("Western Isles", "council:na-h-eileanan-siar"),
        ("Greater Glasgow & Clyde", "board:greater-glasgow-and-clyde"),
        ("s12000046", "council:glasgow-city"),
        ("S08000018", "board:fife"),
        ("Moray HSCP", "ijb:moray"),
    ],
)
def test_names_match_forgivingly(name, found):
    assert find_area(name).id == found


@pytest.mark.parametrize(
    ("name", "nearest"),
    [("Glasgw", "Glasgow City"), ("Perth", "Perth and Kinross"), ("Lothain", "NHS Lothian")],
)
def test_a_miss_suggests_the_nearest(name, nearest):
    with pytest.raises(simcore.InputError, match=f"Did you mean “{nearest}”"):
        find_area(name)


@pytest.mark.parametrize("baseline", BASELINES)
@pytest.mark.parametrize(
    "targeting", ["need", *slow(*(one for one in TARGETINGS if one != "need"))]
)
def test_every_scottish_area_has_an_answer_or_a_reason(baseline, targeting):
    for area in IN_SCOTLAND:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", simcore.InputWarning)
            rows = simcore.compare(area.id, baseline=baseline, targeting=targeting, years=20)
        assert len(rows) == 120
        assert rows[["baseline", "cost_gbp", "sii_baseline", "rii_baseline"]].notna().all(axis=None)
        blank = (
            rows[["prevented", "sii_change_pct", "rii_change_pct", "net_cost_gbp"]]
            .isna()
            .any(axis=1)
        )
        assert set(rows[blank]["intervention"]) <= {
            "pedometer",
            "physical-activity-brief-intervention",
        }
        assert (rows[rows["prevented"].isna() | (rows["treated"] == 0)]["note"] != "").all()


@pytest.mark.parametrize("area", ["Fife", "Edinburgh", "Clackmannanshire"])
def test_places_that_have_20mph_limits_gain_and_pay_nothing(area):
    rows = simcore.compare(area, interventions="20mph-limits")
    assert (rows[["prevented", "cost_gbp", "rii_change_pct"]] == 0).all(axis=None)
    assert rows["note"].str.contains("already has 20 mph limits").all()


def test_an_island_with_nobody_in_the_targeted_fifth_says_so():
    with pytest.warns(simcore.InputWarning) as caught:
        rows = simcore.compare("Shetland", targeting="most-deprived-20", interventions="pedometer")
    assert (rows[["treated", "prevented"]] == 0).all(axis=None)
    assert "no part of Shetland Islands is in Scotland's most deprived 20%" in str(
        caught[0].message
    )
    assert "fifths 2, 3 and 4" in str(caught[1].message)
