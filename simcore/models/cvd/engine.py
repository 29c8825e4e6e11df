"""Running people of one sex through the model. People are arrays by [person, factor]."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from simcore.base.axes import Array
from simcore.base.settings import settings
from simcore.measures.economics import discount_factors
from simcore.models.cvd import equations as e
from simcore.models.cvd.treatments import NONE, Treatment

RISK_YEARS = int(e.parameter("risk_years"))
DISCOUNT_PCT = settings()["discount_pct"].default


@dataclass(frozen=True)
class Lives:
    results: Array  # [draw, person, arm, 4, 4]
    ages: Array  # [person]

    @property
    def life_expectancy(self) -> Array:
        """The expected age at death."""
        return self.ages[:, None] + self.results[..., e.PLAIN, e.YEARS]

    @property
    def cvd_risk(self) -> Array:
        """Of a first event within the horizon. It is not the ASSIGN score."""
        return self.results[..., e.WITHIN, :-1].sum(axis=-1)

    def figures(self) -> dict[str, Array]:
        """Each by [draw, person, arm], under the name of its column."""
        plain, discounted, within, ever = np.moveaxis(self.results, (-2, -1), (0, 1))
        return {
            "life_expectancy": self.life_expectancy,
            "qalys": plain[e.QALYS],
            "cost_gbp": plain[e.COST],
            "discounted_life_years": discounted[e.YEARS],
            "discounted_qalys": discounted[e.QALYS],
            "discounted_cost_gbp": discounted[e.COST],
            "cvd_risk_10_years": self.cvd_risk,
            **{f"{event}_10_years": one for event, one in zip(e.EVENTS, within, strict=True)},
            **{f"lifetime_{event}": one for event, one in zip(e.EVENTS, ever, strict=True)},
        }


def run(
    sex: str,
    people: Array,
    arms: Sequence[Treatment] = (NONE,),
    coefficients: e.Coefficients | None = None,
    discount_pct: float = DISCOUNT_PCT,
    horizon: int = RISK_YEARS,
) -> Lives:
    """Fastest when people with the same deprivation score and family history are together."""
    from simcore.models.cvd.kernel import lifetimes  # numba is slow to import

    first, after = coefficients or e.central(sex)
    results = lifetimes(
        np.ascontiguousarray(people),
        np.stack([_hazards(sex, first, people, arm) for arm in arms], axis=2),
        np.array(first[..., e.GAMMA], order="C"),
        np.array(after, order="C"),
        e.values(sex),
        discount_factors(e.CYCLES + 1, discount_pct),
        horizon,
    )
    for at, arm in enumerate(arms):
        totals = results[:, :, at, : e.WITHIN]
        totals[..., e.COST] += arm.yearly_cost * totals[..., e.FREE_YEARS]
        totals[..., e.QALYS] -= arm.burden * totals[..., e.FREE_YEARS]
    return Lives(results, people[:, e.AGE])


def curves(sex: str, person: Array, arm: Treatment = NONE) -> tuple[Array, Array]:
    """The chance of each first event by [year, event], and of being alive by [year], from 0."""
    from simcore.models.cvd.kernel import first_events

    first, _ = coefficients = e.central(sex)
    chances = np.zeros((e.CYCLES + 1, len(e.EVENTS)))
    hazards = _hazards(sex, first, person[None], arm)[0, 0]
    first_events(hazards, np.array(first[0, :, e.GAMMA]), chances)
    return chances, alive(sex, person[None], arm, coefficients, e.CYCLES)[0]


def alive(sex: str, people: Array, arm: Treatment, at_draw: e.Coefficients, years: int) -> Array:
    """Each person's survival curve, by [person, year from 0]."""
    from simcore.models.cvd.kernel import survivors

    first, after = at_draw
    hazards, gammas = _hazards(sex, first, people, arm)[0], np.array(first[0, :, e.GAMMA])
    return survivors(np.ascontiguousarray(people), hazards, gammas, np.array(after[0]), years)


def yearly(
    sex: str, people: Array, weights: Array, arm: Treatment, at_draw: e.Coefficients
) -> Array:
    """Weighted totals by [total, year], with related costs, for people whose ages are whole."""
    from simcore.models.cvd.kernel import year_by_year

    first, after = at_draw
    hazards, gammas = _hazards(sex, first, people, arm)[0], np.array(first[0, :, e.GAMMA])
    totals = year_by_year(
        np.ascontiguousarray(people),
        weights,
        hazards,
        gammas,
        np.array(after[0]),
        e.related_values(sex),
    )[:, : e.CYCLES]
    totals[e.QALYS] -= arm.burden * totals[e.FREE_YEARS]
    return totals


def warm_up() -> None:
    """Compile the kernel now, so that no user waits for it later."""
    run("male", np.ones((1, len(e.FACTORS))))
    curves("male", np.ones(len(e.FACTORS)))


def _hazards(sex: str, first: Array, people: Array, arm: Treatment) -> Array:
    """At the start, by [draw, person, event]."""
    slopes = first[..., : len(e.FACTORS)]
    acting = slopes * (1 - e.held_fixed(sex))
    untreated = np.einsum("pf,def->dpe", people, slopes) + first[:, None, :, e.CONSTANT]
    change = np.einsum("pf,def->dpe", arm.applied(people) - people, acting)
    return np.exp(e.parameter("calibration") * (untreated + change), order="C")
