import os
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import settings

from dashboard.cli import main
from simcore.base.caches import cache_root
from tests import live

# Compiled kernels are slow to make, and are kept apart by version, so the tests share them.
os.environ.setdefault("NUMBA_CACHE_DIR", str(cache_root() / "kernels"))

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

# Published cases that belong to others, and so are not part of this repository.
OUTSIDE = Path(__file__).parents[2] / "shared"


@pytest.fixture(autouse=True, scope="session")
def _leave_the_users_cache_alone(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("REDIS_URL", raising=False)
        patch.setenv("HEALTHGAP_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def outside():
    def find(path):
        if not (OUTSIDE / path).exists():
            pytest.skip(f"The outside reference {Path(path).name} is not on this machine.")
        return OUTSIDE / path

    return find


@pytest.fixture
def outside_table(outside):
    return lambda path: pd.read_csv(outside(path))


@pytest.fixture
def command(capsys):
    """Runs `healthgap`, and gives its exit status, its output and its errors."""

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture(scope="session")
def browser():
    if not live.find_chromium():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(live.NO_CHROMIUM)
    with live.chromium() as running:
        yield running
