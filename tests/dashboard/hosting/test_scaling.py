"""Real Redis, gunicorn and two Celery workers. Each test leaves them as it found them."""

import os
import shutil
from types import SimpleNamespace

import numpy as np
import pytest

from dashboard.hosting.storage import redis
from dashboard.jobs import remote, store
from dashboard.jobs.leases import STATE
from dashboard.jobs.tasks import running
from simcore.base.documents import to_link
from simcore.models.interface import Effort
from simcore.models.lifecourse.experiment import BLOCKS
from simcore.plans.registry import build_report, check
from tests.caller import Caller
from tests.deployed import NO_REDIS, Deployment, wait_until
from tests.examples import link, risk_scenario

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    if not shutil.which("redis-server"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(NO_REDIS)
    with Deployment(tmp_path_factory.mktemp("cluster")) as deployed:
        redis, web, workers = (
            deployed.redis(),
            deployed.web(),
            [deployed.worker(), deployed.worker()],
        )
        yield SimpleNamespace(deployed=deployed, redis=redis, web=web, workers=workers)


@pytest.fixture
def user(cluster, monkeypatch):
    monkeypatch.setenv("REDIS_URL", cluster.deployed.environment["REDIS_URL"])
    return Caller(cluster.deployed.address)


def large(title):
    """The title gives it a key of its own, and changes no figure."""
    change = {"exposure": "bmi", "shift": -1, "quintiles": [1]}
    return check(risk_scenario(change, draws=120, title=title))


@pytest.fixture(scope="module")
def alone():
    return build_report(large("In one process"), Effort(threads=2)).findings


def assert_identical(scenario, alone):
    shared = store.report_of(scenario).findings
    assert shared.keys() == alone.keys()
    for name, values in alone.items():
        assert shared[name].tobytes() == np.ascontiguousarray(values).tobytes(), name


def blocks_by(worker, scenario):
    return worker.said(rf"Worked block (\d+) of run {store.key_of(running(scenario))[:8]}")


def test_a_run_split_across_two_workers_has_the_same_bits(cluster, user, alone):
    scenario = large("Shared")
    assert user.run(to_link(scenario.document))["finished"]
    each = [blocks_by(worker, scenario) for worker in cluster.workers]
    assert all(each)
    assert sorted(map(int, each[0] + each[1])) == list(range(BLOCKS))
    assert_identical(scenario, alone)
    assert (
        "would prevent" in user.page("/scenario", f"?scenario={to_link(scenario.document)}")["html"]
    )


@pytest.mark.parametrize("victim", ["leader", "helper"])
def test_killing_a_worker_mid_run_gives_the_same_bits(cluster, user, alone, victim):
    scenario = large(victim)
    led_before = [len(worker.said(r"healthgap\.run\[.*received")) for worker in cluster.workers]
    job = user.start({"scenarios": to_link(scenario.document), "owner": victim})
    user.poll(job)
    wait_until(lambda: all(blocks_by(worker, scenario) for worker in cluster.workers))
    leads = len(cluster.workers[0].said(r"healthgap\.run\[.*received")) > led_before[0]
    cluster.workers.pop(leads != (victim == "leader")).kill()
    assert store.report_of(scenario) is None
    assert user.ending(job)["finished"]
    assert_identical(scenario, alone)
    cluster.workers.append(cluster.deployed.worker())


def test_without_redis_runs_wait_with_a_message_and_resume_and_cube_pages_go_on(
    cluster, user, browser
):
    cluster.redis.kill()
    assert user.client.get("/health").json()["status"] == "degraded"
    for slug in ("compare", "intervention", "future"):
        assert "data-figure" in user.page(f"/{slug}", "?area=Fife")["html"]
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{cluster.deployed.address}scenario?scenario={link({'id': 'pedometer'})}")
        page.get_by_text("is not answering. Your run will start by itself").wait_for()
        cluster.redis = cluster.deployed.redis()
        page.locator(".summary").wait_for(timeout=90_000)
    assert user.client.get("/health").json()["status"] == "ok"


def test_a_waiting_job_is_queued_once_and_only_a_new_one_is_turned_away(user, monkeypatch):
    queue, jobs = [], remote.RemoteJobs()
    monkeypatch.setattr(remote, "send", lambda task, job: queue.append(job))
    monkeypatch.setattr(remote, "waiting", lambda: len(queue))
    monkeypatch.setattr(remote, "MOST_WAITING", 2)

    def poll_much_later(job):
        STATE.delete(f"sent {job}")
        return jobs.get_result(job, job)

    for job in "abc":
        jobs.call_job_fn(job, None, [{"scenarios": job}], {})
    assert [poll_much_later(job) for job in "abab"] == [jobs.UNDEFINED] * 4
    assert "Too many" in poll_much_later("c")["why"]
    assert queue == ["a", "b"]
    queue.clear()
    poll_much_later("a")
    assert queue == ["a"]


def test_a_full_redis_is_not_taken_for_an_outage(user):
    with redis() as client:
        client.config_set("maxmemory", 1)
        ending = user.run(link(seed=5))
        client.config_set("maxmemory", 0)
    assert "out of memory" in ending["why"]


def test_a_bad_request_is_refused_as_the_form_would_and_no_log_holds_a_scenario(cluster, user):
    assert "from 100 to 5,000" in user.run(bad := link(draws=10**9))["why"]
    assert "damaged" in user.ending(user.start([{"scenarios": 5}]))["why"]
    assert cluster.web.said(r"POST /_dash-update-component 200")
    assert not any(
        one.said(bad) or one.said("eN[a-zA-Z0-9_-]{40}") for one in (cluster.web, *cluster.workers)
    )
