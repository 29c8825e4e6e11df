"""What a job does, wherever it runs. It reports in plain words, as the page shows them."""

import hashlib
import logging
import time
from collections.abc import Callable

from dashboard.address.choices import LONGEST_QUERY
from dashboard.address.fields import MOST_PINS
from dashboard.hosting.storage import UNREACHABLE, UNWRITABLE, StorageError
from dashboard.jobs import queue, store
from dashboard.jobs.tasks import Task, task_of
from simcore import InputError
from simcore.models.interface import Effort, Findings

SetProgress = Callable[[dict[str, object]], None]
Ending = dict[str, object]
Worker = Callable[[Task, Effort], Findings]

FINISHED = {"finished": True}
TOO_MANY = "Too many scenarios are running just now. Try again in a minute."
CUT_SHORT = "The run stopped before it finished."
NICENESS = 10  # pages come first, where they share a machine
PAUSE = 0.1  # seconds, between looks at the queue and between reports of progress

log = logging.getLogger(__name__)


def failure(why: str) -> Ending:
    """The page tries again by itself when the cause will pass."""
    return {"finished": False, "why": why, "passing": why == UNREACHABLE}


def requested(request: object) -> tuple[str, str]:
    """Who is asking, and for which scenarios. The browser could send anything."""
    given = request if isinstance(request, dict) else {}
    owner, scenarios = (str(given.get(key) or "")[:LONGEST_QUERY] for key in ("owner", "scenarios"))
    return owner, scenarios


def run_scenarios(set_progress: SetProgress, request: object) -> Ending:
    """On this machine, in its turn."""

    def in_turn(tasks: list[Task]) -> None:
        subject = hashlib.sha256("".join(map(store.key_of, tasks)).encode()).hexdigest()[:16]
        with queue.ticket(subject) as ticket:
            while (place := ticket.place()) and _missing(tasks):
                text = f"Waiting for a turn: you are number {place} in the queue."
                set_progress({"share": 0, "text": text})
                time.sleep(PAUSE)
            run_each(tasks, set_progress, lambda task, effort: task.work_out(effort))

    return ending_of(in_turn, requested(request)[1])


def ending_of(run: Callable[[list[Task]], None], links: str) -> Ending:
    try:
        run([task_of(link) for link in links.split(",")[: MOST_PINS + 1]])
    except (InputError, StorageError) as error:
        return failure(str(error))
    except queue.QueueFullError:
        return failure(TOO_MANY)
    except OSError:
        log.exception("A run could not use the disk")
        return failure(UNWRITABLE)
    except Exception:
        log.exception("A scenario could not be run")
        return failure("Something went wrong on our side, and has been logged.")
    return dict(FINISHED)


def run_each(tasks: list[Task], set_progress: SetProgress, worker: Worker) -> None:
    """Leaves a result in the store for each that lacks one."""
    to_run = _missing(tasks)
    for done, task in enumerate(to_run):
        start = time.monotonic()
        store.keep(task, worker(task, Effort(progress=_reporter(set_progress, done, len(to_run)))))
        model = task.document.get("model", "projection")
        log.info("Ran %s %s in %.1f s", model, store.key_of(task)[:8], time.monotonic() - start)


def _missing(tasks: list[Task]) -> list[Task]:
    return [task for task in tasks if store.findings_of(task) is None]


def _reporter(set_progress: SetProgress, done: int, total: int) -> Callable[[float], None]:
    last = 0.0

    def report(share: float) -> None:
        nonlocal last
        if time.monotonic() - last > PAUSE:
            last = time.monotonic()
            set_progress({"share": (done + share) / total, "text": "Running the model…"})

    return report
