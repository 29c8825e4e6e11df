"""What a package does within its period."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from simcore.base.axes import ADULT_BANDS, Array, divide, regroup
from simcore.base.standardise import PER, standardised_rates
from simcore.measures.counts import OUTCOMES, QuintileResult, Result
from simcore.models.cohort.engine import exposure, outcomes
from simcore.models.cohort.overlap import Overlap, each_year
from simcore.models.cohort.people import build_cohort
from simcore.models.cohort.risk_factors import EVERYONE
from simcore.models.cohort.scenario import CohortScenario

EARLY_YEARS_LOST = len(OUTCOMES)  # under 75 and within the period. Results carry it last.


class Package(Overlap):
    """`cost` is in pounds, by [part, year], with taxes and benefits."""

    def __init__(self, scenario: CohortScenario) -> None:
        super().__init__(scenario, build_cohort(scenario.area, scenario.baseline, scenario.outlook))
        costs = [one.cost(self.cohort) for one in self.deliveries]
        self.cost = np.reshape(costs, (-1, self.cohort.years))
        self._everyone = np.ones(len(scenario.parts))

    def result(self, strengths: Array | None = None) -> Result:
        """With each part's effect scaled by `strengths`, which is [..., part, quintile]."""
        whole = self._everyone[:, None] if strengths is None else strengths
        return self._as_result(self.together(whole))

    def each_alone(self) -> Result:
        """Each part as if there were no others, on a first axis."""
        return self._as_result(np.array([self.alone(at) for at in range(len(self._everyone))]))

    def by_part(self) -> Result:
        """Each part's share of the result, on a first axis."""
        shares = [self.share_of(at, self._everyone) for at in range(len(self._everyone))]
        return self._as_result(np.reshape(shares, (-1, *self._unsplit.shape)))

    @property
    def resources(self) -> Array:
        """`cost`, without taxes and benefits."""
        return np.where(self.scenario.is_transfer[:, None], 0, self.cost)

    @property
    def transfers(self) -> Array:
        """The pounds moved to households over the period, by [part, quintile]."""
        moved = np.zeros((len(self._everyone), self.cohort.population.shape[-1]))
        for at in np.flatnonzero(self.scenario.is_transfer):
            part = self.scenario.parts[at]
            moved[at] = len(part.years) * self.cohort.transfers(part.intervention)
        return moved

    def early_death_rates(self, result: QuintileResult) -> tuple[Array, Array]:
        """Per 100,000 years lived under 75, by [..., quintile]: with no action, and with it.

        Triple I divides by the people at the start, which hides how many of them have died.
        """
        cohort, overall = self.cohort, result.overall()
        years = cohort.population * cohort.rates.premature.sum(axis=0)
        if_none_died = standardised_rates(
            regroup(years, cohort.rates.ages, ADULT_BANDS), self._no_action.population, ADULT_BANDS
        )
        before, after = (
            PER * divide(rate[..., 0, :], if_none_died - rate[..., EARLY_YEARS_LOST, :], 0)
            for rate in (overall.baseline_rate, overall.rate_after)
        )
        return before, after

    def _as_result(self, prevented: Array) -> Result:
        return replace(self._no_action, prevented=self._outcomes(each_year(prevented)))

    @cached_property
    def _no_action(self) -> Result:
        """Splitting by a risk factor moves the baseline a little. With one at work, use its own."""
        treating = (one.part for one in self.deliveries if one.treated.any())
        at_work = {part.intervention.risk_factor for part in treating} or set(self.pools)
        own = at_work.pop() if len(at_work) == 1 else EVERYONE
        baseline = self._outcomes(exposure(self.cohort, own).baseline)
        population = regroup(self.cohort.population, self.cohort.rates.ages, ADULT_BANDS)
        return Result(ADULT_BANDS, population, baseline, np.zeros_like(baseline))

    def _outcomes(self, events: Array) -> Array:
        early = self.cohort.rates.premature
        return outcomes(self.cohort.rates, events, early[::-1].cumsum(axis=0)[::-1] - early / 2)
