"""The compiled kernel against the plain NumPy version, on the same random numbers."""

from functools import cache

import numpy as np
import pytest
from numba import njit
from numpy.testing import assert_allclose
from scipy.special import ndtr, ndtri

from simcore.measures import uncertainty
from simcore.models.interface.reach import Reach
from simcore.models.lifecourse import engine
from simcore.models.lifecourse.baseline import Premises, baseline
from simcore.models.lifecourse.changes import Change, Course, Intake, changes_table
from simcore.models.lifecourse.exposures import history_rows
from simcore.models.lifecourse.kernel import disease, maths
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.kernel.lanes import read, total, write
from simcore.models.lifecourse.outcomes import outcomes
from simcore.models.lifecourse.relative_risks import central
from simcore.places.catalogue import scotland
from tests.simcore.models.lifecourse import plain_lifecourse as plain

PERIOD, KEY = range(2024, 2040), 7
INTAKE = Intake(Reach(), Course(1.5, 9, 2.5, first_stop=0.4, later_stop=0.1, until=2035))
CHANGES = (
    Change("bmi", PERIOD, shift=-1.5, quintiles=[1, 2], cost_per_person_gbp=50),
    Change("sbp", PERIOD[2:9], cap=135, above=150, sexes=["male"], ages=range(40, 75)),
    Change("current_smoker", PERIOD, scale=0, coverage=0.4, phase_in_years=5),
    Change("salt", PERIOD[1:], scale=0.6, doses=[0.25, 0.5, 1], quintiles=[2, 3]),
    # Each of the next two reaches new people, and the last of them runs out and starts again.
    Change("cigarettes_per_day", PERIOD[:11], scale=0.4, floor=1, above=0, coverage=0.45),
    Change("current_smoker", PERIOD[4:], scale=0, coverage=0.3),
    Change("statin", PERIOD[1:12], scale=0, shift=1, coverage=0.7, ages=range(40, 85)),
    Change("alcohol", PERIOD, scale=0.6, above=16, coverage=0.5),
    Change("alcohol", PERIOD[3:], cap=10, coverage=0.25, cost_per_person_gbp=20),
    Change(
        "total_cholesterol",
        PERIOD[1:4],
        scale=0.8,
        above=5,
        yearly_cost_gbp=30,
        intake=INTAKE,
        entries=np.full((3, 2, 5, len(k.AGES)), 0.25),
        also=[Change("fruit", PERIOD, shift=80, intake=INTAKE)],
    ),
)
RANKS = {"central": central, "drawn": lambda name: uncertainty.ranks(name, 20, 1)[3]}


def model():
    return baseline(Premises(scotland(), PERIOD.start))


def in_kernel(function, values):
    """`function` of each of the values, worked out in lanes."""

    @njit
    def apply(block):
        for at in range(len(block)):
            write(block, at, 0, function(read(block, at, 0)))

    block = np.array(values, np.float32).reshape(-1, 1, k.LANES)
    apply(block)
    return block.ravel()


def rough_normal_score(rank):
    """The kernel's formula. Its error is tested below, and would hide smaller ones elsewhere."""
    t = np.sqrt(-2 * np.log(np.minimum(rank, 1 - rank)))
    size = t - np.polyval(maths.SCORE_TOP, t) / np.polyval(maths.SCORE_BOTTOM, t)
    return np.sign(rank - 0.5) * size


@cache
def tallies(parameters):
    """The kernel's, and the plain version's."""
    ranks, years = RANKS[parameters], len(PERIOD)
    tables = model().tables if ranks is central else model().drawn(ranks)
    tables = tables._replace(changes=changes_table(CHANGES, PERIOD.start, years)[0])
    size = engine.cohorts(years, engine.STRATA, every=2), years, 1, KEY
    risks = plain.relative_risks(model(), ranks)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plain, "ndtri", rough_normal_score)
        return engine.run(tables, *size), plain.run(model(), tables, risks, *size, CHANGES)


def assert_agree(found, wanted, names):
    """Nearly all cells agree to single precision. The rest hold someone right at a threshold."""
    found, wanted = (cells.reshape(-1, len(names)).astype(float).T for cells in (found, wanted))
    for name, ours, theirs in zip(names, found, wanted, strict=True):
        # The kernel joins this one's doublings of years since quitting with straight lines.
        within = 1e-3 if name.endswith("gastric_cancer") else 1e-5
        assert np.isclose(ours, theirs, rtol=within, atol=0).mean() > 0.9, name
        assert np.abs(ours - theirs).sum() <= 1e-3 * theirs.sum(), name


@pytest.mark.parametrize("arm", [0, 1], ids=["baseline", "scenario"])
@pytest.mark.parametrize("parameters", RANKS)
def test_every_yearly_count_agrees_with_plain_numpy(parameters, arm):
    found, wanted = (tally.years[arm] for tally in tallies(parameters))
    assert_agree(found, wanted, outcomes()[: wanted.shape[-1]])


@pytest.mark.parametrize("parameters", RANKS)
def test_the_starting_cases_agree_with_plain_numpy(parameters):
    names = [f"{c}_{one.id}" for one in model().conditions for c in ("cases", "their_risk", "risk")]
    assert_agree(*(tally.start for tally in tallies(parameters)), names)


@pytest.mark.parametrize("parameters", RANKS)
def test_what_a_scenario_changes_agrees_with_plain_numpy(parameters):
    found, wanted = (
        np.subtract(*tally.years.sum(axis=(1, 4), dtype=float)).reshape(len(engine.STRATA), -1)
        for tally in tallies(parameters)
    )
    names = ["deaths", "qalys", "years_with_major_illness", "cases_chd", "cases_type2_diabetes"]
    names += ["cases_lung_cancer", "cases_alcohol_problems", "deaths_alcohol_specific", "treated"]
    columns = [outcomes().index(name) for name in names]
    found, wanted = found[:, columns], wanted[:, columns]
    assert wanted.all()
    # In most runs someone is right at a threshold, and falls ill a year apart in the two versions.
    # That spoils only their own sex and fifth, and each change reaches at least four of those.
    agrees = np.isclose(found, wanted, rtol=1e-3, atol=0.002).all(axis=1)
    assert agrees.sum() >= len(agrees) - 2, found - wanted


@njit
def _mean_risk(risks, at, sex, band, history, state, cuts):
    return total(disease._risk(risks, at, sex, band, k.LEAD_IN, history, state, cuts)) / k.LANES


def risk_to_a_man_of_55(condition, exposures):
    history = np.zeros((k.LEAD_IN + 1, len(history_rows()), k.LANES), np.float32)
    for name, value in exposures.items():
        history[:, history_rows().index(name)] = value
    names = [one.id for one in model().conditions]
    healthy = np.full((len(names), 3, k.LANES), disease.NEVER, np.float32)
    at, band = names.index(condition), k.BANDS.index(55)
    return _mean_risk(
        model().tables.risks, at, 1, band, history, healthy, "share_of_habit" in exposures
    )


@pytest.mark.parametrize(
    ("condition", "exposures", "ratio"),
    [
        ("chd", {"sbp": 140}, 2.594),
        ("type2_diabetes", {"bmi": 32}, 5.842),
        ("chd", {"cigarettes_per_day": 20}, 2.170),
        ("chd", {"cigarettes_per_day": 1}, 1.540),
        ("chd", {"cigarettes_per_day": 20, "years_since_quitting": 4}, 1 + 1.17 * 0.3039),
        ("chd", {"cigarettes_per_day": 20, "years_since_quitting": 15}, 1),
        (
            "chd",
            {"cigarettes_per_day": 20, "share_of_habit": 1 / 20, "years_since_cutting": 4},
            1.54 + (2.17 - 1.54) * 0.3039,
        ),
        ("chd", {"ldl_fall": 1}, 0.79),
    ],
)
def test_the_kernel_gives_the_worked_relative_risks(condition, exposures, ratio):
    found = risk_to_a_man_of_55(condition, exposures) / risk_to_a_man_of_55(condition, {})
    assert found == pytest.approx(ratio, abs=5e-4)


@pytest.mark.parametrize(
    ("function", "exact", "values", "rtol", "atol"),
    [
        (maths.exp, np.exp, np.linspace(-80, 80, 4096), 5e-6, 0),
        (maths.log, np.log, np.geomspace(1e-30, 1e30, 4096), 2e-7, 2e-7),
        (maths.chance_of, lambda x: -np.expm1(-x), np.geomspace(1e-20, 1e6, 4096), 1e-6, 0),
        (maths.normal_rank, ndtr, np.linspace(-10, 10, 4096), 0, 3e-7),
        (maths.normal_score, ndtri, ndtr(np.linspace(-5.1, 5.1, 4096)), 0, 4.5e-4),
    ],
    ids=["exp", "log", "chance_of", "normal_rank", "normal_score"],
)
def test_the_kernels_functions_agree_with_numpy_and_scipy(function, exact, values, rtol, atol):
    values = values.astype(np.float32).astype(float)
    assert_allclose(in_kernel(function, values), exact(values), rtol=rtol, atol=atol)
