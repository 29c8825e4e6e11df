"""The US model, as the registry knows it."""

from simcore.models.examples import us_examples
from simcore.models.interface import StoredModel
from simcore.models.sodium import report, scenario, validation

SODIUM = StoredModel(
    id="sodium",
    name="Sodium in the United States",
    read=scenario.read_scenario,
    work_out=report.work_out,
    report=report.SodiumReport,
    checks=validation.checks,
    unscored="The US model is a published study of another country, and has no scorecard.",
    version=2,
    inputs=("sodium",),
    examples=lambda: [one for mode in scenario.CHOICES["mode"] for one in us_examples(mode)],
)
