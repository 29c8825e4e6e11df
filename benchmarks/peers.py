"""One three-disease model on our engine, on Starsim and on Vivarium, each on one core.

A closed population aged 30 to 79 is followed for 20 years. Each person keeps their rank in BMI,
which raises the onset of type 2 diabetes, CHD and stroke. Each of those can kill, as can other
causes. The peers have their own environment, and their set-up is left out of their times.
"""

import json
import os
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

from simcore.base.inputs import constant, rows_of
from simcore.models.lifecourse import engine
from simcore.models.lifecourse.baseline import Premises, build
from simcore.models.lifecourse.conditions import conditions
from simcore.models.lifecourse.exposures import distribution, exposures
from simcore.models.lifecourse.kernel import tables as k
from simcore.places.catalogue import scotland

ROOT = Path(__file__).parents[1]
PYTHON = ROOT / ".venv-peers" / "bin" / "python"
ONE_THREAD = {f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "NUMBA", "NUMEXPR")}
DISEASES = ("type2_diabetes", "chd", "stroke")
YEARS, BATCHES, ROUNDS = 20, 32, 3


def small_model():
    """Our tables, the cohorts to follow, and the same model as arrays for the peers."""
    chosen = [
        one for name in (*DISEASES, "other_mortality") for one in conditions() if one.id == name
    ]
    rows = [
        row | {"lag_years": 0, "acts_on": "onset"}
        for row in rows_of("lifecourse/relative_risks.csv")
        if row["exposure"] == "bmi" and row["condition"] in DISEASES
    ]
    model = build(Premises(scotland(), 2024, trends=False), chosen, rows, None)
    people, rates = model.tables.people, model.tables.rates
    tables = model.tables._replace(
        people=people._replace(rank_step=0.0, trends=np.ones_like(people.trends)),
        rates=k.Rates(rates.by_age, *map(np.ones_like, rates[1:])),
    )
    who = engine.cohorts(1)
    who = who[k.YOUNGEST + who[:, 2] < 80]

    slopes = np.zeros((len(k.AGES), len(DISEASES)))  # the same for both sexes
    for row in rows:
        ages = slice(row["age_from"] - k.YOUNGEST, row["age_to"] + 1 - k.YOUNGEST)
        slopes[ages, DISEASES.index(row["condition"])] = np.log(row["rr"]) / row["level"]
    ranks, bmi = distribution(exposures()["bmi"], model.place.area)
    sex, quintile, age = who[:, :3].astype(int).repeat(BATCHES * k.LANES, axis=0).T
    arrays = {
        "diseases": DISEASES,
        "years": YEARS,
        "youngest": k.YOUNGEST,
        "sex": sex,
        "quintile": quintile,
        "age": k.YOUNGEST + age,
        "ranks": ranks,
        "safe_bmi": rows[0]["min_risk_level"],
        "largest_risk": constant("largest_relative_risk"),
        # From here on, by [sex, quintile, age, centile or disease].
        "bmi": bmi.swapaxes(1, 2),
        "slope": np.broadcast_to(slopes, (*rates.by_age.shape[:2], *slopes.shape)),
        "start": rates.by_age[..., :-1, k.START],
        "onset": rates.by_age[..., :-1, k.ONSET],
        "fatality": rates.by_age[..., :-1, k.FATALITY],
        "other_deaths": rates.by_age[..., -1, k.FATALITY],
    }
    return tables, who, arrays


def ours(tables, who):
    start = time.perf_counter()
    counts = engine.run(tables, who, YEARS, BATCHES, 1).years[0].sum(axis=(1, 2, 3), dtype=float)
    seconds = time.perf_counter() - start
    cases = counts[:, len(k.TOTALS) + k.CASES :: len(k.PER_CONDITION)].T
    yearly = {"person_years": counts[:, k.YEARS], "deaths": counts[:, k.DEATHS]}
    return {"seconds": seconds, "yearly": yearly | dict(zip(DISEASES, cases, strict=False))}


def peer(name, file):
    words = [PYTHON, "-m", f"benchmarks.on_{name.lower()}", file]
    output = subprocess.check_output(words, cwd=ROOT, env=os.environ | ONE_THREAD, text=True)
    return json.loads(output.splitlines()[-1])


def main():
    if not PYTHON.exists():
        raise SystemExit("Starsim and Vivarium are not installed. Run: make bench ARGS=peers")
    tables, who, arrays = small_model()
    runs = {"healthgap": [], "Starsim": [], "Vivarium": []}
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "model.npz")
        np.savez(file, **arrays)
        for _ in range(ROUNDS):  # in turn, so that they share the machine's noise
            for name, results in runs.items():
                results.append(ours(tables, who) if name == "healthgap" else peer(name, file))

    totals = {
        name: {key: sum(v) for key, v in one[0]["yearly"].items()} for name, one in runs.items()
    }
    # Only years lived count, though our engine also steps through those after a death.
    speeds = {
        name: totals[name]["person_years"] / np.median([run["seconds"] for run in results])
        for name, results in runs.items()
    }
    print(f"  {len(arrays['age']):,} people for {YEARS} years, median of {ROUNDS} runs")
    print(f"  {'':<24}" + "".join(f"{name:>14}" for name in runs))
    print(f"  {'version':<24}" + "".join(f"{r[0].get('version', ''):>14}" for r in runs.values()))
    for key in totals["healthgap"]:
        label = f"{key} cases" if key in DISEASES else key
        print(f"  {label:<24}" + "".join(f"{total[key]:14,.0f}" for total in totals.values()))
    print(f"  {'person-years a second':<24}" + "".join(f"{s:14,.0f}" for s in speeds.values()))
    ratio = speeds.pop("healthgap") / max(speeds.values())
    print(f"  healthgap is {ratio:.1f} times as fast as the faster peer  target 5")
