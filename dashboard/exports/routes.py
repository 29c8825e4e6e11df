"""Downloads are plain links that carry the choices, so they always match the screen."""

import io

from flask import Blueprint, Response, abort, request, send_file

from dashboard.address.choices import Choices
from dashboard.exports.briefing import PAPER, Briefing
from dashboard.exports.csv_file import csv_bytes
from dashboard.exports.workbook_contents import (
    described,
    future_workbook,
    scenario_workbook,
    standard_workbook,
    today_workbook,
)
from dashboard.jobs import store
from dashboard.jobs.tasks import projecting
from dashboard.pages.menu import PAGES
from dashboard.pages.methods.page import comparisons
from dashboard.ui.content import Column, Table
from dashboard.ui.downloads import file_stem
from dashboard.ui.figures import SCREENS
from simcore import InputError
from simcore.base.documents import from_link, to_toml
from simcore.models.interface import Scenario
from simcore.places.own_area import document_of
from simcore.plans.registry import check
from simcore.uploads.areas import population_template, rates_template

TYPES = {
    "pptx": "application/vnd.openxmlformats-officedocument.presentationml.presentation",
    "csv": "text/csv",
    "toml": "application/toml",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}

downloads = Blueprint("downloads", __name__, url_prefix="/download")
briefings = Blueprint("briefings", __name__)


@downloads.get("/<slug>/<card_id>.csv")
def card_csv(slug: str, card_id: str) -> Response:
    choices = _choices()
    view = PAGES[slug].view(choices, SCREENS["laptop"]) if slug in PAGES else None
    if view is None or card_id not in view.cards:
        abort(_refusal("There is no such table for these choices.", 404))
    card = view.cards[card_id]
    context = {
        **view.context,
        **described(choices, PAGES[slug].fields(choices)),
        "Source": card.source,
        **({"Cautions": " ".join(view.cautions)} if view.cautions else {}),
    }
    stem = file_stem(card_id, view.subject or choices.question.area.label)
    return attachment(csv_bytes(card.table, context), stem, "csv")


@briefings.get("/briefing-<slug>")
def briefing(slug: str) -> str:
    return _briefing(slug).html(_choices().link(f"download/{slug}/slides.pptx"))


@downloads.get("/<slug>/slides.pptx")
def slides(slug: str) -> Response:
    from dashboard.exports.deck import deck_bytes  # python-pptx is slow to import

    found = _briefing(slug)
    stem = file_stem("slides", found.view.subject or _choices().area.label)
    return attachment(deck_bytes(found), stem, "pptx")


@downloads.get("/results.xlsx")
def workbook() -> Response:
    choices = _choices()
    return attachment(standard_workbook(choices), file_stem(choices.question.area.label), "xlsx")


@downloads.get("/validation.csv")
def validation() -> Response:
    return attachment(csv_bytes(comparisons(), {}), file_stem("validation"), "csv")


@downloads.get("/today.xlsx")
def today() -> Response:
    choices = _choices()
    return attachment(today_workbook(choices), file_stem("today", choices.area.label), "xlsx")


@downloads.get("/future.xlsx")
def future() -> Response:
    choices = _choices()
    if not store.findings_of(projecting(choices.place)):
        abort(_refusal("Open this area's projection first, and let it finish running.", 409))
    return attachment(future_workbook(choices), file_stem("future", choices.place.label), "xlsx")


@downloads.get("/scenario.xlsx")
def scenario_results() -> Response:
    scenario = _scenario()
    report = store.report_of(scenario)
    if report is None:
        abort(_refusal("Open this scenario's results first, and let it finish running.", 409))
    page = PAGES["scenario"].view(_choices(), SCREENS["laptop"])
    return attachment(
        scenario_workbook(report, page if page.cards else None), file_stem(scenario.title), "xlsx"
    )


@downloads.get("/scenario.toml")
def scenario_file() -> Response:
    scenario = _scenario()
    return attachment(to_toml(scenario.document).encode(), file_stem(scenario.title), "toml")


@downloads.get("/area.toml")
def area_file() -> Response:
    area = _choices().own or abort(_refusal("There is no area of your own in this link.", 400))
    return attachment(to_toml(document_of(area)).encode(), file_stem("area", area.label), "toml")


@downloads.get("/<any(population,rates):kind>-template.csv")
def template(kind: str) -> Response:
    area = _choices().area
    rows = rates_template(area) if kind == "rates" else population_template(area)
    table = Table(rows, [Column(str(name), str(name)) for name in rows])
    return attachment(csv_bytes(table, {}), file_stem(kind, "template", area.label), "csv")


def attachment(content: bytes, stem: str, extension: str) -> Response:
    name = f"{stem}.{extension}"
    return send_file(io.BytesIO(content), TYPES[extension], as_attachment=True, download_name=name)


def _choices() -> Choices:
    """A file has nowhere to say that a choice was dropped, so a damaged link is refused."""
    choices, problems = Choices.read(request.query_string.decode(errors="replace"))
    if problems:
        abort(_refusal("\n".join(problems.values()), 400))
    return choices


def _briefing(slug: str) -> Briefing:
    view = PAGES[slug].view(_choices(), PAPER) if slug in PAGES else None
    if view is None or not view.has_results:
        abort(
            _refusal("There are no results here yet. Open the page first, and let it finish.", 409)
        )
    return Briefing(view)


def _scenario() -> Scenario:
    try:
        return check(from_link(_choices()["scenario"]))
    except InputError as error:
        abort(_refusal(str(error), 400))


def _refusal(message: str, status: int) -> Response:
    return Response(message, status, mimetype="text/plain")
