"""Finished results, kept by what was asked, for the web server and its jobs to share."""

import hashlib
import json
from contextlib import suppress
from functools import cache
from pathlib import Path

import simcore
from dashboard.hosting.storage import DAY, Shelf, StorageError
from dashboard.jobs.codec import from_bytes, to_bytes
from dashboard.jobs.tasks import Task, running
from simcore.base.caches import stamp
from simcore.models.interface import Findings, Report, Scenario
from simcore.plans.registry import report_from

RESULTS = Shelf("results", 7 * DAY, most_entries=300, most_bytes=500_000_000)


def key_of(task: Task) -> str:
    document = json.dumps(task.document, sort_keys=True)
    return hashlib.sha256(f"{_version()}{document}".encode()).hexdigest()


def findings_of(task: Task) -> Findings | None:
    """None if the store is out of reach too. The job that follows says so."""
    with suppress(StorageError):
        return task.stored() or ((kept := RESULTS.get(key_of(task))) and from_bytes(kept)) or None
    return None


def report_of(scenario: Scenario) -> Report[Scenario] | None:
    """None until a job has run it, unless it is a ready example."""
    findings = findings_of(running(scenario))
    return report_from(scenario, findings) if findings else None


def keep(task: Task, findings: Findings) -> None:
    RESULTS.put(key_of(task), to_bytes(findings))


@cache
def _version() -> str:
    """Any change to the models or their data gives new keys, so an old result is never served."""
    files = [*Path(simcore.__file__).parent.rglob("*"), *Path(__file__).parent.iterdir()]
    return stamp(path for path in files if path.suffix in (".py", ".csv", ".toml"))
