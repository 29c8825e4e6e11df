"""The server's time for a place that it has not drawn before, and the size of the cubes."""

import random

from benchmarks.timing import report, timed
from dashboard.shell.routing import draw
from simcore.models.cohort.people import build_cohort
from simcore.places import calibration
from simcore.places.catalogue import areas
from simcore.places.nations import ENGLISH
from simcore.plans.registry import cubes

PLACES = 30
MAPS = ["smoking-cessation", "alcohol-brief-intervention", "20mph-limits", "living-wage"]
MAPS += ["tirzepatide", "stop-smoking-services", "retailer-targets"]


def pages(slug, queries, before=lambda: None):
    """Milliseconds for each query but the first, which warms the server."""
    waiting = iter(queries)
    return timed(lambda: draw(slug, next(waiting), "laptop"), len(queries) - 1, before)


def main():
    calibration.warm_up()
    english = [f"area={key}" for key, area in areas().items() if area.nation == ENGLISH]
    chosen = random.Random(1).sample(english, 2 * (PLACES + 1))
    report("Compare, in an English place", pages("compare", chosen[::2]), 100)
    one_set = [f"{query}&evidence=recent" for query in random.Random(2).sample(english, PLACES + 1)]
    report("Compare, with one set of evidence", pages("compare", one_set), 100)
    report("Today, in an English place", pages("today", chosen[1::2]), 200)
    for kind, name in (("council", "authorities"), ("board", "care boards")):
        maps = [f"area=England&map={kind}&intervention={item}" for item in [MAPS[-1], *MAPS]]
        report(f"the map of England's {name}", pages("map", maps, build_cohort.cache_clear), 1000)
    size = sum(cube.path.stat().st_size for cube in cubes()) / 1e6
    print(f"  the cubes take {size:.1f} MB  target 30")
