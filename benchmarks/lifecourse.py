"""The life-course model: against plain NumPy, on two threads, at larger sizes and from cold."""

import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np
import psutil
import tomli_w

from benchmarks.timing import report
from simcore.base.documents import read_file
from simcore.models.interface import Effort
from simcore.models.lifecourse import engine
from simcore.models.lifecourse.baseline import baseline
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.relative_risks import central
from simcore.models.lifecourse.scenario import read_scenario
from simcore.plans.registry import build_report
from tests.live import environment_for
from tests.simcore.models.lifecourse import plain_lifecourse as plain

EXAMPLE = Path(__file__).parents[1] / "docs" / "examples" / "bmi-most-deprived.toml"
KERNEL_BATCHES = 10  # so that a turn of the kernel is long enough to time


def in_turn(works, repeats):
    """Milliseconds by [work, repeat]. Taking turns spreads the machine's noise over them all."""
    times = np.empty((len(works), repeats + 1))
    for repeat in range(repeats + 1):
        for at, work in enumerate(works):
            start = time.perf_counter()
            work()
            times[at, repeat] = 1000 * (time.perf_counter() - start)
    return times[:, 1:]


def against_numpy(scenario):
    model, years = baseline(scenario.premises), len(scenario.period)
    who, tables = engine.cohorts(years), model.tables
    risks = plain.relative_risks(model, central)
    kernel, numpy = in_turn(
        [
            partial(engine.run, tables, who, years, KERNEL_BATCHES, 1),
            partial(plain.run, model, tables, risks, who, years, 1, 1),
        ],
        7,
    )
    kernel /= KERNEL_BATCHES

    stepped = k.LANES * np.minimum(years - who[:, 3], len(k.AGES) - who[:, 2]).sum()
    unweighted = tables.rates._replace(weights=np.ones_like(tables.rates.weights))
    tally = engine.run(tables._replace(rates=unweighted), who, years, 1, 1)
    living = tally.years[..., k.YEARS].sum()
    for name, times in (("the kernel", kernel), ("plain NumPy", numpy)):
        median = report(f"{name}, {stepped:,} person-years on one core", times)
        print(
            f"    {stepped / median / 1000:.2f} million a second, "
            f"or {living / median / 1000:.2f} million counting only those expected to be lived"
        )
    print(f"  the kernel is {np.median(numpy / kernel):.1f} times as fast  target 8")


def two_threads(scenario):
    one, two = in_turn([partial(build_report, scenario, Effort(threads)) for threads in (1, 2)], 3)
    report("the example, already calibrated, 1 thread", one)
    report("the example, already calibrated, 2 threads", two)
    print(f"  two threads are {np.median(one / two):.2f} times as fast  target 1.8")


def command(document, **environment):
    """Seconds, peak megabytes and rows of `healthgap run`, in a new process that keeps kernels."""
    with tempfile.TemporaryDirectory() as folder:
        file, out = Path(folder, "scenario.toml"), Path(folder, "rows.json")
        file.write_text(tomli_w.dumps(document), encoding="utf-8")
        words = [Path(sys.executable).with_name("healthgap"), "run", file, "--format", "json"]
        environment = environment_for(folder) | environment
        with out.open("w") as rows:
            start, peak = time.perf_counter(), 0
            process = psutil.Popen(words, stdout=rows, env=environment)
            # Sampled, because the system's own peak for a child starts from its parent's.
            while process.poll() is None:
                with suppress(psutil.NoSuchProcess):
                    peak = max(peak, process.memory_info().rss)
                time.sleep(0.02)
            seconds = time.perf_counter() - start
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, words)
        return seconds, peak / 1e6, json.loads(out.read_text(encoding="utf-8"))


def from_the_command_line(document, scenario):
    usual = [command(document)]
    larger = []
    for times in (2, 5, 10):
        for name in ("people", "draws"):
            sized = document | {name: times * getattr(scenario, name)}
            larger.append((name, times, *command(sized)[:2]))
        usual.append(command(document))
    seconds, peaks, rows = zip(*usual, strict=True)
    base = report("healthgap run, in a new process", 1000 * np.array(seconds), 10_000) / 1000
    print(f"    peak memory {max(peaks):,.0f} MB  target 1,000 MB at every size")
    for name, times, taken, peak in sorted(larger):
        each = (taken - base) / (times - 1)  # the same at every size, if time is linear
        size = f"{times} times the {name}"
        print(f"    {size:<20} {taken:5.1f} s, {each:.2f} s for each extra one, {peak:,.0f} MB")

    with tempfile.TemporaryDirectory() as empty:
        taken, peak, _ = command(document, NUMBA_CACHE_DIR=empty)
    print(f"    the first time, compiling the kernel: {taken:.1f} s, {peak:,.0f} MB")
    for row in rows[0]:
        if row["outcome"] in ("cases_type2_diabetes", "years_with_major_illness"):
            share = row["prevented_noise"] / row["prevented"]
            print(f"  noise in {row['outcome']} prevented: {share:.1%}  target 5%")


def main():
    document = read_file(EXAMPLE)
    scenario = read_scenario(document)
    against_numpy(scenario)
    two_threads(scenario)
    from_the_command_line(document, scenario)
