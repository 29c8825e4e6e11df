"""What a user waits for, timed inside Chromium against `healthgap serve`."""

import random
import time

from benchmarks.timing import report
from dashboard.address.fields import fields
from dashboard.cli.server import WARM_UP_DELAY
from tests import live

CONTROLS = dict.fromkeys(
    ["compare", "intervention", "costs", "map"], ("area", "outcome", "years", "targeting")
) | {
    "future": ("area", "illness", "until"),
    "today": ("area",),
    "heart": ("sex", "fifth", "diabetes", "family_history"),
}
CHANGES = 40

# From the control's event until the frame after everything in view is redrawn.
CHANGE = f"""async ([name, value]) => {{
    const frame = () => new Promise(requestAnimationFrame);
    const control = document.getElementById("choose-" + name);
    const [before, start] = [document.body.dataset.shown, performance.now()];
    control.value = value;
    control.dispatchEvent(new Event("change", {{ bubbles: true }}));
    while (document.body.dataset.shown === before || !({live.SETTLED})()) await frame();
    await frame();
    return performance.now() - start;
}}"""


def first_load(browser, address):
    """With an empty browser cache."""
    with browser.new_context(viewport=live.LAPTOP) as context:
        page = context.new_page()
        page.goto(address, wait_until="commit")
        settled = page.wait_for_function(
            f"() => document.body && ({live.SETTLED})() && performance.now()"
        )
        sizes = page.evaluate(
            "performance.getEntriesByType('resource').map(r => [r.encodedBodySize, "
            "r.decodedBodySize])"
        )
        return settled.json_value(), [sum(column) / 1e6 for column in zip(*sizes, strict=True)]


def changes(browser, address, slug):
    """A page always gets the same changes, so a second pass meets the server's cache."""
    choose, times = random.Random(slug).choice, []
    with browser.new_context(viewport=live.LAPTOP) as context:
        page = context.new_page()
        page.goto(address)
        page.wait_for_function(live.SETTLED)
        page.locator(".chart").first.evaluate("chart => chart.scrollIntoView()")
        for _ in range(CHANGES):
            page.wait_for_timeout(1000)
            name = choose(CONTROLS[slug])
            now = page.input_value(f"#choose-{name}")
            value = choose(
                [option for option in fields()[name].options if option not in (now, "own")]
            )
            times.append(page.evaluate(CHANGE, [name, value]))
    return times


def main():
    with live.server() as address, live.chromium() as browser:
        report("first page after the server starts", [first_load(browser, address)[0]], 2000)
        time.sleep(WARM_UP_DELAY + 3)
        for slug in ["", *CONTROLS]:
            loads = [first_load(browser, address + slug) for _ in range(5)]
            sent, size = loads[-1][1]
            label = f"open /{slug} ({size:.1f} MB, sent as {sent:.1f})"
            report(label, [took for took, _ in loads], 2000)
        for slug in CONTROLS:
            report(f"change a control on /{slug}", changes(browser, address + slug, slug), 300)
            report("    and again, from the cache", changes(browser, address + slug, slug), 300)
