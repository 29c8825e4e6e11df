"""The simulations' stored results: every area's projection, the ready examples and validation."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import fields
from functools import lru_cache, partial

import numpy as np

from simcore.base.axes import Array
from simcore.base.checks import Check
from simcore.base.cubes import Cube
from simcore.base.documents import Document
from simcore.models.cvd import report as cvd_report
from simcore.models.cvd import scenario as cvd
from simcore.models.cvd.validation import checks as cvd_checks
from simcore.models.examples import examples, us_examples
from simcore.models.lifecourse import report as lifecourse_report
from simcore.models.lifecourse import scenario as lifecourse
from simcore.models.lifecourse.projection import Projection, project
from simcore.models.lifecourse.salt.validation import checks as salt_checks
from simcore.models.lifecourse.validation import checks as lifecourse_checks
from simcore.models.sodium import report as sodium_report
from simcore.models.sodium import scenario as sodium
from simcore.models.sodium.validation import checks as sodium_checks
from simcore.places.catalogue import ENGLAND, Area, cube_key, distinct_areas, scotland
from simcore.plans.registry import Scenario, Simulated, build_report, check

Entries = dict[str, dict[str, Array]]

# Raise one when a change of code changes that model's results. Salt and heart-health
# policies use the life-course engine too.
VERSIONS = {"lifecourse": 2, "salt": 2, "sodium": 1, "cvd": 1}
BRITISH = ("scotland", "health", "cohort", "lifecourse")
INPUTS = {
    "lifecourse": BRITISH,
    "salt": (*BRITISH, "salt"),
    "sodium": ("sodium",),
    "cvd": (*BRITISH, "cvd"),
}
VALIDATIONS: dict[str, Callable[[], list[Check]]] = {
    "lifecourse": lifecourse_checks,
    "salt": salt_checks,
    "sodium": sodium_checks,
    "cvd": cvd_checks,
}


@lru_cache(maxsize=16)
def stored_projection(area: Area) -> Projection | None:
    arrays = PROJECTIONS.read(cube_key(area))
    return Projection.of(arrays) if arrays else None


def stored_report(scenario: Scenario) -> Simulated | None:
    if isinstance(scenario, lifecourse.Scenario) and (found := _findings(scenario)):
        return lifecourse_report.Report(scenario, found)
    if isinstance(scenario, sodium.Scenario) and (found := _findings(scenario)):
        return sodium_report.Report(scenario, found)
    if isinstance(scenario, cvd.Scenario) and (found := _findings(scenario)):
        return cvd_report.Report(scenario, found)
    return None


def stored_checks(model: str) -> list[Check]:
    """A validation, which takes the engine several seconds."""
    if not (stored := CHECKS[model].read("checks")):
        return VALIDATIONS[model]()
    columns = (stored[field.name].tolist() for field in fields(Check))
    return [Check(*row) for row in zip(*columns, strict=True)]


def stored_examples(model: str) -> list[Document]:
    if model == "sodium":
        return [one for mode in sodium.CHOICES["mode"] for one in us_examples(mode)]
    places = (scotland(),) if model == "cvd" else (scotland(), ENGLAND)
    return [one for area in places for one, _ in examples(model, area)]


def _findings(scenario: Scenario) -> dict[str, Array] | None:
    return REPORTS[scenario.document["model"]].read(_scenario_key(scenario))


def _projections() -> Entries:
    return {cube_key(area): project(area).arrays for area in (*distinct_areas(), ENGLAND)}


def _reports(model: str) -> Entries:
    distinct = {_scenario_key(one): one for one in map(check, stored_examples(model))}
    reports = {key: build_report(scenario) for key, scenario in distinct.items()}
    return {key: one.findings for key, one in reports.items() if isinstance(one, Simulated)}


def _checks(model: str) -> Entries:
    checks, names = VALIDATIONS[model](), [field.name for field in fields(Check)]
    return {"checks": {name: np.array([getattr(one, name) for one in checks]) for name in names}}


def _scenario_key(scenario: Scenario) -> str:
    document = json.dumps(scenario.document | {"title": ""}, sort_keys=True)
    return hashlib.sha256(document.encode()).hexdigest()[:20]


PROJECTIONS = Cube("lifecourse-areas", VERSIONS["lifecourse"], BRITISH, _projections)
REPORTS = {
    model: Cube(f"{model}-examples", version, INPUTS[model], partial(_reports, model))
    for model, version in VERSIONS.items()
}
CHECKS = {
    model: Cube(
        f"{model}-checks", version, (*INPUTS[model], f"{model}/checks"), partial(_checks, model)
    )
    for model, version in VERSIONS.items()
}
CUBES = (PROJECTIONS, *REPORTS.values(), *CHECKS.values())
