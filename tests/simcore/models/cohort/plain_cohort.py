"""Triple I again, in plain NumPy and straight from the data files, to check the engine against.

It shares no code with the engine, and integrates hazards on a fine grid in place of Simpson's.
"""

from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd

DATA = Path(__file__).parents[4] / "simcore" / "data"
BANDS = [16, *range(20, 91, 5)]


def read(name):
    return pd.read_csv(DATA / f"{name}.csv")


def subgroups(councils, item):
    rows = read("scotland/population_2016").melt(
        ["council_code", "sex", "simd_quintile"], value_name="n"
    )
    rows["age"] = rows["variable"].str.removeprefix("age_").astype(int)
    rows = rows[rows["council_code"].isin(councils) & (rows["age"] >= 16)].copy()
    rows["age_from"] = np.where(rows["age"] < 20, 16, rows["age"] // 5 * 5)
    share = reach = 1.0
    if pd.notna(item["risk_factor"]):
        rows["risk_factor"] = item["risk_factor"]
        rows = rows.merge(read("cohort/prevalence")).merge(
            read("cohort/prevalence_by_council"), how="left"
        )
        odds = (
            rows["prevalence_2016"] / (1 - rows["prevalence_2016"]) * rows["odds_ratio"].fillna(1)
        )
        share = odds / (1 + odds)
    if item["cost_per"] == "km":
        rows = rows.merge(read("scotland/urban_share").query("population_year == 2016"))
        rows = rows.merge(read("scotland/minor_roads"))
        reach = rows["urban_share"] * (1 - rows["already_20mph"])
    rows["exposed"] = rows["n"] * share
    rows["eligible"] = rows["exposed"] * item["eligible_share"] * reach
    rows["years"] = rows["n"] * rows["age"]
    sums = rows.groupby(["sex", "age_from", "simd_quintile"])[
        ["n", "exposed", "eligible", "years"]
    ].sum()
    return sums[sums["n"] > 0].reset_index()


def treatment_ratio(name, rate):
    curves = read("cohort/effect_curves").query("intervention == @name and rate == @rate")
    incomes = read("cohort/income_changes").set_index("intervention")
    constants = read("cohort/speed_effects").set_index("intervention")
    per_doubling = read("constants").set_index("constant")["value"][f"income_doubling_{rate}"]

    def ratio(group, t):
        if name in incomes.index:
            return per_doubling ** np.log2(
                1 + incomes.loc[name].iloc[group.simd_quintile - 1] / 100
            )
        if name in constants.index:
            return constants.loc[name, rate]
        for curve in curves.itertuples():
            if curve.sex in ("all", group.sex):
                return 1 / (1 + np.exp(-curve.gain * (t - curve.threshold)))
        return np.nan

    return ratio


def run(councils, name, years, share_treated=1.0):
    """Baseline and prevented counts, by [outcome, year, sex, age, quintile]."""
    return follow(councils, name, years, share_treated)[0][:, :3]


def early_death_rates(councils, name, years):
    """By each quintile that has anyone: its people, and its rate before and after.

    A rate is a standard population's premature deaths over the years that it lives under 75.
    """
    (baseline, prevented), people = follow(councils, name, years)
    standard = read("european_standard_population")["weight"].tolist()
    weights = [0.8 * standard[4], *standard[5:19], sum(standard[19:])]  # from 16, to 90 and over
    found = []
    for quintile in np.flatnonzero(people.sum(axis=(0, 1))):
        rates = []
        for counts in (baseline, baseline - prevented):
            deaths = lived = 0
            for sex, band in np.argwhere(people[..., quintile]):
                share = weights[band] / people[sex, band, quintile]
                deaths += share * counts[0, :, sex, band, quintile].sum()
                lived += share * counts[3, :, sex, band, quintile].sum()
            rates.append(deaths / lived)
        found.append([people[..., quintile].sum(), *rates])
    return np.transpose(found)


def follow(councils, name, years, share_treated=1.0):
    """As `run`, with years lived under 75 as a fourth outcome, and then the people at the start."""
    item = read("cohort/interventions").set_index("intervention").loc[name]
    factors = read("cohort/risk_factors").set_index("risk_factor").reindex([item["risk_factor"]])
    terms = read("cohort/rate_coefficients").set_index("term").to_dict()
    life = read("scotland/life_tables").query("period == '2014-2016'")
    ratios = {rate: treatment_ratio(name, rate) for rate in terms}
    i = np.arange(1, years + 1)
    fine = i[:, None] + (np.arange(500) + 0.5) / 500
    counts, people = np.zeros((2, 4, years, 2, len(BANDS), 5)), np.zeros((2, len(BANDS), 5))

    for group in subgroups(councils, item).itertuples():
        age, male, p = group.years / group.n, group.sex == "male", group.exposed / group.n
        table = life[life["sex"] == group.sex]
        left = np.interp(age, table["age"], table["ex"])

        def rate(kind, t, state, group=group, age=age, male=male, p=p):
            c = terms[kind]
            log = c["intercept"] + c[f"simd_{group.simd_quintile}"] + c["year"] * (2016 + t)
            log = log + c["age"] * (age + t) + male * (c["male"] + c["age_male"] * (age + t))
            err = np.nan_to_num(factors[f"{kind}_err_{group.sex}"].iloc[0], nan=1)
            unexposed = np.exp(log) / (p * err + 1 - p)
            if state == "unexposed":
                return unexposed
            return unexposed * err * (ratios[kind](group, t) if state == "treated" else 1)

        each = {}
        for state in ("unexposed", "exposed", "treated"):
            alive = np.exp(-np.append(0, rate("mortality", fine, state).mean(axis=1).cumsum()))
            deaths, stays = -np.diff(alive), alive[:-1] * rate("hospital", i, state)
            early, lived = age + i < 75, (alive[:-1] + alive[1:]) / 2
            each[state] = np.array(
                [deaths * early, deaths * np.maximum(left - i, 0), stays, lived * early]
            )
        at = (..., int(male), BANDS.index(group.age_from), group.simd_quintile - 1)
        people[at] = group.n
        counts[0][at] = (
            group.exposed * each["exposed"] + (group.n - group.exposed) * each["unexposed"]
        )
        counts[1][at] = share_treated * group.eligible * (each["exposed"] - each["treated"])
    return counts, people


def published_drinking_ratios(kind):
    """By [sex, 1, 1]."""
    row = read("cohort/risk_factors").set_index("risk_factor").loc["harmful_drinking"]
    return np.reshape([row[f"{kind}_err_{sex}"] for sex in ("female", "male")], (2, 1, 1))


def drinking_ratios(kind, people, drinking, rate, gradient):
    """Harmful drinkers' rate over others' today. All are Scotland's, by [sex, age, quintile]."""
    ratios, published = np.zeros_like(rate), published_drinking_ratios(kind)
    for at in np.ndindex(rate.shape[:2]):
        n, p = people[at], drinking[at]
        if_none_drank = rate[at] / (p * published[at[0], 0] + 1 - p)
        due_to_it = (n * (rate[at] - if_none_drank)).sum()
        each = np.minimum(due_to_it * gradient[at] / (n * gradient[at]).sum(), 0.6 * rate[at])
        others = rate[at] - each
        ratios[at] = (others + each / p) / others
    return ratios


def advise_drinkers(people, drinkers, treated, rates, ratios):
    """Baseline and prevented events today, by [(deaths, stays), year, sex, age, quintile].

    `rates` has everyone's hazards in each year, and `ratios` the drinkers', both by kind.
    """
    p = drinkers / np.maximum(people, 1e-12)
    others = {kind: rates[kind] / (p * ratios[kind] + 1 - p) for kind in rates}
    theirs = {kind: others[kind] * ratios[kind] for kind in rates}
    i, anyone = np.arange(1, len(rates["hospital"]) + 1), SimpleNamespace(sex="all")
    effect = {kind: treatment_ratio("alcohol-brief-intervention", kind) for kind in rates}
    on_deaths = effect["mortality"](anyone, i[:, None] + (np.arange(500) + 0.5) / 500).mean(axis=1)
    advised = {
        "mortality": theirs["mortality"] * on_deaths[:, None, None, None],
        "hospital": theirs["hospital"] * effect["hospital"](anyone, i)[:, None, None, None],
    }

    def events(hazards):
        dying = hazards["mortality"]
        alive = np.exp(dying - dying.cumsum(axis=0))
        return np.array([alive * (1 - np.exp(-dying)), alive * hazards["hospital"]])

    # Advice takes away the same share of each fifth's own excess as it does of the published one.
    scale = [(1 - 1 / ratios[kind]) / (1 - 1 / published_drinking_ratios(kind)) for kind in rates]
    baseline = drinkers * events(theirs) + (people - drinkers) * events(others)
    return baseline, treated * (events(theirs) - events(advised)) * np.array(scale)[:, None]
