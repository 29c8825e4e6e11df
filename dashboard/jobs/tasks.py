"""What a job can work out: a scenario's report, or the projection of a user's own area."""

from collections.abc import Callable
from dataclasses import dataclass

from simcore.base.documents import Document, from_link
from simcore.models.lifecourse.projection import Projection, project
from simcore.places.catalogue import Area, find_place
from simcore.places.own_area import area_of, reference
from simcore.plans.registry import Report, Scenario, build_report, check
from simcore.plans.stored import stored_projection, stored_report


@dataclass(frozen=True)
class Outlook:
    area: Area

    @property
    def document(self) -> Document:
        return {"projection": reference(self.area)}


Task = Scenario | Outlook
Outcome = Report | Projection


def task_of(link: str) -> Task:
    document = from_link(link)
    if document.keys() == {"projection"}:
        return Outlook(area_of(document["projection"], find_place))
    return check(document)


def precomputed(task: Task) -> Outcome | None:
    return stored_projection(task.area) if isinstance(task, Outlook) else stored_report(task)


def work_out(task: Task, progress: Callable[[float], None], threads: int | None = None) -> Outcome:
    return (
        project(task.area, threads)
        if isinstance(task, Outlook)
        else build_report(task, threads, progress)
    )
