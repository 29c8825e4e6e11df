"""A salt policy, as a life-course scenario that is set up as the salt study's was."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from simcore.base.axes import SEXES, Array
from simcore.base.reader import Reader
from simcore.base.settings import Setting, settings
from simcore.models.interface import ScenarioReader
from simcore.models.lifecourse import demography
from simcore.models.lifecourse import scenario as lifecourse
from simcore.models.lifecourse.baseline import Premises
from simcore.models.lifecourse.changes import Change
from simcore.models.lifecourse.exposures import distribution, exposures
from simcore.models.lifecourse.grids import parameter
from simcore.models.lifecourse.kernel.tables import AGES
from simcore.models.lifecourse.salt import costs, deal
from simcore.places.catalogue import ENGLAND, Area

DEAL = "responsibility-deal"
POLICIES = {
    "target": "Reach a target by a given year",
    "reformulation": "Take salt out of processed food",
    "shift": "Change everyone's intake by the same amount",
    DEAL: "England without the Responsibility Deal",
}
OUTCOMES = {
    "cases_cvd": "Heart disease and stroke",
    "deaths_cvd": "Deaths from them",
    "cases_chd": "Coronary heart disease",
    "deaths_chd": "Deaths from coronary heart disease",
    "cases_stroke": "Stroke",
    "deaths_stroke": "Deaths from stroke",
    "cases_gastric_cancer": "Stomach cancer",
    "deaths_gastric_cancer": "Deaths from stomach cancer",
    "premature_deaths": "Premature deaths from any cause",
}
OLDEST, OLDEST_SURVEYED = 84, 64
USUAL_YEARS_TO_TARGET = 6
DEATHS_ARE_LOW = (
    "Deaths are probably understated, as the high risk in the month after a heart attack or stroke "
    "is not modelled. Other illnesses that blood pressure affects are left out."
)
REBUILT = (
    "The study's own fit of salt intake could not be had. Both paths are rebuilt from its "
    "published slopes, with a step in 2011 that we estimated from later surveys, and which you "
    "can change."
)
BORROWED = (
    "Salt intake is assumed to have stayed at {}'s 2014 level. Its spread, blood pressure "
    "and all costs are borrowed from England."
)

Amounts = dict[str, tuple[Setting, float]]  # the policy's, whether given or standard


@dataclass(frozen=True, eq=False)
class SaltScenario(lifecourse.LifecourseScenario):
    """A policy on salt."""

    amounts: Amounts
    intake: Array  # mean grams a day by [(with no action, in the scenario), year]

    oldest: ClassVar[int] = OLDEST

    @property
    def policy(self) -> str:
        return str(self.document["policy"])

    @property
    def outcomes(self) -> tuple[str, ...]:
        return tuple(OUTCOMES)

    @property
    def prices(self) -> dict[str, Array]:
        return costs.prices()

    @property
    def evidence_cautions(self) -> list[str]:
        nation = self.area.nation
        borrowed = BORROWED.format(nation) * (nation != ENGLAND.nation)
        return [REBUILT * (self.policy == DEAL), borrowed, DEATHS_ARE_LOW]


Plan = tuple[list[Change], Array]  # and the mean intakes
Ask = Callable[[str, Setting], float]


def read_scenario(document: object) -> SaltScenario:
    """Raises a `ScenarioError` that lists everything wrong with the document."""
    top = ScenarioReader(document, "salt")
    policy = top.fixed["policy"] = top.choice("policy", POLICIES, "policy", required=True)
    area, period = (_the_deals if policy == DEAL else lifecourse.read_area_and_period)(top)
    draws, people = lifecourse.read_size(top)
    assumptions = top.assumptions(lifecourse.ASSUMPTIONS)

    base_year = min(period.start, demography.usual_start(area))
    premises = Premises(
        area, base_year, risks_affect_survival=False, pressure_acts_on=costs.DISEASES["cvd"]
    )
    if policy == DEAL:
        premises = replace(premises, pressure_lag_years=int(parameter("deal_lag_years")))
    if policy is None:
        top.abandon()
        top.checked()
    amounts: Amounts = {}

    def ask(key: str, setting: Setting) -> float:
        amounts[key] = setting, top.within(key, setting)
        return amounts[key][1]

    changes, intake = (
        _without_the_deal(top, ask)
        if policy == DEAL
        else _steadily(str(policy), ask, premises, period)
    )
    changes = [replace(one, has_cost="cost_gbp" in top) for one in changes]
    changes[0] = replace(changes[0], cost_gbp=top.setting("cost_gbp", 0))
    shared = top.checked(**draws), area, period, assumptions, costs.PRICE_YEAR
    return SaltScenario(*shared, premises, people, "", tuple(changes), amounts, intake)


def _the_deals(top: Reader) -> tuple[Area, range]:
    why = f"This study is always of England, {deal.FIRST_YEAR} to {deal.LAST_YEAR}. Leave this out."
    top.forbid(("area", "start_year", "years"), why)
    return ENGLAND, deal.YEARS


def _target_year(period: range) -> Setting:
    usual = min(period[0] + USUAL_YEARS_TO_TARGET, period[-1])
    setting = replace(
        settings()["start_year"],
        label="Year to reach it by",
        default=usual,
        source="Chosen by the user",
    )
    return replace(setting, minimum=period[0], maximum=period[-1])


def mean_intake(premises: Premises) -> float:
    """At the ages that the surveys cover, as far as the model does."""
    place = premises.place()
    ranks, values = distribution(exposures()["salt"], place.area)
    flat_ends = np.concatenate([values[..., :1], values, values[..., -1:]], axis=-1)
    means = np.trapezoid(flat_ends, [0, *ranks, 1])
    surveyed = slice(AGES.index(OLDEST_SURVEYED) + 1)
    return float(np.average(means[:, surveyed], weights=place.population[0, :, surveyed]))


def _without_the_deal(top: Reader, ask: Ask) -> Plan:
    decline = top.choice("decline", deal.DECLINES, "kind of decline") or "linear"
    step = ask("step_g", replace(settings()["step_g"], default=deal.surveyed_step(decline)))
    paths = np.array([deal.with_the_deal(decline, step), deal.earlier_trend(decline)])
    changes = [
        _change(deal.YEARS, gap / gap[-1], shift=gap[-1], sexes=[sex])
        for sex, gap in zip(SEXES, paths[1] - paths[0], strict=True)
    ]
    return changes, paths.mean(axis=1)


def _steadily(policy: str, ask: Ask, premises: Premises, period: range) -> Plan:
    def amount(key: str) -> float:
        return ask(key, settings()[key])

    mean, scale, shift = mean_intake(premises), 1.0, 0.0
    if policy == "target":
        scale = amount("target_g") / mean
        years = ask("target_year", _target_year(period)) - period.start + 1
    else:
        if policy == "reformulation":
            scale = 1 - amount("reformulation_pct") / 100 * amount("processed_share_pct") / 100
        else:
            shift = amount("shift_g")
        years = ask(
            "phase_in_years", replace(settings()["phase_in_years"], label="Years to get there")
        )
    doses = np.minimum(np.arange(1, len(period) + 1) / years, 1)
    after = mean + doses * (mean * (scale - 1) + shift)
    return [_change(period, doses, scale, shift)], np.array([np.full_like(after, mean), after])


def _change(
    years: range, doses: Array, scale: float = 1, shift: float = 0, sexes: Sequence[str] = SEXES
) -> Change:
    floor = exposures()["salt"].lowest
    return Change("salt", years, scale, shift, floor, doses=doses.tolist(), sexes=sexes)
