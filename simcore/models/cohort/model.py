"""The cohort model, as the registry knows it."""

from simcore.models.cohort import cube, feasibility, report, validation
from simcore.models.interface import Model

COHORT = Model(
    id="cohort",
    name="Triple I",
    read=feasibility.check,
    work_out=report.work_out,
    report=report.CohortReport,
    checks=validation.checks,
    own_cubes=tuple(cube.CUBES.values()),
)
