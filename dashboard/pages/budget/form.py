"""A budget as a form."""

import math

from dashboard.address.fields import fields
from dashboard.pages.plan.cohort.form import cost_label
from dashboard.ui.boxes import Boxes, adder, shown
from dashboard.ui.content import Fieldset, Form
from simcore.actions.catalogue import actions
from simcore.budget.scenario import AIMS, BALANCE, DEFAULT_AIM, SWITCHES
from simcore.models.cohort.baselines import DEFAULT_BASELINE
from simcore.models.interface.action import LEVELS, SETS

USUAL_SET = "Triple I, unless my options say otherwise"


def build_form(top: Boxes) -> Form:
    """The sum and its aim, a fieldset for each listed option, and what is on offer."""
    switches = {key: top.switch(key, label) for key, label in SWITCHES.items()}
    weighs = top.values.get("aim") == BALANCE or "equality_weight_pct" in top.values
    opening = [
        top.number("budget_gbp", math.nan, hint="You can write 2m, or 500k."),
        top.area(),
        top.menu("aim", "Aim", [("", AIMS)], DEFAULT_AIM, redraws=True),
        *[top.number("equality_weight_pct", sourced=True)] * weighs,
        top.menu("evidence", "Choose from", [("", {"": USUAL_SET, **SETS})]),
        top.number("years", label="Years to count the gains over"),
        switches.pop("never_widen"),
        top.number("capacity_pct", hint="Real services reach far fewer than all."),
        top.text("title", "Title", "Optional"),
    ]
    more = [
        top.menu("baseline", "Baseline", fields()["baseline"].grouped, DEFAULT_BASELINE),
        *top.draws("budget_draws"),
    ]
    return Form(
        model="budget",
        opening=Fieldset("opening", "Your budget", inputs=opening),
        parts=[_option(one) for one in top.parts("options")],
        add=adder("Set limits on an option, or say what you spend on it now", _offers()),
        closing=Fieldset(
            "closing",
            "What is on offer",
            "All that a council or health board can buy. Services take in people for one year.",
            folded={"Offer more, or less": list(switches.values()), "Baseline and draws": more},
        ),
    )


def _option(option: Boxes) -> Fieldset:
    item = actions().get(shown(option.values.get("id", "")))
    inputs = [
        option.menu("id", "Option", _offers(), redraws=True),
        *(option.number(f"{kind}_spend_gbp") for kind in ("present", "min", "max")),
        *[option.number("capacity")] * (not item or item.individual),
        option.number(
            "cost_gbp",
            label=cost_label(item) if item else "",
            hint="The usual cost, if empty.",
        ),
    ]
    return Fieldset(
        option.path.rstrip("."), item.name if item else "An option", "", inputs, removable=True
    )


def _offers() -> list[tuple[str, dict[str, str]]]:
    return [
        (
            f"{SETS[key]}: {level}",
            {
                one.id: one.name
                for one in actions().values()
                if (one.evidence_set, one.level) == (key, level)
            },
        )
        for key in SETS
        for level in LEVELS
    ]
