"""A budget, what it should achieve, and the limits on how it can be spent."""

import math
import re
from dataclasses import dataclass, replace
from functools import cached_property

from simcore.actions.catalogue import actions, find_action, local, offered
from simcore.base.documents import Document
from simcore.base.reader import Reader
from simcore.base.settings import settings
from simcore.measures.counts import OUTCOMES
from simcore.models.cohort.baselines import Baseline
from simcore.models.cohort.scenario import OnBaseline, read_area_and_baseline, standard_assumptions
from simcore.models.interface import ScenarioReader
from simcore.models.interface.action import SETS, Action
from simcore.places.catalogue import Area

QALYS, GAP, BALANCE = "qalys", "sii", "balance"
AIMS = {
    "premature_deaths": "Prevent most premature deaths",
    "years_of_life_lost": "Save most years of life",
    "hospital_stays": "Prevent most hospital stays",
    QALYS: "Gain most healthy years of life (QALYs)",
    GAP: "Narrow the gap most",
    BALANCE: "Balance health and the gap",
}
DEFAULT_AIM, DEFAULT_SET = next(iter(AIMS)), "triple-i"
SWITCHES = {
    "never_widen": "The gap must not widen",
    "national": "National policies are on offer too",
    "spend_revenue": "Money raised by taxes can be spent",
    "only_listed": "Only the options listed here are on offer",
}
SIZES = {"k": 1e3, "thousand": 1e3, "m": 1e6, "million": 1e6, "bn": 1e9, "billion": 1e9}


@dataclass(frozen=True)
class Option:
    item: Action
    capacity: float = math.inf
    min_spend_gbp: float = 0
    max_spend_gbp: float = math.inf
    present_spend_gbp: float = 0
    cost_gbp: float | None = None  # the user's, for each unit

    @property
    def ruled_out(self) -> bool:
        """Even if it is free, or raises money."""
        return self.max_spend_gbp == 0


@dataclass(frozen=True, eq=False)
class Budget(OnBaseline):
    """A sum to spend, and what is on offer."""

    budget: float
    aim: str
    equality_weight_pct: float
    capacity_pct: float
    never_widen: bool
    spend_revenue: bool
    evidence_set: str
    on_offer: tuple[Option, ...]  # in either set

    @cached_property
    def options(self) -> tuple[Option, ...]:
        """Those in its own set."""
        return tuple(one for one in self.on_offer if one.item.evidence_set == self.evidence_set)

    @property
    def other(self) -> "Budget":
        """The same sum and limits, in the other set. It may have no options."""
        return replace(self, evidence_set=min(SETS.keys() - {self.evidence_set}))

    @property
    def engines(self) -> frozenset[str]:
        return frozenset(one.item.model for one in self.options)

    @property
    def title(self) -> str:
        """The usual one is not written out, so that it follows a change of budget."""
        return str(self.document.get("title") or f"The best use of £{self.budget:,.0f}")

    @property
    def health_outcome(self) -> str:
        return DEFAULT_AIM if self.aim in (GAP, BALANCE) else self.aim

    @property
    def gap_outcome(self) -> str:
        """The one whose inequality counts."""
        return self.aim if self.aim in OUTCOMES else DEFAULT_AIM

    @property
    def present_spend_gbp(self) -> float:
        return sum(option.present_spend_gbp for option in self.options)

    def package(self, parts: list[Document]) -> Document:
        """A scenario of these parts, in the same setting."""
        shared = ("area", "baseline", "years", "seed")
        setting = {key: self.document[key] for key in shared}
        return {"title": self.title, "model": "cohort", **setting, "interventions": parts}


def read_scenario(document: object) -> Budget:
    """Raises a `ScenarioError` that lists everything wrong with the document."""
    top = ScenarioReader(document, "budget")
    del top.fixed["title"]
    area, baseline = read_area_and_baseline(top)
    years, draws = int(top.setting("years")), top.draws("budget_draws")
    budget = _pounds(top, "budget_gbp", required=True) or 0
    aim = top.choice("aim", AIMS, "aim") or DEFAULT_AIM
    if aim != BALANCE:
        top.forbid(["equality_weight_pct"], "This is only for a balance of health and the gap.")
    weight, capacity_pct = top.setting("equality_weight_pct"), top.setting("capacity_pct")
    on = {name: top.switch(name, default=False) for name in SWITCHES}

    listed: dict[str, Option] = {}
    for given in top.tables("options", len(actions())):
        if option := _option(given, area, baseline):
            if option.item.id in listed:
                given.refuse("id", "This option is listed already.")
            listed[option.item.id] = option
    if on["only_listed"] and not listed:
        top.refuse("only_listed", "List at least one option.")
    on_offer = tuple(
        listed.get(item.id, Option(item))
        for item in offered(area, baseline)
        if item.id in listed
        or (not on["only_listed"] and (on["national"] or item.level == "local"))
    )
    sets = {one.item.evidence_set for one in listed.values()}
    chosen = top.choice("evidence", SETS, "set of evidence")
    chosen = chosen or (sets.pop() if len(sets) == 1 else DEFAULT_SET)
    if on_offer and not any(one.item.evidence_set == chosen for one in on_offer):
        why = "Nothing in this set is on offer. Recent evidence needs the current baseline."
        top.refuse("evidence", "None of the listed options is in this set." if listed else why)
    return Budget(
        document=top.checked(years=years, aim=aim, **draws),
        area=area,
        period=range(baseline.year, baseline.year + years),
        assumptions=standard_assumptions(baseline),
        price_year=baseline.price_year,
        baseline=baseline,
        budget=budget,
        aim=aim,
        equality_weight_pct=weight,
        capacity_pct=capacity_pct,
        never_widen=on["never_widen"],
        spend_revenue=on["spend_revenue"],
        evidence_set=chosen,
        on_offer=on_offer,
    )


def pounds(value: object, key: str = "budget_gbp") -> float:
    """Also as people say it, such as "£2 million" or "500k"."""
    said = re.fullmatch(r"(.*\d) ?([a-z]+)", str(value).strip().lower())
    check = settings()[key].check
    return check(check(said[1]) * SIZES[said[2]]) if said and said[2] in SIZES else check(value)


def _pounds(given: Reader, key: str, required: bool = False) -> float | None:
    return given.read(key, lambda value: pounds(value, key), required)


def _option(given: Reader, area: Area, baseline: Baseline) -> Option | None:
    key = given.read("id", lambda name: local(find_action(name), area, baseline).id, required=True)
    if key is None:
        given.abandon()
        return None
    item = actions()[key].in_place(area)
    if not item.individual:
        given.forbid(["capacity"], "This policy reaches everyone, or is not adopted.")
    price = (
        replace(settings()["cost_gbp"], minimum=0) if item.individual else settings()["cost_gbp"]
    )
    amounts = {
        "capacity": given.number("capacity"),
        "cost_gbp": given.read("cost_gbp", price.check),
        **{
            f"{kind}_spend_gbp": _pounds(given, f"{kind}_spend_gbp")
            for kind in ("min", "max", "present")
        },
    }
    given.finish()
    return Option(item, **{name: value for name, value in amounts.items() if value is not None})
