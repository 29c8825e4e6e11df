"""Reading a population file: how time and memory grow, and what the worst files cost."""

import contextlib
import multiprocessing
import resource
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from benchmarks.timing import report
from simcore import InputError
from simcore.uploads.population import read_population
from simcore.uploads.reading import Reading
from simcore.uploads.sheets.reader import read_sheets
from tests.simcore.uploads.layouts import LONG, text, workbook
from tests.simcore.uploads.test_populations import OVERSIZED

ONE, EVERY = {"area": "Zone 7"}, {"area": "added together"}


def zones(rows):
    yield ["Area", *LONG[0]]
    for at in range(rows):
        zone, row = divmod(at, len(LONG) - 1)
        yield [f"Zone {zone}", *LONG[1 + row][:3], (7919 * at) % 3000]


def lines(line, count):
    return "".join(line.format(at) + "\n" for at in range(count)).encode()


def ages_across(count):
    ages = range(91)
    top = ["Area", "Sex", *ages]
    return text([top, *([f"Zone {at // 2}", "FM"[at % 2], *[at % 9] * 91] for at in range(count))])


AWKWARD = {  # each just within the limits
    "a million notes": lambda: text(LONG) + lines("Note {} for males", 999_000),
    "a million pairs of words": lambda: text(LONG) + lines("Area,Place {}", 999_000),
    "a million areas": lambda: b"Area,Sex,Age,People\n" + lines("Zone {0},F,{0},1", 999_000),
    "7 million different words": lambda: (
        b"Sex,Age,People,a,b,c,d,e,f,g\n"
        + lines("F,1,1,a{0},b{0},c{0},d{0},e{0},f{0},g{0}", 900_000)
    ),
    "a million columns": lambda: text([[f"c{at}" for at in range(10**6)], *[[1] * 10**6] * 18]),
    "1,900 columns of words": lambda: text(
        [[*LONG[0], *(f"c{at}" for at in range(1900))], *[[*r, *"x" * 1900] for r in LONG[1:]] * 50]
    ),
    "900 columns of words, by 1,000 of figures": lambda: text(
        [
            ["Sex", *(f"c{at}" for at in range(900)), *(f"Age {at % 91}" for at in range(1000))],
            *[["F", *"x" * 900, *[1] * 1000], ["M", *"x" * 900, *[1] * 1000]] * 900,
        ]
    ),
    "990 tables of 1,900 columns": lambda: text([["Sex", "Age"] * 949 + ["N"], [1] * 1899] * 990),
    "1,000 panels in each of 990 tables": lambda: text(
        [["Sex", "N"] * 1000, ["F", 1] * 1000] * 990
    ),
    "a million different numbers as ages": lambda: (
        b"Sex,Age,People\n" + lines("F,{0},{0}", 999_000)
    ),
    "every data zone, added together": lambda: ages_across(20_000),
    "19 million figures": lambda: ages_across(210_000),
}


ANSWERS = {"every data zone, added together": EVERY, "19 million figures": ONE}


def read(path, answers):
    """In a new process, so that its peak of memory is its own."""
    start, outcome = time.perf_counter(), "refused"
    with contextlib.suppress(InputError):
        read_population(read_sheets(path), Reading(answers, False))
        outcome = "read"
    took = 1000 * (time.perf_counter() - start)
    return took, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000, outcome


def measure(label, content, answers=None):
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool,
    ):
        (path := Path(folder, "file")).write_bytes(content)
        took, peak, outcome = pool.submit(read, path, answers or {}).result()
    report(f"{label}: {outcome}, {peak:,.0f} MB", [took])


def main():
    for rows in (100_000, 300_000, 1_000_000):
        measure(f"CSV of {rows:,} rows", text(zones(rows)), ONE)
    for rows in (30_000, 100_000):
        measure(f"XLSX of {rows:,} rows", workbook(Data=zones(rows)), ONE)
    for limit, make in OVERSIZED.items():
        measure(f"past “{limit}”", make())
    for label, make in AWKWARD.items():
        measure(label, make(), ANSWERS.get(label))
