"""What a policy does to a sample of an area's people, added up by quintile."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from simcore.base.axes import QUINTILES, Array
from simcore.base.inputs import constant
from simcore.models.cvd import engine
from simcore.models.cvd import equations as e
from simcore.models.cvd.factors import simd_scores
from simcore.models.cvd.population import Sample
from simcore.models.cvd.scenario import HeartScenario
from simcore.models.cvd.treatments import NONE, Treatment

# There are two rules for who is offered it: by risk with deprivation in it, and then without.
COUNTED, STANDARDISED = range(2)
# A tally is [(no action, change under each rule), (counted, standardised), quintile, column].
PEOPLE, EXPECTANCY, SPENT, RESULTS = 0, 1, slice(2, 4), slice(4, 20)
# Then come the years lived under 75 within the period, and the premature deaths in each year.
EARLY_YEARS, EARLY_DEATHS = 20, slice(21, None)


@dataclass(frozen=True, eq=False)
class Offer:
    scenario: HeartScenario
    sample: Sample

    def tally(self, coefficients: e.Coefficients) -> Array:
        """At one draw. The change in `PEOPLE` is the number treated."""
        scenario, sample = self.scenario, self.sample
        anyone = self._offered.any(axis=0)
        treatment = scenario.treatment
        level = self._columns(sample.people, NONE, coefficients)
        # Its cost is counted apart.
        after = self._columns(
            sample.people[anyone], replace(treatment, yearly_cost=0), coefficients
        )
        change = scenario.success * (after - level[anyone])
        change[:, PEOPLE] = 1
        years_treated = results_in(after)[:, : e.WITHIN, e.FREE_YEARS]  # plain and discounted
        change[:, SPENT] = scenario.one_off_cost + treatment.yearly_cost * years_treated
        taking = self._offered[:, anyone] * scenario.amounts["uptake_pct"] / 100
        weights = np.array([sample.stands_for, sample.standard])
        changes = _summed(taking[:, None] * weights[:, anyone], change, sample.quintile[anyone])
        return np.concatenate([_summed(weights[None], level, sample.quintile), changes])

    def _columns(self, people: Array, arm: Treatment, coefficients: e.Coefficients) -> Array:
        """By [person, column]."""
        sex, years, count = self.sample.sex, self.scenario.years, len(people)
        discount_pct = self.scenario.assumptions["discount_pct"]
        lives = engine.run(sex, people, [arm], coefficients, discount_pct, years)
        alive = engine.alive(sex, people, arm, coefficients, years)
        early = people[:, [e.AGE]] + np.arange(years) < constant("premature_age")
        return np.column_stack(
            [
                np.ones(count),
                lives.life_expectancy.ravel(),
                np.zeros((count, 2)),
                lives.results.reshape(count, RESULTS.stop - RESULTS.start),
                (early * (alive[:, :-1] + alive[:, 1:]) / 2).sum(axis=1),
                early * -np.diff(alive),
            ]
        )

    @cached_property
    def _offered(self) -> NDArray[np.bool_]:
        """By [rule, person]. Risk is scored at the central coefficients, as a clinic's would be."""
        scenario, sample, people = self.scenario, self.sample, self.sample.people
        suitable = {
            "statin": ~sample.on_statin,
            "blood-pressure": people[:, e.SBP] >= scenario.amounts.get("min_sbp", 0),
            "stop-smoking": people[:, e.CIGARETTES] > 0,
        }[scenario.offer]
        within = np.isin(people[:, e.AGE], scenario.ages)
        within &= np.isin(np.take(QUINTILES, sample.quintile), scenario.quintiles)
        blind = people.copy()
        blind[:, e.SIMD] = simd_scores().mean()
        risks = np.array([engine.run(sample.sex, one).cvd_risk.ravel() for one in (people, blind)])
        return suitable & within & (100 * risks >= scenario.amounts["risk_threshold_pct"])


def _summed(weights: Array, columns: Array, quintile: NDArray[np.intp]) -> Array:
    """Without BLAS, whose sums can depend on its threads."""
    members = (quintile == at for at in range(len(QUINTILES)))
    return np.stack([np.einsum("rwp,pc->rwc", weights[..., m], columns[m]) for m in members], 2)


def results_in(tallies: Array) -> Array:
    """The engine's results, by [..., 4, 4]."""
    return tallies[..., RESULTS].reshape(*tallies.shape[:-1], e.EVER + 1, len(e.EVENTS))
