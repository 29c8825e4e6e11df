"""Standard services, run in every model that covers them, and set beside published costs."""

import tomllib
from collections.abc import Collection, Iterator
from functools import cache

import numpy as np

from simcore.base.axes import Array
from simcore.base.checks import Check
from simcore.base.cubes import Cube
from simcore.base.inputs import rows_of
from simcore.measures.opinion import PEOPLE, YEARS, Opinions
from simcore.models.cohort.cube import MODEL_VERSION
from simcore.models.cohort.model import COHORT
from simcore.models.cvd.model import HEART
from simcore.models.interface import Effort
from simcore.models.lifecourse.model import LIFECOURSE

Found = dict[str, dict[str, Array]]  # by topic and then model: [figure, (central, lower, upper)]

MODELS = {one.id: one for one in (COHORT, LIFECOURSE, HEART)}
NAMES = {"cohort": "Triple I", "lifecourse": "the life-course model", "cvd": "the heart model"}
DRAWS = {"cohort": 1000, "lifecourse": 40, "cvd": 40}
COSTS = {"after": "detail:counted_net_cost_gbp", "before": "detail:discounted_programme_gbp"}
FIGURES = ("scorecard:premature_deaths_prevented", "detail:appraised_qalys", *COSTS.values())
QALYS = 1  # among those
AGREEING = 3  # times: how far apart the models' costs per QALY may be


def work_out() -> Found:
    found: Found = {}
    for row in rows_of("opinions/services.csv"):
        model, given = MODELS[row["model"]], tomllib.loads(f"all = {{{row['scenario']}}}")["all"]
        scenario = model.read({"years": YEARS, "draws": DRAWS[model.id], **given})
        findings = model.work_out(scenario, Effort(in_full=False))
        helped = findings["scorecard:treated"] / (row["success_pct"] / 100)
        figures = np.array([findings[name] for name in FIGURES])
        found.setdefault(row["topic"], {})[model.id] = PEOPLE * figures / helped
    return found


# Any model's new version changes their sum.
CUBE = Cube(
    "opinions",
    MODEL_VERSION + LIFECOURSE.version + HEART.version,
    (*HEART.inputs, "opinions"),
    work_out,
)


@cache
def stored() -> Found:
    """From the cube, or else worked out."""
    topics = (row["topic"] for row in rows_of("opinions/topics.csv"))
    found = {topic: CUBE.read(topic) or {} for topic in topics}
    return found if all(found.values()) else work_out()


def second_opinions(actions: Collection[str]) -> list[Opinions]:
    """On the services that any of these interventions, risk factors or treatments stand for."""
    return [
        Opinions(
            row["name"], row["why"], [NAMES[m] for m in found], *np.stack([*found.values()], 1)[:-1]
        )
        for row in rows_of("opinions/topics.csv")
        if set(actions) & set(row["actions"].split())
        for found in [stored()[row["topic"]]]
    ]


def checks(found: Found) -> Iterator[Check]:
    """Costs per QALY. Those after savings are below zero where a service pays for itself."""
    names = {row["topic"]: row["name"] for row in rows_of("opinions/topics.csv")}
    for row in rows_of("opinions/published_costs.csv"):
        cost = FIGURES.index(COSTS[row["savings"]])
        prices = {m: one[cost, 0] / one[QALYS, 0] for m, one in found[row["topic"]].items()}
        measure = f"Cost per QALY of {names[row['topic']]}, {row['savings']} savings"
        lowest, highest = row["lowest"], row["highest"]
        published = f"£{lowest:,.0f} to £{highest:,.0f}" if lowest else f"at most £{highest:,.0f}"
        middle = (lowest + highest) / 2 if lowest else highest
        for model, ours in prices.items():
            figure = f"{measure}, in {NAMES[model]}, against {published} ({row['source']})"
            tolerance = max(highest - (middle if lowest else ours), 0)
            yield Check(model, figure, middle, ours, tolerance, known_miss=row[model])
        if len(prices) == len(MODELS) and min(prices.values()) > 0:
            apart = max(prices.values()) / min(prices.values())
            figure = f"{measure}: the dearest model's over the cheapest's"
            yield Check(COHORT.id, figure, 1, apart, AGREEING - 1)
