"""A scenario of any model: checking it and running it."""

from collections.abc import Callable

from simcore.base.header import model_of
from simcore.budget import report as budget_report
from simcore.budget import scenario as budget
from simcore.budget.solver import check as check_budget
from simcore.models.cohort import report as cohort_report
from simcore.models.cohort import scenario as cohort
from simcore.models.cohort.feasibility import check as check_cohort
from simcore.models.cvd import report as cvd_report
from simcore.models.cvd import scenario as cvd
from simcore.models.lifecourse import report as lifecourse_report
from simcore.models.lifecourse import scenario as lifecourse
from simcore.models.lifecourse.salt import scenario as salt
from simcore.models.sodium import report as sodium_report
from simcore.models.sodium import scenario as sodium
from simcore.places.notes import place_note

Scenario = cohort.Scenario | lifecourse.Scenario | sodium.Scenario | cvd.Scenario | budget.Scenario
Simulated = lifecourse_report.Report | sodium_report.Report | cvd_report.Report
Report = cohort_report.Report | budget_report.Report | Simulated

CHECKS: dict[str, Callable[[object], Scenario]] = {
    "cohort": check_cohort,
    "lifecourse": lifecourse.read_scenario,
    "salt": salt.read_scenario,
    "sodium": sodium.read_scenario,
    "cvd": cvd.read_scenario,
    "budget": check_budget,
}


def check(document: object) -> Scenario:
    """Raises a `ScenarioError` that lists everything wrong with the document."""
    return CHECKS[model_of(document)](document)


def area_note(scenario: Scenario) -> str:
    """What this area borrows, and why its inequality is hard to measure, if it is."""
    if isinstance(scenario, cohort.Scenario | budget.Scenario):
        return place_note(scenario.area, scenario.baseline.year)
    return place_note(scenario.area)


def build_report(
    scenario: Scenario,
    threads: int | None = None,
    progress: cohort_report.Progress = lambda share: None,
    in_full: bool = True,
) -> Report:
    """Without `in_full`, only the rows are sure to be there."""
    if isinstance(scenario, lifecourse.Scenario):
        return lifecourse_report.build_report(scenario, threads, progress)
    if isinstance(scenario, sodium.Scenario):
        return sodium_report.build_report(scenario, threads, progress)
    if isinstance(scenario, cvd.Scenario):
        return cvd_report.build_report(scenario, threads, progress)
    if isinstance(scenario, budget.Scenario):
        return budget_report.build_report(scenario, threads, progress)
    return cohort_report.build_report(scenario, threads, progress, with_sensitivity=in_full)
