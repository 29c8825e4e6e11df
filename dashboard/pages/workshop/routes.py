"""A workshop's requests."""

import hashlib
import html
from typing import Any

from flask import Blueprint, Response, request

from dashboard.address.choices import Choices
from dashboard.address.fields import fields
from dashboard.hosting.storage import StorageError
from dashboard.pages.budget.frontier import setting_of
from dashboard.pages.menu import PAGES
from dashboard.pages.workshop import exercise_page, links
from dashboard.pages.workshop.rooms import Room
from dashboard.ui.downloads import Downloads
from dashboard.ui.figures import SCREENS
from dashboard.ui.rendering import render
from simcore import InputError
from simcore.base.documents import to_link

LONGEST_ROOT = 300
# Not a redirect, since proxies refuse a header as long as an address can be.
ONWARD = (
    '<!doctype html><title>healthgap</title><meta http-equiv="refresh" content="0; url=../{link}">'
)

workshops = Blueprint("workshops", __name__)


@workshops.post("/room/open")
def open_room() -> dict[str, object]:
    choices = _choices()
    return {"query": choices.changed(room=Room.open(choices).code).query}


@workshops.post("/room/add")
def add_table() -> dict[str, object]:
    """From a table's link, if its plan is for the same exercise."""
    ours = exercise_page.in_room(_choices())[0]
    query = request.form.get("link", "").strip().partition("?")[2]
    theirs = exercise_page.in_room(Choices.read(query)[0])[0]
    if not theirs["plan"]:
        raise InputError("That link has no plan in it. Ask the table to press Copy link.")
    wanted, made = (setting_of(one.exercise.market.scenario) for one in (ours, theirs))
    if made != wanted:
        raise InputError(
            f"That plan is for {made} This exercise is for {wanted} Ask the table to change its "
            "choices, and to copy the link again."
        )
    tables = ",".join(filter(None, [ours["tables"], theirs["plan"]]))
    return {"query": _choices().changed(tables=fields()["tables"].clean(tables)).query}


@workshops.get("/room/state")
def state() -> dict[str, object]:
    """It changes whenever a plan is handed in."""
    plans = Room.find(_choices()["room"]).plans()
    return {"state": hashlib.sha256(repr(plans).encode()).hexdigest()[:12]}


@workshops.post("/exercise/score")
def score() -> dict[str, object]:
    choices, boxes = _choices(), request.form
    room = Room.find(choices["room"]) if choices["room"] else None
    choices = room.applied_to(choices) if room else choices
    plan, said = exercise_page.entered(boxes, choices.exercise)
    if room and boxes.get("action") == "hand in":
        if not plan.name:
            raise InputError("Give your table a name first.")
        room.hand_in(boxes.get("owner", ""), plan)
        said = "Handed in. You can change your plan and hand it in again."
    choices = choices.changed(plan=to_link(plan.document))
    screen = SCREENS.get(boxes.get("screen", ""), SCREENS["phone"])
    downloads = Downloads("exercise", choices.query, plan.label)
    return {
        "query": choices.query,
        "spend": plan.pounds,
        "said": said,
        "groups": {
            one.id: render(one.blocks, downloads) for one in exercise_page.outcome(choices, screen)
        },
    }


@workshops.post("/share/<slug>")
def share(slug: str) -> dict[str, str]:
    choices, root = _choices(), request.form.get("root", "")
    if slug not in PAGES or not root.startswith("http") or len(root) > LONGEST_ROOT:
        raise InputError("There is no such page to share.")
    joining = slug == "exercise" and choices["room"]
    return links.invitation(
        root, f"{slug}?room={choices['room']}" if joining else slug + choices.query
    )


@workshops.get("/go/<code>")
def go(code: str) -> Any:
    try:
        link, why = links.lengthened(code), "This short link has lapsed. They last for a day."
    except StorageError as error:
        link, why = None, str(error)
    if not link:
        return Response(why, 404, mimetype="text/plain")
    return ONWARD.format(link=html.escape(link))


@workshops.errorhandler(InputError)
@workshops.errorhandler(StorageError)
def refused(error: Exception) -> dict[str, object]:
    return {"refused": str(error)}


def _choices() -> Choices:
    choices, problems = Choices.read(request.query_string.decode(errors="replace"))
    if problems:
        raise InputError(" ".join(problems.values()))
    return choices
