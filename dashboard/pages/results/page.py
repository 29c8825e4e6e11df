"""Your results: a built scenario, once its background job has run."""

from dashboard.address.choices import Choices
from dashboard.address.fields import MOST_PINS
from dashboard.jobs import store
from dashboard.pages.presenters import open_presenter, results_of
from dashboard.pages.results import pinned
from dashboard.ui.content import Block, Job, Links, Notice, View
from dashboard.ui.figures import Screen
from dashboard.ui.page import Page
from simcore import InputError
from simcore.base.documents import from_link, to_link
from simcore.plans.registry import MODELS, check

HEADING = "Your results"


def view(choices: Choices, screen: Screen) -> View:
    edit = _edit_link(choices)
    if not choices["scenario"]:
        why = "Its results will appear here, with intervals and value for money."
        title, link = "You have not built a scenario yet", ("Build one", edit)
        return View(HEADING, "", [Notice(why, title, "empty", link)])
    try:
        scenario = check(from_link(choices["scenario"]))
    except InputError as error:
        title, link = "This scenario needs correcting before it can run", ("Correct it", edit)
        return View(HEADING, "", [Notice(str(error), title, "warning", link)])

    pins, own = pinned.pinned_scenarios(choices), to_link(scenario.document)
    unscored = MODELS[scenario.model].unscored
    alike = {link: one for link, one in pins.items() if MODELS[one.model].unscored == unscored}
    everything = alike | {own: scenario}
    reports = {link: report for link, one in everything.items() if (report := store.report_of(one))}
    where = f"{scenario.area.label}, {scenario.span}."
    if waiting := [link for link in everything if link not in reports]:
        return View(scenario.title, where, [Job(",".join(waiting), edit)])

    results = results_of(reports[own])
    outcome = results.outcome("".join(choices[name] for name in _fields(choices)))
    links = [("Edit", edit), *results.links(choices), *_pinning(choices, own, list(pins))]
    links.append(("Save to a file", choices.link("download/scenario.toml")))
    blocks: list[Block] = [results.summary(outcome), Links(links)]
    if len(pins) < len(choices.pins):
        why = "A pinned scenario in this link is not valid, and is left out."
        blocks.append(Notice(why, kind="warning"))
    if apart := [MODELS[one.model].unscored for link, one in pins.items() if link not in alike]:
        unpin = "Unpin them", choices.link("scenario", pins=",".join(alike))
        why = f"{unscored or apart[0]} So some pinned scenarios cannot be set beside this one."
        blocks.append(Notice(why, link=unpin))
    if len(reports) > 1:
        cards = pinned.side_by_side(choices, reports, outcome, screen)
        cautions = pinned.cautions(reports)
    else:
        cards, cautions = results.scorecard(), results.report.cautions
    blocks += [*cards, *pinned.unpinning(choices, reports, list(pins))]
    if cautions:
        blocks.append(Notice("\n".join(cautions), "Before you quote this", "cautions"))
    blocks += [*results.notices(), *results.cards(outcome, screen)]
    return View(scenario.title, f"{where} {results.basis}", blocks, scenario.title, results.context)


def _edit_link(choices: Choices) -> str:
    presenter = open_presenter(choices)
    return choices.link(presenter.page, **presenter.shown_by)


def _pinning(choices: Choices, own: str, pins: list[str]) -> list[tuple[str, str]]:
    if own in pins or len(pins) >= MOST_PINS:
        return []
    return [("Pin, to compare with others", choices.link("scenario", pins=",".join([*pins, own])))]


def _fields(choices: Choices) -> tuple[str, ...]:
    return (name,) if choices["scenario"] and (name := open_presenter(choices).outcome) else ()


PAGE = Page("Your results", view, _fields, "scenario")
