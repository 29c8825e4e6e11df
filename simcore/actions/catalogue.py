"""Every action, from both sets of evidence, with its grade and where it is offered."""

from dataclasses import replace
from functools import cache

import pandas as pd

from simcore.actions.library import Programme, programmes
from simcore.base.errors import InputError, one_of
from simcore.base.inputs import rows_of, single_figure
from simcore.models.cohort.baselines import BASELINES, DEFAULT_BASELINE, Baseline
from simcore.models.cohort.interventions import interventions
from simcore.models.interface.action import A, Action
from simcore.places.catalogue import Area

TODAY = BASELINES[DEFAULT_BASELINE]
SETS_DIFFER = (
    "The two sets come from different models, and one service can look ten times better in "
    "Triple I's, where effects start at once. Compare options within a set, and not across them."
)
GRADES = ("weak", "limited", "moderate", "strong")
GRADE_RULE = (
    "Randomised trials are strong, other controlled studies moderate, and the rest limited. The "
    "grade falls by one if the effect has no interval of its own, or was read at second hand. It "
    "grades the study of the action, and not the model's steps from there to deaths."
)


@cache
def actions() -> dict[str, Action]:
    """Every one, by id, wherever it is offered."""
    listed = {row.pop("id"): row for row in rows_of("actions/triple_i.csv")}
    older = {key: replace(item, **listed.get(key, {})) for key, item in interventions().items()}
    return {**older, **programmes()}


def left_out() -> dict[str, tuple[str, str]]:
    """By id, the name of each that cannot be given a number, and why."""
    return {row["id"]: (row["name"], row["why"]) for row in rows_of("actions/left_out.csv")}


def find_action(name: object) -> Action:
    """The action with this id or name."""
    text = str(name).strip().lower()
    if text in left_out():
        raise InputError("{} is not offered. {}".format(*left_out()[text]))
    return _by_name().get(text) or actions()[one_of(name, actions(), "intervention")]


def why_not(item: Action, area: Area, baseline: Baseline = TODAY) -> str:
    """Why it is not offered in an area. It is empty if it is."""
    if not isinstance(item, Programme):
        return ""
    if not baseline.takes_local_figures:
        return f"“{item.name}” needs the current baseline, and not that of {baseline.id}."
    why = item.in_place(area).in_force
    return why and f"“{item.name}” is not offered for {area.label}. {why}"


def local(item: A, area: Area, baseline: Baseline = TODAY) -> A:
    """As an area has it. Raises an `InputError` that says why, if it is not offered there."""
    if why := why_not(item, area, baseline):
        raise InputError(why)
    return item.in_place(area)


def offered(area: Area, baseline: Baseline = TODAY) -> list[Action]:
    """Those that would be new to an area, as it has them."""
    return [one.in_place(area) for one in actions().values() if not why_not(one, area, baseline)]


def grade(item: Action) -> str:
    """One of `GRADES`, by `GRADE_RULE`."""
    points = single_figure("actions/designs.csv", item.design or "model")
    return GRADES[int(points) - (not item.is_sure)]


def design_of(item: Action) -> str:
    """The kind of study behind its effect, as a sentence."""
    described = {row["design"]: row["description"] for row in rows_of("actions/designs.csv")}
    return f"It comes from {described[item.design or 'model']}."


def action_rows(area: Area | None) -> pd.DataFrame:
    """Those offered in an area, or all of them. Costs are in today's prices."""
    return pd.DataFrame(
        {
            "id": item.id,
            "name": item.name,
            "theme": item.theme,
            "level": item.level,
            "payer": item.payer,
            "evidence": grade(item),
            "model": item.model,
            "evidence_set": item.evidence_set,
            "eligible": item.eligible_people or "Everyone",
            "cost_gbp": TODAY.price(item.cost_gbp) if item.id in interventions() else item.cost_gbp,
            "cost_per": item.cost_per,
            "price_year": TODAY.price_year,
            "uncertainty_pct": 100 * item.spread,
            "effect_source": item.effect_source,
            "cost_source": item.cost_source,
            "note": item.local_note,
        }
        for item in (offered(area) if area else actions().values())
    )


@cache
def _by_name() -> dict[str, Action]:
    return {item.name.lower(): item for item in actions().values()}
