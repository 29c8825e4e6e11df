"""Following a cohort with and without treatment.

Events are deaths and hospital stays, by [event, year, sex, age, quintile].
"""

from functools import lru_cache

import numpy as np

from simcore.base.axes import ADULT_BANDS, Array, divide, regroup
from simcore.measures.counts import Result
from simcore.models.cohort.drinking import DRINKING, ratios_by_fifth
from simcore.models.cohort.effects import ConstantEffect, timeline
from simcore.models.cohort.interventions import Intervention
from simcore.models.cohort.people import Cohort
from simcore.models.cohort.rates import Rates
from simcore.models.cohort.risk_factors import RiskFactor

NO_EFFECT = ConstantEffect(1, 1, basis="")


class Exposure:
    """A cohort split by one risk factor."""

    def __init__(self, cohort: Cohort, factor: RiskFactor) -> None:
        exposed = cohort.exposed[factor.id]
        share = divide(exposed, cohort.population, otherwise=0)
        excess = np.array([factor.mortality, factor.hospital])[..., None, None]
        # What treatment does to the published excess, it does to each fifth's own.
        self._potency = np.ones_like(excess)
        if factor.id == DRINKING and cohort.is_current:
            published, excess = excess, ratios_by_fifth(factor)
            self._potency = divide(1 - 1 / excess, 1 - 1 / published, otherwise=1)
        # Scale so that the exposed and unexposed together have the cohort's rates at the start.
        unexposed_scale = 1 / (share * excess + 1 - share)
        untreated = NO_EFFECT.ratios(timeline(cohort.years))
        self._exposed_rates = _scaled(cohort.rates, unexposed_scale * excess)
        self._per_exposed = _follow(self._exposed_rates, untreated)
        per_unexposed = _follow(_scaled(cohort.rates, unexposed_scale), untreated)
        self.among_exposed = exposed * self._per_exposed
        self.baseline = self.among_exposed + (cohort.population - exposed) * per_unexposed

    def alive(self, year: int) -> Array:
        """The share of the untreated exposed who live to the start of this year."""
        return 1 - self._per_exposed[0, :year].sum(axis=0)

    def prevented(self, treated: Array, ratios: Array, as_given: bool = False) -> Array:
        """Events prevented when this many of the exposed have their rates scaled by `ratios`.

        Unless `as_given`, the effect is larger in fifths where more of their risk is the factor's.
        """
        if not treated.any():  # known to change nothing, even where the effect is not known
            return np.zeros_like(self.baseline)
        each = self._per_exposed - _follow(self._exposed_rates, ratios)
        return treated * (each if as_given else each * self._potency[:, None])


exposure = lru_cache(maxsize=64)(Exposure)


def simulate(cohort: Cohort, intervention: Intervention, treated: Array) -> Result:
    """Treat people at the start of follow-up, and compare with the same people untreated."""
    split = exposure(cohort, intervention.risk_factor)
    prevented = split.prevented(treated, intervention.effect.ratios(timeline(cohort.years)))
    population = regroup(cohort.population, cohort.rates.ages, ADULT_BANDS)
    return Result(
        ADULT_BANDS, population, *(outcomes(cohort.rates, e) for e in (split.baseline, prevented))
    )


def outcomes(rates: Rates, events: Array, *more_per_death: Array) -> Array:
    """Events as the three outcomes, then any others that deaths are weighed by, in age bands."""
    deaths, stays = np.moveaxis(events, -5, 0)
    counts = [deaths * rates.premature, deaths * rates.life_lost, stays]
    counts += [deaths * weight for weight in more_per_death]
    return np.stack([regroup(count, rates.ages, ADULT_BANDS) for count in counts], axis=-5)


def _scaled(rates: Rates, scale: Array) -> tuple[Array, Array]:
    mortality, hospital = rates.mortality * scale[0], rates.hospital * scale[1]
    return np.ascontiguousarray(mortality), np.ascontiguousarray(hospital)


def _follow(rates: tuple[Array, Array], ratios: Array) -> Array:
    # Imported late, so that look-ups in the cube never wait for numba.
    from simcore.models.cohort.kernel import follow

    return np.stack(follow(*rates, *map(np.ascontiguousarray, (ratios[0], ratios[1, :, 0]))))
