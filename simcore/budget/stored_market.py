"""Recent actions, as lots. Their figures are from stored effects, until a plan is run in full."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from simcore.actions.delivery import policy_cost
from simcore.actions.library import Programme
from simcore.actions.stored import StoredAnswer
from simcore.base.axes import QUINTILES, Array, divide
from simcore.budget.market import EVERYWHERE, NO_COST, SPARE, Market, Score, lots_of
from simcore.budget.scenario import QALYS, Budget, Option
from simcore.measures.counts import QuintileResult, outcome_index
from simcore.measures.summary import gap_figures
from simcore.models.cohort import lifetime
from simcore.models.cohort.doubt import Doubt
from simcore.models.cohort.question import Question
from simcore.models.interface import Findings
from simcore.models.interface.reach import TARGETINGS


@dataclass(frozen=True, eq=False)
class StoredMarket(Market):
    answers: list[StoredAnswer]  # by option, with everyone eligible reached

    @staticmethod
    def of(scenario: Budget) -> "StoredMarket":
        question = Question(scenario.area, scenario.baseline, scenario.years, TARGETINGS["need"])
        answers = [StoredAnswer.of(question, _priced(one)) for one in scenario.options]
        option, quintile = lots_of(scenario)
        is_policy, treated = quintile == EVERYWHERE, np.array([one.treated for one in answers])
        people = np.where(is_policy, 1, treated[option, quintile])
        within = is_policy[:, None] | np.equal.outer(quintile, range(len(QUINTILES)))
        unit = divide(within, people[:, None], 0)
        costs = np.array([one.ledger.cost.sum() for one in answers])
        cost = np.where(is_policy, costs[option], divide(costs, treated.sum(axis=1), 0)[option])

        each = QuintileResult.stack([one.result for one in answers]).overall()
        adults, gap = answers[0].result.population, outcome_index(scenario.gap_outcome)
        if scenario.health_outcome == QALYS:
            expected, gained = adults * lifetime.YEARS, np.array([one.qalys for one in answers])
        else:
            health = outcome_index(scenario.health_outcome)
            expected, gained = each.baseline[0, health], each.prevented[:, health]
        falls = each.prevented_rate[option, gap] * unit
        result = QuintileResult(
            adults, expected, gained[option] * unit, each.baseline_rate[0, gap], falls
        )
        most = (
            np.where(is_policy, 1, np.floor(np.maximum(people - SPARE, 0)))
            * ~np.isnan(costs)[option]
        )
        left_out = {answers[at].action.id: NO_COST for at in np.flatnonzero(np.isnan(costs))}
        lots = option, quintile, most, np.nan_to_num(cost)
        return StoredMarket(scenario, *lots, result, left_out, answers)

    def strengths(self, doubt: Doubt) -> Array:
        return np.stack([one.strengths(doubt) for one in self.answers], axis=1)

    def score(self, units: Array) -> Score:
        result = self.result
        fall = self.together(units, result.prevented_rate, result.baseline_rate)
        gaps = gap_figures(result.baseline_rate, result.baseline_rate - fall, result.population)
        return Score(
            spent_gbp=float(self.spend @ units),
            health=self.estimate(units)["health"],
            narrowing_pct=float(0 - gaps["sii_change_pct"]),
            rii_change_pct=float(gaps["rii_change_pct"]),
        )

    def by_fifth(self, units: Array) -> Array:
        result, rows = self.result, []
        gains = result.prevented * units[:, None]
        gains *= divide(self.together(units, result.prevented, result.baseline), gains.sum(0), 1)
        for at in np.flatnonzero(self.by_option(units)):
            one, lots = self.answers[at], self.option == at
            if one.action.individual:
                treated, cost = units[lots], units[lots] * self.cost[lots]
            else:
                treated, cost = (
                    one.treated,
                    policy_cost(one.action, one.question.area) * self.scenario.years,
                )
            rows.append((treated, cost, gains[lots].sum(axis=0)))
        return np.array(rows)

    def refined(self, units: Array, found: Findings) -> Self:
        """Every plan's gains move by as much as this one's did, so that they can be compared."""
        scenario, guess = self.scenario, self.score(units)
        row = found["rows"].set_index("outcome").loc[[scenario.gap_outcome]].iloc[0]
        health = row[QALYS if scenario.health_outcome == QALYS else "prevented"]
        by_health, by_gap = (
            float(np.nan_to_num(divide(np.array(run), np.array(stored)), nan=1))
            for run, stored in (
                (health, guess.health),
                (-row["sii_change_pct"], guess.narrowing_pct),
            )
        )
        result = self.result
        effects = {
            "prevented": by_health * result.prevented,
            "prevented_rate": by_gap * result.prevented_rate,
        }
        return replace(self, result=replace(result, **effects))


def _priced(option: Option) -> Programme:
    assert isinstance(option.item, Programme)
    return option.item if option.cost_gbp is None else option.item.at_cost(option.cost_gbp)
