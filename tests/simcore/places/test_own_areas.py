from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import simcore
from dashboard.address.choices import Choices
from simcore.base.documents import from_link, from_toml, to_link, to_toml
from simcore.models.lifecourse.baseline import Premises
from simcore.models.lifecourse.exposures import share_with
from simcore.places.catalogue import find_area
from simcore.places.own_area import area_of, read_area, reference
from simcore.places.population import residents
from simcore.places.rates import YEAR, current
from tests.examples import GLASGOW, STATINS, own_area, risk_scenario

pytestmark = pytest.mark.filterwarnings("ignore::simcore.InputWarning")


@pytest.fixture
def uploaded(command, tmp_path):
    """Glasgow's templates, read back as an area file."""

    def upload(*flags, with_rates=False):
        people, rates, area = (tmp_path / name for name in ("p.csv", "r.csv", "area.toml"))
        people.write_text(command("template", "--area", "Glasgow")[1])
        assert command("area", people, "--out", area, *flags)[0] == 0
        if with_rates:
            rates.write_text(command("template", "--area", "Glasgow", "--rates")[1])
            assert command("rates", rates, "--area", area, "--out", area)[0] == 0
        return area

    return upload


def assert_same(ours, theirs, rtol=1e-6):
    pd.testing.assert_frame_equal(
        ours.select_dtypes("number"), theirs.select_dtypes("number"), rtol=rtol, check_dtype=False
    )


@pytest.mark.slow
def test_glasgow_uploaded_again_gives_glasgows_results_in_every_model(uploaded):
    area = uploaded()
    ours, theirs = simcore.compare(area), simcore.compare("Glasgow")
    roads = ours["intervention"] == "20mph-limits"
    assert_same(ours[~roads], theirs[~roads], rtol=1e-3)  # the cube has single precision
    assert ours.loc[roads, "cost_gbp"].isna().all()
    assert list(ours.loc[roads, "prevented"]) == pytest.approx(list(theirs.loc[roads, "prevented"]))
    slimmer = risk_scenario({"exposure": "bmi", "shift": -1, "quintiles": [1]})
    salt = {"model": "salt", "policy": "shift", "years": 8, "draws": 20}
    heart = from_toml(STATINS.read_bytes()) | {"draws": 20, "min_age": 70}
    for scenario in (GLASGOW, slimmer, salt, heart):
        assert_same(simcore.run(scenario, area=area), simcore.run(scenario, area="Glasgow"))


def test_glasgows_rates_bring_scotlands_close_to_glasgows_results(uploaded):
    theirs = simcore.compare("Glasgow")["prevented"]
    without = simcore.compare(uploaded("--borrows-from", "Scotland"))["prevented"]
    ours = simcore.compare(uploaded("--borrows-from", "Scotland", with_rates=True))["prevented"]
    assert (ours / theirs - 1).abs().median() < 0.01 < (without / theirs - 1).abs().median()


def test_joined_councils_are_the_sum_of_their_parts():
    ayrshire = simcore.compare("East Ayrshire + North Ayrshire + South Ayrshire")
    assert_same(ayrshire, simcore.compare("NHS Ayrshire and Arran"))
    parts = sum(simcore.compare(one, baseline=2016)["cost_gbp"] for one in ("Angus", "Moray"))
    joined = simcore.compare({"name": "East", "councils": ["Angus", "Moray"]}, baseline=2016)
    assert list(joined["cost_gbp"]) == pytest.approx(list(parts))


@pytest.mark.parametrize("lender", ["Fife", "England"])
def test_local_figures_are_met_in_both_models(lender):
    given = {"smoking": 31, "deaths": 700, "stays": 6000}
    rates = [{"measure": measure, "value": value} for measure, value in given.items()]
    area = read_area(own_area(rates=rates, borrows_from=lender))
    people = residents(area, YEAR)
    totals = [(current(area, measure) * people).sum() for measure in given]
    assert totals == pytest.approx([0.31 * people[:, 16:].sum(), 700, 6000])
    place = Premises(area, YEAR).place()
    ours = (place.mortality * place.population)[0]
    from_30 = (current(area, "deaths") * people)[:, 30:]
    assert ours[:, :60] == pytest.approx(from_30[:, :60])
    assert 0.97 < ours[:, 60:].sum() / from_30[:, 60:].sum() < 1  # this model stops at 99
    assert share_with("smoking", area)[0, 10] == pytest.approx(current(area, "smoking")[0, 40])


def test_local_costs_are_used_on_the_current_baseline_alone():
    area = own_area(costs={"smoking-cessation": 250, "hospital-stay": 4000}, road_km=10)
    rows = simcore.compare(area, treated=100).query("outcome == 'hospital_stays'")
    rows = rows.set_index("intervention")
    row = rows.loc["smoking-cessation"]
    assert (row["cost_gbp"], row["savings_gbp"]) == pytest.approx((25_000, 4000 * row["prevented"]))
    assert rows.loc["20mph-limits", "cost_gbp"] > 0
    part = {"interventions": [{"id": "smoking-cessation", "treated": 100}], "draws": 100}
    assert simcore.run(part, area=area)["cost_gbp"][0] == 25_000
    with pytest.warns(simcore.InputWarning, match="published 2016 rates and costs"):
        assert simcore.run(part | {"baseline": 2016}, area=area)["cost_gbp"][0] < 25_000


def test_a_band_keeps_its_total_and_typed_shares_are_kept():
    people = residents(read_area(own_area()), YEAR)
    assert people[0, 20:25].sum() == pytest.approx(500)
    np.testing.assert_allclose(people.sum(axis=(0, 1)), [7600, 5700, 1900, 1900, 1900])


@pytest.mark.parametrize(
    ("document", "why"),
    [
        (own_area([50, 0, 0, 0, 0]), "add up to 100"),
        (own_area(rates=[{"measure": "deaths", "value": 60_000}]), "far from"),
        (own_area(rates=[{"measure": "smoking", "value": 120}]), "rates 1, value: Smoking"),
        (own_area(councils=["Fife"]), "Whole councils have their own"),
        (own_area(costs={"pedometers": 3}), "Did you mean “pedometer”"),
        (own_area(format=2), "A newer healthgap"),
        ({"name": "Empty"}, "Give a population"),
        ({"councils": ["Fif"]}, "Did you mean “Fife”"),
    ],
    ids=range(8),
)
def test_a_bad_area_is_refused_with_the_reason(document, why):
    with pytest.raises(simcore.InputError, match=why):
        read_area(document)


def test_an_area_survives_a_file_and_a_link():
    rates = [{"measure": "smoking", "value": 20.5, "sex": "male", "quintile": 1, "max_age": 64}]
    area = read_area(own_area(rates=rates, costs={"pedometer": 9}, road_km=3, borrows_from="Fife"))
    assert read_area(from_toml(to_toml(reference(area)).encode())) == area
    assert read_area(from_link(to_link(reference(area)))) == area
    assert area_of("Fife") == find_area("Fife")


anything = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=4),
    lambda inner: st.lists(inner, max_size=5) | st.dictionaries(st.text(max_size=3), inner),
    max_leaves=6,
)
KEYS = ["name", "councils", "population", "borrows_from", "rates", "costs", "road_km", "format"]


@settings(max_examples=300)
@given(st.sampled_from([*KEYS, "ages", "female", "shares", "value", "quintile"]), anything)
def test_any_area_in_a_link_gives_a_result_or_a_message(key, value):
    document = own_area(rates=[{"measure": "stays", "value": 5000}])
    inner = document["rates"][0] if key in ("value", "quintile") else document["population"]
    (document if key in KEYS else inner)[key] = value
    choices, problems = Choices.read(f"area=own&own={to_link(document)}")
    assert bool(choices.own) != bool(problems)
    assert residents(choices.area, YEAR).sum() > 0


@settings(max_examples=200)
@given(st.integers(0, 200), st.text(max_size=3))
def test_a_damaged_link_gives_a_result_or_a_message(at, junk):
    link = to_link(own_area())
    with suppress(simcore.InputError):
        assert from_link(link[:at] + junk + link[at + 1 :]) == own_area()
