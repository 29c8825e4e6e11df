"""A bounded first-come queue among processes.

A job's ticket is a locked file. Cancelling kills a job outright, so nothing that it does on the way
out can be relied on, but the system always frees a dead process's locks.
"""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from dashboard.hosting import storage

RUNNING_AT_ONCE = 2
MOST_JOBS = 30  # running and waiting


class QueueFullError(Exception):
    pass


class Ticket:
    def __init__(self, path: Path, subject: str) -> None:
        self._path, self._subject = path, subject

    def place(self) -> int:
        """Zero when the job may run, and otherwise its place among those waiting.

        A job never runs while an earlier one has the same subject, since that one's result will do.
        """
        ahead = [ticket for ticket in _live_tickets() if ticket < self._path]
        repeat = any(ticket.stem.endswith(self._subject) for ticket in ahead)
        return max(len(ahead) - RUNNING_AT_ONCE + 1, int(repeat), 0)


@contextmanager
def ticket(subject: str) -> Iterator[Ticket]:
    with _door():
        if len(_live_tickets()) >= MOST_JOBS:
            raise QueueFullError
        path = storage.folder("queue") / f"{time.time_ns()}-{os.getpid()}-{subject}.ticket"
        lock = FileLock(path)
        lock.acquire()
    try:
        yield Ticket(path, subject)
    finally:
        lock.release()


def _live_tickets() -> list[Path]:
    live = []
    with _door():
        for path in storage.folder("queue").glob("*.ticket"):
            try:
                with FileLock(path, blocking=False):
                    pass
            except Timeout:
                live.append(path)
            else:
                with suppress(OSError):
                    path.unlink()
    return live


def _door() -> FileLock:
    """Held to look at or join the queue, so that a look is never mistaken for a live ticket."""
    return FileLock(storage.folder("queue") / "door", is_singleton=True)
