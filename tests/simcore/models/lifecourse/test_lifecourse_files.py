from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from simcore.base.documents import from_link, from_toml, read_file, to_link, to_toml
from simcore.base.inputs import table
from simcore.base.reader import ScenarioError
from simcore.models.lifecourse.changes import changeable
from simcore.models.lifecourse.model import stored_projection
from simcore.models.lifecourse.projection import project
from simcore.places.catalogue import find_area
from simcore.plans.registry import build_report, check, stored_report
from tests.examples import BMI, risk_scenario

KEYS = ["shift", "scale", "cap", "floor", "above", "quintiles", "sex", "min_age", "start_year"]
any_value = st.one_of(
    st.integers(-5, 2050),
    st.floats(),
    st.text(max_size=5),
    st.lists(st.integers(0, 6)),
    st.booleans(),
)
any_change = st.builds(
    lambda name, rest: {"exposure": name, **rest},
    st.sampled_from([*changeable(), "x"]),
    st.dictionaries(st.sampled_from(KEYS), any_value, max_size=3),
)


@pytest.mark.parametrize(
    ("change", "rest", "path", "why"),
    [
        ({"exposure": "weight"}, {}, "changes.1.exposure", "no risk factor called"),
        ({"exposure": "bmi"}, {}, "changes.1.shift", "Say how it changes"),
        ({"exposure": "bmi", "cap": 300}, {}, "changes.1.cap", "from 15 to 70"),
        ({"exposure": "bmi", "cap": 20, "floor": 25}, {}, "changes.1.floor", "above the cap"),
        ({"exposure": "smoking", "shift": -1}, {}, "changes.1.shift", "takes no amount"),
        ({"exposure": "smoking", "quintiles": [0]}, {}, "changes.1.quintiles", "from 1"),
        ({"exposure": "smoking", "min_age": 16}, {}, "changes.1.min_age", "from 30 to 99"),
        ({"exposure": "smoking", "start_year": 2040}, {}, "changes.1.start_year", "2024 to 2031"),
        ({"exposure": "smoking"}, {"years": 21}, "years", "end by 2043"),
        ({"exposure": "smoking"}, {"start_year": 2013}, "start_year", "2024 to 2043"),
        ({"exposure": "smoking"}, {"people": 2e6, "draws": 500}, "people", "at most 50,000,000"),
        ({"exposure": "smoking"}, {"assumptions": {"trends": 2}}, "assumptions.trends", "true or"),
        ({"exposure": "smoking"}, {"baseline": "2016"}, "baseline", "no setting called"),
    ],
)
def test_a_mistake_is_named_at_its_own_key(change, rest, path, why):
    with pytest.raises(ScenarioError) as refusal:
        check(risk_scenario(change, **rest))
    assert list(refusal.value.problems) == [path]
    assert why in refusal.value.problems[path]


@settings(max_examples=200)
@given(st.lists(any_change, max_size=2))
def test_any_document_is_refused_clearly_or_survives_a_file_and_a_link(changes):
    with suppress(ScenarioError):
        scenario = check(risk_scenario(*changes))
        for copy in (
            from_link(to_link(scenario.document)),
            from_toml(to_toml(scenario.document).encode()),
        ):
            assert check(copy).changes == scenario.changes
            assert check(copy).document == scenario.document


def test_england_can_start_early_and_run_to_the_end():
    scenario = check({"area": "england", "start_year": 2011, "years": 33, "changes": []})
    assert (scenario.premises.base_year, scenario.span) == (2011, "2011 to 2043")
    counted = table("lifecourse/england_population.csv").query("year == '2011' and age >= 30")
    people = scenario.premises.place().population[0].sum()
    assert people == pytest.approx(counted.filter(like="q").sum(axis=None), rel=1e-3)


@pytest.mark.slow
def test_stored_results_are_the_engines():
    """This catches a change to the model that forgot to raise its version.

    Processors round differently, which now and then moves one person's onset by a year.
    """
    orkney = find_area("Orkney")
    kept, fresh = stored_projection(orkney), project(orkney)
    for name in ("people", "expectancy", "intervals"):
        assert_allclose(kept[name], getattr(fresh, name), rtol=2e-3)

    scenario = check(read_file(BMI))
    kept, fresh = stored_report(scenario).rows, build_report(scenario).rows
    assert (np.abs(kept["prevented"] - fresh["prevented"]) <= fresh["prevented_noise"]).all()
    assert_allclose(kept["baseline"], fresh["baseline"], rtol=1e-3)
    asked = fresh.set_index("outcome").loc[["cases_type2_diabetes", "years_with_major_illness"]]
    assert (2 * asked["prevented_noise"] < 0.05 * asked["prevented"]).all()


def test_every_published_projection_is_checked(outside_table):
    theirs = outside_table("reference/lifecourse/published_results.csv")
    about_salt = theirs["study"].str.contains("Laverty|Kypridemos")
    theirs = theirs[~about_salt & (theirs["scenario"] != "computing")]
    ours = table("lifecourse/checks/published_results.csv")
    # The model has fifths, so figures for the end tenths are checked as our estimates for those.
    as_fifths = {14.6: 12.9, 15.2: 13.4, 6.3: 6.7, 6.8: 7.2, 10.4: 8, 10.7: 8.2}
    of_tenths = theirs["group"].str.contains("deprived tenth", na=False)
    estimated, ratios = ours["source"].str.startswith("our estimate"), [12.9 / 6.7, 13.4 / 7.2]
    assert sorted(ours["published"][~estimated]) == sorted(theirs["value"][~of_tenths])
    assert sorted(ours["published"][estimated]) == sorted(
        [*theirs["value"][of_tenths].map(as_fifths), *np.round(ratios, 1)]
    )
