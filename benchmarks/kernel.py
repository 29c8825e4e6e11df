"""The life-course kernel's time, as a ratio to an earlier commit's in the same run.

`python -m benchmarks.kernel COMMIT` compares with another commit. Each version has a process of its
own, and they take turns. CPU time and the best of several turns leave out most of the noise.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

ROOT = Path(__file__).parents[1]
EARLIER = "5910f82"  # before shared proneness, excess deaths, cutting down and alcohol's own harm
TARGET = 1.15
YEARS, BATCHES, TURNS = 20, 2, 30
CASES = {
    "a baseline": [],
    "a scenario, lower weight": [{"exposure": "bmi", "shift": -1}],
    "a scenario, fewer cigarettes": [{"exposure": "cigarettes_per_day", "scale": 0.5}],
}
# The package, and its modules for baselines and for experiments: now, and before they were moved.
LAYOUTS = [
    ("simcore.models.lifecourse", "baseline", "experiment"),
    ("simcore.lifecourse", "model", "draws"),
]


def serve():
    """For each line of changes that comes in, print the seconds that the kernel takes over them.

    This runs against either version's code, and so may use only what they both have.
    """
    package, *names = next(one for one in LAYOUTS if Path(*one[0].split("."), "engine.py").exists())
    engine, reader, baselines, experiments = (
        import_module(f"{package}.{name}") for name in ("engine", "scenario", *names)
    )
    if not Path(engine.__file__).resolve().is_relative_to(Path.cwd()):
        sys.exit(f"An installed copy hides the one to be timed: {engine.__file__}")
    run, times = engine.run, []

    def timed(*arguments):
        start = time.process_time()
        tally = run(*arguments)
        times.append(time.process_time() - start)
        return tally

    for line in sys.stdin:
        document = {"model": "lifecourse", "area": "Scotland", "years": YEARS}
        scenario = reader.read_scenario(document | {"changes": json.loads(line)})
        engine.run = run
        model = baselines.baseline(scenario.premises, 1)
        experiment = experiments.Experiment(model, scenario.period, scenario.changes)
        engine.run = timed
        experiment.central(BATCHES, 1)
        print(times.pop(), flush=True)


@contextmanager
def timer(tree, **environment):
    """A function from changes to seconds, for the code in this folder."""
    with subprocess.Popen(
        [sys.executable, "-P", __file__, "--serve"],
        cwd=tree,
        env=os.environ | {"PYTHONPATH": str(tree)} | environment,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as process:

        def seconds(changes):
            print(json.dumps(changes), file=process.stdin, flush=True)
            return float(process.stdout.readline() or sys.exit(f"The code in {tree} did not run."))

        yield seconds


@contextmanager
def checked_out(commit):
    with tempfile.TemporaryDirectory() as folder:
        archive, tree = Path(folder, "tree.zip"), Path(folder, "tree")
        words = ["git", "archive", f"--output={archive}", "--end-of-options", commit]
        if subprocess.run(words, cwd=ROOT, check=False).returncode:
            sys.exit(f"This needs a clone whose history has the commit {commit}.")
        with zipfile.ZipFile(archive) as files:
            files.extractall(tree)
        yield tree


def main(commit=EARLIER):
    with (
        checked_out(commit) as tree,
        timer(tree, NUMBA_CACHE_DIR=str(tree / "kernels")) as earlier,
        timer(ROOT) as present,
    ):
        print(f"  Scotland for {YEARS} years on one core, CPU time, the best of {TURNS} turns each")
        for name, changes in CASES.items():
            turns = [(earlier(changes), present(changes)) for _ in range(TURNS)]
            then, now = (1000 * min(times) for times in zip(*turns, strict=True))
            print(
                f"  {name:<30} {now:6.1f} ms, and {then:6.1f} ms at {commit}: "
                f"{now / then:.2f} times  target at most {TARGET}"
            )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", nargs="?", default=EARLIER)
    parser.add_argument("--serve", action="store_true", help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.serve:
        serve()
    else:
        main(given.commit)
