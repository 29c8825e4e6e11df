"""Jobs on Celery. A job's state is in Redis, and the page's polling mends what has gone astray.

Dash's own Celery manager waits for ever on a job whose worker has died, and raises when Redis is
down. Here a job that nobody holds is sent again, and an outage is an ending that the page explains.
"""

import hashlib
import json
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from dash.background_callback.managers import BaseBackgroundCallbackManager

from dashboard.hosting.storage import UNREACHABLE, StorageError, redis_url
from dashboard.jobs.leases import STATE
from dashboard.jobs.work import TOO_MANY, Ending, failure, requested
from dashboard.jobs.worker import run_job, send, waiting

MOST_WAITING = 200
RESEND_AFTER = 30  # seconds with no sign of a worker; a copy that comes late does nothing
QUEUED = {"share": 0, "text": "Waiting for a worker to be free…"}


class RemoteJobs(BaseBackgroundCallbackManager):
    def __init__(self) -> None:
        super().__init__(cache_by=None)

    def build_cache_key(self, fn: Any, args: Any, *_: Any, **__: Any) -> str:
        """It is the job's name too. A tab that asks again, as after a reload, rejoins its job."""
        return hashlib.sha256(json.dumps(requested(args[0])).encode()).hexdigest()

    def make_job_fn(self, fn: Callable[..., Any], progress: Any, key: Any = None) -> Any:
        return fn

    def call_job_fn(self, key: str, job_fn: Any, args: Any, context: Any) -> str:
        with suppress(StorageError):  # which the first poll reports
            for stale in ("ending", "starts"):
                STATE.delete(f"{stale} {key}")
            STATE.put(f"wanted {key}", json.dumps(requested(args[0])[1]).encode())
        return key

    def get_progress(self, key: str) -> Any:
        with suppress(StorageError):
            said = STATE.get(f"running {key}") and STATE.get(f"progress {key}")
            return [json.loads(said) if said else QUEUED]
        return None

    def get_result(self, key: str, job: str | None) -> Any:
        try:
            return self._ending(key) or self.UNDEFINED
        except StorageError as error:
            return failure(str(error))

    def job_running(self, job: str) -> bool:
        return True  # every job ends through `get_result`

    def terminate_job(self, job: str | None) -> None:
        """Its worker notices at its next report of progress."""
        with suppress(StorageError):
            for part in ("wanted", "sent", "queued"):
                STATE.delete(f"{part} {job}")

    def get_updated_props(self, key: str) -> dict[str, Any]:
        return {}

    def get_or_create_signing_secret(self, generate: Any) -> bytes:
        """The same on every server, even in an outage. A job's name is a secret of its own."""
        return hashlib.sha256(redis_url().encode()).digest()

    def _ending(self, job: str) -> Ending | None:
        running = STATE.get(f"running {job}")  # first: it lapses only after the ending is written
        if ending := STATE.get(f"ending {job}"):
            return dict(json.loads(ending))
        if not STATE.get(f"wanted {job}"):  # Redis was down when it was asked for, or has restarted
            STATE.put("probe", b"")  # which raises if it is full instead
            return failure(UNREACHABLE)
        if not running and STATE.put(f"sent {job}", b"yes", RESEND_AFTER, if_absent=True):
            is_new, ahead = STATE.put(f"queued {job}", b"yes", if_absent=True), waiting()
            if is_new and ahead >= MOST_WAITING:
                self.terminate_job(job)
                return failure(TOO_MANY)
            if is_new or not ahead:  # or it may still be in the queue
                send(run_job, job)
        return None
