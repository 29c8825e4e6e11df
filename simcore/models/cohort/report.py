"""Running a package, and everything that there is to say about it."""

from dataclasses import replace

import numpy as np
import pandas as pd

from simcore.base.axes import Array
from simcore.measures.counts import OUTCOMES, QuintileResult, outcome_index
from simcore.measures.economics import Ledger, present_value, repricing
from simcore.measures.scorecard import Effects, scored
from simcore.measures.summary import Breakdown, as_columns
from simcore.measures.uncertainty import interval
from simcore.models.cohort import notes
from simcore.models.cohort.draws import draw
from simcore.models.cohort.package import DISCOUNTED_QALYS, Package
from simcore.models.cohort.package_figures import STAYS, blank_stays, health_only, package_figures
from simcore.models.cohort.package_rows import package_rows
from simcore.models.cohort.scenario import CohortScenario
from simcore.models.cohort.sensitivity import Variation, variations
from simcore.models.interface import Effort, Findings, YearlyReport

DRAWN = (
    "prevented",
    "rii_change_pct",
    "discounted_qalys",
    "counted_net_cost_gbp",
    "net_benefit_gbp",
)
DRAWS_SHARE_OF_WORK = 0.6


class CohortReport(YearlyReport[CohortScenario]):
    """Its rows are the total and then each part, by outcome."""

    stays_counted = "all inpatient and day-case stays"

    @property
    def rows(self) -> pd.DataFrame:
        return self.findings["rows"]

    @property
    def sensitivity(self) -> pd.DataFrame:
        """One row for each variation and outcome, if it was run in full."""
        return self.findings["sensitivity"]

    def own_cautions(self) -> list[str]:
        return [self.total("premature_deaths")["note"], *notes.cautions(self.scenario)]


def work_out(scenario: CohortScenario, effort: Effort) -> Findings:
    """The findings of a `CohortReport`."""
    package = Package(scenario)
    unknown = package.stays_unknown.any()
    drawn, ledger, costs = draw(package, effort.between(0, DRAWS_SHARE_OF_WORK))
    draws = package_figures(scenario, drawn, ledger, unknown)
    total = package.result()
    whole = total.by_quintile()
    total = replace(total, prevented=blank_stays(total.prevented, unknown))
    shown = package.ledger(total.by_quintile())
    rows = package_rows(package, draws)

    trials = list(variations(scenario)) if effort.in_full else []
    one_by_one = replace(effort, threads=1).between(DRAWS_SHARE_OF_WORK, 1)
    tried = list(one_by_one.each(lambda at: _try(trials[at]), len(trials)))
    return {
        "rows": rows,
        **Breakdown.of(total, health_only(drawn, unknown).prevented, interval)._asdict(),
        "ledger": np.array([shown.cost, shown.savings]),
        **{f"draw:{name}": draws[name] for name in DRAWN},
        "sensitivity": pd.concat(tried, ignore_index=True) if tried else pd.DataFrame(),
        **scored(
            min(rows["treated"].max(), whole.population.sum()),  # a policy may outreach services
            whole.population,
            scenario.assumptions["qaly_value_gbp"],
            _effects(package, whole, package.ledger(whole), package.cost),
            _effects(package, drawn, ledger, costs),
        ),
    }


def _effects(package: Package, result: QuintileResult, ledger: Ledger, costs: Array) -> Effects:
    """`costs` is by [..., part, year]."""
    scenario, gained = package.scenario, result.prevented.sum(axis=(-2, -1))
    moves = np.array([part.intervention.is_transfer for part in scenario.parts], bool)
    used, moved = (costs[..., which, :].sum(axis=-2) for which in (~moves, moves))
    today = repricing(scenario.price_year)
    known = np.nan if package.stays_unknown.any() else 1
    before, after = package.early_death_rates(result)
    net_cost = present_value(used - ledger.savings, scenario.assumptions["discount_pct"])
    return Effects(
        deaths=result.prevented[..., outcome_index("premature_deaths"), :, :],
        rate_before=before,
        rate_after=after,
        stays=known * gained[..., STAYS],
        life_years=gained[..., outcome_index("years_of_life_lost")],
        discounted_qalys=gained[..., DISCOUNTED_QALYS],
        cost=today * used.sum(axis=-1),
        savings=today * known * ledger.savings.sum(axis=-1),
        transfers=today * moved.sum(axis=-1),
        discounted_net_cost=today * net_cost * (np.nan if moves.any() else 1),
    )


def _try(trial: Variation) -> pd.DataFrame:
    package = Package(trial.scenario)
    result = package.result().by_quintile()
    figures = package_figures(
        trial.scenario, result, package.ledger(result), package.stays_unknown.any()
    )
    columns = {"outcome": list(OUTCOMES), **{name: figures[name] for name in DRAWN}}
    return pd.DataFrame(as_columns(columns, 1)).assign(
        assumption=trial.assumption, value=trial.value, basis=trial.basis, source=trial.source
    )
