"""The Glasgow package with 1,000 draws, from a click on Run to its charts, never from the cache."""

import time
from functools import partial

from benchmarks.timing import report, timed
from simcore.base.documents import read_file, to_link
from simcore.models.cohort.feasibility import check
from simcore.models.interface import Effort
from simcore.plans.registry import build_report
from tests import live
from tests.examples import GLASGOW

RUNS = 10
RUN = f"""async () => {{
    const frame = () => new Promise(requestAnimationFrame);
    const start = performance.now();
    document.querySelector("[value=run]").click();
    while (!document.querySelector("#parts .main-svg") || !({live.SETTLED})()) await frame();
    await frame();
    return performance.now() - start;
}}"""


def main():
    document = read_file(GLASGOW)
    for threads in (1, 2):
        report(
            f"the model alone, {threads} thread(s)",
            timed(partial(build_report, check(document), Effort(threads)), 5),
        )
    with live.server() as address, live.chromium() as browser:
        page, times = browser.new_page(viewport=live.LAPTOP), []
        time.sleep(15)  # while a user fills in the form, the server warms up
        for seed in range(RUNS):
            page.goto(f"{address}build?scenario={to_link(document | {'seed': seed})}")
            page.wait_for_function(f"() => window.Plotly && ({live.SETTLED})()")
            times.append(page.evaluate(RUN))
        report("click to charts", times, 2000)
