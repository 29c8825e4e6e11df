"""A full disk, damaged caches, a restart and odd requests: a message or a fresh run."""

import errno
import os
import shutil
import sqlite3
import subprocess
import sys

import diskcache
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dashboard.app import create_app
from dashboard.hosting import storage
from dashboard.jobs import store, work
from simcore.base.documents import from_link, to_link
from simcore.plans.registry import build_report, check
from tests import live
from tests.caller import Caller
from tests.deployed import Deployment, wait_until
from tests.examples import PEOPLE, link, risk_scenario
from tests.simcore.places.test_own_areas import anything

SMALL = link({"id": "pedometer", "treated": 10}, years=2)


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("HEALTHGAP_CACHE", str(tmp_path))
    return tmp_path


def run(scenarios=SMALL):
    return work.run_scenarios(lambda _: None, {"scenarios": scenarios})


def rows():
    return getattr(store.report_of(check(from_link(SMALL))), "rows", None)


def test_a_stored_result_is_the_one_that_was_worked_out(cache):
    run()
    pd.testing.assert_frame_equal(
        rows(), build_report(check(from_link(SMALL))).rows, check_exact=True
    )


@pytest.mark.parametrize("pattern", ["*.val", "cache.db"])
@pytest.mark.parametrize("damage", ["one bit", "cut short"])
def test_a_damaged_cache_is_worked_out_again(cache, pattern, damage):
    run()
    before = rows()
    storage.disk("results", store.RESULTS.most_bytes).close()
    storage._disk.cache_clear()
    (path,) = (cache / "results").rglob(pattern)
    content = bytearray(path.read_bytes())
    content[len(content) // 2 if pattern == "*.val" else 3] ^= 1
    path.write_bytes(content if damage == "one bit" else content[:2000])
    assert rows() is None
    assert run()["finished"]
    pd.testing.assert_frame_equal(rows(), before)


def test_a_cache_that_another_process_replaced_is_opened_again(cache):
    shelf = storage.Shelf("shared", 60, most_entries=0, most_bytes=1_000_000)
    for _ in range(2):
        shelf.put("a", b"old")
    shutil.rmtree(cache / "shared")
    script = f"from dashboard.hosting.storage import Shelf; {shelf!r}.put('a', b'new')"
    subprocess.run([sys.executable, "-c", script], check=True)
    assert shelf.get("a") == b"new"


def test_what_another_version_left_is_never_served(cache, monkeypatch):
    run()
    monkeypatch.setattr("simcore.base.caches.version", lambda name: "99")
    monkeypatch.setattr(store, "_version", store._version.__wrapped__)
    assert rows() is None


@pytest.mark.parametrize(
    "error",
    [OSError(errno.ENOSPC, "No space"), sqlite3.OperationalError("database or disk is full")],
)
def test_a_full_disk_gives_a_message_and_keeps_nothing(cache, monkeypatch, error):
    def refuse(*_):
        raise error

    with monkeypatch.context() as full:
        full.setattr(diskcache.Cache, "set", refuse)
        assert "disk may be full" in run()["why"]
        assert create_app().server.test_client().get("/health").json["status"] == "degraded"
    assert rows() is None
    assert run()["finished"]


def test_the_cache_is_bounded(cache):
    shelf = storage.Shelf("small", 60, most_entries=0, most_bytes=2_000_000)
    for at in range(40):
        shelf.put(str(at), os.urandom(100_000))
    assert sum(path.stat().st_size for path in cache.rglob("*.val")) < 2_200_000
    assert (shelf.get("0"), bool(shelf.get("39"))) == (None, True)


@pytest.mark.slow
def test_a_damaged_or_unwritable_kernel_cache_costs_only_a_compilation(tmp_path):
    def answer(folder):
        script = (
            f"import simcore; print(simcore.score_cvd({str(PEOPLE)!r})['life_expectancy'].sum())"
        )
        environment = {
            k: v for k, v in live.environment_for(folder).items() if k != "NUMBA_CACHE_DIR"
        }
        return subprocess.run(
            [sys.executable, "-c", script], env=environment, capture_output=True, check=True
        ).stdout

    first = answer(tmp_path)
    for compiled in list(tmp_path.rglob("*.nbc")):
        compiled.write_bytes(compiled.read_bytes()[:500])
    assert answer(tmp_path) == answer(compiled / "not a folder") == first


@pytest.mark.slow
def test_a_restart_mid_job_or_damage_under_a_server_gives_a_message_and_then_a_fresh_run(tmp_path):
    slow = to_link(risk_scenario({"exposure": "bmi", "shift": -1, "quintiles": [1]}, draws=60))
    with Deployment(tmp_path, with_redis=False) as deployed:
        web, user = deployed.web(), Caller(deployed.address)
        job = user.start({"scenarios": slow, "owner": "me"})
        wait_until(lambda: user.poll(job)[0])
        web.kill()
        deployed.web()
        assert "stopped before it finished" in user.ending(job)["why"]
        assert "data-scenarios" in user.page("/scenario", f"?scenario={slow}")["html"]
        assert user.run(SMALL)["finished"]
        for path in tmp_path.glob("cache/*/cache.db*"):
            with path.open("r+b") as file:
                file.write(b"U" * path.stat().st_size)
        endings = [user.run(SMALL) for _ in range(4)]
        assert all(one["finished"] or "damaged" in one["why"] for one in endings), endings
        assert endings[-1]["finished"]
        assert "would prevent" in user.page("/scenario", f"?scenario={SMALL}")["html"]


@pytest.fixture(scope="module")
def client():
    return create_app().server.test_client()


@settings(max_examples=25)
@given(anything, anything, anything)
def test_the_pages_callback_answers_whatever_it_is_sent(client, path, query, screen):
    assert Caller(client).page(path, query, screen)["heading"] != "Something went wrong"


@pytest.mark.parametrize(
    ("query", "why"),
    [
        ("years=21", "from 1 to 20"),
        ("reach=-1", "from 0 to 100"),
        ("budget=1e99", "from 0 to"),
        ("area=own", "not in this link"),
    ],
)
def test_a_value_that_no_control_offers_is_refused_in_the_forms_words(client, query, why):
    assert why in Caller(client).page("/compare", f"?{query}")["html"]


@given(anything | st.fixed_dictionaries({"scenarios": anything, "owner": anything}))
def test_the_jobs_callback_refuses_what_the_page_would_never_send(request):
    assert "damaged" in work.run_scenarios(print, request)["why"]


NAMES = (
    "model area years title kept source councils name plan spend.pedometer adopt changed action "
    "add root shares options.1.id changes.1.exposure"
)


@settings(max_examples=120)
@given(
    st.sampled_from(
        ["/build/edit", "/build/load", "/area/read", "/exercise/score", "/share/compare"]
    ),
    st.dictionaries(
        st.sampled_from(NAMES.split()),
        st.sampled_from(["", "budget", "lifecourse", "councils", "add", "-1", "1e400", "packed:x"])
        | st.text(max_size=5)
        | st.dictionaries(
            st.sampled_from(["population", "rates", "name", "split", "borrows_from"]), anything
        ).map(to_link),
    ),
)
def test_every_form_route_answers_or_refuses(client, route, boxes):
    answer = client.post(route, data=boxes)
    assert (answer.status_code, answer.is_json) == (200, True)


def test_a_trailing_slash_is_dropped(client):
    assert client.get("/compare/?area=Fife").location == "../compare?area=Fife"


def test_every_answer_has_its_security_headers_and_a_large_request_is_refused(client):
    for path in ("/", "/assets/base.css", "/download/nothing/here.csv", "/briefing-compare"):
        headers = client.get(path).headers
        assert "default-src 'self'" in headers["Content-Security-Policy"]
        assert "unsafe-eval" not in headers["Content-Security-Policy"]
        assert headers["X-Content-Type-Options"] == "nosniff"
    assert client.post("/_dash-update-component", json="x" * 2_000_000).status_code == 413
    assert not client.application.debug
