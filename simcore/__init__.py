"""healthgap's models. The names exported here are the whole public Python API."""

from simcore.api import (
    compare,
    list_actions,
    list_areas,
    optimise,
    project,
    read_area,
    read_rates,
    run,
    score_cvd,
    scorecard,
    today,
    validate,
)
from simcore.base.errors import InputError, InputWarning

__all__ = [
    "InputError",
    "InputWarning",
    "compare",
    "list_actions",
    "list_areas",
    "optimise",
    "project",
    "read_area",
    "read_rates",
    "run",
    "score_cvd",
    "scorecard",
    "today",
    "validate",
]
