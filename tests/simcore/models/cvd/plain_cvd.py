"""The Scottish CVD Policy Model in plain NumPy, straight from the tables and one year at a time."""

import math

import numpy as np
from scipy.special import ndtr

from simcore.base.inputs import table

EVENTS = ["nonfatal_chd", "nonfatal_cbvd", "cvd_death", "non_cvd_death"]
YEARS = np.arange(1, 101)


def terms(name, **which):
    rows = table(f"cvd/{name}.csv")
    rows = rows[(rows[list(which)] == list(which.values())).all(axis=1)]
    return dict(zip(rows["term"], rows["coefficient"], strict=True))


def over_time(sex, period, event, name, **more):
    """A function of people and their age, that gives the equation by [person, year]."""
    knots = table("cvd/spline_knots.csv").set_index(["sex", "period", "event"])
    k1, k2, k3 = knots.loc[sex, period, event]
    c1, c2, c3 = (np.clip(YEARS - knot, 0, None) ** 3 for knot in (k1, k2, k3))
    bend = (c1 - c2 * (k3 - k1) / (k3 - k2) + c3 * (k2 - k1) / (k3 - k2)) / (k3 - k1) ** 2
    b = terms(name, sex=sex, event=event, **(more or {"period": period}))
    curve = b["time"] * YEARS + b["time_spline"] * bend
    return lambda people, age: lasting(b, people, age)[:, None] + curve


def lasting(b, people, age):
    others = sum(b[name] * people[name] for name in ("simd_score", "family_history"))
    return b["constant"] + b["age"] * age + others


def first_events(sex, people):
    """By [event, person, year]."""
    hazards = []
    for event in EVENTS:
        b = terms("first_events", sex=sex, event=event)
        linear = b["constant"] + sum(b[name] * values for name, values in people.items())
        hazards.append(np.exp(0.96 * linear[:, None] + b["gamma"] * YEARS))
    hazards = np.array(hazards) / np.maximum(sum(hazards), 1)
    free = np.cumprod(np.clip(1 - hazards.sum(axis=0), 0, 1), axis=1)
    return hazards * np.pad(free[:, :-1], [(0, 0), (1, 0)], constant_values=1)


def score(sex, people, discount_pct=3.5):
    """`people` maps each factor to an array. Totals are by [(plain, discounted), total, person]."""
    norms = table("health/utility_norms.csv").query("sex == @sex")
    utility = norms["utility"].to_numpy()[np.digitize(np.arange(302), norms["age_from"]) - 1]
    losses = dict(table("cvd/utility_losses.csv").to_numpy())
    weights = np.array([np.ones(100), (1 + discount_pct / 100) ** -YEARS.astype(float)])
    chances, age = first_events(sex, people), people["age"]
    whole = age.astype(int)[:, None]
    totals = np.zeros((2, 3, len(age)))
    for event, chance in zip(EVENTS, chances, strict=True):
        cost = over_time(sex, "before", event, "hospital_costs")(people, age)
        for at, each in enumerate((np.ones_like(cost), utility[whole + YEARS], cost.clip(0))):
            totals[:, at] += (chance * (weights[:, None] * each).cumsum(axis=-1)).sum(axis=-1)
        if event.endswith("death"):
            continue
        b = terms("after_event", sex=sex, event=event)
        cost_after = over_time(sex, "after", event, "hospital_costs")
        further = {c: over_time(sex, "after", event, "further_events", condition=c) for c in losses}
        growth = np.expm1(b["gamma"] * np.arange(101)) / b["gamma"]
        for year in YEARS[chance.max(axis=0) > 1e-10]:
            then = age + year
            alive = np.exp(-np.exp(lasting(b, people, then))[:, None] * growth)
            lived = (alive[:, 1:] + alive[:, :-1]) / 2
            worth = utility[whole + year + YEARS] - losses[event.removeprefix("nonfatal_")]
            for condition, equation in further.items():
                worth -= losses[condition] * ndtr(equation(people, then))
            price = cost_after(people, then).clip(0)
            for at, each in enumerate((lived, lived * worth, lived * price)):
                totals[:, at] += chance[:, year - 1] * weights[:, [year - 1]] * (weights @ each.T)
    return totals, chances


def survival_curve(sex, person, years):
    """One person's chance of being alive by year from 0: free of any event, or living after one."""
    first = {event: terms("first_events", sex=sex, event=event) for event in EVENTS}
    after = {event: terms("after_event", sex=sex, event=event) for event in EVENTS[:2]}
    free, survived, curve = 1.0, [], [1.0]
    for year in range(1, years + 1):
        hazards = {}
        for event, b in first.items():
            linear = b["constant"] + sum(b[name] * value for name, value in person.items())
            hazards[event] = math.exp(0.96 * linear + b["gamma"] * year)
        total = sum(hazards.values())
        survived += [(b, year, free * hazards[event] / max(total, 1)) for event, b in after.items()]
        free *= 1 - min(total, 1)
        alive = free
        for b, when, chance in survived:
            rate = math.exp(lasting(b, person, person["age"] + when))
            alive += chance * math.exp(-rate * math.expm1(b["gamma"] * (year - when)) / b["gamma"])
        curve.append(alive)
    return curve
