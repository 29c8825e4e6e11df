"""A person's risk factors: which values are possible, which are unusual and which are average."""

from collections.abc import Iterator
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from simcore.base.axes import Array, band_of
from simcore.base.errors import InputError
from simcore.base.inputs import table
from simcore.base.settings import NUMBER, settings
from simcore.models.cvd.equations import AGE, FACTORS, HDL, TOTAL, parameter

MG_PER_MMOL = 38.67  # of cholesterol, in a decilitre and a litre
HIGH_HDL = "HDL cholesterol must be less than total cholesterol. Are the two the wrong way round?"
TOO_HIGH = {
    "simd_score": "It looks like a rank. Give the score, which is higher where more deprived.",
    **dict.fromkeys(
        (FACTORS[TOTAL], FACTORS[HDL]),
        f"It looks like mg/dL. Divide by {MG_PER_MMOL} to get mmol/L.",
    ),
}


def check_factor(name: str, text: str) -> float:
    """The number in `text`, or an `InputError`, which names the likely slip if it is too high."""
    setting = settings()[name]
    try:
        return setting.check(text)
    except InputError as error:
        plain = text.strip().lower().removesuffix("mg/dl").strip()
        high = NUMBER.fullmatch(plain) and float(plain.replace(",", "")) > setting.maximum
        raise InputError(f"{error} {TOO_HIGH.get(name, '') if high else ''}".strip()) from None


def beyond_the_cohort(sex: str, people: Array) -> Iterator[tuple[str, NDArray[np.bool_]]]:
    """Each way in which some people are unlike those behind the equations, and who they are."""
    ranges = {AGE: (parameter("youngest"), parameter("oldest"))}
    for name, (mean, sd) in cohort(sex).items():
        if not np.isnan(sd):
            reach = parameter("unusual_sds") * sd
            lowest = 0 if name == "cigarettes_per_day" else mean - reach
            ranges[FACTORS.index(name)] = lowest, mean + reach
    for at, (lowest, highest) in ranges.items():
        label = settings()[FACTORS[at]].label
        for side, edge, who in (
            ("under", lowest, people[:, at] < lowest),
            ("over", highest, people[:, at] > highest),
        ):
            if who.any():
                yield f"{label} {side} {edge:.{2 if edge < 100 else 3}g}", who


@cache
def cohort(sex: str) -> dict[str, tuple[float, float]]:
    """Each factor's mean and standard deviation, when the cohort was recruited."""
    rows = table("cvd/cohort.csv").query("sex == @sex")
    return {name: (mean, sd) for name, mean, sd in rows[["variable", "mean", "sd"]].to_numpy()}


def average(name: str, sex: str, ages: ArrayLike) -> Array:
    rows = table("cvd/average_risk_factors.csv").query("sex == @sex")
    return rows[name].to_numpy(float)[band_of(list(np.ravel(ages)), list(rows["age_from"]))]


@cache
def simd_scores() -> Array:
    """The mean by [quintile]. The paper's midpoints of their ranges overstate the gap."""
    return table("cvd/simd_scores.csv")["mean_2012"].to_numpy()


def as_people(**factors: ArrayLike) -> Array:
    """By [person, factor], from values that broadcast together."""
    columns = np.broadcast_arrays(*(factors[name] for name in FACTORS))
    return np.stack(columns, axis=-1, dtype=float).reshape(-1, len(FACTORS))
