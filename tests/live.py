"""A real server and a real Chromium, for the browser tests, the benchmarks and the screenshot."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

from simcore.base.caches import cache_root

LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 375, "height": 740}
PROJECTOR = {"width": 1920, "height": 1080}
NO_CHROMIUM = "Chromium was not found. Install it, or set CHROMIUM to the path of its program."

# True once the page for the current address is drawn, with every chart that is in view.
SETTLED = """() => document.body.dataset.shown === location.pathname + location.search
    && document.getElementById("results").getAttribute("aria-busy") !== "true"
    && !document.querySelector(".chart.in-view.stale")"""


def find_chromium():
    names = [os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


def environment_for(cache):
    """An empty cache, but for compiled kernels."""
    kernels = {"NUMBA_CACHE_DIR": str(cache_root() / "kernels")}
    return kernels | os.environ | {"HEALTHGAP_CACHE": str(cache)}


@contextmanager
def server(**environment):
    """Yields the address that `healthgap serve` prints."""
    command = [sys.executable, "-m", "dashboard.cli", "serve", "--port", "0"]
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as cache,
        subprocess.Popen(
            command,
            stdout=subprocess.PIPE,
            text=True,
            env=environment_for(cache) | environment,
        ) as process,
    ):
        try:
            yield re.search(r"http://\S+", process.stdout.readline()).group()
        finally:
            process.terminate()


@contextmanager
def chromium():
    # No name resolves, so the only place that a page can reach is this machine.
    offline = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=offline)
        yield browser
        browser.close()
