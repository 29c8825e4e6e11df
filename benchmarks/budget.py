"""The budget optimiser, from a scenario's document to its answer."""

from benchmarks.timing import report, timed
from simcore.budget import curves
from simcore.budget.scenario import read_scenario
from simcore.budget.solver import best, market_of
from simcore.plans.registry import build_report

CASES = {
    "£2 million in Glasgow": {"area": "Glasgow", "budget_gbp": 2e6},
    "£50 million, not widening": {"budget_gbp": 5e7, "never_widen": True, "aim": "hospital_stays"},
    "£5 billion on all 40 options": {"budget_gbp": 5e9, "national": True},
}


def main():
    for name, document in CASES.items():

        def market(document=document):
            return market_of(read_scenario(document))

        report(f"{name}: one optimum", timed(lambda: best(market()), 20), 200)
        report("    its frontier", timed(lambda: curves.frontier(market()), 5), 2000)
        report("    its whole report", timed(lambda d=document: build_report(read_scenario(d)), 2))
