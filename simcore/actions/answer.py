"""One action's answer to a standard question, in the same form from either model."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from simcore.base.axes import Array, divide
from simcore.measures.counts import QuintileResult
from simcore.measures.economics import Ledger
from simcore.measures.summary import Breakdown
from simcore.models.cohort import appraisal as cohort
from simcore.models.cohort.cube import look_up
from simcore.models.cohort.doubt import Doubt
from simcore.models.cohort.effects import IncomeEffect
from simcore.models.cohort.interventions import Intervention
from simcore.models.cohort.notes import INCOME_CAVEAT, notes_on, reach_note
from simcore.models.cohort.question import Question
from simcore.models.cohort.risk_factors import EVERYONE
from simcore.models.interface.action import Action


@dataclass(frozen=True)
class Answer:
    """Its result is by [outcome, year, quintile], and its people are by [quintile]."""

    question: Question
    action: Action
    result: QuintileResult
    eligible: Array  # whatever the targeting
    treated: Array
    ledger: Ledger

    @property
    def at_risk(self) -> dict[str, float]:
        """Any steps between all adults and those eligible: who they are, and how many."""
        raise NotImplementedError

    @property
    def headcounts(self) -> tuple[float, float]:
        """The people who stop smoking, and the most fewer with obesity. NaN is not known."""
        return np.nan, np.nan

    @property
    def cautions(self) -> list[str]:
        """On its evidence. Any may be empty."""
        raise NotImplementedError

    @property
    def reach_note(self) -> str:
        """Why fewer are reached than the user might expect."""
        raise NotImplementedError

    def notes(self, flat: Iterable[bool]) -> list[str]:
        """One for each outcome, given which have a flat gradient; empty if none is needed."""
        raise NotImplementedError

    def strengths(self, doubt: Doubt) -> Array:
        """Multipliers of its effect, by [draw, quintile]."""
        raise NotImplementedError

    def breakdown(self, doubt: Doubt) -> Breakdown:
        """Taken apart, for charts."""
        raise NotImplementedError


@dataclass(frozen=True)
class CohortAnswer(Answer):
    """From the cube where that is exact, and otherwise from the engine."""

    action: Intervention
    appraisal: cohort.Appraisal

    @staticmethod
    def of(question: Question, item: Intervention) -> "CohortAnswer":
        found = look_up(question, item) or cohort.appraise(question, item)
        ledger = Ledger.of(found.cost, found.result, question.baseline.stay_cost)
        return CohortAnswer(
            question, item, found.result, found.eligible, found.treated, ledger, found
        )

    @property
    def at_risk(self) -> dict[str, float]:
        factor = self.action.risk_factor
        return {factor.people: self.appraisal.exposed.sum()} if factor is not EVERYONE else {}

    @property
    def cautions(self) -> list[str]:
        return [INCOME_CAVEAT * isinstance(self.action.effect, IncomeEffect), self.action.caveat]

    @property
    def reach_note(self) -> str:
        return reach_note(self.question, self.appraisal)

    def notes(self, flat: Iterable[bool]) -> list[str]:
        return notes_on(self.question, self.appraisal, flat)

    def strengths(self, doubt: Doubt) -> Array:
        exposed = divide(self.appraisal.exposed, self.result.population, otherwise=0)
        return doubt.effects([self.action], [exposed])[:, 0]

    def breakdown(self, doubt: Doubt) -> Breakdown:
        drawn = self.result.prevented * self.strengths(doubt)[:, None, None]
        detail = cohort.detail(self.question, self.action)
        return Breakdown.of(detail, drawn, cohort.lived(self.question))
