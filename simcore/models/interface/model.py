"""The one object through which the rest of the product uses a model."""

import hashlib
import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from simcore.base.axes import Array
from simcore.base.checks import OUTSIDE, Check
from simcore.base.cubes import Cube
from simcore.base.documents import Document
from simcore.base.errors import InputError
from simcore.base.threads import in_order
from simcore.models.interface.report import Findings, Report
from simcore.models.interface.scenario import Scenario

T = TypeVar("T")
Blocks = tuple[Callable[[int], dict[str, Array]], int]  # how to work out one, and how many

MOST_THREADS = 256


@dataclass(frozen=True)
class Effort:
    """How a run is carried out. None of it changes a figure."""

    threads: int | None = None  # by default, one for each core
    progress: Callable[[float], None] = lambda share: None
    in_full: bool = True  # or only the rows and the scorecard
    spread: Callable[..., Iterable[Any]] | None = None  # has a model's `blocks` done elsewhere

    def __post_init__(self) -> None:
        if self.threads is not None and not 1 <= self.threads <= MOST_THREADS:
            raise InputError(f"The number of threads must be from 1 to {MOST_THREADS}.")

    def between(self, start: float, end: float) -> "Effort":
        """For a stage that takes the run from one share of its work to another."""
        return replace(self, progress=lambda share: self.progress(start + (end - start) * share))

    def each(self, work: Callable[[int], T], count: int) -> Iterator[T]:
        """The numbered pieces of work, in order, reporting progress after each."""
        pieces = self.spread(work, count) if self.spread else in_order(work, count, self.threads)
        for done, piece in enumerate(pieces, 1):
            self.progress(done / count)
            yield piece


@dataclass(frozen=True, kw_only=True)
class Model:
    """Reads a document, runs it, and lists its checks and its cubes."""

    id: str  # the `model` of its documents
    name: str
    read: Callable[[object], Scenario]  # raises a `ScenarioError` that lists every problem
    work_out: Callable[[Any, Effort], Findings]
    report: type[Report[Any]] = Report
    checks: Callable[[], list[Check]] = list  # worked out afresh
    own_cubes: tuple[Cube, ...] = ()
    implied_by: str = ""  # a key that, in a document that names no model, means this one
    blocks: Callable[[Any], Blocks] | None = None  # its draws, for several workers to share
    unscored: str = ""  # why it has no scorecard, if it has none
    extends: str = ""  # the id of a model whose documents and form it shares
    claims: Callable[[object], bool] = lambda document: (
        False
    )  # which of those documents are its own

    @property
    def family(self) -> str:
        """The id of the model whose form writes its documents."""
        return self.extends or self.id

    @property
    def cubes(self) -> tuple[Cube, ...]:
        """All the files of stored results that are built for it."""
        return self.own_cubes

    def stored(self, scenario: Scenario) -> Findings | None:
        """The findings, if a cube has them."""
        return None

    def stored_checks(self) -> list[Check]:
        """As `checks`, without the wait."""
        return self.checks()


@dataclass(frozen=True, kw_only=True)
class StoredModel(Model):
    """A simulation that takes seconds, and so keeps its examples and its checks in cubes."""

    version: int  # raise it when a change of code changes a result
    inputs: tuple[str, ...]  # the folders of `data` that its results depend on
    examples: Callable[[], list[Document]] | None = None

    @property
    def cubes(self) -> tuple[Cube, ...]:
        return *self.own_cubes, *[self._examples_cube] * bool(self.examples), self._checks_cube

    def stored(self, scenario: Scenario) -> Findings | None:
        return self._examples_cube.read(_key(scenario)) if self.examples else None

    def stored_checks(self) -> list[Check]:
        return self._stored_checks

    @cached_property
    def _stored_checks(self) -> list[Check]:
        if not (stored := self._checks_cube.read("checks")):
            return self.checks()
        columns = (stored[field.name].tolist() for field in fields(Check))
        return [Check(*row) for row in zip(*columns, strict=True)]

    @cached_property
    def _examples_cube(self) -> Cube:
        def build() -> dict[str, Findings]:
            distinct = {_key(one): one for one in map(self.read, (self.examples or list)())}
            return {key: self.work_out(one, Effort()) for key, one in distinct.items()}

        return Cube(f"{self.id}-examples", self.version, self.inputs, build)

    @cached_property
    def _checks_cube(self) -> Cube:
        def build() -> dict[str, Findings]:
            checks, names = self.checks(), [field.name for field in fields(Check)]
            return {"checks": {n: np.array([getattr(one, n) for one in checks]) for n in names}}

        folders = *self.inputs, f"{self.id}/checks", OUTSIDE
        return Cube(f"{self.id}-checks", self.version, folders, build)


def _key(scenario: Scenario) -> str:
    document = json.dumps(scenario.document | {"title": ""}, sort_keys=True)
    return hashlib.sha256(document.encode()).hexdigest()[:20]
