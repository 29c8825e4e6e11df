"""The salt study's costs of health care and of lost work."""

from functools import cache

import numpy as np

from simcore.base.axes import QUINTILES, Array
from simcore.base.inputs import rows_of, table
from simcore.models.lifecourse.outcomes import outcomes

PRICE_YEAR = "2018"
KINDS = {"healthcare": "Health care", "productivity": "Lost work"}
DISEASES = {"cvd": ("chd", "stroke"), "gastric_cancer": ("gastric_cancer",)}
# How many of each outcome a charge is made for. A new case's first year is not a later one.
COUNTED = {
    "first_year": {"cases": 1},
    "each_later_year": {"years_with": 1, "cases": -1},
    "each_prevalent_year": {"years_with": 1},
    "each_prevalent_year_under_65": {"working_years_with": 1},
    "death": {"deaths": 1},
}


@cache
def prices(*conditions: str) -> dict[str, Array]:
    """By kind, and then [outcome, quintile]: for these conditions, or else for all."""
    gradient = table("salt/cost_by_deprivation.csv")["multiplier"].to_numpy()
    pounds = {kind: np.zeros((len(outcomes()), len(QUINTILES))) for kind in KINDS}
    for row in rows_of("salt/costs.csv"):
        if row["condition"] in conditions or not conditions:
            cost = row["cost_gbp"] * (gradient if row["by_deprivation"] == "yes" else 1)
            for measure, count in COUNTED[row["charged_per"]].items():
                pounds[row["kind"]][outcomes().index(f"{measure}_{row['condition']}")] += (
                    count * cost
                )
    return pounds
