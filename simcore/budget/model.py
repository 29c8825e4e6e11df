"""The optimiser, as the registry knows it."""

from simcore.budget import report, solver
from simcore.models.interface import Model

BUDGET = Model(
    id="budget",
    name="The best use of a budget",
    read=solver.check,
    work_out=report.work_out,
    report=report.BudgetReport,
    implied_by="budget_gbp",
)
