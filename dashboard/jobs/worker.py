"""The Celery application, and the two tasks that its workers run."""

import json
import logging
import os
from contextlib import suppress
from dataclasses import replace
from typing import Any

from celery import Celery, signals
from kombu.exceptions import OperationalError

from dashboard.hosting.middleware import start_logging
from dashboard.hosting.storage import PATIENCE, UNREACHABLE, StorageError, redis, redis_url
from dashboard.jobs import sharing
from dashboard.jobs.leases import STATE, claimed
from dashboard.jobs.tasks import Task, task_of
from dashboard.jobs.work import CUT_SHORT, NICENESS, Ending, ending_of, failure, run_each
from simcore.base.documents import to_link
from simcore.models.interface import Effort, Findings

QUEUE = "healthgap"
MOST_STARTS = 3  # so that a job which kills its worker is not tried for ever
MOST_HELPERS = 7

app = Celery("healthgap", broker=redis_url(), set_as_current=False)
app.conf.update(
    accept_content=["json"],
    task_default_queue=QUEUE,
    task_ignore_result=True,
    task_publish_retry=False,
    worker_prefetch_multiplier=1,
    worker_disable_prefetch=True,  # a job never waits behind a long one while a worker is free
    worker_enable_remote_control=False,
    worker_max_memory_per_child=1_000_000,  # kB
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_transport_options={"socket_connect_timeout": PATIENCE},
)

log = logging.getLogger(__name__)


class Cancelled(BaseException):
    """Not an `Exception`, so that it passes the handlers that report faults."""


@signals.celeryd_init.connect
def _prepare(**_: Any) -> None:
    if not redis_url():
        raise SystemExit("A worker needs REDIS_URL. Without it, the web server runs its own jobs.")
    start_logging("info")
    os.nice(NICENESS)


@app.task(name="healthgap.run")
def run_job(job: str) -> None:
    with suppress(StorageError, Cancelled), claimed(f"running {job}") as free:
        links = STATE.get(f"wanted {job}")
        if free and links and not STATE.get(f"ending {job}"):
            for mark in ("sent", "queued"):
                STATE.delete(f"{mark} {job}")
            STATE.put(f"ending {job}", json.dumps(_run(job, json.loads(links))).encode())


@app.task(name="healthgap.assist")
def assist(link: str) -> None:
    with suppress(StorageError):
        sharing.assist(task_of(link))


def send(task: Any, argument: str) -> None:
    try:
        task.apply_async([argument], argsrepr="(…)")  # which keeps users' scenarios out of the log
    except OperationalError:
        raise StorageError(UNREACHABLE) from None


def waiting() -> int:
    with redis() as client:
        return int(client.llen(QUEUE))


def _run(job: str, links: str) -> Ending:
    def set_progress(progress: dict[str, object]) -> None:
        if not STATE.get(f"wanted {job}"):
            raise Cancelled
        STATE.put(f"progress {job}", json.dumps(progress).encode())

    starts = (STATE.get(f"starts {job}") or b"") + b"."
    if len(starts) > MOST_STARTS:
        log.error("Giving up on job %s, whose workers keep dying", job[:8])
        return failure(CUT_SHORT)
    STATE.put(f"starts {job}", starts)
    set_progress({"share": 0, "text": "Running the model…"})
    return ending_of(lambda tasks: run_each(tasks, set_progress, _work_out), links)


def _work_out(task: Task, effort: Effort) -> Findings:
    """On one thread, as Celery gives each core a process."""
    effort = replace(effort, threads=1)
    if not task.blocks:
        return task.work_out(effort)

    def call_for_help() -> None:
        for _ in range(0 if waiting() else MOST_HELPERS):  # other people's jobs come first
            send(assist, to_link(task.document))

    return sharing.lead(task, effort, call_for_help)
