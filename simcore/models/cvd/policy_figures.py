"""A policy's tallies as health, inequality and value for money."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from simcore.base.axes import Array, divide
from simcore.base.standardise import PER
from simcore.measures.counts import QuintileResult
from simcore.measures.economics import Ledger, repricing, value_figures
from simcore.measures.scorecard import Effects
from simcore.measures.summary import health_figures
from simcore.models.cvd import equations as e
from simcore.models.cvd.charts import expectancy_gap
from simcore.models.cvd.policy import (
    COUNTED,
    EARLY_DEATHS,
    EARLY_YEARS,
    EXPECTANCY,
    PEOPLE,
    SPENT,
    STANDARDISED,
    results_in,
)
from simcore.models.cvd.scenario import HeartScenario

EVENTS_COUNTED = np.array([(1, 1, 1, 0), (1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0)])


@dataclass(frozen=True, eq=False)
class Figures:
    """Each is by [tally, rule, outcome or quintile], or has an axis of one for all outcomes."""

    scenario: HeartScenario
    tallies: Array
    population: Array  # [quintile]

    @cached_property
    def health(self) -> dict[str, Array]:
        before, prevented = np.broadcast_arrays(
            *(
                np.einsum("trwqe,oe->wtroq", results_in(some)[..., e.WITHIN, :], EVENTS_COUNTED)
                for some in (self.tallies[:, :1], -self.tallies[:, 1:])
            )
        )
        rates = PER * before[STANDARDISED], PER * prevented[STANDARDISED]
        result = QuintileResult(self.population, before[COUNTED], prevented[COUNTED], *rates)
        return health_figures(result)

    @cached_property
    def by_quintile(self) -> dict[str, Array]:
        counted = self.tallies[:, 1:, COUNTED]
        gained = results_in(counted)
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
        gained = results_in(counted)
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

    @cached_property
    def effects(self) -> Effects:
        """With deprivation in the risk. `tallies` may be one alone."""
        scenario, (level, change, _) = self.scenario, np.moveaxis(self.tallies, (-4, -3), (0, 1))
        before, after = (
            PER * divide(one[..., EARLY_DEATHS].sum(axis=-1), one[..., EARLY_YEARS], otherwise=0)
            for one in (level[STANDARDISED], (level + change)[STANDARDISED])
        )
        total = change[COUNTED].sum(axis=-2)
        gained, treated = results_in(total), total[..., [PEOPLE]]
        price, yearly = scenario.at_todays_prices, scenario.treatment.yearly_cost
        years_treated = divide(total[..., SPENT] - scenario.one_off_cost * treated, yearly, 0)
        spent = treated * (price("one_off_cost_gbp") + price("quit_cost_gbp"))
        spent = spent + years_treated * (price("statin_cost_gbp") + price("pressure_cost_gbp"))
        hospital_prices = e.parameter("hospital_uprating") * repricing("2015/16")
        saved = -hospital_prices * gained[..., : e.WITHIN, e.COST]
        return Effects(
            deaths=-change[COUNTED, ..., EARLY_DEATHS].swapaxes(-1, -2),
            rate_before=before,
            rate_after=after,
            stays=-gained[..., e.WITHIN, : len(e.SURVIVED)].sum(axis=-1),
            life_years=gained[..., e.PLAIN, e.YEARS],
            discounted_qalys=gained[..., e.DISCOUNTED, e.QALYS],
            cost=spent[..., e.PLAIN],
            savings=saved[..., e.PLAIN],
            discounted_net_cost=(spent - saved)[..., e.DISCOUNTED],
        )
