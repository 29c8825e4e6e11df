"""Running a package, and everything that there is to say about it."""

from dataclasses import replace

import numpy as np
import pandas as pd

from simcore.base.axes import Array
from simcore.measures.appraisal import Appraisal
from simcore.measures.counts import OUTCOMES, QuintileResult, outcome_index
from simcore.measures.economics import Ledger
from simcore.measures.scorecard import Effects, Scoring, scored
from simcore.measures.summary import Breakdown, as_columns
from simcore.models.cohort import notes
from simcore.models.cohort.draws import Draws
from simcore.models.cohort.engine import years_lived
from simcore.models.cohort.lifetime import Lifetime
from simcore.models.cohort.package import Package
from simcore.models.cohort.package_figures import STAYS, blank_stays, health_only, package_figures
from simcore.models.cohort.package_rows import package_rows
from simcore.models.cohort.scenario import CohortScenario
from simcore.models.cohort.sensitivity import Variation, variations
from simcore.models.interface import Effort, Findings, Run, YearlyReport

VARIED = ("prevented", "rii_change_pct", "discounted_qalys", "net_benefit_gbp")
DRAWS_SHARE_OF_WORK = 0.6


class CohortReport(YearlyReport[CohortScenario]):
    """Its rows are the total and then each part, by outcome."""

    @property
    def stays_counted(self) -> str:
        return self.scenario.baseline.nation["stays_counted"]

    @property
    def rows(self) -> pd.DataFrame:
        return self.findings["rows"]

    @property
    def sensitivity(self) -> pd.DataFrame:
        """One row for each variation and outcome, if it was run in full."""
        return self.findings["sensitivity"]

    @property
    def actions(self) -> list[str]:
        return [item.id for item in self.scenario.items]

    def own_cautions(self) -> list[str]:
        # The note on stays starts with the one that every outcome has.
        return [self.total("hospital_stays")["note"], *notes.cautions(self.scenario)]


def work_out(scenario: CohortScenario, effort: Effort) -> Findings:
    """The findings of a `CohortReport`."""
    return run(scenario, effort).findings


def run(scenario: CohortScenario, effort: Effort) -> Run:
    package, lifetime = Package(scenario), Lifetime(scenario)
    draws = Draws.of(package, effort.between(0, DRAWS_SHARE_OF_WORK))
    resources, unknown = package.resources, package.stays_unknown.any()
    appraisal = Appraisal(
        scenario.terms,
        lifetime.account(resources.sum(axis=0)),
        lifetime.drawn(draws.strengths, draws.care, draws.priced(resources)),
    )
    rows, total = package_rows(package, lifetime, draws, appraisal), package.result()
    whole = total.by_quintile()
    total = replace(total, prevented=blank_stays(total.prevented, unknown))
    ledger = Ledger.of(
        resources.sum(axis=0), total.by_quintile(), scenario.assumptions["stay_cost_gbp"]
    )
    drawn = health_only(draws.result, unknown)

    trials = list(variations(scenario)) if effort.in_full else []
    one_by_one = replace(effort, threads=1).between(DRAWS_SHARE_OF_WORK, 1)
    tried = list(one_by_one.each(lambda at: _try(trials[at]), len(trials)))
    scoring = Scoring(
        min(rows["treated"].max(), whole.population.sum()),  # a policy may outreach services
        whole.population,
        scenario.price_year,
        _effects(package, whole, package.transfers.sum(axis=0)),
        _effects(package, draws.result, draws.priced(package.transfers)),
        appraisal,
    )
    findings = {
        "rows": rows,
        **Breakdown.of(total, drawn.prevented, years_lived(package.cohort))._asdict(),
        "ledger": np.array([ledger.cost, ledger.savings]),
        "sensitivity": pd.concat(tried, ignore_index=True) if tried else pd.DataFrame(),
        **scored(*scoring),
    }
    overall = drawn.overall()
    return Run(
        findings, scoring, drawn.prevented.sum(axis=-1), overall.prevented, overall.prevented_rate
    )


def _effects(package: Package, result: QuintileResult, transfers: Array) -> Effects:
    before, after = package.early_death_rates(result)
    prevented = health_only(result, package.stays_unknown.any()).prevented
    return Effects(
        deaths=prevented[..., outcome_index("premature_deaths"), :, :],
        rate_before=before,
        rate_after=after,
        stays=prevented[..., STAYS, :, :].sum(axis=(-2, -1)),
        transfers=transfers if package.scenario.is_transfer.any() else None,
    )


def _try(trial: Variation) -> pd.DataFrame:
    scenario, package = trial.scenario, Package(trial.scenario)
    result, unknown = package.result().by_quintile(), package.stays_unknown.any()
    figures = package_figures(scenario, result, package.cost.sum(axis=0), unknown)
    figures |= scenario.terms.figures(Lifetime(scenario).account(package.resources.sum(axis=0)))
    columns = {"outcome": list(OUTCOMES), **{name: figures[name] for name in VARIED}}
    return pd.DataFrame(as_columns(columns, 1)).assign(
        assumption=trial.assumption, value=trial.value, basis=trial.basis, source=trial.source
    )
