"""Your results: a built scenario, once its background job has run."""

from dashboard.address.choices import Choices
from dashboard.address.fields import MOST_PINS
from dashboard.jobs import store
from dashboard.pages.budget.results import BudgetResults
from dashboard.pages.plan.cohort.results import PackageResults
from dashboard.pages.plan.heart.results import HeartResults
from dashboard.pages.plan.lifecourse.results import RiskResults
from dashboard.pages.plan.salt.results import SaltResults
from dashboard.pages.results import pinned
from dashboard.pages.results.edits import BUILDERS, Builder, builder_of
from dashboard.pages.studies.salt.us_results import UsResults
from dashboard.ui.content import Block, Job, Links, Notice, View
from dashboard.ui.figures.theme import Screen
from dashboard.ui.model_notes import wording_of
from dashboard.ui.page import Page
from simcore import InputError
from simcore.base.documents import from_link, to_link
from simcore.budget import report as budget_report
from simcore.budget import scenario as budget
from simcore.models.cohort import scenario as cohort
from simcore.models.cvd import report as cvd_report
from simcore.models.lifecourse import report as lifecourse_report
from simcore.models.sodium import report as sodium_report
from simcore.plans.registry import Report, Scenario, area_note, check

HEADING = "Your results"


def view(choices: Choices, screen: Screen) -> View:
    edit = _edit_link(choices)
    if not choices["scenario"]:
        why = "Its results will appear here, with intervals and value for money."
        return View(
            HEADING,
            "",
            [Notice(why, "You have not built a scenario yet", "empty", ("Build one", edit))],
        )
    try:
        scenario = check(from_link(choices["scenario"]))
    except InputError as error:
        title, link = "This scenario needs correcting before it can run", ("Correct it", edit)
        return View(HEADING, "", [Notice(str(error), title, "warning", link)])

    pins, own = pinned.pinned_scenarios(choices), to_link(scenario.document)
    alike = {
        link: one
        for link, one in pins.items()
        if one.document["model"] == scenario.document["model"]
    }
    everything = alike | {own: scenario}
    reports = {link: report for link, one in everything.items() if (report := store.report_of(one))}
    lead = f"{scenario.area.label}, {scenario.span}. {_basis(scenario)}"
    if waiting := [link for link in everything if link not in reports]:
        return View(scenario.title, lead, [Job(",".join(waiting), edit)])

    results = results_of(scenario, reports[own])
    outcome = results.outcome("".join(choices[name] for name in _fields(choices)))
    blocks: list[Block] = [
        results.summary(outcome),
        Links(
            [
                ("Edit", edit),
                *_to_the_builder(choices, reports[own]),
                *_pinning(choices, own, list(pins)),
                ("Save to a file", choices.link("download/scenario.toml")),
            ]
        ),
        *([Notice(note)] if (note := area_note(scenario)) else []),
    ]
    if len(pins) < len(choices.pins):
        blocks.append(
            Notice("A pinned scenario in this link is not valid, and is left out.", kind="warning")
        )
    if len(alike) < len(pins):
        unpin = "Unpin them", choices.link("scenario", pins=",".join(alike))
        why = (
            "Scenarios pinned from another model cannot be set beside this one, and are not shown."
        )
        blocks.append(Notice(why, link=unpin))
    if alike:
        shown = {link: (one, reports[link]) for link, one in everything.items()}
        blocks += pinned.side_by_side(choices, shown, list(pins), outcome, screen)
    blocks += [*results.notices(), *results.cards(outcome, screen)]
    return View(scenario.title, lead, blocks, scenario.title, scenario_context(scenario))


def results_of(
    scenario: Scenario, report: Report
) -> PackageResults | BudgetResults | RiskResults | UsResults | HeartResults:
    if isinstance(report, cvd_report.Report):
        return HeartResults(report)
    if isinstance(report, sodium_report.Report):
        return UsResults(report)
    if isinstance(report, lifecourse_report.Report):
        return (SaltResults if scenario.document["model"] == "salt" else RiskResults)(report)
    if isinstance(report, budget_report.Report):
        assert isinstance(scenario, budget.Scenario)
        return BudgetResults(scenario, report)
    assert isinstance(scenario, cohort.Scenario)
    return PackageResults(scenario, report)


def scenario_context(scenario: Scenario) -> dict[str, str]:
    context = {"Scenario": scenario.title, "Area": scenario.area.label, "Period": scenario.span}
    if isinstance(scenario, cohort.Scenario | budget.Scenario):
        context["Baseline"] = scenario.baseline.label
    return context


def _basis(scenario: Scenario) -> str:
    if isinstance(scenario, cohort.Scenario | budget.Scenario):
        return f"Baseline: {scenario.baseline.label}."
    return f"People aged {wording_of(scenario).covers}."


def builder_for(choices: Choices) -> Builder:
    try:
        return builder_of(from_link(choices["scenario"]))
    except InputError:
        return BUILDERS["cohort"]


def _edit_link(choices: Choices) -> str:
    builder = builder_for(choices)
    return choices.link(builder.page, **builder.shown_by)


def _to_the_builder(choices: Choices, report: Report) -> list[tuple[str, str]]:
    if not isinstance(report, budget_report.Report):
        return []
    return [("Open this plan in Build", choices.opening(report.plan).link("build"))]


def _pinning(choices: Choices, own: str, pins: list[str]) -> list[tuple[str, str]]:
    if own in pins or len(pins) >= MOST_PINS:
        return []
    return [("Pin, to compare with others", choices.link("scenario", pins=",".join([*pins, own])))]


def _fields(choices: Choices) -> tuple[str, ...]:
    return (name,) if choices["scenario"] and (name := builder_for(choices).outcome) else ()


PAGE = Page("Your results", view, _fields, "scenario")
