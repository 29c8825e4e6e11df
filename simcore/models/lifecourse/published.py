"""England's projection, worked into the figures that the model's authors published."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from simcore.base.axes import Array
from simcore.models.lifecourse.attribution import ALL_FACTORS, at_their_best
from simcore.models.lifecourse.baseline import Premises, baseline
from simcore.models.lifecourse.changes import Change
from simcore.models.lifecourse.conditions import illnesses
from simcore.models.lifecourse.demography import LAST_YEAR, RATES_YEAR, england_population
from simcore.models.lifecourse.experiment import Experiment
from simcore.models.lifecourse.grids import in_bands
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.outcomes import Counts, positions
from simcore.places.catalogue import ENGLAND

PERIOD = range(RATES_YEAR, LAST_YEAR + 1)
ENDS = [PERIOD.index(2019), PERIOD.index(2040)]
PREVENTION_YEARS = range(2023, LAST_YEAR + 1)
SALT_YEARS = slice(PERIOD.index(2020), PERIOD.index(2035) + 1)
TO_69, TO_84 = slice(k.BANDS.index(70)), slice(k.BANDS.index(85))
MILLION = 1e6
PROTECTIVE = ("fruit", "vegetables", "active_days")

Figures = Iterator[tuple[str, float]]


def england_figures(batches: int) -> dict[str, float]:
    """By the keys in the table of published results."""
    model = baseline(Premises(ENGLAND, RATES_YEAR))
    best, better = (
        Experiment(model, PERIOD, changes).central(batches)
        for changes in (_best(), _a_tenth_better())
    )
    groups = _major_illness(best), _conditions(best), _lives(best), _prevention(best, better)
    return {key: float(value) for group in groups for key, value in group}


def _major_illness(counts: Counts) -> Figures:
    """People in their twenties are not modelled, and keep the 2019 rate at ages 30 to 34."""
    detail = counts.detail[0, ENDS]
    twenties = np.array(
        [in_bands(england_population(PERIOD[at]))[:, :2].sum(axis=1).T for at in ENDS]
    )
    ill_twenties = twenties * counts.per_person[0, ENDS[0], :, :, 0, k.MAJOR]
    people, ill = (
        detail[..., TO_69, column].sum(axis=(2, 3)) + young.sum(axis=2)
        for column, young in ((k.YEARS, twenties), (k.MAJOR, ill_twenties))
    )
    older = detail[..., TO_69.stop :, k.MAJOR].sum(axis=(1, 2, 3))
    everyone = ill.sum(axis=1) + older
    for name, pair in {"all": everyone, "working": ill.sum(axis=1), "older": older}.items():
        yield from _by_year(f"ill_{name}", pair / MILLION)
        yield f"ill_{name}_rise", (pair[1] - pair[0]) / MILLION
    yield "ill_all_growth", _growth(everyone)
    yield "working_growth", _growth(people.sum(axis=1))
    rise = ill[1] - ill[0]
    yield "working_rise_in_deprived", 100 * (rise[:2].sum() + rise[2] / 2) / rise.sum()
    yield from _by_year("most_deprived", 100 * (ill / people)[:, 0])
    yield from _by_year("least_deprived", 100 * (ill / people)[:, -1])
    yield from _by_year("deprived_ratio", (ill / people)[:, 0] / (ill / people)[:, -1])


def _conditions(counts: Counts) -> Figures:
    totals = counts.counts[0].sum(axis=-1)[:, ENDS]
    groups: dict[str, list[str]] = {}
    for one in illnesses():
        groups.setdefault(one.group, []).append(f"years_with_{one.id}")
    people = {group: totals[positions(names)].sum(axis=0) for group, names in groups.items()}
    yield from ((f"{group}_growth", _growth(pair)) for group, pair in people.items())
    yield "conditions_rising", sum(_growth(pair / totals[k.YEARS]) > 0 for pair in people.values())
    yield "score_growth", _growth(totals[k.SCORE] / totals[k.YEARS])
    by_age = counts.detail[0, ENDS[1]].sum(axis=(0, 1))
    middles, held = np.array(k.BANDS) + 2, by_age[:, k.COUNT] / by_age[:, k.YEARS]
    yield from ((f"conditions_at_{age}", np.interp(age, middles, held)) for age in (70, 85))
    under_85 = counts.detail[0, SALT_YEARS][..., TO_84, :].sum(axis=(0, 1, 2, 3))
    for kind in ("cases", "deaths"):
        yield f"cvd_{kind}", under_85[positions([f"{kind}_cvd"])].sum()
        yield f"gastric_{kind}", under_85[positions([f"{kind}_gastric_cancer"])].sum()


def _lives(counts: Counts) -> Figures:
    whole, free = counts.life_expectancy()[0][:, ENDS].mean(axis=-1)
    yield "age_at_death_2040", k.YOUNGEST + whole[1, -1]
    yield "life_rise", whole[1, -1] - whole[0, -1]
    yield from _by_year("onset_age", k.YOUNGEST + free[:, -1])
    yield from _by_year("years_ill", (whole - free)[:, -1])
    yield from _by_year("free_gap", free[:, -2] - free[:, 0])


def _prevention(best: Counts, better: Counts) -> Figures:
    people, ill = best.counts[:, [k.YEARS, k.MAJOR], -1].sum(axis=-1).T
    yield "share_2043", 100 * ill[0] / people[0]
    yield "share_2043_best", 100 * ill[1] / people[1]
    yield "extra_free_best", np.diff(people - ill)[0] / MILLION
    people, ill = better.counts[:, [k.YEARS, k.MAJOR], -1].sum(axis=-1).T
    yield "share_fall_better", -100 * np.diff(ill / people)[0]


def _best() -> list[Change]:
    """From a given year smokers can only quit: their past stays."""
    changes = at_their_best(ALL_FACTORS, PREVENTION_YEARS)
    quitting = Change("current_smoker", PREVENTION_YEARS, scale=0)
    return [quitting, *(change for change in changes if change.row != "cigarettes_per_day")]


def _a_tenth_better() -> list[Change]:
    """A tenth of smokers quit, and every other factor moves a tenth in the healthy direction."""
    quitting, *others = _best()
    return [
        replace(quitting, coverage=0.1),
        *(replace(one, scale=1.1 if one.row in PROTECTIVE else 0.9, shift=0) for one in others),
    ]


def _by_year(name: str, pair: Array) -> Figures:
    return zip((f"{name}_{PERIOD[at]}" for at in ENDS), pair, strict=True)


def _growth(pair: Array) -> float:
    return 100 * (pair[1] / pair[0] - 1)
