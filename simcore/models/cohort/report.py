"""Running a scenario, and everything that there is to say about it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import pandas as pd

from simcore.base.axes import Array
from simcore.measures.counts import OUTCOMES, Result
from simcore.measures.economics import Ledger
from simcore.measures.summary import Bands, as_columns
from simcore.measures.uncertainty import interval
from simcore.models.cohort.draws import draw
from simcore.models.cohort.package import Package
from simcore.models.cohort.package_figures import blank_stays, health_only, package_figures
from simcore.models.cohort.package_rows import package_rows
from simcore.models.cohort.scenario import Scenario
from simcore.models.cohort.sensitivity import Variation, variations

Progress = Callable[[float], None]

DRAWN = (
    "prevented",
    "rii_change_pct",
    "discounted_qalys",
    "counted_net_cost_gbp",
    "net_benefit_gbp",
)
DRAWS_SHARE_OF_WORK = 0.6


@dataclass(frozen=True)
class Report:
    rows: pd.DataFrame  # the total and then each part, by outcome
    result: Result
    ledger: Ledger
    bands: Bands
    draws: pd.DataFrame  # one row for each draw and outcome
    sensitivity: pd.DataFrame  # one row for each variation and outcome


def build_report(
    scenario: Scenario,
    threads: int | None = None,
    progress: Progress = lambda share: None,
    with_sensitivity: bool = True,
) -> Report:
    package = Package(scenario)
    unknown = package.stays_unknown.any()
    drawn, ledger = draw(package, threads, lambda share: progress(share * DRAWS_SHARE_OF_WORK))
    draws = package_figures(scenario, drawn, ledger, unknown)
    total = package.result()
    total = replace(total, prevented=blank_stays(total.prevented, unknown))

    trials, tried = list(variations(scenario)) if with_sensitivity else [], []
    for trial in trials:
        tried.append(_try(trial))
        progress(DRAWS_SHARE_OF_WORK + (1 - DRAWS_SHARE_OF_WORK) * len(tried) / len(trials))
    return Report(
        rows=package_rows(package, draws),
        result=total,
        ledger=package.ledger(total.by_quintile()),
        bands=Bands.of(health_only(drawn, unknown), interval),
        draws=_table(draws, scenario.draws),
        sensitivity=pd.concat(tried, ignore_index=True) if tried else pd.DataFrame(),
    )


def _try(trial: Variation) -> pd.DataFrame:
    package = Package(trial.scenario)
    result = package.result().by_quintile()
    figures = package_figures(
        trial.scenario, result, package.ledger(result), package.stays_unknown.any()
    )
    return _table(figures, 1).assign(
        assumption=trial.assumption, value=trial.value, basis=trial.basis, source=trial.source
    )


def _table(figures: dict[str, Array], count: int) -> pd.DataFrame:
    return pd.DataFrame(
        as_columns({"outcome": list(OUTCOMES), **{name: figures[name] for name in DRAWN}}, count)
    )
