import base64
import zlib
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dashboard.address.choices import Choices
from dashboard.shell.routing import draw
from simcore import InputError
from simcore.base.documents import from_link, from_toml, to_link, to_toml
from simcore.models.cohort.scenario import ASSUMPTIONS, read_scenario
from simcore.plans.registry import check
from tests.examples import GLASGOW, scenario

TEXT = GLASGOW.read_text().replace("in Glasgow", "for £1m")
CLEAN = read_scenario(from_toml(TEXT.encode())).document


@pytest.mark.parametrize(
    "content",
    [
        *(TEXT.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        TEXT.replace('= "', "= “").replace('"\n', "”\n").encode(),
        TEXT.replace("delivery_years", "Delivery-Years").replace('"need"', '" Need"').encode(),
        TEXT.replace("5000", '"5,000"').replace(" = ", "\xa0= ").encode(),
    ],
    ids=range(10),
)
def test_a_file_as_people_save_it_is_the_clean_file(content):
    assert read_scenario(from_toml(content)).document == CLEAN


def test_a_scenario_survives_a_file_and_a_link():
    part = {"id": "pedometer", "name": 'A "b" \\ <c>', "quintile_shares": [40, 30, 20, 10, 0]}
    document = read_scenario(scenario(part, assumptions={"discount_pct": 0})).document
    assert read_scenario(from_toml(to_toml(document).encode())).document == document
    assert from_link(to_link(document)) == document
    assert document["assumptions"] == {"discount_pct": 0}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"years = 5\ntreated = 5,000\n", "Line 2 cannot be read: “treated = 5,000”"),
        (b"PK\x03\x04\x00\x00", "not a text file"),
        ('title = "План"'.encode("cp1251"), "Save it as UTF-8"),
        (b"#" * 100_001, "at most 100 kB"),
        (b"a = " + b"[" * 5000, "cannot be read"),
    ],
    ids=range(6),
)
def test_an_unreadable_file_names_the_cause(content, message):
    with pytest.raises(InputError, match=message):
        from_toml(content)


def test_a_link_that_is_cut_short_or_unpacks_too_far_is_refused():
    huge = base64.urlsafe_b64encode(zlib.compress(b'{"a":"' + b"x" * 10**7 + b'"}')).decode()
    for text in (to_link(CLEAN)[:-3], huge, "é", ""):
        with pytest.raises(InputError, match="damaged"):
            from_link(text)


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (scenario(yeras=3), "no setting called “yeras” here. Did you mean “years”"),
        (
            scenario({"id": "pedometer", "treatd": 1}),
            "intervention 1, treatd: .* Did you mean “treated”",
        ),
        (scenario({"treated": 1}), "intervention 1, id: This is needed"),
        (scenario(format=2), "reads format 1, not “2”"),
        (scenario(model="other"), "no model called"),
        (scenario(draws=10**6), "from 100 to 5,000"),
        (scenario(*[{"id": "pedometer"}] * 41), "at most 40"),
        (scenario(start_year=2020), "cannot start before 2024"),
        (scenario(baseline=2016, assumptions={"mortality_trend_pct": 1}), "its own trends"),
        (scenario({"id": "living-wage", "treated": 5}), "reaches everyone"),
        (scenario({"id": "living-wage"}, {"id": "Living Wage"}), "applies only once"),
        (
            scenario({"id": "pedometer", "delivery_years": 11}),
            "most that fit within 2024 to 2033 is 10",
        ),
        (scenario({"id": "pedometer", "start_year": 2040}), "within the scenario's period"),
        (scenario({"id": "pedometer", "quintile_shares": [50] * 5}), "add up to 100, not 250"),
        (scenario({"id": "pedometer", "min_age": 60, "max_age": 50}), "below the youngest age"),
        (scenario({"id": "new-service"}), "mortality_ratio: This is needed"),
        (scenario(years=0, area="Glasgw"), "(?s)area: .*Glasgow City.*years: "),
    ],
    ids=range(17),
)
def test_a_wrong_scenario_names_every_cause(document, message):
    with pytest.raises(InputError, match=message):
        check(document)


anything = st.recursive(
    st.none() | st.booleans() | st.integers(-5, 2100) | st.floats() | st.text(max_size=5),
    lambda inner: (
        st.lists(inner, max_size=5) | st.dictionaries(st.text(max_size=3), inner, max_size=2)
    ),
    max_leaves=6,
)
PART_KEYS = ["treated", "reach_pct", "targeting", "quintile_shares", "start_year", "delivery_years"]
PART_KEYS += ["name", "sex", "min_age", "cost_gbp", "income_change_pct", "risk_factor", "lag_years"]
parts = st.fixed_dictionaries(
    {
        "id": st.sampled_from(["pedometer", "living-wage", "new-service", "new-income-policy"])
        | anything
    },
    optional=dict.fromkeys(PART_KEYS, anything),
)
documents = st.fixed_dictionaries(
    {"interventions": st.lists(parts | anything, max_size=3) | anything},
    optional={
        **dict.fromkeys(["title", "area", "baseline", "years", "start_year", "draws"], anything),
        "assumptions": anything | st.dictionaries(st.sampled_from(ASSUMPTIONS), anything),
    },
)


@settings(max_examples=150)
@given(documents)
def test_any_document_gives_a_scenario_or_a_message_and_opens_in_the_builder(document):
    with suppress(InputError):
        assert check(document).document["format"] == 1
    choices, problems = Choices.read(f"scenario={to_link(document)}")
    assert not problems
    assert 'id="builder"' in draw("build", choices.query, "laptop").html
