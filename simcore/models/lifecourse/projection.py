"""An area's future with no action."""

from dataclasses import dataclass, fields
from functools import cache

import numpy as np
import pandas as pd

from simcore.base.axes import QUINTILES, SEXES, Array, divide
from simcore.measures.uncertainty import Z
from simcore.models.lifecourse.attribution import attributable_cases
from simcore.models.lifecourse.baseline import Baseline, Premises, baseline
from simcore.models.lifecourse.care_costs import DEFAULT_COSTS, price_year, prices
from simcore.models.lifecourse.conditions import illnesses
from simcore.models.lifecourse.demography import LAST_YEAR, usual_start
from simcore.models.lifecourse.experiment import Experiment
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.outcomes import HEADLINES, outcomes, positions, reported
from simcore.places.catalogue import Area

BATCHES, DRAWS = 100, 40


@cache
def charted() -> tuple[str, ...]:
    """The outcomes that are kept by quintile, and with intervals."""
    return (*HEADLINES, *(f"years_with_{one.id}" for one in illnesses()))


@dataclass(frozen=True, eq=False)
class Projection:
    """A year lived with a condition is one person who has it in that year.

    Rates are per 100,000, `expectancy` is years left at 30, and `attributable` is first-year cases.
    """

    people: Array  # [year, quintile]
    totals: Array  # [any outcome, year]
    rates: Array  # [charted outcome, year, quintile], standardised
    intervals: Array  # [end, charted outcome, year], of the count
    growth_intervals: Array  # likewise, of its ratio to the first year's
    by_age: Array  # [(people, those with major illness), year, sex, band]
    expectancy: Array  # [(in all, free of major illness), year, quintile and then all, sex]
    attributable: Array  # [factor and last all cases, illness, quintile]

    @staticmethod
    def of(arrays: dict[str, Array]) -> "Projection":
        return Projection(**{name: array.astype(float) for name, array in arrays.items()})

    @property
    def years(self) -> range:
        return range(LAST_YEAR + 1 - len(self.people), LAST_YEAR + 1)

    def total(self, outcome: str) -> Array:
        return self.totals[outcomes().index(outcome)]

    @property
    def care_costs(self) -> Array:
        return prices(DEFAULT_COSTS) @ self.totals

    @property
    def arrays(self) -> dict[str, Array]:
        return {one.name: getattr(self, one.name).astype(np.float32) for one in fields(self)}


def project(area: Area, threads: int | None = None) -> Projection:
    """Simulate it afresh, from its usual start to `LAST_YEAR`, whether or not a cube has it."""
    model, experiment = _baseline(area, threads)
    mean, shown = experiment.central(BATCHES, threads), positions(charted())
    detail, counts = mean.detail[0], mean.counts[0, shown].sum(axis=-1)
    varied = np.log(experiment.varied(DRAWS, threads)[:, shown])
    return Projection(
        people=mean.population.people.sum(axis=(2, 3)),
        totals=mean.counts[0].sum(axis=-1),
        rates=mean.rates[0, shown],
        intervals=counts * _ends(varied),
        growth_intervals=counts / counts[:, :1] * _ends(varied - varied[..., :1]),
        by_age=np.moveaxis(detail[..., [k.YEARS, k.MAJOR]].sum(axis=1), -1, 0),
        expectancy=mean.life_expectancy()[0],
        attributable=attributable_cases(model, threads).sum(axis=(-1, -2)),
    )


def detail_rows(area: Area, threads: int | None = None) -> pd.DataFrame:
    """One for each year, quintile, sex and age band."""
    mean = _baseline(area, threads)[1].central(BATCHES, threads)
    axes = {
        "year": range(usual_start(area), LAST_YEAR + 1),
        "quintile": QUINTILES,
        "sex": SEXES,
        "age_from": k.BANDS,
    }
    cells = pd.MultiIndex.from_product(list(axes.values()), names=list(axes))
    counts = mean.detail[0].reshape(len(cells), -1)
    figures = pd.DataFrame(counts, cells, outcomes())
    people = figures["person_years"].to_numpy()
    first = {
        "area": area.id,
        "population": people,
        "mean_score": divide(figures["score"].to_numpy(), people),
        "qalys": figures["qalys"],
        "care_cost_gbp": counts @ prices(DEFAULT_COSTS),
        "price_year": price_year(DEFAULT_COSTS),
    }
    return pd.concat([pd.DataFrame(first, cells), figures[list(reported())]], axis=1).reset_index()


def _baseline(area: Area, threads: int | None) -> tuple[Baseline, Experiment]:
    model = baseline(Premises(area, usual_start(area)), threads)
    return model, Experiment(model, range(usual_start(area), LAST_YEAR + 1))


def _ends(logs: Array) -> Array:
    """Multipliers for the ends of an interval, from a figure's logarithm by [draw, ...]."""
    return np.exp(np.multiply.outer([-Z, Z], logs.std(axis=0, ddof=1)))
