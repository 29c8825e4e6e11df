"""One person's prospects, and what each treatment would add."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from simcore.base.axes import Array
from simcore.base.errors import InputError
from simcore.base.settings import settings
from simcore.measures.uncertainty import interval
from simcore.models.cvd import engine
from simcore.models.cvd import equations as e
from simcore.models.cvd.factors import HIGH_HDL, beyond_the_cohort
from simcore.models.cvd.treatments import LOWER_PRESSURE, NONE, QUITTING, STATIN, Treatment

DRAWS, SEED = (int(settings()[name].default) for name in ("draws", "seed"))
LAST_AGE_SHOWN, FEWEST_YEARS_SHOWN = 100, 10
TREATED_FROM = 120  # mmHg. The equations would promise a gain at any pressure, however low.


@dataclass(frozen=True, eq=False)
class Profile:
    """One person, free of heart disease and stroke. `person` is in the order of `e.FACTORS`.

    Age is in years, blood pressure in mmHg and cholesterol in mmol/L. Chances run from 0 to 1.
    """

    sex: str
    person: Array  # [factor]

    def __post_init__(self) -> None:
        if self.person[e.HDL] >= self.person[e.TOTAL]:
            raise InputError(HIGH_HDL)

    @cached_property
    def treatments(self) -> dict[str, Treatment]:
        smokes, high = self.person[e.CIGARETTES] > 0, self.person[e.SBP] >= TREATED_FROM
        offers = {"quitting": (QUITTING, smokes), "pressure": (LOWER_PRESSURE, high)}
        return {key: one for key, (one, suits) in offers.items() if suits} | {"statin": STATIN}

    @property
    def unusual(self) -> list[str]:
        return [why for why, _ in beyond_the_cohort(self.sex, self.person[None])]

    def figure(self, name: str) -> Array:
        """With no treatment: the central value, and the ends of its interval."""
        return with_interval(self._figures[name][:, 0])

    def change(self, name: str) -> Array:
        """What each treatment adds to a figure, by [(central, lower, upper), treatment]."""
        arms = self._figures[name]
        return with_interval(arms[:, 1:] - arms[:, :1])

    @cached_property
    def ages(self) -> Array:
        """Those that the curves cover."""
        age = self.person[e.AGE]
        return age + np.arange(max(int(LAST_AGE_SHOWN - age), FEWEST_YEARS_SHOWN) + 1)

    def events_by_age(self) -> Array:
        """The chance of having had each first event, by [event, age]."""
        return engine.curves(self.sex, self.person)[0].cumsum(axis=0)[: len(self.ages)].T

    def alive_by_age(self, treatment: Treatment = NONE) -> Array:
        return engine.curves(self.sex, self.person, treatment)[1][: len(self.ages)]

    @cached_property
    def _figures(self) -> dict[str, Array]:
        arms = [NONE, *self.treatments.values()]
        lives = engine.run(self.sex, self.person[None], arms, central_and_drawn(self.sex))
        return {name: values[:, 0] for name, values in lives.figures().items()}


def central_and_drawn(sex: str, draws: int = DRAWS) -> e.Coefficients:
    both = zip(e.central(sex), e.drawn(sex, draws, SEED), strict=True)
    return e.Coefficients(*map(np.concatenate, both))


def with_interval(results: Array) -> Array:
    """From results whose first axis is that of `central_and_drawn`."""
    return np.array([results[0], *interval(results[1:])])
