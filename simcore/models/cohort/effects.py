"""How treatment changes a person's death and hospital rates as time passes.

An effect takes years since treatment, by [year, moment], and gives rate ratios by
[rate, year, moment, sex, quintile]. A ratio of NaN means that there is no evidence.
"""

from dataclasses import dataclass
from functools import cache
from typing import Protocol

import numpy as np

from simcore.base.axes import QUINTILES, SEXES, Array
from simcore.base.inputs import constant, sources, table
from simcore.base.settings import settings

RATES = ("mortality", "hospital")
MOMENTS = (0, 0.5, 1)


class Effect(Protocol):
    @property
    def basis(self) -> str: ...

    def ratios(self, elapsed: Array) -> Array: ...


@dataclass(frozen=True, eq=False)
class FadingEffect:
    """Triple I's logistic curve. Its clock reads 1 at the moment of treatment."""

    gain: Array  # [rate, sex]
    threshold: Array
    basis: str

    def ratios(self, elapsed: Array) -> Array:
        gain, threshold = (a[:, None, None, :, None] for a in (self.gain, self.threshold))
        clock = 1 + elapsed[..., None, None]
        return _spread(1 / (1 + np.exp(-gain * (clock - threshold))), elapsed)


@dataclass(frozen=True)
class ConstantEffect:
    mortality: float
    hospital: float
    basis: str
    lasts: float = np.inf  # years

    def ratios(self, elapsed: Array) -> Array:
        acting = (elapsed[:, 1] < self.lasts)[:, None, None, None]
        change = np.reshape([self.mortality, self.hospital], (-1, 1, 1, 1, 1)) - 1
        return _spread(1 + acting * change, elapsed)


@dataclass(frozen=True)
class SpeedEffect(ConstantEffect):
    """Lower speed limits: fewer collisions, by Elvik's power model, and cleaner air."""

    def after_drop(self, drop_mph: float, air_strength: float) -> "SpeedEffect":
        before, air = constant("speed_before_mph"), constant("air_share")

        def rescaled(ratio: float, rate: str) -> float:
            own, standard = (
                1 - (1 - drop / before) ** constant(f"speed_power_{rate}")
                for drop in (drop_mph, settings()["speed_drop_mph"].default)
            )
            return 1 - (1 - ratio) * (air * air_strength + (1 - air) * own / standard)

        return SpeedEffect(
            rescaled(self.mortality, "mortality"), rescaled(self.hospital, "hospital"), self.basis
        )


@dataclass(frozen=True)
class IncomeEffect:
    """Each doubling of a quintile's income multiplies its rates by a fixed ratio."""

    income_change_pct: tuple[float, ...]
    basis: str = "estimated"
    confounding: float = 0  # the share of the link that is not cause and effect

    def ratios(self, elapsed: Array) -> Array:
        per_doubling = np.array([constant(f"income_doubling_{rate}") for rate in RATES])
        per_doubling = 1 - (1 - per_doubling) * (1 - self.confounding)
        doublings = np.log2(1 + np.array(self.income_change_pct) / 100)
        return _spread(per_doubling.reshape(-1, 1, 1, 1, 1) ** doublings, elapsed)


def timeline(years: int) -> Array:
    """Years since the start of follow-up, by [year, moment]."""
    return np.add.outer(np.arange(years, dtype=float), MOMENTS)


@cache
def published_effects() -> dict[str, Effect]:
    """Each intervention's effect, from whichever of the three effect tables lists it."""
    effects: dict[str, Effect] = {}
    path = "cohort/effect_curves.csv"
    for name, rows in table(path).groupby("intervention"):
        gain, threshold = np.full((2, len(RATES), len(SEXES)), np.nan)
        for row in rows.to_dict("records"):
            at = RATES.index(row["rate"]), np.isin(SEXES, row["sex"]) | (row["sex"] == "all")
            gain[at], threshold[at] = row["gain"], row["threshold"]
        effects[str(name)] = FadingEffect(gain, threshold, sources()[path].basis)
    path = "cohort/speed_effects.csv"
    for name, mortality, hospital in table(path).to_numpy():
        effects[str(name)] = SpeedEffect(mortality, hospital, sources()[path].basis)
    for name, *changes in table("cohort/income_changes.csv").to_numpy():
        effects[str(name)] = IncomeEffect(tuple(changes))
    return effects


def _spread(ratios: Array, elapsed: Array) -> Array:
    return ratios * np.ones((len(RATES), *elapsed.shape, len(SEXES), len(QUINTILES)))
