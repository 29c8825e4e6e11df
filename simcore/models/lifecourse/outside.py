"""The model beside trials, cohort studies and records that nothing in it is fitted to."""

from collections.abc import Iterator

import numpy as np

from simcore.base.axes import QUINTILES, SEXES
from simcore.base.inputs import rows_of
from simcore.base.standardise import standard_weights
from simcore.models.lifecourse.baseline import Baseline, Premises, baseline
from simcore.models.lifecourse.changes import Change
from simcore.models.lifecourse.demography import LAST_YEAR, RATES_YEAR
from simcore.models.lifecourse.experiment import Experiment
from simcore.models.lifecourse.grids import parameter
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.outcomes import positions
from simcore.models.lifecourse.trials import (
    COHORT_YEARS,
    HEAVY_SMOKERS,
    HIGH_PRESSURE,
    IN_COHORTS,
    IN_TRIALS,
    LIFE,
    ON_STATINS,
    QUITTING_AGES,
    SMOKERS,
    TRIAL_YEARS,
    UNTREATED,
    Trial,
)
from simcore.places.calibration import YEAR
from simcore.places.catalogue import ENGLAND, scotland

Figures = Iterator[tuple[str, float]]

EVENTS = {
    "cvd": ("cases_chd", "cases_stroke"),
    "chd": ("cases_chd",),
    "stroke": ("cases_stroke",),
    "heart_failure": ("cases_heart_failure",),
    "lung_cancer": ("cases_lung_cancer",),
    "cvd_deaths": ("deaths_chd", "deaths_stroke"),
    "deaths": ("deaths",),
}
ALWAYS = range(RATES_YEAR, RATES_YEAR + LIFE)
PRICE_MONTHS, PRICE_YEARS = 32, 20
ALCOHOL = "deaths_alcohol_specific", "alcohol_admissions", "deaths"
BATCHES = 24


def outside_figures() -> dict[str, float]:
    """By the keys in the table of outside checks."""
    england, north = baseline(Premises(ENGLAND, RATES_YEAR)), baseline(Premises(scotland(), YEAR))
    groups = _smoking(england), _treatment(england), _alcohol(north, england), _minimum_price(north)
    return {key: float(value) for group in groups for key, value in group}


def _smoking(model: Baseline) -> Figures:
    quitting = Change("current_smoker", ALWAYS, scale=0)
    for age in QUITTING_AGES:
        years = Trial.of(model, range(age, age + 1), LIFE, quitting, SMOKERS).gained(k.YEARS)
        yield f"quit_{age}_men", years[SEXES.index("male")]
        yield f"quit_{age}", years.mean()
    yield from _ratios("quit", Trial.of(model, IN_COHORTS, TRIAL_YEARS, quitting, HEAVY_SMOKERS))
    for left in (5, 10, 15):
        cut = Change("cigarettes_per_day", ALWAYS, cap=left)
        yield from _ratios(
            f"cut_to_{left}", Trial.of(model, IN_COHORTS, COHORT_YEARS, cut, HEAVY_SMOKERS)
        )


def _treatment(model: Baseline) -> Figures:
    statin = Change("statin", ALWAYS, scale=0, shift=1)
    trial = Trial.of(model, IN_TRIALS, TRIAL_YEARS, statin, UNTREATED)
    yield from _ratios("statin", trial)
    yield (
        "statin_deaths_per_mmol",
        trial.ratio(EVENTS["deaths"]) ** (1 / parameter("statin_ldl_fall")),
    )
    lives = Trial.of(model, ON_STATINS, LIFE, statin, UNTREATED)
    yield "statin_years", lives.gained(k.YEARS).mean()
    yield "statin_qalys", lives.gained(k.QALYS).mean()
    for fall, years in ((10, TRIAL_YEARS), (5, TRIAL_YEARS - 1)):
        lower = Change("sbp", ALWAYS, shift=-fall)
        yield from _ratios(f"sbp_{fall}", Trial.of(model, IN_TRIALS, years, lower, HIGH_PRESSURE))


def _ratios(name: str, trial: Trial) -> Figures:
    return ((f"{name}_{key}", trial.ratio(events)) for key, events in EVENTS.items())


def _alcohol(north: Baseline, england: Baseline) -> Figures:
    """Rates are for all ages, and count nobody under 30."""
    year = range(YEAR, YEAR + 1)
    counts, (dying, admitted, _) = Experiment(north, year).central(BATCHES * 4), positions(ALCOHOL)
    deaths = counts.detail[0, 0, ..., dying].sum(axis=0)  # [sex, band]
    yield "alcohol_deaths", deaths.sum()
    for sex, by_age in zip(SEXES, deaths, strict=True):
        yield f"alcohol_deaths_{sex}", by_age.sum()
        yield f"alcohol_age_{sex}", np.average(np.add(k.BANDS, k.BAND_WIDTH / 2), weights=by_age)
    young, adult = standard_weights((0, k.YOUNGEST))
    rates = counts.rates[0, :, 0] * adult / (young + adult)
    yield "alcohol_rate", np.average(rates[dying], weights=counts.counts[0, k.YEARS, 0])
    yield "alcohol_stays", np.average(rates[admitted], weights=counts.counts[0, k.YEARS, 0])
    yield "alcohol_gradient", rates[dying, 0] / rates[dying, -1]
    yield (
        "alcohol_deaths_england",
        Experiment(england, year).central(BATCHES).counts[0, dying].sum(),
    )


def _minimum_price(model: Baseline) -> Figures:
    """Each group's fall in drinking is Sheffield's modelled one."""
    period = range(YEAR, min(YEAR + PRICE_YEARS, LAST_YEAR + 1))
    changes = [
        Change(
            "alcohol", period, scale, sexes=[row["sex"]], quintiles=fifths, above=row["above_grams"]
        )
        for row in rows_of("lifecourse/checks/minimum_price.csv")
        for fifths in [QUINTILES[: int(row["fifths"])]]
        for scale in [row["scale"]]
    ]
    counts = (
        Experiment(model, period, changes)
        .central(BATCHES)
        .counts[:, positions(ALCOHOL)]
        .sum(axis=-1)
    )
    before, after = counts @ np.clip(PRICE_MONTHS / 12 - np.arange(len(period)), 0, 1)
    yield "price_deaths", 100 * (after[0] / before[0] - 1)
    yield "price_stays", 100 * (after[1] / before[1] - 1)
