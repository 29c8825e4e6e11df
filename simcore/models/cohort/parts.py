"""One intervention within a package: for whom, when, and with what changes to its evidence."""

from dataclasses import dataclass, replace

import numpy as np

from simcore.base.axes import SEXES
from simcore.base.reader import Reader
from simcore.base.settings import settings
from simcore.base.text import span
from simcore.models.cohort.baselines import Baseline
from simcore.models.cohort.effects import ConstantEffect, FadingEffect, IncomeEffect
from simcore.models.cohort.interventions import (
    USERS_OWN,
    Intervention,
    find_intervention,
    interventions,
)
from simcore.models.cohort.risk_factors import EVERYONE, risk_factors
from simcore.models.interface.reach import TARGETINGS, Targeting

NEW_SERVICE, NEW_INCOME_POLICY = "new-service", "new-income-policy"
NEW = {NEW_SERVICE: "A new service", NEW_INCOME_POLICY: "A new income policy"}
ROAD_YEARS = int(settings()["years"].maximum)  # for which new speed limits are valued
FOR_SERVICES = ("treated", "reach_pct", "targeting", "quintile_shares", "min_age", "max_age", "sex")


@dataclass(frozen=True)
class Reach:
    """Whom a service treats. Ages are at the time of treatment."""

    treated: float | None = None  # in each year of delivery
    reach_pct: float = 100  # or this share of those eligible, over all of those years
    targeting: Targeting = TARGETINGS["need"]
    quintile_shares: tuple[float, ...] | None = None  # in place of the targeting; sums to 1
    min_age: float = settings()["min_age"].default
    max_age: float = settings()["max_age"].default
    sexes: tuple[str, ...] = SEXES


@dataclass(frozen=True)
class Part:
    """An intervention as a package delivers it. Each `_pct` is of the standard, so 100 keeps it."""

    name: str
    intervention: Intervention  # with any change to its eligibility, cost or uncertainty
    years: range  # of delivery, counted from the start of follow-up
    reach: Reach
    effect_pct: float
    fade_pct: float
    lag_years: float
    # Only the sensitivity analysis sets these. A pair is by sex.
    mortality_effect_pct: float | tuple[float, ...] = 100
    hospital_effect_pct: float = 100
    air_effect_pct: float = 100

    @property
    def pool(self) -> str | None:
        """The risk factor whose eligible people it shares with other services, if any."""
        item = self.intervention
        return item.risk_factor.id if item.individual and item.risk_factor is not EVERYONE else None

    @property
    def is_new(self) -> bool:
        return self.intervention.id in NEW


def read_part(given: Reader, baseline: Baseline, follow_up: range) -> Part | None:
    """None if it is not clear what the intervention is. Any problem is left with `given`."""
    key = given.read("id", _known_id, required=True)
    if key is None:
        given.abandon()
        return None
    name = given.text("name")
    item = _new(given, key, name) if key in NEW else baseline.worded(interventions()[key])
    years = _delivery(given, item, follow_up)
    if item.individual:
        reach = _reach(given)
    else:
        given.forbid(FOR_SERVICES, "This policy reaches everyone, so it has no reach or targeting.")
        reach = Reach()
    part = Part(
        name=name or item.name,
        intervention=_edited(given, item, baseline),
        years=years,
        reach=reach,
        effect_pct=given.setting("effect_pct"),
        fade_pct=given.setting("fade_pct") if isinstance(item.effect, FadingEffect) else 100,
        lag_years=given.setting("lag_years"),
    )
    given.finish()
    return part


def _known_id(value: object) -> str:
    text = str(value).strip().lower()
    return text if text in NEW else find_intervention(value).id


def _new(given: Reader, key: str, name: str | None) -> Intervention:
    name = name or NEW[key]
    policy = Intervention(
        id=key,
        name=name,
        short_name=name,
        action="undo",
        level="local",
        risk_factor=EVERYONE,
        effect=IncomeEffect(()),
        eligible_share=1,
        cost_gbp=np.nan,
        cost_per="area year",
        cost_source=USERS_OWN,
        effect_source=USERS_OWN,
    )
    if key == NEW_INCOME_POLICY:
        changes = given.by_quintile("income_change_pct", "income_change_pct", required=True)
        return replace(policy, effect=IncomeEffect(tuple(changes or ()), basis="assumed"))
    factor = given.choice("risk_factor", risk_factors(), "risk factor", required=True)
    effect = ConstantEffect(
        mortality=given.number("mortality_ratio", required=True) or 1,
        hospital=given.number("hospital_ratio") or np.nan,
        basis="assumed",
        lasts=given.number("effect_years", required=True) or 1,
    )
    factor_of_service = risk_factors()[factor or EVERYONE.id]
    return replace(
        policy, action="mitigate", cost_per="person", risk_factor=factor_of_service, effect=effect
    )


def _edited(given: Reader, item: Intervention, baseline: Baseline) -> Intervention:
    """With the user's figures where given, and its cost in the baseline's prices."""
    cost = given.number("cost_gbp", required=item.id == NEW_INCOME_POLICY)
    if item.individual or item.on_roads or item.risk_factor is not EVERYONE:
        eligible = given.number("eligible_pct")
        item = item if eligible is None else replace(item, eligible_share=eligible / 100)
    if (uncertainty := given.number("uncertainty_pct")) is not None:
        item = replace(item, own_spread=uncertainty / 100)
    return baseline.priced(item) if cost is None else replace(item, cost_gbp=cost)


def _delivery(given: Reader, item: Intervention, follow_up: range) -> range:
    start = int(given.setting("start_year", follow_up.start))
    period = span(follow_up.start, len(follow_up))
    if start not in follow_up:
        given.refuse("start_year", f"This must fall within the scenario's period, {period}.")
    left = follow_up.stop - start
    years = int(given.setting("delivery_years", 1 if item.individual else left))
    if years > left > 0:
        given.refuse("delivery_years", f"The most that fit within {period} is {left}.")
    return range(start - follow_up.start, start - follow_up.start + years)


def _reach(given: Reader) -> Reach:
    treated, reach_pct = given.number("treated"), given.setting("reach_pct")
    if treated is not None:
        given.forbid(["reach_pct"], "Give a number treated or a share of those eligible, not both.")
    targeting = given.choice("targeting", TARGETINGS, "targeting strategy")
    shares = given.by_quintile("quintile_shares", "quintile_share")
    if shares is not None:
        given.forbid(["targeting"], "Give a strategy or a share for each fifth, not both.")
        if abs(sum(shares) - 100) > 0.5:
            given.refuse("quintile_shares", f"These must add up to 100, not {sum(shares):g}.")
    ages = given.ages(settings()["min_age"], settings()["max_age"])
    return Reach(
        treated=treated,
        reach_pct=reach_pct,
        targeting=TARGETINGS[targeting or "need"],
        quintile_shares=tuple(share / (sum(shares) or 1) for share in shares) if shares else None,
        min_age=ages.start,
        max_age=ages.stop - 1,
        sexes=given.sexes(),
    )
