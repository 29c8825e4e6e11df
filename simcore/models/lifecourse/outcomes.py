"""From the kernel's tally to a real population's counts, rates and life expectancy."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from simcore.base.axes import Array, divide
from simcore.base.inputs import constant
from simcore.base.standardise import rate_weights
from simcore.models.lifecourse import alcohol
from simcore.models.lifecourse.conditions import conditions, illnesses
from simcore.models.lifecourse.demography import Place
from simcore.models.lifecourse.grids import in_bands
from simcore.models.lifecourse.kernel import tables as k
from simcore.places.nations import Nation
from simcore.places.population import life_table

HEADLINES = {
    "years_with_major_illness": "Major illness",
    "working_age_years_with_major_illness": "Major illness at working age",
    "deaths": "Deaths",
    "premature_deaths": "Premature deaths",
    "unplanned_admissions": "Unplanned admissions",
    "deaths_alcohol_specific": "Deaths wholly due to alcohol",
    "alcohol_admissions": "Admissions wholly due to alcohol",
}
LAST_WORKING_AGE = 64  # in the costs of lost work


@cache
def outcomes() -> tuple[str, ...]:
    """The names along the outcome axis: the tally's columns, and then the sums made from them."""
    return (*_tallied(), *_derived(), "years_of_life_lost", "alcohol_admissions")


def _tallied() -> list[str]:
    each = (f"{measure}_{one.id}" for one in conditions() for measure in k.PER_CONDITION)
    return [*k.TOTALS, *each]


@cache
def _derived() -> dict[str, tuple[list[int], Array]]:
    """Each is a sum of tallied outcomes, in some of the age bands."""
    sums = {
        "premature_deaths": (["deaths"], constant("premature_age") - 1),
        "working_age_years_with_major_illness": (
            ["years_with_major_illness"],
            constant("working_age_to"),
        ),
        **{
            f"{kind}_cvd": ([f"{kind}_chd", f"{kind}_stroke"], k.OLDEST)
            for kind in ("cases", "deaths")
        },
        **{
            f"working_years_with_{c}": ([f"years_with_{c}"], LAST_WORKING_AGE)
            for c in ("chd", "stroke")
        },
    }
    return {
        name: (
            [_tallied().index(part) for part in parts],
            np.where(np.array(k.BANDS) <= oldest, 1.0, 0.0),
        )
        for name, (parts, oldest) in sums.items()
    }


@cache
def reported() -> tuple[str, ...]:
    ill = [one.id for one in illnesses()]
    fatal = [one.id for one in illnesses() if one.fatal]
    groups = {"cases": ill, "years_with": ill, "deaths": fatal}
    return (*HEADLINES, *(f"{kind}_{name}" for kind, names in groups.items() for name in names))


@cache
def years_left(nation: Nation) -> Array:
    """Life expectancy in the middle of each [sex, band]."""
    return life_table(nation, "ex")[:, np.array(k.BANDS) + k.BAND_WIDTH // 2]


def positions(names: Iterable[str]) -> list[int]:
    return [outcomes().index(name) for name in names]


@dataclass(frozen=True, eq=False)
class Population:
    """By [year, quintile, sex, band], as the tally is."""

    people: Array
    standard: Array  # each cell's share of its quintile's rate per 100,000
    years_left: Array  # by [sex, band]: what a death loses

    @staticmethod
    def of(place: Place, period: range, oldest: int) -> "Population":
        first = period.start - place.base_year
        people = in_bands(place.population[first : first + len(period)])
        people[:, :, np.array(k.BANDS) > oldest] = 0
        standard = np.stack([rate_weights(year, k.BANDS) * year for year in people])
        people, standard = (np.moveaxis(cells, -1, 1).copy() for cells in (people, standard))
        return Population(people, standard, years_left(place.area.nation))


@dataclass(frozen=True, eq=False)
class Counts:
    """A baseline, and perhaps a scenario as a second arm."""

    population: Population
    per_person: Array  # [arm, year, quintile, sex, band, outcome], for each baseline year lived

    @staticmethod
    def of(tally: k.Floats, population: Population, share: float = 1) -> "Counts":
        """Both arms take the baseline's scale, or a life saved would just replace a migrant.

        The tally's last years are kept, and `share` of the scenario's effect.
        """
        tally = tally[:, -len(population.people) :]
        count = tally.shape[-1]
        values = np.empty((*tally.shape[:-1], len(outcomes())))
        np.divide(tally, tally[0, ..., :1], out=values[..., :count], dtype=float)
        for at, (parts, bands) in enumerate(_derived().values(), count):
            values[..., at] = values[..., parts].sum(axis=-1) * bands
        values[..., -2] = values[..., k.DEATHS] * population.years_left
        dying = values[..., outcomes().index(f"deaths_{alcohol.CAUSE}")]
        values[..., -1] = dying * alcohol.admissions_per_death()[:, None]
        # The tally has the admissions of those who live with a condition, but not its first one.
        values[..., k.ADMISSIONS] += values[..., -1] + values[..., outcomes().index("cases_cvd")]
        if share != 1:
            values[1:] = values[0] + share * (values[1:] - values[0])
        return Counts(population, values)

    @property
    def detail(self) -> Array:
        return self.per_person * self.population.people[..., None]

    @cached_property
    def counts(self) -> Array:
        """By [arm, outcome, year, quintile]."""
        return self._summed(self.population.people)

    @cached_property
    def rates(self) -> Array:
        """Likewise, standardised and per 100,000 years lived in that arm."""
        return self._summed(self.population.standard / self.per_person[..., k.YEARS])

    def fewer_with(self, columns: list[int]) -> Array:
        """Fewer people with a risk factor, by [column, year, quintile, sex, band].

        It is the change in their share, so that keeping them alive does not count against it.
        """
        shares = self.per_person[..., columns] / self.per_person[..., [k.YEARS]]
        return np.moveaxis(shares[0] - shares[-1], -1, 0) * self.population.people

    def life_expectancy(self) -> Array:
        """At the youngest age, by [arm, (in all, free of major illness), year, group, sex].

        The groups are the quintiles and then everyone. The method is Sullivan's.
        """
        cells = self.per_person[..., [k.YEARS, k.DEATHS, k.MAJOR]]
        weights = self.population.people[..., None] + 1e-9  # where nobody is that old
        cells = np.concatenate([cells, (cells * weights).sum(axis=2, keepdims=True)], axis=2)
        lived, deaths, ill = np.moveaxis(cells, -1, 0)
        rate = deaths / lived
        reach = np.exp(-k.BAND_WIDTH * (rate.cumsum(axis=-1) - rate))
        leave = -np.expm1(-k.BAND_WIDTH * rate)
        leave[..., -1] = 1
        years = reach * divide(leave, rate, k.BAND_WIDTH)
        return np.stack([years.sum(axis=-1), (years * (1 - ill / lived)).sum(axis=-1)], axis=1)

    def _summed(self, weights: Array) -> Array:
        values = self.per_person.reshape(*self.per_person.shape[:3], -1, self.per_person.shape[-1])
        rows = weights.reshape(*weights.shape[:-2], 1, -1)
        return np.moveaxis((rows @ values)[..., 0, :], -1, 1)
