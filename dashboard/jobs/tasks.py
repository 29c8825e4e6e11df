"""What a job can work out: a scenario's findings, or the projection of a user's own area."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from simcore.base.documents import Document, from_link
from simcore.models.interface import Blocks, Effort, Findings, Scenario
from simcore.models.lifecourse.model import stored_projection
from simcore.models.lifecourse.projection import project
from simcore.places.catalogue import Area, find_place
from simcore.places.own_area import area_of, reference
from simcore.plans.registry import MODELS, check

LEAST_SHARED = 1_000_000  # simulated people; each helper first spends two seconds calibrating


@dataclass(frozen=True)
class Task:
    document: Document  # from which any worker can make it again
    stored: Callable[[], Findings | None]
    work_out: Callable[[Effort], Findings]
    blocks: Callable[[], Blocks] | None = None  # if it is worth sharing among workers


def running(scenario: Scenario) -> Task:
    """The task of running a scenario, in any model."""
    model = MODELS[scenario.model]
    shared = partial(model.blocks, scenario) if model.blocks else None
    return Task(
        scenario.document,
        partial(model.stored, scenario),
        partial(model.work_out, scenario),
        shared if scenario.size >= LEAST_SHARED else None,
    )


def projecting(area: Area) -> Task:
    """The task of projecting an area's future with no action."""
    return Task(
        {"projection": reference(area)},
        partial(stored_projection, area),
        lambda effort: vars(project(area, effort.threads)),
    )


def task_of(link: str) -> Task:
    document = from_link(link)
    if document.keys() == {"projection"}:
        return projecting(area_of(document["projection"], find_place))
    return running(check(document))
