"""Tries an installed healthgap, with its folders read-only. `.ci/installs` runs it."""

import json
import os
import re
import subprocess
import sys
import sysconfig
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

COMMAND = Path(sys.executable).with_name("healthgap")
PACKAGES = [Path(sysconfig.get_path("purelib")) / name for name in ("dashboard", "simcore")]
ROUTES = [
    "compare",
    "assets/base.css",
    "assets/maps/scotland-council.json",
    "assets/maps/england-council.json",
    "areas.json",
    "briefing-future",
    "download/intervention/slides.pptx",
    "briefing-heart?heart=person",  # which compiles a kernel
    "health",
]
os.environ.pop("NUMBA_CACHE_DIR", None)
os.environ["PYTHONPYCACHEPREFIX"] = os.environ["HEALTHGAP_CACHE"] + "-bytecode"


def files():
    return {path for package in PACKAGES for path in package.rglob("*")}


def set_folders(mode):
    for folder in (*PACKAGES, *filter(Path.is_dir, files())):
        folder.chmod(mode)


def try_commands():
    done = subprocess.run([COMMAND, "compare", "--format", "json"], capture_output=True, check=True)
    assert len(json.loads(done.stdout)) == 120
    assert not done.stderr, done.stderr
    subprocess.run([COMMAND, "precompute", "--check"], capture_output=True, check=True)


def try_server():
    with subprocess.Popen(
        [COMMAND, "serve", "--port", "0"], stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            address = re.search(r"http://\S+", server.stdout.readline()).group()
            for route in ROUTES:
                assert build_opener(ProxyHandler({})).open(address + route).read(), route
        finally:
            server.terminate()


before = files()
set_folders(0o555)
try:
    try_commands()
    try_server()
finally:
    set_folders(0o755)
assert files() == before, files() - before  # which also catches what root could write regardless
assert list(Path(os.environ["HEALTHGAP_CACHE"], "kernels").rglob("*.nbi"))
