"""`make bench` runs every benchmark; `make bench ARGS=cohort` runs the ones named."""

import importlib
import os
import platform
import sys

BENCHMARKS = [
    "cohort",
    "pages",
    "places",
    "actions",
    "scenario",
    "lifecourse",
    "kernel",
    "salt",
    "cvd",
    "budget",
    "uploads",
    "load",
    "peers",
]

if __name__ == "__main__":
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    for name in sys.argv[1:] or BENCHMARKS:
        print(f"\n{name}")
        importlib.import_module(f"benchmarks.{name}").main()
