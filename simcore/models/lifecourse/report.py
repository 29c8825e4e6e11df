"""Running a scenario, and everything that there is to say about it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from simcore.base.axes import Array
from simcore.base.threads import in_order
from simcore.measures.counts import QuintileResult
from simcore.measures.economics import Ledger, discount_factors, value_figures
from simcore.measures.noise import Estimate
from simcore.measures.summary import BOUNDED, Bands, health_figures, period_figures
from simcore.measures.uncertainty import chance, multipliers
from simcore.models.lifecourse import notes
from simcore.models.lifecourse.baseline import baseline
from simcore.models.lifecourse.experiment import Block, Experiment
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.outcomes import Counts, positions
from simcore.models.lifecourse.scenario import Scenario

Findings = dict[str, Array]  # all that a report needs, in a form that a cube can hold
Spread = Callable[[Callable[[int], Block], int], Iterable[Block]]

CALIBRATION_SHARE_OF_WORK = 0.15
GAINS = ("life_years", "years_free_of_major_illness", "life_expectancy", "healthy_life_expectancy")
DRAWN = ("rii_change_pct", "discounted_qalys", "counted_net_cost_gbp", "net_benefit_gbp")


@dataclass(frozen=True, eq=False)
class Report:
    scenario: Scenario
    findings: Findings

    @cached_property
    def rows(self) -> pd.DataFrame:
        """One for each outcome."""
        scenario = self.scenario
        rows = pd.DataFrame(
            {
                "intervention": "total",
                "name": scenario.title,
                "outcome": self.scenario.outcomes,
                "area": scenario.area.id,
                "start_year": scenario.period.start,
                "years": len(scenario.period),
                **self._named("row"),
                "price_year": scenario.price_year,
            }
        )
        return rows.assign(note=[notes.note_on(row) for row in rows.to_dict("records")])

    def draws(self, outcome: str) -> pd.DataFrame:
        at = self.scenario.outcomes.index(outcome)
        named = self._named("draw").items()
        return pd.DataFrame({name: v[:, at if v.shape[1] > 1 else 0] for name, v in named})

    def result(self, outcome: str) -> QuintileResult:
        arrays = self.findings["result"][:, self.scenario.outcomes.index(outcome)].astype(float)
        return QuintileResult(self.findings["population"], *arrays)

    def by_sex_and_age(self, outcome: str) -> Array:
        return self.findings["by_sex_and_age"][self.scenario.outcomes.index(outcome)]

    def bands(self, outcome: str) -> Bands:
        at = self.scenario.outcomes.index(outcome)
        return Bands(self.findings["to_date"][:, at], self.findings["by_quintile"][:, at])

    @property
    def ledger(self) -> Ledger:
        return Ledger(*self.findings["ledger"])

    def _named(self, kind: str) -> dict[str, Array]:
        named = ((key.partition(":"), values) for key, values in self.findings.items())
        return {name: values for (start, _, name), values in named if start == kind}


def build_report(
    scenario: Scenario,
    threads: int | None = None,
    progress: Callable[[float], None] = lambda share: None,
    spread: Spread | None = None,
) -> Report:
    """`spread` has the blocks of draws worked out somewhere other than on these threads."""

    def report(share: float) -> None:
        progress(CALIBRATION_SHARE_OF_WORK + (1 - CALIBRATION_SHARE_OF_WORK) * share)

    work, count = blocks_of(scenario, threads)
    blocks = spread(work, count) if spread else in_order(work, count, threads)
    mean, halves = _experiment(scenario, threads).gathered(blocks, scenario.draws, report)
    return Report(scenario, _findings(scenario, mean, halves))


def blocks_of(scenario: Scenario, threads: int | None) -> tuple[Callable[[int], Block], int]:
    return _experiment(scenario, threads).blocks(
        lambda counts: _statistics(scenario, counts), scenario.draws, scenario.seed, scenario.people
    )


def _experiment(scenario: Scenario, threads: int | None) -> Experiment:
    model = baseline(scenario.premises, threads)
    return Experiment(model, scenario.period, scenario.changes, scenario.oldest)


def _statistics(scenario: Scenario, counts: Counts) -> dict[str, Array]:
    """What a draw adds to the intervals."""
    shown, (before, after) = positions(scenario.outcomes), counts.counts[[0, -1]]
    prevented, gained = before - after, after - before
    discount = discount_factors(len(scenario.period), scenario.assumptions["discount_pct"])
    expectancy = counts.life_expectancy()[:, :, -1].mean(axis=-1)  # in the last year
    lived = gained[k.YEARS].sum()
    saved = np.array([(prevented * p[:, None]).sum(axis=0) for p in scenario.prices.values()])
    return {
        "yearly": prevented[shown].sum(axis=-1),
        "prevented": prevented[shown].sum(axis=-2),
        "rate": (counts.rates[0] - counts.rates[-1])[shown].sum(axis=-2),
        "qalys": gained[k.QALYS].sum(axis=0),
        "discounted_qalys": discount @ gained[k.QALYS],
        "savings": saved[0].sum(axis=-1),
        "discounted_savings": discount @ saved,
        "spent": gained[k.SPENDING].sum(axis=-1),
        "treated": gained[k.TREATED].sum(),
        "expectancy": expectancy[-1] - expectancy[0],
        "gains": np.array(
            [lived, lived - gained[k.MAJOR].sum(), *(expectancy[-1] - expectancy[0])[:, -1]]
        ),
    }


def _findings(scenario: Scenario, mean: Counts, halves: dict[str, Array]) -> Findings:
    shown, assumed = positions(scenario.outcomes), scenario.assumptions
    counts, rates = mean.counts[:, shown], mean.rates[:, shown]
    result = QuintileResult(
        mean.population.people[0].sum(axis=(1, 2)),
        counts[0],
        counts[0] - counts[-1],
        rates[0],
        rates[0] - rates[-1],
    )
    fixed = np.array(
        [sum(c.cost_gbp for c in scenario.changes if year in c.years) for year in scenario.period]
    )
    central = {name: values.mean(axis=(0, 1)) for name, values in halves.items()}
    ledger = Ledger(fixed + central["spent"], central["savings"])
    columns = {
        "treated": central["treated"],
        **period_figures(result, ledger, assumed["discount_pct"]),
        **value_figures(central["qalys"], central["discounted_qalys"], ledger, assumed),
        **{f"{name}_gained": gain for name, gain in zip(GAINS, central["gains"], strict=True)},
    }
    estimates = _estimates(scenario, result.overall(), halves, fixed)
    for name, estimate in estimates.items():
        columns[f"{name}_lower"], columns[f"{name}_upper"] = estimate.interval
    columns |= {
        "prevented_noise": estimates["prevented"].noise,
        "chance_improves_health": chance(estimates["prevented"].draws),
        "chance_narrows_inequality": chance(-estimates["rii_change"].draws),
        "chance_cost_effective": chance(
            np.minimum(estimates["net_benefit_gbp"].draws, estimates["discounted_qalys"].draws)
        ),
    }
    if not ledger.cost.any():  # no cost was given, which is not the same as its being free
        columns["chance_cost_effective"] = np.array(np.nan)
    saved = halves["discounted_savings"] * _cost_multipliers(scenario, "care")[..., None]
    saved = np.concatenate([saved, saved.sum(axis=-1, keepdims=True)], axis=-1)
    for kind, pounds in zip(scenario.prices, _with_interval(saved)[..., -1].T, strict=True):
        for end, value in zip(("", "_lower", "_upper"), pounds, strict=True):
            columns[f"discounted_{kind}_saved_gbp{end}"] = value
    detail = mean.detail[..., shown]
    return {
        "population": result.population,
        "result": np.array(result.arrays, np.float32),
        "by_sex_and_age": np.einsum("yqsbo->osb", detail[0] - detail[-1]),
        "to_date": Estimate.of(halves["yearly"].cumsum(axis=-1)).interval,
        "by_quintile": Estimate.of(halves["prevented"]).interval,
        "saved_by_quintile": _with_interval(saved),  # [end, kind, quintile and then all]
        "ledger": np.array([ledger.cost, ledger.savings]),
        "expectancy": _with_interval(halves["expectancy"]),
        **{f"row:{name}": np.broadcast_to(values, len(shown)) for name, values in columns.items()},
        **{f"draw:{name}": estimates[name].draws for name in DRAWN},
    }


def _with_interval(halves: Array) -> Array:
    estimate = Estimate.of(halves)
    return np.array([estimate.mean, *estimate.interval])


def _estimates(
    scenario: Scenario, overall: QuintileResult, halves: dict[str, Array], fixed: Array
) -> dict[str, Estimate]:
    """By [outcome], or by an axis of one for a figure that they all share."""
    programme, care = (_cost_multipliers(scenario, name) for name in ("the programme", "care"))
    ledger = Ledger(programme * (fixed + halves["spent"]), care * halves["savings"])
    health = health_figures(
        replace(overall, prevented=halves["prevented"], prevented_rate=halves["rate"])
    )
    shared = {
        "cost_gbp": ledger.cost.sum(axis=-1),
        "net_cost_gbp": ledger.net.sum(axis=-1),
        **value_figures(halves["qalys"], halves["discounted_qalys"], ledger, scenario.assumptions),
        **{f"{name}_gained": halves["gains"][..., at] for at, name in enumerate(GAINS)},
    }
    del shared["cost_per_qaly_gbp"]  # a ratio has no sound interval when its top may be negative
    figures = {name: health[name] for name in (*BOUNDED, "rii_change")}
    figures |= {name: values[..., None] for name, values in shared.items()}
    return {name: Estimate.of(values) for name, values in figures.items()}


def _cost_multipliers(scenario: Scenario, name: str) -> Array:
    spread = scenario.assumptions["cost_uncertainty_pct"] / 100
    return multipliers(f"cost of {name}", spread, scenario.draws, scenario.seed)[:, None, None]
