"""Stored effects beside full runs: how near they come, and how much sooner."""

import time

import numpy as np

from simcore.actions.catalogue import actions, offered
from simcore.actions.compare import answer
from simcore.actions.library import Programme
from simcore.models.cohort.question import Question
from simcore.models.interface import Effort
from simcore.models.lifecourse.report import simulated
from simcore.places.catalogue import find_area
from simcore.plans.registry import check

# A large, a small and a very deprived place in each nation.
PLACES = ["Edinburgh", "Orkney", "Inverclyde", "Birmingham", "Rutland", "Blackpool"]
YEARS = 10


def ratios(area, action, draws=100):
    """The stored figures over a full run's, with everyone eligible reached."""
    plan = check({"area": area, "years": YEARS, "draws": draws, "interventions": [{"id": action}]})
    _, _, halves = simulated(plan.pieces[0].scenario, Effort(), for_life=False)
    run = halves["prevented"].mean(axis=(0, 1)).sum(axis=-1)
    found = answer(Question.parse(area, "current", YEARS, "need"), actions()[action])
    stored = found.result.prevented.sum(axis=(1, 2))
    return dict(zip(("deaths", "years of life", "stays"), stored / run, strict=True))


def main():
    for area in PLACES:
        items = [one for one in offered(find_area(area)) if isinstance(one, Programme)]
        start = time.perf_counter()
        found = [ratios(area, item.id) for item in items]
        each = (time.perf_counter() - start) / len(items)
        for outcome in found[0]:
            errors = np.array([one[outcome] - 1 for one in found])
            worst = np.abs(errors).argmax()
            print(
                f"  {area}, {outcome}: median error {np.median(np.abs(errors)):.1%}, largest "
                f"{errors[worst]:+.1%} ({items[worst].id}); {(np.abs(errors) > 0.1).sum()} over 10%"
            )
        print(f"  {area}: {each:.1f} s for each run of the period alone")
