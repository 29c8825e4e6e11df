import json

import pytest

from tests.browser.visitor import number_in

pytestmark = pytest.mark.slow


# Each change on the page, and what it does to the same question on the command line.
STEPS = [
    ("Area", "NHS Lothian", {"--area": "NHS Lothian"}),
    ("Outcome", "Hospital stays", {"outcome": "hospital_stays"}),
    ("Period", "4 years", {"--years": 4}),
    ("Who gets a service", "Most deprived 40% only", {"--targeting": "most-deprived-40"}),
    ("Share treated (%)", "62.5", {"--reach": 62.5}),
    ("Who gets a service", "Evenly across the population", {"--targeting": "even"}),
    ("Set its reach as", "A number of people", {"--reach": None, "--treated": 1000}),
    ("People treated", "12,345", {"--treated": 12345}),
    ("Outcome", "Years of life lost", {"outcome": "years_of_life_lost"}),
    ("Undo the causes", False, {"action": {"prevent", "mitigate"}}),
    ("National", False, {"level": {"local"}}),
    ("Prevent harm", False, {"action": {"mitigate"}}),
    ("Baseline", "2016, as published", {"--baseline": 2016}),
    ("Chart scale", "Even", {}),
]
COLUMNS = [
    "treated",
    "prevented",
    "rii_change_pct",
    "cost_gbp",
    "net_cost_gbp",
    "cost_per_prevented_gbp",
]


def test_every_control_gives_the_command_lines_numbers(visit, command):
    user = visit("compare").choose("Recent evidence", False)
    asked = {
        "outcome": "premature_deaths",
        "action": {"undo", "prevent", "mitigate"},
        "level": {"local", "national"},
    }
    for label, value, change in STEPS:
        user.choose(label, value)
        asked |= change
        flags = [
            part
            for flag, given in asked.items()
            if flag[0] == "-" and given
            for part in (flag, given)
        ]
        expected = {
            row["name"]: row
            for row in json.loads(command("compare", *flags, "--format", "json")[1])
            if row["outcome"] == asked["outcome"]
            and row["action"] in asked["action"]
            and row["level"] in asked["level"]
        }
        _, *rows = user.table("all-options")
        assert {row[0] for row in rows} == set(expected)
        for name, *cells, evidence in rows:
            assert evidence == expected[name]["evidence"]
            for text, column in zip(cells, COLUMNS, strict=True):
                assert number_in(text) == (
                    expected[name][column] and pytest.approx(expected[name][column], rel=0.05)
                ), (
                    label,
                    name,
                    column,
                )
        services = [
            row["prevented"] or 0 for row in expected.values() if row["delivery"] == "individual"
        ]
        assert sorted(user.traces("services")[0]["x"]) == pytest.approx(sorted(services))
    drawn = user.traces("quadrant")[-1]
    assert sorted(drawn["x"]) == pytest.approx(
        sorted(row["prevented_pct"] for row in expected.values())
    )
    assert sorted(drawn["y"]) == pytest.approx(
        sorted(row["rii_change_pct"] for row in expected.values())
    )


def test_the_quadrants_are_named(visit):
    names = visit("compare").page.locator("#recent-quadrant .annotation-text").all_text_contents()
    assert {
        f"{a} health,{b} gap" for a in ("Better", "Worse") for b in ("narrower", "wider")
    } == set(names)


def test_the_table_sorts_by_number_with_blanks_last_and_stays_sorted(visit):
    user = visit("compare")
    user.page.locator("#all-options").get_by_role("button", name="Cost per").press("Enter")
    user.choose("Area", "Fife")
    prices = [number_in(row[-2]) for row in user.table("all-options")[1:]]
    known = [price for price in prices if price is not None]
    assert 0 < len(known) < len(prices)
    assert prices[: len(known)] == sorted(known)


def test_filters_that_match_nothing_offer_a_way_back(visit):
    user = visit("compare?action=undo").choose("National", False)
    assert "No intervention matches" in user.text("#results")
    user.moves(user.page.get_by_role("link", name="Show them all").click)
    assert len(user.table("all-options")) == 41
