"""A place's lives, early deaths and risk factors today, by sex and deprivation."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
import pandas as pd

from simcore.base.axes import QUINTILES, SEXES, Array, divide
from simcore.base.life_table import life_expectancy
from simcore.measures.inequality import sii
from simcore.models.cohort.risk_factors import EVERYONE, RiskFactor, risk_factors
from simcore.places.calibration import EARLY, EXPECTANCIES, YEAR, mean_over
from simcore.places.catalogue import COUNCIL, NATION, Area, of_kind
from simcore.places.nations import Nation
from simcore.places.population import residents
from simcore.places.rates import current, early_rates

GROUPS = (*SEXES, "all")


@dataclass(frozen=True)
class Today:
    """Counts are for one year. A group is a sex, or everyone."""

    area: Area

    @cached_property
    def people(self) -> Array:
        """By [sex, single year of age, quintile], as `risk` is."""
        return residents(self.area, YEAR)

    @property
    def risk(self) -> Array:
        return current(self.area, "deaths")

    @cached_property
    def population(self) -> Array:
        """By [group, quintile], as the next five are."""
        return _grouped(self.people)

    @property
    def deaths(self) -> Array:
        return _grouped(self.people * self.risk)

    @property
    def premature_deaths(self) -> Array:
        return _grouped((self.people * self.risk)[:, EARLY])

    @property
    def excess_premature_deaths(self) -> Array:
        """Those that would not happen at the rates of its own least deprived fifth."""
        excess = self.risk - self.risk[..., [self.present[-1]]]
        return _grouped((self.people * excess)[:, EARLY])

    @property
    def premature_death_rate(self) -> Array:
        """Standardised, per 100,000. Every age counts, whether or not anyone is that age."""
        everyone = np.ones_like(self.risk)
        each = (early_rates(self.risk[[at]], everyone[[at]]) for at in range(len(SEXES)))
        return np.array([*each, early_rates(self.risk, everyone)])

    @cached_property
    def life_expectancy(self) -> Array:
        """At birth."""
        return life_expectancy(self._grouped_risk)

    @property
    def overall_life_expectancy(self) -> Array:
        """By [group]."""
        by_sex = mean_over(self.risk, self.people, -1)
        both = mean_over(by_sex, self.people.sum(axis=-1), 0)
        return life_expectancy(np.array([*by_sex, both])[..., None])[:, 0]

    @property
    def life_expectancy_sii(self) -> Array:
        """Years by [group], above zero when the least deprived live longer. NaN with one fifth."""
        return -sii(self.life_expectancy, self.population)

    @cached_property
    def present(self) -> list[int]:
        """The positions of the fifths in which anyone lives."""
        return np.flatnonzero(self.population[-1]).tolist()

    @property
    def risk_factors(self) -> dict[RiskFactor, Array]:
        """The percentage of adults with each, by [quintile and then all].

        Only the ages at which anyone can have it are counted, such as working age.
        """
        found = {}
        for factor in (one for one in risk_factors().values() if one is not EVERYONE):
            share = current(self.area, factor.id)
            at_risk = self.people * (share.sum(axis=(0, 2)) > 0)[:, None]
            having, every = (counts.sum(axis=(0, 1)) for counts in (at_risk * share, at_risk))
            found[factor] = 100 * divide(
                np.append(having, having.sum()), np.append(every, every.sum())
            )
        return found

    @property
    def observed(self) -> dict[str, float]:
        """Those of its `deaths` and each sex's life expectancy that were recorded for it."""
        area = self.area
        if area.shares or (area.local and (area.local.ages or area.local.has("deaths"))):
            return {}
        rows = (
            area.nation.table("deaths_by_council").set_index("council_code").loc[[*area.councils]]
        )
        lives = rows.filter(EXPECTANCIES if len(rows) == 1 else []).iloc[0].dropna()
        return {"deaths": float(rows["deaths"].sum()), **{str(k): v for k, v in lives.items()}}

    @property
    def rows(self) -> pd.DataFrame:
        """One for each group and each fifth that has people."""
        columns = {
            "population": self.population,
            "deaths": self.deaths,
            "premature_deaths": self.premature_deaths,
            "premature_death_rate": self.premature_death_rate,
            "excess_premature_deaths": self.excess_premature_deaths,
            "life_expectancy": self.life_expectancy,
            "life_expectancy_sii": self.life_expectancy_sii[:, None].repeat(len(QUINTILES), 1),
        }
        cells = pd.MultiIndex.from_product(
            [[self.area.id], [YEAR], GROUPS, QUINTILES], names=["area", "year", "sex", "quintile"]
        )
        rows = pd.DataFrame({name: one.ravel() for name, one in columns.items()}, cells)
        return rows[rows["population"] > 0].reset_index()

    @property
    def _grouped_risk(self) -> Array:
        return np.array([*self.risk, mean_over(self.risk, self.people, 0)])


@dataclass(frozen=True)
class Standing:
    """A place's rate of premature deaths among its peers'. The highest rate ranks first."""

    kind: str
    rate: float
    peers: dict[Area, float]  # from the highest rate down
    is_one: bool  # of them

    @staticmethod
    def of(area: Area) -> "Standing":
        """The peers of a nation or of a user's area are the councils."""
        kind = COUNCIL if area.local or area.kind == NATION else area.kind
        peers = rates_among(area.nation, kind)
        return Standing(kind, early_rate(area), peers, area in peers)

    @property
    def rank(self) -> int:
        return 1 + sum(rate > self.rate for rate in self.peers.values())


def early_rate(area: Area) -> float:
    """Standardised premature deaths per 100,000, over all its fifths."""
    risk = mean_over(current(area, "deaths"), residents(area, YEAR), -1)[..., None]
    return float(early_rates(risk, np.ones_like(risk))[0])


@cache
def rates_among(nation: Nation, kind: str) -> dict[Area, float]:
    rates = {area: early_rate(area) for area in of_kind(nation, kind)}
    return dict(sorted(rates.items(), key=lambda item: -item[1]))


def _grouped(counts: Array) -> Array:
    by_sex = counts.sum(axis=1)
    return np.array([*by_sex, by_sex.sum(axis=0)])
