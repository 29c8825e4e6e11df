"""Claims on work, in Redis. A claim lapses a few seconds after its worker dies."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from dashboard.hosting.storage import Shelf, StorageError

LEASE = 4  # seconds
STATE = Shelf("jobs", 60 * 60, most_entries=50_000, most_bytes=0)


@contextmanager
def claimed(key: str) -> Iterator[bool]:
    """Gives whether it was free."""
    if not STATE.put(key, b"held", LEASE, if_absent=True):
        yield False
        return
    done = threading.Event()

    def renew() -> None:
        while not done.wait(LEASE / 4):
            with suppress(StorageError):
                STATE.put(key, b"held", LEASE)

    (renewing := threading.Thread(target=renew, daemon=True)).start()
    try:
        yield True
    finally:
        done.set()
        renewing.join()
        STATE.delete(key)
