"""From an address to what is on screen.

A control only changes the address (assets/address.js). One callback then draws the page for that
address and sets the controls to match, so links, Back and the sidebar cannot disagree.
"""

import logging
from dataclasses import dataclass
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State
from flask_caching import Cache

from dashboard.address.choices import Choices, given_in
from dashboard.address.fields import fields
from dashboard.hosting.middleware import path_prefix
from dashboard.pages.menu import PAGES, section_of
from dashboard.shell.sidebar import control_id, control_value
from dashboard.ui.content import Job, Notice, View
from dashboard.ui.downloads import Downloads
from dashboard.ui.figures import SCREENS
from dashboard.ui.rendering import render
from simcore.base.settings import settings

MOST_PROBLEMS_LISTED = 5

NOT_FOUND = View(
    "There is no page at this address",
    "",
    [Notice("The link may have been cut short.", kind="empty", link=("Go to the home page", "./"))],
)
FAILED = View(
    "Something went wrong",
    "",
    [
        Notice(
            "The fault is ours, and has been logged. Your choices are kept: change one to go on.",
            "These results could not be worked out",
            "warning",
        )
    ],
)
MISTYPED = Notice("Correct the marked choice to see results.", "One choice needs a look", "empty")

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Drawn:
    heading: str
    lead: str
    announcement: str  # for screen readers
    html: str
    has_results: bool
    final: bool  # and so fit to cache


def add_routing(app: Dash, cache: Cache) -> None:
    """Register the callbacks that draw each address. `cache` keeps the pages that are final."""
    draw_cached = cache.memoize(response_filter=lambda page: page.final)(draw)
    controls = {name: (control_id(name), "value") for name in fields()}

    @app.callback(
        output=Output("shown", "data"),
        inputs={
            "path": Input("address", "pathname"),
            "query": Input("address", "search"),
            "screen": Input("screen", "data"),
            "_again": Input("again", "data"),
            "held": {name: State(*control) for name, control in controls.items()},
        },
    )
    def show(
        path: Any, query: Any, screen: Any, _again: object, held: dict[str, Any]
    ) -> dict[str, Any]:
        # The browser could send anything at all.
        path, query, screen = (one if isinstance(one, str) else "" for one in (path, query, screen))
        slug = path.removeprefix(path_prefix()).strip("/")
        choices, problems = Choices.read(query)
        used = PAGES[slug].fields(choices) if slug in PAGES else ()
        given = given_in(query)
        # A bad value that its control still holds was typed. Any other came in a link.
        boxes = (n for n in problems if n in fields() and n != "baseline")  # which is put right
        typed = {n: given[n] for n in boxes if (held[n] or "") == given[n]}
        try:
            page = draw_cached(slug, choices.query, screen if screen in SCREENS else "laptop")
        except Exception:
            log.exception("Could not draw the page %r", slug[:40])
            page = _drawn(FAILED, slug, choices)
        workbook = PAGES[slug].workbook if slug in PAGES and (used or page.has_results) else ""
        dropped = {name: why for name, why in problems.items() if name not in typed}
        results = render([MISTYPED]) if typed.keys() & set(used) else page.html
        if dropped:
            results = render([_damaged(dropped, choices)]) + results
        values = {
            name: control_value(name, text) for name, text in {**choices.values, **typed}.items()
        }
        return {
            "address": f"{path}{query}",
            "page": slug,
            "heading": page.heading,
            "lead": page.lead,
            "html": results,
            "query": choices.query,
            "section": section_of(slug, choices),
            "tools": {
                "workbook": workbook and choices.link(f"download/{workbook}.xlsx"),
                "briefing": page.has_results and choices.link(f"briefing-{slug}"),
                "slides": page.has_results and choices.link(f"download/{slug}/slides.pptx"),
            },
            "announcement": page.announcement,
            "values": values,
            "own": choices.own.label if choices.own else "",
            # Not outputs, as Dash would draw every control again at each change.
            "controls": {control_id(n): values[n] for n in values if values[n] != held[n]},
            "hints": {name: _hint(name, choices) for name in used},
            "errors": {name: problems[name] for name in typed},
        }

    def in_browser(function: str, *dependencies: Any, at_start: bool = False) -> None:
        callback = ClientsideFunction("healthgap", function)
        app.clientside_callback(callback, *dependencies, prevent_initial_call=not at_start)

    in_browser("screen", Output("screen", "data"), Input("address", "id"), at_start=True)
    in_browser("chosen", *(Input(*control) for control in controls.values()))
    in_browser("shown", Input("shown", "data"))
    in_browser("asked", Input("address", "pathname"), Input("address", "search"))


def draw(slug: str, query: str, screen: str) -> Drawn:
    choices, _ = Choices.read(query)
    view = PAGES[slug].view(choices, SCREENS[screen]) if slug in PAGES else NOT_FOUND
    return _drawn(view, slug, choices)


def _drawn(view: View, slug: str, choices: Choices) -> Drawn:
    downloads = Downloads(slug, choices.query, view.subject or choices.question.area.label)
    final = not view.fleeting and not any(isinstance(block, Job) for block in view.blocks)
    return Drawn(
        view.heading,
        view.lead,
        view.finding,
        render(view.blocks, downloads),
        view.has_results,
        final,
    )


def _hint(name: str, choices: Choices) -> str:
    question = choices.question
    if name == "baseline" and not question.baseline.own_trend:
        trend = settings()["mortality_trend_pct"].default
        moves = f"change {trend:g}% a year" if trend else "stay level"
        return f"Triple I takes death rates to {moves}. You can change that under Build."
    if name != "years":
        return fields()[name].hint
    if question.baseline.id == "2016":
        return f"{question.span}. Triple I calls this “year {question.years + 1}”."
    return f"{question.span}."


def _damaged(problems: dict[str, str], choices: Choices) -> Notice:
    lines = [
        f"{spec.label}: {why} Showing “{spec.describe(choices[name]) or 'none'}” instead."
        if (spec := fields().get(name))
        else why
        for name, why in list(problems.items())[:MOST_PROBLEMS_LISTED]
    ]
    if len(problems) > len(lines):
        lines.append(f"{len(problems) - len(lines)} more parts were dropped.")
    return Notice("\n".join(lines), "Part of this link could not be used", "warning")
