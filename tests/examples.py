from pathlib import Path

import numpy as np
import pytest

from simcore.base.documents import to_link
from simcore.models.cvd.factors import as_people

GLASGOW = Path(__file__).parents[1] / "docs" / "examples" / "glasgow-package.toml"
BMI = GLASGOW.with_name("bmi-most-deprived.toml")
SALT = GLASGOW.with_name("salt-one-gram.toml")
STATINS = GLASGOW.with_name("statins-glasgow.toml")
PEOPLE = GLASGOW.with_name("people.csv")

# Only those whom a change can reach are followed for life, so this makes a run far shorter.
ONE_GROUP = {"quintiles": [1], "sex": "male"}


def scenario(*parts, **settings):
    return {"area": "Glasgow", "years": 10, "draws": 100, "interventions": list(parts), **settings}


def link(*parts, **settings):
    return to_link(scenario(*parts, **settings))


def risk_scenario(*changes, **settings):
    """Small, so that it runs in a few seconds."""
    return {"model": "lifecourse", "years": 8, "draws": 20, "changes": list(changes), **settings}


def random_people(count):
    """No two share a deprivation score, which is the slowest case for the kernel."""
    random = np.random.default_rng(1)
    return as_people(
        age=random.integers(25, 75, count),
        simd_score=random.uniform(1, 85, count),
        diabetes=random.random(count) < 0.1,
        family_history=random.random(count) < 0.3,
        cigarettes_per_day=random.choice([0, 0, 10, 20], count),
        sbp=random.uniform(100, 190, count),
        total_cholesterol=random.uniform(3.5, 8, count),
        hdl_cholesterol=random.uniform(0.7, 2.5, count),
    )


def own_area(shares=(40, 30, 10, 10, 10), **settings):
    """A locality of 19,000 people."""
    people = {"ages": list(range(0, 95, 5)), "female": [[500] * 19], "male": [[500] * 19]}
    return {"name": "Northside", "population": people | {"shares": list(shares)}, **settings}


def slow(*cases):
    """A test's cases that are left to `make test-slow`."""
    return [pytest.param(case, marks=pytest.mark.slow) for case in cases]


# The smallest, one with few people in most fifths, one that splits councils, and two of many.
ODD_PLACES = ["Isles of Scilly", "City of London", "NHS Frimley", "Kent", "Leeds + NHS Frimley"]


MIXED = GLASGOW.with_name("leeds-plan.toml")
