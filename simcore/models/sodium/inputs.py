"""The 54 cohorts, and the model's parameters. Amounts are milligrams of sodium, and not of salt."""

from functools import cache

import numpy as np
import pandas as pd

from simcore.base.axes import SEXES, Array
from simcore.base.inputs import table

GROUPS = {
    "sex": dict(zip(SEXES, ("Women", "Men"), strict=True)),
    "age_group": {"18-39": "Aged 18 to 39", "40-59": "Aged 40 to 59", "60-85": "Aged 60 to 85"},
    "race": {"nh_black": "Black", "mexican_american": "Mexican American", "nh_white": "White"},
    "income": {"low": "Low income", "middle": "Middle income", "high": "High income"},
}
SHAPE = tuple(map(len, GROUPS.values()))
BANDS = (18, 40, 60)
EVENTS = ("mi", "stroke")


@cache
def cohorts() -> pd.DataFrame:
    """In the order of an array over the groups."""
    order = pd.MultiIndex.from_product(list(map(list, GROUPS.values())), names=list(GROUPS))
    return table("sodium/cohorts.csv").set_index(list(GROUPS)).reindex(order).reset_index()


@cache
def column(name: str) -> Array:
    return cohorts()[name].to_numpy(float)


@cache
def parameter(name: str) -> float:
    return float(table("sodium/parameters.csv").set_index("name")["value"][name])


def by_sex(name: str) -> Array:
    """For each cohort."""
    return np.array([parameter(f"{name}_{sex}") for sex in cohorts()["sex"]])
