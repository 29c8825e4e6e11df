"""A place's baseline, calibrated and ready to run at any draw of its parameters."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from simcore.base.axes import Array, divide
from simcore.base.inputs import constant, rows_of
from simcore.base.settings import settings
from simcore.models.lifecourse import calibration, demography, engine
from simcore.models.lifecourse.conditions import Condition, conditions, conditions_table
from simcore.models.lifecourse.demography import Place
from simcore.models.lifecourse.disease_rates import disease_rates
from simcore.models.lifecourse.exposures import people_table
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.relative_risks import Ranks, RiskModel, Row, central
from simcore.places.catalogue import ENGLAND, Area

LEVELLING_PASSES = 2  # the second allows for conditions that cause others
MOST_KEPT = 4
RATES = {k.START: "prevalence", k.ONSET: "incidence", k.FATALITY: "fatality"}


@dataclass(frozen=True)
class Premises:
    """Everything that a baseline depends on."""

    area: Area
    base_year: int
    # For Scotland. England has a projection of its own.
    mortality_trend_pct: float = settings()["lifecourse_mortality_trend_pct"].default
    trends: bool = True
    risks_affect_survival: bool = True
    pressure_acts_on: tuple[str, ...] = ()  # if not on every condition that it is listed for
    pressure_lag_years: int | None = None  # if not those that are listed

    def place(self) -> Place:
        if not self.area.in_england:
            return demography.scottish(self.area, self.mortality_trend_pct * self.trends)
        if self.area == ENGLAND:
            place = demography.england(self.base_year)
        else:
            place = demography.within_england(self.area, self.mortality_trend_pct)
        level = np.broadcast_to(place.mortality[0], place.mortality.shape)
        return place if self.trends else replace(place, mortality=level)

    def risk_rows(self) -> Iterator[Row]:
        for row in rows_of("lifecourse/relative_risks.csv"):
            if row["exposure"] != "sbp":
                yield row
            elif not self.pressure_acts_on or row["condition"] in self.pressure_acts_on:
                yield row | {"lag_years": self.pressure_lag_years or row["lag_years"]}


@dataclass(frozen=True, eq=False)
class Baseline:
    """A place's calibrated tables for the kernel, with the conditions and risks behind them."""

    place: Place
    conditions: Sequence[Condition]
    risks: RiskModel
    tables: k.Tables  # at the central values

    def drawn(self, ranks: Ranks) -> k.Tables:
        """A drawn relative risk changes what a scenario achieves, and not the starting rates."""
        ranked = [[ranks(f"{rate} of {c.id}") for rate in RATES.values()] for c in self.conditions]
        noise = 1 + constant("rate_uncertainty") * (2 * np.array(ranked, np.float32) - 1)
        rates = self.tables.rates._replace(by_year=self.tables.rates.by_year * noise)
        people = self.tables.people._replace(salt=self.risks.salt_response(ranks))
        tables = self.tables._replace(people=people, risks=self.risks.table(ranks), rates=rates)
        for _ in range(LEVELLING_PASSES):
            tables.risks.level[...] *= divide(self._central_risk, _mean_risk(tables), 1)
        return tables

    @cached_property
    def _central_risk(self) -> Array:
        return _mean_risk(self.tables)


_kept: dict[Premises, Baseline] = {}


def baseline(premises: Premises, threads: int | None = None) -> Baseline:
    """The whole model. The last few are kept, as calibrating takes about a second."""
    if not (model := _kept.get(premises)):
        model = build(premises, conditions(), list(premises.risk_rows()), threads)
        if len(_kept) >= MOST_KEPT:
            _kept.clear()
        _kept[premises] = model
    return model


def warm_up() -> None:
    """Compile the kernel now, so that no user waits for it later."""
    build(Premises(ENGLAND, demography.LAST_YEAR), conditions()[-1:], [], threads=1)


def build(
    premises: Premises, chosen: Sequence[Condition], risk_rows: Sequence[Row], threads: int | None
) -> Baseline:
    place, risks = premises.place(), RiskModel(risk_rows, [one.id for one in chosen])
    kills = [
        risks.raises_fatality(one.id) and (premises.risks_affect_survival or not one.is_illness)
        for one in chosen
    ]
    people = people_table(place, [pair.row["exposure"] for pair in risks.terms], premises.trends)
    tables = k.Tables(
        people._replace(salt=risks.salt_response(central)),
        conditions_table(chosen, kills),
        risks.table(central),
        calibration.plain_rates(chosen, place, premises.trends),
        engine.NO_CHANGES,
    )
    wanted = disease_rates(chosen, place)
    return Baseline(
        place, chosen, risks, calibration.calibrated(tables, chosen, wanted, place, threads)
    )


def _mean_risk(tables: k.Tables) -> Array:
    """By [sex, band, condition], always in the same few people, so that its noise cancels."""
    start = engine.run(tables, engine.cohorts(1, every=k.BAND_WIDTH), 1, 1, calibration.KEY).start
    return start[..., k.RISK].sum(axis=0, dtype=float)
