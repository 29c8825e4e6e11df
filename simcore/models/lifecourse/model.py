"""The life-course model and its salt policies, as the registry knows them."""

from dataclasses import replace
from functools import lru_cache

from simcore.base.axes import Array
from simcore.base.cubes import Cube
from simcore.models.examples import examples_in
from simcore.models.interface import StoredModel
from simcore.models.lifecourse import report, scenario, validation
from simcore.models.lifecourse.projection import project
from simcore.models.lifecourse.salt import scenario as salt_scenario
from simcore.models.lifecourse.salt import validation as salt_validation
from simcore.places.catalogue import ENGLAND, Area, cube_key, scotland, stored_areas, whole

VERSION = 7  # the heart model's people come from this engine, so raise its version too
INPUTS = ("nations", "health", "cohort", "lifecourse")
PROJECTIONS = Cube(
    "lifecourse-areas",
    VERSION,
    INPUTS,
    lambda: {
        cube_key(area): project(area).arrays
        for area in (*stored_areas(), whole(ENGLAND.nation), ENGLAND)
    },
)
LIFECOURSE = StoredModel(
    id="lifecourse",
    name="The life-course model",
    read=scenario.read_scenario,
    work_out=report.work_out,
    report=report.LifecourseReport,
    checks=validation.checks,
    own_cubes=(PROJECTIONS,),
    implied_by="changes",
    blocks=report.blocks_of,
    version=VERSION,
    inputs=INPUTS,
    examples=lambda: examples_in("lifecourse", scotland(), ENGLAND),
)
SALT = replace(
    LIFECOURSE,
    id="salt",
    name="Salt",
    read=salt_scenario.read_scenario,
    checks=salt_validation.checks,
    own_cubes=(),
    implied_by="",
    inputs=(*INPUTS, "salt"),
    examples=lambda: examples_in("salt", scotland(), ENGLAND),
)


@lru_cache(maxsize=16)
def stored_projection(area: Area) -> dict[str, Array] | None:
    """The arrays of a built-in area's `Projection`."""
    return PROJECTIONS.read(cube_key(area))
