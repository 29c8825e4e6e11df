"""Beside the paper's figures, a separate calculation, and trials and cohort studies."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from simcore.base.axes import SEXES
from simcore.base.checks import Check, outside_checks
from simcore.base.inputs import rows_of, table
from simcore.models.cvd import engine
from simcore.models.cvd.charts import gradient
from simcore.models.cvd.equations import EVENTS, FACTORS
from simcore.models.cvd.outside import outside_figures
from simcore.models.cvd.treatments import NONE, STATIN

EXAMPLE_YEARS, CHART_RMSE, CELL_YEARS, SII_YEARS = 0.15, 0.1, 0.3, 0.5
HALF_A_DIGIT = 0.0005  # of a printed chance
REFERENCE = {
    "life_expectancy": ("life_expectancy", 0.0001),
    "qalys": ("qalys", 0.0001),
    "discounted_qalys": ("discounted_qalys", 0.0001),
    "cost": ("cost_gbp", 0.1),
    "discounted_cost": ("discounted_cost_gbp", 0.1),
}
WHO = {"female": "women", "male": "men"}
SII_MISS = (
    "The paper gives each fifth its own risk factors, and does not print them. Ours differ only in "
    "smoking, and have each fifth's mean deprivation score."
)

check = partial(Check, "cvd")


def checks() -> list[Check]:
    return [*_printed(), *_charts(), *_reference(), *outside_checks("cvd", outside_figures())]


def _printed() -> Iterator[Check]:
    example = table("cvd/checks/reference_results.csv").query("profile == 'worked_example'")
    person = example[list(FACTORS)].to_numpy(float)[:1]
    chances, _ = engine.curves("male", person[0])
    for row in rows_of("cvd/checks/published_results.csv"):
        if row["measure"] == "worked_example_life_expectancy":
            ours = engine.run("male", person).life_expectancy.item()
            figure = "Heart health, worked example: life expectancy"
            yield check(figure, row["value"], ours, EXAMPLE_YEARS)
        elif row["measure"] == "worked_example_event_probability":
            year = int(row["cycle"])
            figure = f"Heart health, worked example: chance of {row['event']} in year {year}"
            ours = chances[year, EVENTS.index(row["event"])]
            yield check(figure, row["value"], ours, HALF_A_DIGIT)
        else:
            figure = f"Heart health, {WHO[row['sex']]} of 60: slope index of life expectancy"
            ours = gradient(row["sex"]).sii[0]
            yield check(figure, row["value"], ours, SII_YEARS, known_miss=SII_MISS)


def _charts() -> Iterator[Check]:
    """Five totals of cholesterol are fitted to these cells."""
    errors = []
    for sex in SEXES:
        cells = table("cvd/life_expectancy_charts.csv").query("sex == @sex")
        found = engine.run(sex, cells[list(FACTORS)].to_numpy(float)).life_expectancy.ravel()
        errors += list(found - cells["life_expectancy"])
        for cell, ours in zip(cells.to_dict("records"), found, strict=True):
            figure = (
                f"Heart health chart, {WHO[sex]} of {cell['age']}, score {cell['simd_score']:g}, "
                f"{cell['cigarettes_per_day']} a day, {cell['sbp']} mmHg, ratio {cell['ratio']}"
            )
            yield check(figure, cell["life_expectancy"], ours, CELL_YEARS, calibrated=True)
    figure = f"Heart health charts: root-mean-square error over {len(errors)} cells, in years"
    yield check(figure, 0, np.sqrt(np.mean(np.square(errors))), CHART_RMSE, calibrated=True)


def _reference() -> Iterator[Check]:
    for row in rows_of("cvd/checks/reference_results.csv"):
        person = np.array([[row[name] for name in FACTORS]], float)
        ours = engine.run(row["sex"], person, [STATIN if row["statin"] else NONE]).figures()
        who = row["profile"].replace("_", " ") + " on a statin" * row["statin"]
        for theirs, (name, allowed) in REFERENCE.items():
            figure = f"Heart health, against a separate calculation, {who}: {name}"
            yield check(figure, row[theirs], ours[name].item(), allowed)
