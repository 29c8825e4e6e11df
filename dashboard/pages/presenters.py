"""How each model is shown: its form, and what the results page says about it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from dashboard.address.choices import Choices
from dashboard.pages.budget import form as budget_form
from dashboard.pages.budget.results import BudgetResults
from dashboard.pages.plan.cohort import form as cohort_form
from dashboard.pages.plan.cohort.mixed import PlanResults
from dashboard.pages.plan.cohort.results import PackageResults
from dashboard.pages.plan.heart import form as heart_form
from dashboard.pages.plan.heart.results import HeartResults
from dashboard.pages.plan.lifecourse import form as lifecourse_form
from dashboard.pages.plan.lifecourse.results import RiskResults
from dashboard.pages.plan.salt import form as salt_form
from dashboard.pages.plan.salt.results import SaltResults
from dashboard.pages.studies.salt import us_form
from dashboard.pages.studies.salt.us_results import UsResults
from dashboard.ui.boxes import Boxes
from dashboard.ui.content import Form
from dashboard.ui.results import Results
from simcore import InputError
from simcore.base.documents import Document, from_link
from simcore.models.interface import Report, Scenario
from simcore.plans.registry import DEFAULT_MODEL, model_of


@dataclass(frozen=True)
class Presenter:
    page: str  # that its form is on
    form: Callable[[Boxes], Form]
    results: type[Results[Any]] = Results
    outcome: str = ""  # the choice that picks an outcome of its results, if any does
    shares: tuple[str, ...] = ("area",)  # the settings that become the other pages' choices too
    shown_by: Mapping[str, str] = field(default_factory=dict)  # where its page has other views
    parts: str = ""  # the key of its list, if it has one
    new_part: Callable[[str], Document] = lambda key: {"id": key}
    tidy_part: Callable[[Document], Document] = dict


PRESENTERS = {
    "cohort": Presenter(
        "build",
        cohort_form.build_form,
        PackageResults,
        "outcome",
        shares=("area", "years", "baseline"),
        parts="interventions",
        new_part=cohort_form.new_part,
        tidy_part=cohort_form.with_one_targeting,
    ),
    "lifecourse": Presenter(
        "risks",
        lifecourse_form.build_form,
        RiskResults,
        "effect",
        parts="changes",
        new_part=lifecourse_form.new_part,
    ),
    "salt": Presenter(
        "salt", salt_form.build_form, SaltResults, "salt_effect", shown_by={"study": "salt"}
    ),
    "sodium": Presenter(
        "salt", us_form.build_form, UsResults, "us_effect", (), {"study": "sodium"}
    ),
    "cvd": Presenter(
        "heart", heart_form.build_form, HeartResults, "heart_effect", shown_by={"heart": "policy"}
    ),
    "budget": Presenter(
        "budget", budget_form.build_form, BudgetResults, shares=("area", "years"), parts="options"
    ),
}
PRESENTERS["plan"] = replace(PRESENTERS["cohort"], results=PlanResults)


def presenter_of(document: Document) -> Presenter:
    """Raises an `InputError` if the document names no model that we have."""
    return PRESENTERS[model_of(document).id]


def open_presenter(choices: Choices) -> Presenter:
    """That of the open scenario, or else the default."""
    try:
        return presenter_of(from_link(choices["scenario"]))
    except InputError:
        return PRESENTERS[DEFAULT_MODEL.id]


def results_of(report: Report[Scenario]) -> Results[Report[Scenario]]:
    """What its model's presenter says about a report."""
    return PRESENTERS[report.scenario.model].results(report)
