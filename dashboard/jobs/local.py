"""Jobs on this machine: Dash's diskcache manager, mended so that none hangs or is lost."""

import json
import multiprocessing
import os
import secrets
import threading
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from functools import cache
from typing import Any

import diskcache
import psutil
from dash import DiskcacheManager

from dashboard.hosting import storage
from dashboard.hosting.middleware import start_logging
from dashboard.jobs.work import CUT_SHORT, NICENESS, failure, requested
from simcore import InputError
from simcore.base.caches import FOLDER_SETTING, cache_root
from simcore.models.lifecourse.baseline import warm_up

STOPPED = failure(CUT_SHORT)
DAMAGED, UNWRITABLE = "damaged", "unwritable"  # the names of jobs that could not start
MOST_BYTES = 50_000_000

_starting = threading.Lock()


class LocalJobs(DiskcacheManager):
    def __init__(self) -> None:
        try:
            with _guarded() as handle:
                super().__init__(handle)
                # Read now, so that it outlasts the cache being cleared.
                self._secret = super().get_or_create_signing_secret(secrets.token_bytes)
        except storage.StorageError:
            why = f"Cannot write to {cache_root()}. Set {FOLDER_SETTING} to a folder with room."
            raise InputError(why) from None

    @property
    def handle(self) -> diskcache.Cache:
        """Never kept, as a damaged cache is replaced."""
        return storage.disk("jobs", MOST_BYTES)

    @handle.setter
    def handle(self, _: object) -> None:
        pass

    def get_or_create_signing_secret(self, generate: Any) -> bytes:
        return self._secret

    def make_job_fn(self, fn: Callable[..., Any], progress: Any, key: Any = None) -> Any:
        """Left unwrapped until it is in its own process, since a closure cannot be sent there."""
        return fn

    def call_job_fn(self, key: str, job_fn: Any, args: Any, context: Any) -> str:
        """A tab that asks again for what it is already running, as after a reload, rejoins it."""
        try:
            with _guarded():
                return self._join_or_start(key, job_fn, args, context)
        except storage.StorageError as error:
            return DAMAGED if str(error) == storage.DAMAGED else UNWRITABLE

    def _join_or_start(self, key: str, job_fn: Any, args: Any, context: Any) -> str:
        owner, scenarios = requested(args[0])
        claim = f"claim {json.dumps([owner or key, scenarios])}"
        job, first_key = self.handle.get(claim, (None, None))
        if _process(job):
            self.handle.set(f"first {key}", first_key, expire=self.UNCACHED_RESULT_EXPIRE)
            return job
        job = _start(str(cache_root()), job_fn, key, args, dict(context))
        self.handle.set(claim, (job, key), expire=self.UNCACHED_RESULT_EXPIRE)
        return job

    def get_progress(self, key: str) -> Any:
        with suppress(storage.StorageError), _guarded():
            return super().get_progress(self.handle.get(f"first {key}", key))
        return None

    def get_updated_props(self, key: str) -> dict[str, Any]:
        return {}

    def get_result(self, key: str, job: str | None) -> Any:
        if job in (DAMAGED, UNWRITABLE):
            return failure(storage.DAMAGED if job == DAMAGED else storage.UNWRITABLE)
        # In this order: a job that ends between the two looks has written its result by the second.
        alive = _process(job) is not None
        try:
            with _guarded():
                result = super().get_result(self.handle.get(f"first {key}", key), job)
        except storage.StorageError as error:
            return failure(str(error))
        return STOPPED if result is self.UNDEFINED and not alive else result

    def job_running(self, job: str) -> bool:
        """Dash asks this after `get_result`, and would drop a result written in between."""
        return True

    def terminate_job(self, job: str | None) -> None:
        if process := _process(job):
            # Never while it is writing to the cache.
            with (
                suppress(storage.StorageError, psutil.NoSuchProcess),
                _guarded() as jobs,
                jobs.transact(),
            ):
                process.kill()
            gone_by = time.monotonic() + 1
            while _process(job) and time.monotonic() < gone_by:  # or a retry might rejoin it
                time.sleep(0.005)
        with _starting:
            multiprocessing.active_children()  # clears away those that have ended


def start_fork_server() -> None:
    """Pay for the first job's imports now, and compile the life-course kernel for later ones."""
    with _starting:
        _context().Process(target=warm_up, daemon=True).start()


def _guarded() -> AbstractContextManager[diskcache.Cache]:
    return storage.on_disk("jobs", MOST_BYTES)


@cache
def _context() -> Any:
    """Jobs are never forked from the web server, whose other threads may be holding locks."""
    if "forkserver" not in multiprocessing.get_all_start_methods():  # as on Windows
        return multiprocessing.get_context("spawn")
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["dashboard.jobs.preload"])
    return context


def _start(*arguments: Any) -> str:
    process = _context().Process(target=_job, args=arguments, daemon=True)
    with _starting:
        process.start()
    # With the start time, so that a later process that is given the same id is never killed.
    with suppress(psutil.NoSuchProcess):
        return f"{process.pid}:{psutil.Process(process.pid).create_time()}"
    return f"{process.pid}:"


def _job(folder: str, fn: Callable[..., Any], key: str, args: Any, context: Any) -> None:
    os.environ[FOLDER_SETTING] = folder  # a forked job has the fork server's, which may be older
    start_logging("warning")
    _give_way()
    stock = DiskcacheManager(storage.disk("jobs", MOST_BYTES))
    wrapped = stock.make_job_fn(fn, progress=True)
    wrapped(key, stock._make_progress_key(key), args, context, stock.UNCACHED_RESULT_EXPIRE)


def _give_way() -> None:
    """Pages come first."""
    with suppress(psutil.Error):
        psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", NICENESS))


def _process(job: str | None) -> psutil.Process | None:
    """The job's process, if it is still running."""
    pid, _, started = (job or "").partition(":")
    with suppress(psutil.Error, ValueError):
        process = psutil.Process(int(pid))
        if (
            abs(process.create_time() - float(started)) < 1
            and process.status() != psutil.STATUS_ZOMBIE
        ):
            return process
    return None
