"""Each published salt scenario, with intervals, through `healthgap run` in a fresh process."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.timing import report
from simcore.base.documents import read_file, to_toml
from simcore.models.examples import examples, us_examples
from simcore.places.catalogue import ENGLAND
from tests.examples import SALT


def afresh(document):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "scenario.toml")
        path.write_text(to_toml(document))
        start = time.perf_counter()
        command = [sys.executable, "-m", "dashboard.cli", "run", path]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        return 1000 * (time.perf_counter() - start)


def main():
    british = [read_file(SALT), *(document for document, _ in examples("salt", ENGLAND))]
    american = us_examples("dose-scaled")
    for document in (british[-1], american[0]):  # so that the kernels are compiled
        afresh(document)
    for document in british:
        report(document["title"], [afresh(document) for _ in range(3)], 10_000)
    report(f"the {len(american)} US scenarios, once each", list(map(afresh, american)), 10_000)
