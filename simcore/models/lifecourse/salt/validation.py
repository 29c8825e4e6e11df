"""The Responsibility Deal's extra cases, deaths and costs, beside the study's."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from simcore.base.axes import Array
from simcore.base.checks import Check
from simcore.base.inputs import known_miss, rows_of
from simcore.base.standardise import PER
from simcore.base.threads import in_order
from simcore.measures.noise import Estimate
from simcore.models.lifecourse.baseline import baseline
from simcore.models.lifecourse.experiment import Experiment
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.outcomes import Counts, outcomes
from simcore.models.lifecourse.salt import costs, deal
from simcore.models.lifecourse.salt.scenario import DEAL, read_scenario

DRAWS = 40
DISCOUNTED_TO = 2018  # earlier years are compounded up
CHANCE_POINTS = 5
UNSTATED_RANGE = 1 / 3  # as wide as the one range that is known for the main results
DISEASES = {"cvd": "heart disease and stroke", "gastric_cancer": "stomach cancer", "all": "both"}
MEASURES = {
    "cases": "extra cases",
    "deaths": "extra deaths",
    "rate": "extra cases per 100,000 person-years",
    "share": "extra cases per 100,000 new cases",
    "chance": "chance that the Deal did better (%)",
    "costs": "extra costs (£ million)",
    "healthcare": "extra health care (£ million)",
    "productivity": "extra lost work (£ million)",
}


def checks() -> list[Check]:
    """Each published figure beside ours, simulated afresh for both kinds of decline."""
    return [check for decline in reversed(deal.DECLINES) for check in _checks(decline)]


def _checks(decline: str) -> Iterator[Check]:
    """The tolerance is the way from the published median to its quartile, on our side of it."""
    scenario = read_scenario({"policy": DEAL, "decline": decline})
    rows = [r for r in rows_of("salt/checks/published_results.csv") if r["decline"] == decline]
    years = np.array(scenario.period) - DISCOUNTED_TO
    discount = (1 + scenario.assumptions["discount_pct"] / 100) ** -years
    experiment = Experiment(
        baseline(scenario.premises), scenario.period, scenario.changes, scenario.oldest
    )
    work, count = experiment.blocks(
        lambda counts: {"all": np.array([_figure(row, counts, discount) for row in rows])},
        DRAWS,
        scenario.seed,
        scenario.people,
    )
    _, halves = experiment.gathered(in_order(work, count, None), DRAWS)
    for row, draws in zip(rows, Estimate.of(halves["all"]).draws.T, strict=True):
        published, ours = row["published"], float(np.median(draws))
        quartile = row["upper" if ours > published else "lower"]
        tolerance = UNSTATED_RANGE * published if quartile == "" else abs(quartile - published)
        if row["measure"] == "chance":
            ours, tolerance = 100 * float((draws < 0).mean()), CHANCE_POINTS
        fifth = f", fifth {row['quintile']:g}" if row["quintile"] else ""
        yield Check(
            "salt",
            f"Responsibility Deal, {decline} decline, {row['period']}, "
            f"{DISEASES[row['disease']]}{fifth}: {MEASURES[row['measure']]}",
            published,
            ours,
            tolerance,
            known_miss=known_miss("salt", row["reason"]),
        )


def _figure(row: Mapping[str, Any], counts: Counts, discount: Array) -> float:
    """The baseline is what happened, so what the earlier trend prevents is the Deal's excess."""
    first, last = (deal.YEARS.index(int(year)) for year in row["period"].split("-"))
    fifths = (
        slice(int(row["quintile"]) - 1, int(row["quintile"])) if row["quintile"] else slice(None)
    )
    before, after = counts.counts[:, :, first : last + 1, fifths]
    measure, disease = row["measure"], row["disease"]
    if disease == "all" or measure in costs.KINDS:
        prices = costs.prices(*costs.DISEASES.get(disease, ()))
        pounds = prices[measure] if measure in prices else sum(prices.values())
        return np.einsum("oyq,oq,y->", before - after, pounds, discount[first : last + 1]) / 1e6
    at = outcomes().index(f"{'deaths' if measure == 'deaths' else 'cases'}_{disease}")
    among = {"rate": before[k.YEARS].sum() / PER, "share": before[at].sum() / PER}
    return (before[at] - after[at]).sum() / among.get(measure, 1)
