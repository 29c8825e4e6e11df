"""A workshop's exercise: tables share out a budget by hand, and are set against the best plans."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import pandas as pd

from simcore.base.axes import Array
from simcore.base.documents import Document
from simcore.base.reader import Reader, ScenarioError
from simcore.budget import curves, rival_plans
from simcore.budget.market import Market, Score
from simcore.budget.scenario import pounds, read_scenario
from simcore.budget.solver import market_of
from simcore.models.cohort.interventions import interventions
from simcore.models.interface.reach import TARGETINGS
from simcore.places.catalogue import Area
from simcore.places.own_area import reference

TARGETING = ("need", "most-deprived-40", "most-deprived-20")
UNNAMED = "A table"
LONGEST_NAME = 30
STEPS = 100  # in which a budget is shared out


@dataclass(frozen=True)
class Plan:
    """One table's spending in pounds, and its targeting where that is not by need."""

    name: str
    pounds: dict[str, float]  # by intervention
    targeting: dict[str, str]

    @staticmethod
    def read(document: object) -> "Plan":
        top = Reader(document)
        name, spend, targeting = top.text("name") or "", top.table("spend"), top.table("targeting")
        keys = {key: key.replace("-", "_") for key in interventions()}
        spent = {key: spend.read(written, pounds) for key, written in keys.items()}
        aimed = {
            key: targeting.choice(written, TARGETING, "targeting") for key, written in keys.items()
        }
        for reader in (spend, targeting, top):
            reader.finish()
        if top.problems:
            raise ScenarioError(top.problems)
        return Plan(
            name[:LONGEST_NAME],
            {key: amount for key, amount in spent.items() if amount},
            {key: aim for key, aim in aimed.items() if aim and aim != TARGETING[0]},
        )

    @property
    def document(self) -> Document:
        return {"name": self.name, "spend": self.pounds, "targeting": self.targeting}

    @property
    def label(self) -> str:
        return self.name or UNNAMED

    @property
    def total(self) -> float:
        return sum(self.pounds.values())

    @property
    def in_words(self) -> str:
        """Its purchases, largest first."""
        return "; ".join(
            f"{interventions()[key].short_name} £{amount:,.0f}"
            + (
                f" ({TARGETINGS[self.targeting[key]].label.lower()})"
                if key in self.targeting
                else ""
            )
            for key, amount in sorted(self.pounds.items(), key=lambda pair: -pair[1])
        )


@dataclass(frozen=True, eq=False)
class Exercise:
    """A budget to share out by hand, with the best plans to score each table's against."""

    market: Market

    @cached_property
    def frontier(self) -> pd.DataFrame:
        return curves.frontier(self.market)

    @cached_property
    def most_health(self) -> float:
        return self.market.estimate(curves.best_of(self.market, self.market.health))["health"]

    @property
    def budget(self) -> float:
        return self.market.scenario.budget

    @property
    def step(self) -> int:
        return max(1, math.floor(self.budget / STEPS))

    @property
    def targetings(self) -> list[str]:
        """Those that would reach anyone here."""
        return [key for key in TARGETING if self.market.poorest_fifth in TARGETINGS[key].quintiles]

    @cached_property
    def policies(self) -> dict[str, float]:
        """The price of each that can be bought here."""
        options = enumerate(self.market.scenario.options)
        prices = {
            o.item.id: rival_plans.whole_price(self.market, at)
            for at, o in options
            if not o.item.individual
        }
        return {key: math.ceil(price) for key, price in prices.items() if price > 0}

    def left(self, plan: Plan) -> float:
        return self.budget - plan.total

    def is_over(self, plan: Plan) -> bool:
        return self.left(plan) < 0

    def within_budget(self, plan: Plan, first_to_cut: Sequence[str]) -> Plan:
        for key in [*first_to_cut, *plan.pounds]:
            if self.is_over(plan) and key in plan.pounds:
                room = 0 if key in self.policies else plan.pounds[key] + self.left(plan)
                fits = room // self.step * self.step
                cut = {k: v for k, v in (plan.pounds | {key: fits}).items() if v > 0}
                plan = replace(plan, pounds=cut)
        return plan

    def units(self, plan: Plan) -> Array:
        return rival_plans.by_hand(self.market, plan.pounds, plan.targeting)

    def score(self, plan: Plan) -> Score:
        return self.market.score(self.units(plan))

    def share_of_best(self, score: Score) -> float:
        return score.health / self.most_health if self.most_health else 0


@lru_cache(maxsize=16)
def exercise(area: Area, years: int, budget: float) -> Exercise:
    """For a budget in pounds, with gains counted over `years`. The last few are kept."""
    document = {"model": "budget", "area": reference(area), "years": years, "budget_gbp": budget}
    return Exercise(market_of(read_scenario(document)))
