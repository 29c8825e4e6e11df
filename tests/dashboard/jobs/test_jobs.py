import random
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from dataclasses import replace

import psutil
import pytest

from dashboard.jobs import local, queue, store, work
from simcore.base.documents import from_link
from simcore.models.cohort.feasibility import check
from simcore.plans.registry import MODELS
from tests.examples import link


@pytest.fixture(autouse=True)
def _own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("HEALTHGAP_CACHE", str(tmp_path))


def small(seed):
    return link({"id": "pedometer", "treated": 10}, years=2, seed=seed, baseline="2016")


def start(jobs, key, scenarios):
    return jobs.call_job_fn(key, work.run_scenarios, [{"scenarios": scenarios}], {})


def wait_for(jobs, key, job):
    """Polls as Dash does."""
    deadline = time.monotonic() + 120
    while (result := jobs.get_result(key, job)) is jobs.UNDEFINED:
        assert jobs.job_running(job)
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


def stored(scenarios):
    return store.report_of(check(from_link(scenarios)))


def still_running(job_ids):
    gone_by = time.monotonic() + 10
    while (alive := [job for job in job_ids if local._process(job)]) and time.monotonic() < gone_by:
        time.sleep(0.05)
    return alive


@pytest.mark.slow
def test_200_overlapping_jobs_lose_no_result_and_leave_no_process():
    jobs, started = local.LocalJobs(), []

    def one(number):
        chance, key, scenarios = random.Random(number), f"job-{number}", small(number % 150)
        started.append(job := start(jobs, key, scenarios))
        fate = chance.choice(["finish", "finish", "cancel", "kill"])
        time.sleep(chance.uniform(0, 0.3))
        if fate == "cancel":
            jobs.terminate_job(job)
        elif fate == "kill" and (process := local._process(job)):
            with suppress(psutil.NoSuchProcess):
                process.kill()
        result = wait_for(jobs, key, job)
        assert result == work.FINISHED or (fate != "finish" and result == local.STOPPED)
        assert result != work.FINISHED or stored(scenarios).rows["treated"][0] == 10
        return result

    with ThreadPoolExecutor(6) as pool:
        results = list(pool.map(one, range(200)))
    assert results.count(work.FINISHED) > 90
    assert results.count(local.STOPPED) > 10
    assert still_running(started) == []
    jobs.terminate_job(None)
    assert not {int(job.partition(":")[0]) for job in started} & {
        child.pid for child in psutil.Process().children(recursive=True)
    }
    assert queue._live_tickets() == []


@pytest.mark.slow
def test_a_job_runs_under_the_spawn_start_method(monkeypatch):
    monkeypatch.setattr(local, "_context", lambda: local.multiprocessing.get_context("spawn"))
    jobs = local.LocalJobs()
    job = start(jobs, "spawned", small(1))
    assert "SpawnProcess" in [type(p).__name__ for p in local.multiprocessing.active_children()]
    assert wait_for(jobs, "spawned", job) == work.FINISHED
    assert stored(small(1)).rows["prevented"][0] > 0


def test_a_process_that_only_shares_a_jobs_id_is_left_alone():
    assert local._process(f"{psutil.Process().pid}:{psutil.Process().create_time()}")
    assert local._process(f"{psutil.Process().pid}:12345.0") is None


def test_the_queue_is_first_come_and_bounded():
    with ExitStack() as held:
        tickets = [held.enter_context(queue.ticket(f"s{n}")) for n in range(queue.MOST_JOBS)]
        assert [ticket.place() for ticket in tickets[:4]] == [0, 0, 1, 2]
        assert "Too many" in work.run_scenarios(print, {"scenarios": small(1)})["why"]
    with queue.ticket("same") as first, queue.ticket("same") as second:
        assert (first.place(), second.place()) == (0, 1)


def test_a_stored_result_is_not_worked_out_again(monkeypatch):
    assert work.run_scenarios(lambda _: None, {"scenarios": small(1)}) == work.FINISHED
    monkeypatch.setitem(MODELS, "cohort", replace(MODELS["cohort"], work_out=lambda *_: 1 / 0))
    assert work.run_scenarios(lambda _: None, {"scenarios": small(1)}) == work.FINISHED
    assert "on our side" in work.run_scenarios(lambda _: None, {"scenarios": small(2)})["why"]


def test_a_job_checks_its_scenario_as_the_form_does():
    assert "from 100 to 5,000" in work.run_scenarios(print, {"scenarios": link(draws=10**9)})["why"]
