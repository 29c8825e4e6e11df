"""What a package does over whole lives.

The same cohort is followed until it has died out, so each group has its own survival. A service's
effect follows its curve for life, and a policy's ends with its delivery.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from simcore.base.axes import QUINTILES, SEXES, Array
from simcore.measures.appraisal import SAVINGS, STREAMS, Account
from simcore.measures.qalys import utility_norms
from simcore.models.cohort.overlap import Overlap, each_year
from simcore.models.cohort.people import build_cohort
from simcore.models.cohort.scenario import CohortScenario

YEARS = 90  # by when the youngest are 106
GAUSS_POINTS = 3  # exact for up to six parts
SHAPE = (len(STREAMS), YEARS, len(QUINTILES))


class Lifetime(Overlap):
    """Gains are by [..., stream, year, quintile], as an `Account` has them."""

    def __init__(self, scenario: CohortScenario) -> None:
        outlook = replace(scenario.outlook, years=YEARS)
        cohort = build_cohort(scenario.area, scenario.baseline, outlook)
        super().__init__(scenario, cohort, added_stays=False)
        self._moves: Array = scenario.is_transfer.astype(float)

    def account(self, cost: Array) -> Account:
        """For the whole package, given its resources by [year]."""
        whole = self._gains(self.together(np.ones((len(self._moves), 1))))
        rest = self._gains(self.together(1 - self._moves[:, None])) if self._moves.any() else whole
        return self._as_account(whole, rest, cost)

    def drawn(self, strengths: Array, care: Array, cost: Array) -> Account:
        """From multipliers of effects by [draw, part, quintile], and of care's price by [draw].

        The overlap between parts stays as it is at their central values.
        """
        whole, rest = (
            np.einsum("dpq,psyq->dsyq", strengths * kept, self.by_part)
            for kept in (1, 1 - self._moves[:, None])
        )
        for gains in (whole, rest):
            gains[:, SAVINGS:] *= care[:, None, None, None]
        return self._as_account(whole, rest, cost)

    def accounts(self, cost: Array) -> Account:
        """For each part's share, on a first axis, given its resources by [part, year]."""
        rest = np.where(self._moves[:, None, None, None], np.nan, self.by_part)
        return Account(_blank_savings(self.by_part, self.stays_unknown), cost, rest)

    @cached_property
    def by_part(self) -> Array:
        """Taxes and benefits bear all their overlap with the rest, so that they change none."""
        rest = 1 - self._moves
        shares = (
            self.share_of(at, self._moves if moves else rest, moves * rest, GAUSS_POINTS)
            for at, moves in enumerate(self._moves)
        )
        return np.reshape(list(map(self._gains, shares)), (-1, *SHAPE))

    def each_alone(self) -> Array:
        """Each part as if there were no others."""
        return np.array([self._gains(self.alone(at)) for at in range(len(self._moves))])

    def _as_account(self, whole: Array, rest: Array, cost: Array) -> Account:
        """Value for money counts only the savings that are known."""
        has_rest = not self._moves.all() or not self._moves.size
        whole = _blank_savings(whole, self.stays_unknown.any())
        return Account(whole, cost, rest if has_rest else np.nan * rest)

    def _gains(self, prevented: Array) -> Array:
        (deaths, stays), rates = each_year(prevented), self.cohort.rates
        lived = prevented[0] - deaths / 2  # by those who would have died
        ages = rates.age_at_death.astype(int)
        quality = utility_norms()[np.arange(len(SEXES))[:, None, None], ages]
        price = self.scenario.assumptions["stay_cost_gbp"]
        streams = lived, lived * quality, price * stays, price * lived * rates.hospital
        return np.array([np.einsum("ysaq->yq", one) for one in streams])


def _blank_savings(gains: Array, unknown: Array | np.bool_) -> Array:
    blank = np.asarray(unknown)[..., None] & np.equal(STREAMS, SAVINGS)
    return np.where(blank[..., None, None], np.nan, gains)
