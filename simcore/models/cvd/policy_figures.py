"""A policy's tallies as health, inequality and value for money."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from simcore.base.axes import Array
from simcore.base.standardise import PER
from simcore.measures.counts import QuintileResult
from simcore.measures.economics import Ledger, value_figures
from simcore.measures.summary import health_figures
from simcore.models.cvd import equations as e
from simcore.models.cvd.charts import expectancy_gap
from simcore.models.cvd.policy import COUNTED, EXPECTANCY, PEOPLE, RESULTS, SPENT, STANDARDISED
from simcore.models.cvd.scenario import Scenario

# Each is of first events, within ten years.
OUTCOMES = {
    "first_cvd_events": "All first events",
    "nonfatal_chd": "Heart disease, survived",
    "nonfatal_cbvd": "Strokes, survived",
    "fatal_first_cvd_events": "First events that are fatal",
}
EVENTS_COUNTED = np.array([(1, 1, 1, 0), (1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0)])


@dataclass(frozen=True, eq=False)
class Figures:
    """Each is by [tally, rule, outcome or quintile], or has an axis of one for all outcomes."""

    scenario: Scenario
    tallies: Array
    population: Array  # [quintile]

    @cached_property
    def health(self) -> dict[str, Array]:
        before, prevented = np.broadcast_arrays(
            *(
                np.einsum("trwqe,oe->wtroq", _results(some)[..., e.WITHIN, :], EVENTS_COUNTED)
                for some in (self.tallies[:, :1], -self.tallies[:, 1:])
            )
        )
        rates = PER * before[STANDARDISED], PER * prevented[STANDARDISED]
        result = QuintileResult(self.population, before[COUNTED], prevented[COUNTED], *rates)
        return health_figures(result)

    @cached_property
    def by_quintile(self) -> dict[str, Array]:
        counted = self.tallies[:, 1:, COUNTED]
        gained = _results(counted)
        expectancy = self.tallies[:, :, STANDARDISED, :, EXPECTANCY]
        return {
            "treated": counted[..., PEOPLE],
            "prevented": -gained[..., e.WITHIN, :] @ EVENTS_COUNTED[0],
            "life_years": gained[..., e.PLAIN, e.YEARS],
            "qalys": gained[..., e.PLAIN, e.QALYS],
            "discounted_qalys": gained[..., e.DISCOUNTED, e.QALYS],
            "life_expectancy": np.broadcast_to(expectancy[:, :1], expectancy[:, 1:].shape),
            "life_expectancy_gained": expectancy[:, 1:],
        }

    @cached_property
    def value(self) -> dict[str, Array]:
        """For life."""
        each, counted = self.by_quintile, self.tallies[:, 1:, COUNTED].sum(axis=-2)
        gained = _results(counted)
        spent, saved = counted[..., SPENT], -gained[..., : e.WITHIN, e.COST]
        money = {"cost_gbp": spent, "savings_gbp": saved, "net_cost_gbp": spent - saved}
        # Already discounted, so the ledger has them all in its first year.
        ledger = Ledger(spent[..., [e.DISCOUNTED]], saved[..., [e.DISCOUNTED]])
        assumed = self.scenario.assumptions
        figures = {
            "lifetime_cvd_events_prevented": -gained[..., e.EVER, :] @ EVENTS_COUNTED[0],
            "life_years_gained": gained[..., e.PLAIN, e.YEARS],
            **{name: pounds[..., e.PLAIN] for name, pounds in money.items()},
            **{f"discounted_{name}": pounds[..., e.DISCOUNTED] for name, pounds in money.items()},
            **value_figures(each["qalys"], each["discounted_qalys"], ledger, assumed),
            **{
                f"life_expectancy_sii_{name}": expectancy_gap(each[key], self.population)
                for name, key in (
                    ("baseline", "life_expectancy"),
                    ("change", "life_expectancy_gained"),
                )
            },
        }
        return {name: values[..., None] for name, values in figures.items()}


def _results(tallies: Array) -> Array:
    return tallies[..., RESULTS].reshape(*tallies.shape[:-1], -1, len(e.EVENTS))
