"""What makes up the gap in life expectancy between a place's end fifths: by age and by cause."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from simcore.base.axes import OLDEST_AGE, Array, divide
from simcore.base.life_table import gap_by_age
from simcore.models.lifecourse import alcohol, demography
from simcore.models.lifecourse.conditions import conditions
from simcore.models.lifecourse.disease_rates import disease_rates
from simcore.models.lifecourse.kernel.tables import YOUNGEST
from simcore.places.catalogue import whole
from simcore.places.nations import Nation
from simcore.profiles.today import Today

AGE_BANDS = (0, 20, 40, 60, 80)
OTHER_CANCERS, OTHER_CAUSES = "other_cancers", "other_causes"
CAUSES = {
    "chd": "Heart disease",
    "stroke": "Stroke",
    "lung_cancer": "Lung cancer",
    OTHER_CANCERS: "Other cancers",
    "copd": "COPD",
    "dementia": "Dementia",
    alcohol.CAUSE: "Wholly due to alcohol",
    OTHER_CAUSES: "Other causes, and under 30",
}


@dataclass(frozen=True)
class Gap:
    """In years. Each figure adds up, over its last axis, to each sex's whole gap."""

    today: Today

    @property
    def by_age(self) -> Array:
        """By [sex, band]."""
        return np.add.reduceat(self._at_each_age, AGE_BANDS, axis=-1)

    @property
    def by_cause(self) -> Array:
        """By [sex, cause]. Each age's part is shared as the difference in its death rates is."""
        ends = [self.today.present[0], self.today.present[-1]]
        rates = (cause_shares(self.today.area.nation) * self.today.risk)[..., ends]
        excess = rates[..., 0] - rates[..., 1]
        return (divide(excess, excess.sum(axis=0), 0) * self._at_each_age).sum(axis=-1).T

    @cached_property
    def _at_each_age(self) -> Array:
        risk, present = self.today.risk, self.today.present
        return gap_by_age(risk[..., present[:1]], risk[..., present[-1:]])[..., 0]


@cache
def cause_shares(nation: Nation) -> Array:
    """Of deaths, by [cause, sex, single year of age, quintile], in the life-course model."""
    place = demography.today(whole(nation))
    deaths = disease_rates(conditions(), place).deaths
    named = [
        one.id if one.id in CAUSES else OTHER_CANCERS if one.is_cancer else OTHER_CAUSES
        for one in conditions()
    ]
    rates = np.tensordot(np.equal.outer(list(CAUSES), named), deaths, axes=1)
    # Deaths from alcohol are known for each fifth. The rest are scaled to what is left.
    known = np.equal(list(CAUSES), alcohol.CAUSE)[:, None, None, None]
    drink = (rates * known).sum(axis=0) / place.mortality[0]
    shares = np.where(known, drink, (1 - drink) * rates / (rates * ~known).sum(axis=0))
    young = np.equal(list(CAUSES), OTHER_CAUSES)[:, None, None, None] * np.ones_like(
        shares[:, :, :YOUNGEST]
    )
    return np.concatenate([young, shares[:, :, : OLDEST_AGE - YOUNGEST + 1]], axis=2)
