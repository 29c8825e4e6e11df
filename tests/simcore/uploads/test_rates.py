import pytest

import simcore
from simcore.places.local_figures import Target
from simcore.uploads.rates import read_rates
from simcore.uploads.reading import Reading
from simcore.uploads.sheets.reader import read_sheets
from tests.simcore.uploads.layouts import COUNTS, changed, text

pytestmark = pytest.mark.filterwarnings("ignore::simcore.InputWarning")


def rates(content, **answers):
    reading = Reading(answers)
    return read_rates(read_sheets(content), reading), reading


def test_the_health_survey_gives_its_published_figures(outside):
    found, _ = rates(outside("samples/scotland_health_survey.csv"), year="2019")
    assert {one.sex: one.value for one in found if one.measure == "smoking"} == {
        None: 17,
        "male": 19,
        "female": 16,
    }
    assert Target("obesity", 29) in found


@pytest.mark.slow
def test_the_core_questions_give_their_published_figures(outside):
    sheets = read_sheets(outside("samples/sscq_2023_supplementary_tables.xlsx"))
    assert {
        Target("smoking", 12.8),
        Target("smoking", 21.4, quintile=1),
        Target("smoking", 5.1, quintile=5),
        Target("smoking", 16.1, "male", None, 25, 34),
    } <= set(read_rates(sheets, Reading({"area": "All areas"})))
    for area, pct in (("Fife", 11.8), ("Edinburgh", 11.7), ("NHS Highland", 12.1)):
        assert read_rates(sheets, Reading({"area": area})) == [Target("smoking", pct)]


@pytest.mark.parametrize(
    ("file", "about"),
    [
        ("dementia_qof_prev.csv", "Dementia"),
        ("diseaseprevalenceingeneralpractice_board_total.xlsx", "Asthma"),
    ],
)
def test_registers_of_disease_are_refused_with_the_reason(outside, file, about):
    with pytest.raises(simcore.InputError, match=f"{about}.*Diagnosed conditions"):
        simcore.read_rates(outside(f"samples/{file}"))


@pytest.mark.parametrize("written", ["21.5", "21.5%", "0.215", '"21,5"'])
def test_a_prevalence_is_read_however_it_is_written(written):
    (found,), _ = rates(f"Sex,Smoking\nMale,{written}".encode())
    assert (found.sex, found.value) == ("male", pytest.approx(21.5))


def test_a_suppressed_rate_is_reported_and_not_used():
    found, reading = rates(b"Sex,Smoking (%)\nMale,21\nFemale,*")
    assert found == [Target("smoking", 21, "male")]
    assert "Line 3, column B is suppressed" in reading.warnings[0]


def test_a_measure_that_is_not_used_is_named():
    found, reading = rates(b"Measure,Value\nSmoking,21\nObesty,30")
    assert (len(found), *reading.skipped.values()) == (1, "“Obesty”")


def test_a_table_of_two_columns_is_read():
    assert rates(b"Area,Smoking (%)\nBow,21\nCray,9", area="Bow")[0] == [Target("smoking", 21)]


def test_first_and_last_ages_make_a_band_and_a_blank_can_mean_all():
    rows = b"measure,sex,min_age,max_age,value\ndeaths,,0,74,9\ndeaths,male,0,,7\ndeaths,,75,,8"
    assert rates(rows)[0] == [
        Target("deaths", 9, max_age=74),
        Target("deaths", 7, "male"),
        Target("deaths", 8, min_age=75),
    ]


def test_a_count_of_smokers_is_not_taken_for_a_percentage():
    with pytest.raises(simcore.InputError, match="none of the figures"):
        rates(b"Sex,Smoking count\nMale,21")


def test_deaths_in_small_groups_are_summed_without_counting_any_twice():
    rows = [*changed(3, int, heading="Deaths"), ["Male", "All ages", 1, COUNTS[1, :, 0].sum()]]
    found, _ = rates(text(rows))
    assert {
        Target("deaths", COUNTS.sum()),
        Target("deaths", COUNTS[1].sum(), "male"),
        Target("deaths", COUNTS[..., 0].sum(), quintile=1),
        Target("deaths", COUNTS[:, :15].sum(), max_age=74),
    } <= set(found)


def test_deaths_given_as_rates_are_refused():
    with pytest.raises(simcore.InputError, match="not as rates"):
        rates(b"Measure,Sex,Unit,Value\nDeaths,Male,Rate per 100000,1100")
