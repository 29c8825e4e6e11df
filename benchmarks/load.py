"""A full room: 50 users each changing a control every 3 s, while two heavy jobs run throughout.

Each request is timed from when it was due, so a slow server cannot slow the load down.
"""

import itertools
import random
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from benchmarks.pages import CONTROLS
from benchmarks.timing import report
from dashboard.address.choices import Choices
from dashboard.address.fields import fields
from dashboard.shell.routing import FAILED
from simcore.base.documents import read_file, to_link
from tests import live
from tests.caller import Caller
from tests.deployed import Deployment
from tests.examples import BMI

USERS, EVERY, SECONDS, JOBS = 50, 3, 45, 2
PAGES = ["compare", "intervention", "costs", "map", "future"]
REQUESTS = 10_000
_seeds = itertools.count(2)


def wander(seed):
    """A user's addresses: each keeps to a page, and changes one of its controls at a time."""
    chance, choices = random.Random(seed), Choices.read("")[0]
    slug = PAGES[seed % len(PAGES)]
    while True:
        name = chance.choice(CONTROLS[slug])
        options = [one for one in fields()[name].options if one not in (choices[name], "own")]
        choices = choices.changed(**{name: chance.choice(options)})
        yield f"/{slug}", choices.query


def use(caller, seed, start, seconds):
    times, errors = [], 0
    dues = np.arange(start + EVERY * random.Random(seed).random(), start + seconds, EVERY)
    for due, address in zip(dues, wander(seed), strict=False):
        time.sleep(max(0, due - time.monotonic()))
        try:
            errors += caller.page(*address)["heading"] == FAILED.heading
        except Exception:
            errors += 1
        times.append(1000 * (time.monotonic() - due))
    return times, errors


def keep_busy(address, stop):
    caller, endings = Caller(address), []
    while not stop.is_set():
        request = {"scenarios": to_link(read_file(BMI) | {"seed": next(_seeds)}), "owner": "a"}
        start = time.monotonic()
        endings.append(
            (caller.ending(caller.start(request), 0.5)["finished"], time.monotonic() - start)
        )
    return endings


def room(name, address):
    callers, stop = [Caller(address) for _ in range(USERS)], threading.Event()
    callers[0].run(to_link(read_file(BMI) | {"draws": 20}))  # so that the kernel is compiled
    with ThreadPoolExecutor(USERS + JOBS) as pool:
        jobs = [pool.submit(keep_busy, address, stop) for _ in range(JOBS)]
        start = time.monotonic() + 2
        results = list(pool.map(lambda at: use(callers[at], at, start, SECONDS), range(USERS)))
        stop.set()
    endings = [one for job in jobs for one in job.result()]
    report(name, [one for times, _ in results for one in times], 500)
    errors = sum(count for _, count in results) + sum(not finished for finished, _ in endings)
    print(
        f"      {errors} errors; {len(endings)} heavy jobs, taking "
        f"{np.median([s for _, s in endings]):.0f} s each"
    )


def memory(address, web):
    def cpu():
        return sum(sum(one.cpu_times()[:2]) for one in web.family())

    def some(seed):
        caller = Caller(address)
        for asked in itertools.islice(wander(seed), REQUESTS // 100):
            caller.page(*asked)

    sizes, before = [], cpu()
    with ThreadPoolExecutor(4) as pool:
        for start in range(0, 100, 10):
            list(pool.map(some, range(start, start + 10)))
            sizes.append(sum(one.memory_full_info().pss for one in web.family()) / 1e6)
    print(f"  MB in the web processes, every 1,000 requests: {' '.join(f'{n:.0f}' for n in sizes)}")
    print(f"  processor time for a request: {1000 * (cpu() - before) / REQUESTS:.0f} ms")


def main(with_memory=True):
    with live.server() as address:
        time.sleep(8)
        room("healthgap serve", address)
    with tempfile.TemporaryDirectory() as folder, Deployment(folder, with_redis=False) as deployed:
        deployed.web()
        room("gunicorn", deployed.address)
    with tempfile.TemporaryDirectory() as folder, Deployment(folder) as deployed:
        _, web, *workers = deployed.redis(), deployed.web(), deployed.worker(), deployed.worker()
        room("gunicorn, Redis and two workers", deployed.address)
        size = sum(one.memory_full_info().pss for one in workers[0].family()) / 1e6
        print(f"      {size:.0f} MB in a worker")
        if with_memory:
            memory(deployed.address, web)
