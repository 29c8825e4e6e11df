"""One long run, shared among workers.

Its draws fall into fixed blocks. Any worker may claim a block, and one whose worker has died is
claimed again. The worker that leads the run works on them too, so it never waits for a free one,
and it adds them up in order, so the result has the same bits as a run in one process.
"""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from dashboard.hosting.storage import Shelf, StorageError
from dashboard.jobs import store
from dashboard.jobs.codec import from_bytes, to_bytes
from dashboard.jobs.leases import STATE, claimed
from dashboard.jobs.tasks import Task
from simcore.models.interface import Effort, Findings

BLOCKS = Shelf("blocks", 30 * 60, most_entries=200, most_bytes=0)  # about 5 MB each
PAUSE = 0.1  # seconds

log = logging.getLogger(__name__)


def lead(task: Task, effort: Effort, call_for_help: Callable[[], None]) -> Findings:
    run = store.key_of(task)

    def spread(work: Callable[[int], Findings], count: int) -> Iterator[Findings]:
        for at in range(count):
            while (block := BLOCKS.get(f"{run} {at}")) is None:
                if not _do_one(run, work, range(at, count)):
                    time.sleep(PAUSE)
            yield from_bytes(block)
        STATE.delete(f"open {run}")
        for at in range(count):
            BLOCKS.delete(f"{run} {at}")

    STATE.put(f"open {run}", b"yes")
    call_for_help()
    try:
        return task.work_out(replace(effort, spread=spread))
    finally:
        with suppress(StorageError):
            STATE.delete(f"open {run}")


def assist(task: Task) -> None:
    run = store.key_of(task)
    if task.blocks and STATE.get(f"open {run}"):
        work, count = task.blocks()
        while STATE.get(f"open {run}") and _do_one(run, work, range(count)):
            pass


def _do_one(run: str, work: Callable[[int], Findings], among: range) -> bool:
    """False if every block is done or in hand."""
    for at in among:
        if not BLOCKS.holds(key := f"{run} {at}"):
            with claimed(f"block {key}") as free:
                if free and not BLOCKS.holds(key):
                    BLOCKS.put(key, to_bytes(work(at)))
                    log.info("Worked block %d of run %s", at, run[:8])
                    return True
    return False
