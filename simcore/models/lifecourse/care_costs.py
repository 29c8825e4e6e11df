"""What health care costs for each condition. The two sets disagree, and are never mixed."""

from functools import cache

import numpy as np

from simcore.base.axes import Array
from simcore.base.inputs import rows_of
from simcore.base.settings import settings
from simcore.measures.economics import PRICE_YEAR, uprating
from simcore.models.lifecourse.outcomes import outcomes

COST_SETS = {
    "studies": "From cited studies, for some conditions",
    "impactncd": "Assumed by the model's authors, for all conditions",
}
DEFAULT_COSTS = "studies"
PRICE_YEARS = {"studies": PRICE_YEAR, "impactncd": "2026/27"}


def price_year(cost_set: str) -> str:
    """The financial year, such as "2024/25", in whose prices a set of costs is given."""
    return PRICE_YEARS[cost_set]


@cache
def unit_costs(cost_set: str) -> dict[str, tuple[float, float]]:
    """For each condition that has figures: pounds for its first year, and for each later one."""
    return {
        row["condition"]: (row["first_year_gbp"] * rise, row["later_year_gbp"] * rise)
        for row in rows_of("lifecourse/care_costs.csv")
        if row["cost_set"] == cost_set
        for rise in [uprating(price_year(cost_set)) / uprating(row["price_year"])]
    }


@cache
def prices(cost_set: str) -> Array:
    """Pounds for one of each outcome, so that a product with their counts is the cost of care."""
    pounds = dict.fromkeys(outcomes(), 0.0)
    for condition, (first, later) in unit_costs(cost_set).items():
        pounds[f"cases_{condition}"], pounds[f"years_with_{condition}"] = first - later, later
    if cost_set == DEFAULT_COSTS:  # the other set has a cost for alcohol problems
        pounds["alcohol_admissions"] = settings()["stay_cost_gbp"].default * uprating(PRICE_YEAR)
    return np.array(list(pounds.values()))
