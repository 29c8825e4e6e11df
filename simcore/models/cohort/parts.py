"""One intervention within a package: for whom, when, and with what changes to its evidence."""

from dataclasses import dataclass, replace

import numpy as np

from simcore.base.reader import Reader
from simcore.base.settings import settings
from simcore.models.cohort.baselines import Baseline
from simcore.models.cohort.effects import ConstantEffect, FadingEffect, IncomeEffect
from simcore.models.cohort.interventions import Intervention, find_intervention, interventions
from simcore.models.cohort.risk_factors import EVERYONE, risk_factors
from simcore.models.interface.action import USERS_OWN
from simcore.models.interface.reach import Reach, read_reach, read_years
from simcore.places.catalogue import Area

NEW_SERVICE, NEW_INCOME_POLICY = "new-service", "new-income-policy"
NEW = {NEW_SERVICE: "A new service", NEW_INCOME_POLICY: "A new income policy"}
ROAD_YEARS = int(settings()["years"].maximum)  # for which new speed limits are valued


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


def read_part(given: Reader, area: Area, baseline: Baseline, follow_up: range) -> Part | None:
    """None if it is not clear what the intervention is. Any problem is left with `given`."""
    key = given.read("id", known_id, required=True)
    if key is None:
        given.abandon()
        return None
    name = given.text("name")
    item = _new(given, key, name) if key in NEW else interventions()[key].in_place(area)
    years, reach = read_years(given, item, follow_up), read_reach(given, item)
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


def known_id(value: object) -> str:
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
