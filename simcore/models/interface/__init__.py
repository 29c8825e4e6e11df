"""What every model has in common: its scenario, its report, and the object that joins them."""

from simcore.models.interface.model import Blocks, Effort, Model, StoredModel
from simcore.models.interface.report import Findings, Report, Row, Run, YearlyReport, as_rows
from simcore.models.interface.scenario import UNTITLED, VALUE_ASSUMPTIONS, Scenario, ScenarioReader
