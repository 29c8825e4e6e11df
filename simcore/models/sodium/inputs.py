"""The 54 cohorts, and the model's parameters. Amounts are milligrams of sodium, and not of salt."""

from functools import cache, partial

import numpy as np
import pandas as pd

from simcore.base.axes import SEX_LABELS, Array
from simcore.base.inputs import single_figure, table

GROUPS = {
    "sex": SEX_LABELS,
    "age_group": {"18-39": "Aged 18 to 39", "40-59": "Aged 40 to 59", "60-85": "Aged 60 to 85"},
    "race": {"nh_black": "Black", "mexican_american": "Mexican American", "nh_white": "White"},
    "income": {"low": "Low income", "middle": "Middle income", "high": "High income"},
}
SHAPE = tuple(map(len, GROUPS.values()))
BANDS = (18, 40, 60)
EVENTS = ("mi", "stroke")
parameter = partial(single_figure, "sodium/parameters.csv")


@cache
def cohorts() -> pd.DataFrame:
    """In the order of an array over the groups."""
    order = pd.MultiIndex.from_product(list(map(list, GROUPS.values())), names=list(GROUPS))
    return table("sodium/cohorts.csv").set_index(list(GROUPS)).reindex(order).reset_index()


@cache
def column(name: str) -> Array:
    return cohorts()[name].to_numpy(float)


def by_sex(name: str) -> Array:
    """For each cohort."""
    return np.array([parameter(f"{name}_{sex}") for sex in cohorts()["sex"]])
