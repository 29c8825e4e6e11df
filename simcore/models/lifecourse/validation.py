"""England's projection beside the published ones, and each baseline beside its own inputs."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.typing import NDArray

from simcore.base.axes import SEXES, Array
from simcore.base.checks import Check, outside_checks
from simcore.base.inputs import grid, known_miss, rows_of, table
from simcore.models.lifecourse.baseline import Premises, baseline
from simcore.models.lifecourse.conditions import illnesses
from simcore.models.lifecourse.demography import RATES_YEAR
from simcore.models.lifecourse.disease_rates import scottish_targets
from simcore.models.lifecourse.experiment import Experiment
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.outcomes import Counts, positions
from simcore.models.lifecourse.outside import outside_figures
from simcore.models.lifecourse.published import england_figures
from simcore.places import calibration
from simcore.places.catalogue import ENGLAND, scotland
from simcore.places.population import life_table

AIM = 0.1  # of a published figure
INPUT_TOLERANCE = 0.05
DRIFT_YEARS, DRIFT_PCT = 20, 15
WIDER_DRIFT_PCT = {"heart_failure": 20}  # its prevalence is low for its incidence and survival
LIFE_EXPECTANCY_YEARS = 0.5
FIRST_YEAR_BATCHES, BATCHES = 128, 16
MEASURES = {"incidence": "cases", "prevalence": "years_with", "deaths": "deaths"}

check = partial(Check, "lifecourse")


def checks() -> list[Check]:
    outside = outside_checks("lifecourse", outside_figures())
    return [*_published(), *outside, *_english_inputs(), *_drifts(), *_scottish_inputs()]


def _published() -> Iterator[Check]:
    ours = england_figures(BATCHES)
    for row in rows_of("lifecourse/checks/published_results.csv"):
        figure, published = ours[row["key"]], row["published"]
        beyond = figure - published if row["at_least"] == "yes" else 0  # which is no miss
        yield check(
            f"England, {row['figure']} ({row['source']})",
            published,
            figure,
            max(row["allowed"] or AIM * published, beyond),
            calibrated=row["calibrated"] == "yes",
            known_miss=known_miss("lifecourse", row["reason"]),
        )


def _english_inputs() -> Iterator[Check]:
    """Against the tables as they stand, before any smoothing."""
    counts = _first_year(Premises(ENGLAND, RATES_YEAR))
    people, rows = counts.population.people[0].sum(axis=0), table("lifecourse/disease_rates.csv")
    for one in illnesses():
        prevalence, incidence, fatality = (
            grid(rows[rows["condition"] == one.id], column, sex=SEXES, age_from=k.BANDS)
            for column in ("prevalence", "incidence", "case_fatality")
        )
        rates = incidence * (1 - prevalence), prevalence, prevalence * fatality
        for (measure, kind), rate in zip(MEASURES.items(), rates, strict=True):
            if wanted := round((rate * people).sum()):
                found = counts.counts[0, positions([f"{kind}_{one.id}"])].sum()
                yield _fitted(f"England, first year, {one.name}: {measure}", wanted, found)
    rows = table("lifecourse/england_mortality.csv")
    dying = grid(rows, "rate_2013", quintile=range(1, 6), sex=SEXES, age_from=k.BANDS)
    deaths = round((dying * counts.population.people[0]).sum())
    yield _fitted("England, first year: all deaths", deaths, counts.counts[0, k.DEATHS].sum())
    yield from _life_expectancy(counts, Premises(ENGLAND, RATES_YEAR))


def _drifts() -> Iterator[Check]:
    model = baseline(Premises(ENGLAND, RATES_YEAR, trends=False))
    counts = Experiment(model, range(RATES_YEAR, RATES_YEAR + DRIFT_YEARS + 1)).central(BATCHES * 2)
    for one in illnesses():
        rates = counts.rates[0, positions([f"years_with_{one.id}"])[0]].mean(axis=-1)
        yield check(
            f"England, trends off, {one.name}: drift in standardised prevalence over "
            f"{DRIFT_YEARS} years (%)",
            0,
            100 * (rates[-1] / rates[0] - 1),
            WIDER_DRIFT_PCT.get(one.id, DRIFT_PCT),
            known_miss=known_miss("lifecourse", one.id),
        )
    first, last = counts.rates[0, k.MAJOR, [0, -1]]
    yield check(
        f"England, trends off: major illness in the most over the least deprived fifth, after "
        f"{DRIFT_YEARS} years against at the start",
        first[0] / first[-1],
        last[0] / last[-1],
        INPUT_TOLERANCE * first[0] / first[-1],
    )


def _scottish_inputs() -> Iterator[Check]:
    counts = _first_year(Premises(scotland(), calibration.YEAR))
    names = {one.id: one.name for one in illnesses()}
    detail = counts.detail[0, 0].sum(axis=0)
    for (listed, measure), rows in scottish_targets().groupby(["conditions", "measure"]):
        ids = str(listed).split(";")
        found = detail[..., positions(f"{MEASURES[str(measure)]}_{one}" for one in ids)].sum(
            axis=-1
        )
        cells = [_cells(row["sex"], row["age_from"], row["age_to"]) for _, row in rows.iterrows()]
        people = [detail[..., k.YEARS][some].sum() for some in cells]
        yield _fitted(
            f"Scotland, first year, {' and '.join(names[one] for one in ids)}: {measure}",
            round(float(rows["rate_per_100k"] @ np.array(people)) / 1e5),
            sum(found[some].sum() for some in cells),
        )
    yield from _life_expectancy(counts, Premises(scotland(), calibration.YEAR))
    expected = life_table(calibration.LIFE_TABLE, "ex")[:, k.YOUNGEST]
    for sex, table_has, ours in zip(SEXES, expected, _at_30(counts), strict=True):
        yield check(
            f"Scotland, {sex} life expectancy at 30, against the life table",
            table_has,
            ours,
            LIFE_EXPECTANCY_YEARS,
        )


def _life_expectancy(counts: Counts, premises: Premises) -> Iterator[Check]:
    """Against a life table by single age, made from the death rates that went in."""
    place = premises.place()
    rate = np.average(place.mortality[0], axis=-1, weights=place.population[0])
    alive = np.exp(-rate.cumsum(axis=-1))
    years = (alive * np.expm1(rate) / rate).sum(axis=-1) + alive[:, -1] / rate[:, -1]
    for sex, table_has, ours in zip(SEXES, years.round(2), _at_30(counts), strict=True):
        figure = f"{place.area.name}, {sex} life expectancy at 30, against its own death rates"
        yield check(figure, table_has, ours, LIFE_EXPECTANCY_YEARS, calibrated=True)


def _at_30(counts: Counts) -> Array:
    return counts.life_expectancy()[0, 0, 0, -1]


def _first_year(premises: Premises) -> Counts:
    year = range(premises.base_year, premises.base_year + 1)
    return Experiment(baseline(premises), year).central(FIRST_YEAR_BATCHES)


def _cells(sex: str, youngest: int, oldest: int) -> NDArray[np.bool_]:
    ages = np.isin(k.BANDS, range(youngest, oldest + 1))
    return np.outer([sex in (one, "all") for one in SEXES], ages)


def _fitted(figure: str, wanted: float, found: float) -> Check:
    return check(figure, wanted, found, INPUT_TOLERANCE * wanted, calibrated=True)
