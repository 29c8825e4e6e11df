"""What a policy does to a sample of an area's people, added up by quintile."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from simcore.base.axes import QUINTILES, Array
from simcore.base.inputs import constant
from simcore.measures.appraisal import ADDED_CARE, LIFE_YEARS, QALYS, SAVINGS, STREAMS
from simcore.models.cvd import engine
from simcore.models.cvd import equations as e
from simcore.models.cvd.factors import simd_scores
from simcore.models.cvd.population import Sample
from simcore.models.cvd.scenario import HeartScenario
from simcore.models.cvd.treatments import NONE, Treatment

# There are two rules for who is offered it: by risk with deprivation in it, and then without.
COUNTED, STANDARDISED = range(2)
# A tally is [(no action, change under each rule), (counted, standardised), quintile, column].
PEOPLE, EXPECTANCY, RESULTS = 0, 1, slice(2, 18)
# Then come the years lived under 75 within the period, and the premature deaths in each year.
EARLY_YEARS, EARLY_DEATHS = 18, slice(19, None)
SPENT = len(STREAMS)  # which follows them in `Offer.lives`


@dataclass(frozen=True, eq=False)
class Offer:
    scenario: HeartScenario
    sample: Sample

    def tally(self, coefficients: e.Coefficients) -> Array:
        """At one draw. The change in `PEOPLE` is the number treated."""
        scenario, sample = self.scenario, self.sample
        anyone = self._offered.any(axis=0)
        level = self._columns(sample.people, NONE, coefficients)
        after = self._columns(sample.people[anyone], scenario.treatment, coefficients)
        change = scenario.success * (after - level[anyone])
        change[:, PEOPLE] = 1
        taking = self._offered[:, anyone] * scenario.amounts["uptake_pct"] / 100
        weights = np.array([sample.stands_for, sample.standard])
        changes = _summed(taking[:, None] * weights[:, anyone], change, sample.quintile[anyone])
        return np.concatenate([_summed(weights[None], level, sample.quintile), changes])

    def lives(self, coefficients: e.Coefficients) -> Array:
        """At one draw, by [the streams of an `Account` and then the cost, year, quintile]."""
        scenario, sample, treatment = self.scenario, self.sample, self.scenario.treatment
        lives = np.zeros((SPENT + 1, e.CYCLES, len(QUINTILES)))
        lives[ADDED_CARE] = np.nan
        for fifth in range(len(QUINTILES)):
            who = self._offered[0] & (sample.quintile == fifth)
            treated = sample.stands_for[who] * scenario.amounts["uptake_pct"] / 100
            before, after = (
                engine.yearly(sample.sex, sample.people[who], treated, arm, coefficients)
                for arm in (NONE, treatment)
            )
            years, qalys, care, _ = scenario.success * (after - before)
            lives[[LIFE_YEARS, QALYS, SAVINGS], :, fifth] = years, qalys, -care
            lives[SPENT, :, fifth] = treatment.yearly_cost * after[e.FREE_YEARS]
            lives[SPENT, 0, fifth] += scenario.one_off_cost * treated.sum()
        return lives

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
