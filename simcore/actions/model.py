"""Plans, as the registry knows them."""

from simcore.actions import effects, validation
from simcore.actions.plan import report, scenario
from simcore.models.interface import StoredModel

PLAN = StoredModel(
    id="plan",
    name="A plan with recent actions",
    read=scenario.read_plan,
    work_out=report.work_out,
    report=report.PlanReport,
    checks=validation.checks,
    own_cubes=(effects.CUBE,),
    extends="cohort",
    claims=scenario.claims,
    version=effects.CUBE.model_version,
    inputs=effects.INPUTS,
)
