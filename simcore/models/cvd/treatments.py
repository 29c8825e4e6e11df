"""What a treatment changes, from the start and for life."""

from dataclasses import dataclass

import numpy as np

from simcore.base.axes import Array
from simcore.base.settings import settings
from simcore.models.cvd.equations import CIGARETTES, HDL, SBP, TOTAL, parameter


@dataclass(frozen=True)
class Treatment:
    """With no arguments, it is no treatment. Tablets are counted only until a first event."""

    quits: bool = False
    sbp_fall: float = 0
    statin: bool = False
    yearly_cost: float = 0

    @property
    def burden(self) -> float:
        return parameter("pill_burden") * (self.statin or self.sbp_fall > 0)

    def applied(self, people: Array) -> Array:
        """To risk factors by [person, factor]."""
        treated = np.array(people)
        treated[:, SBP] -= self.sbp_fall
        if self.quits:
            treated[:, CIGARETTES] = 0
        if self.statin:
            treated[:, TOTAL] -= parameter("statin_fall") * (people[:, TOTAL] - people[:, HDL])
            treated[:, HDL] *= 1 + parameter("statin_hdl_rise")
        return treated


NONE = Treatment()
QUITTING = Treatment(quits=True)
STATIN = Treatment(statin=True, yearly_cost=settings()["statin_cost_gbp"].default)
LOWER_PRESSURE = Treatment(
    sbp_fall=settings()["sbp_fall"].default, yearly_cost=settings()["pressure_cost_gbp"].default
)
