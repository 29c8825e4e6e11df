"""The heart model, as the registry knows it."""

from simcore.models.cvd import report, scenario, validation
from simcore.models.examples import examples_in
from simcore.models.interface import StoredModel
from simcore.models.lifecourse.model import LIFECOURSE
from simcore.places.catalogue import scotland

HEART = StoredModel(
    id="cvd",
    name="Heart health",
    read=scenario.read_scenario,
    work_out=report.work_out,
    report=report.HeartReport,
    checks=validation.checks,
    version=6,
    inputs=(*LIFECOURSE.inputs, "cvd"),
    examples=lambda: examples_in("cvd", scotland()),
)
