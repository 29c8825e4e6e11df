"""Running a policy, and everything that there is to say about it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from simcore.base.axes import SEXES, Array
from simcore.base.threads import in_order
from simcore.measures.summary import BOUNDED
from simcore.measures.uncertainty import chance, interval
from simcore.models.cvd import equations as e
from simcore.models.cvd.policy import COUNTED, PEOPLE, Offer
from simcore.models.cvd.policy_figures import OUTCOMES, Figures
from simcore.models.cvd.population import samples
from simcore.models.cvd.scenario import Scenario

SAMPLING_SHARE_OF_WORK = 0.4
NOBODY = "Nobody in this area meets these conditions, or nobody takes up the offer."


@dataclass(frozen=True, eq=False)
class Report:
    """Findings are by [(mean, lower, upper), rule, outcome or quintile]."""

    scenario: Scenario
    findings: dict[str, Array]

    @cached_property
    def rows(self) -> pd.DataFrame:
        """One for each outcome."""
        scenario, columns = self.scenario, dict[str, Array]()
        for key, values in self.findings.items():
            if (name := key.removeprefix("row:")) != key:
                ends = ("", "_lower", "_upper")
                columns |= {name + end: v[0] for end, v in zip(ends, values, strict=False)}
        return pd.DataFrame(
            {
                "intervention": "total",
                "name": scenario.title,
                "outcome": list(OUTCOMES),
                "area": scenario.area.id,
                "start_year": scenario.period.start,
                "years": len(scenario.period),
                **{name: np.broadcast_to(v, len(OUTCOMES)) for name, v in columns.items()},
                "price_year": scenario.price_year,
                "note": "" if columns["treated"].any() else NOBODY,
            }
        )

    def by_rule(self, name: str) -> Array:
        """One of the rows' figures that is the same for every outcome."""
        return self.findings[f"row:{name}"][..., 0]


def build_report(
    scenario: Scenario,
    threads: int | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> Report:
    """Each draw takes one sample, and the same sample at central values cancels its noise."""
    offers = [
        [Offer(scenario, one) for one in both]
        for both in samples(scenario.area, scenario.seed, threads)
    ]
    drawn = {sex: e.drawn(sex, scenario.draws, scenario.seed) for sex in SEXES}

    def central(at: int) -> Array:
        return np.add(*(one.tally(e.central(one.sample.sex)) for one in offers[at]))

    def draw(at: int) -> Array:
        return np.add(
            *(
                one.tally(e.Coefficients(*(part[at : at + 1] for part in drawn[one.sample.sex])))
                for one in offers[at % len(offers)]
            )
        )

    each = np.array(list(in_order(central, len(offers), threads)))
    draws = []
    for at, tally in enumerate(in_order(draw, scenario.draws, threads)):
        draws.append(each.mean(axis=0) + (tally - each[at % len(each)]))
        progress(SAMPLING_SHARE_OF_WORK + (1 - SAMPLING_SHARE_OF_WORK) * (at + 1) / scenario.draws)
    return Report(scenario, _findings(scenario, np.array(draws), each))


def _findings(scenario: Scenario, draws: Array, each_sample: Array) -> dict[str, Array]:
    population = each_sample[:, 0, COUNTED, :, PEOPLE].mean(axis=0)
    mean, drawn, sampled = (
        Figures(scenario, tallies, population)
        for tallies in (draws.mean(axis=0, keepdims=True), draws, each_sample)
    )

    def ranged(at_mean: dict[str, Array], at_draws: dict[str, Array]) -> dict[str, Array]:
        return {name: np.concatenate([at_mean[name], interval(v)]) for name, v in at_draws.items()}

    value, worth = mean.value, drawn.value
    rows = {
        "treated": mean.by_quintile["treated"].sum(axis=-1, keepdims=True),
        **mean.health,
        **ranged(mean.health, {name: drawn.health[name] for name in BOUNDED}),
        **ranged(value, worth),
        # A ratio has no sound interval when its top may be negative.
        "cost_per_qaly_gbp": value["cost_per_qaly_gbp"],
    }
    once = {
        "prevented_noise": sampled.health["prevented"].std(axis=0, ddof=1)
        / len(each_sample) ** 0.5,
        "chance_improves_health": chance(drawn.health["prevented"]),
        "chance_narrows_inequality": chance(-drawn.health["rii_change"]),
        "chance_narrows_life_expectancy_gap": chance(-worth["life_expectancy_sii_change"]),
        "chance_cost_effective": chance(
            np.minimum(worth["net_benefit_gbp"], worth["discounted_qalys"])
        ),
    }
    rows |= {name: values[None] for name, values in once.items()}
    return {
        "population": population,
        **ranged(mean.by_quintile, drawn.by_quintile),
        **{f"row:{name}": values for name, values in rows.items()},
    }
