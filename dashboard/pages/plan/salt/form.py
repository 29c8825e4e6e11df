"""A salt policy as a form."""

import math
from dataclasses import replace

from dashboard.pages.plan.lifecourse import form
from dashboard.ui.boxes import Boxes, closing, shown
from dashboard.ui.content import Fieldset, Form, Input
from simcore.base.settings import settings
from simcore.models.lifecourse.salt import costs, deal
from simcore.models.lifecourse.salt.scenario import DEAL, POLICIES, USUAL_YEARS_TO_TARGET
from simcore.models.lifecourse.scenario import ASSUMPTIONS


def build_form(top: Boxes) -> Form:
    """With the chosen policy's own boxes. The Deal has none for the area or the period."""
    policy = shown(top.values.get("policy", ""))
    inputs = [
        top.title(),
        replace(top.menu("policy", "Policy", [("", POLICIES)], redraws=True), wide=True),
        *([] if policy == DEAL else form.where_and_when(top)),
        *_policy(top, policy),
        top.number("cost_gbp", label=f"Yearly cost (£, {costs.PRICE_YEAR} prices)"),
    ]
    folded = {
        "Value for money": top.assumed.sourced(ASSUMPTIONS),
        "Random draws": form.draws(top),
    }
    opening = Fieldset("opening", "Build your own", inputs=inputs)
    return Form("salt", opening, closing(folded))


def _policy(top: Boxes, policy: str) -> list[Input]:
    gradually = top.number("phase_in_years", label="Years to get there")
    after = f"{USUAL_YEARS_TO_TARGET} years after the first, if empty."
    steps = " or ".join(f"{deal.surveyed_step(decline):g}" for decline in deal.DECLINES)
    return {
        "target": [
            top.number("target_g", sourced=True),
            top.number(
                "target_year",
                math.nan,
                "Year to reach it by",
                after,
                setting=settings()["start_year"],
            ),
        ],
        "reformulation": [
            top.number("reformulation_pct"),
            top.number("processed_share_pct", sourced=True),
            gradually,
        ],
        "shift": [top.number("shift_g", hint="Use a minus sign to lower it."), gradually],
        DEAL: [
            top.menu("decline", "The earlier fall goes on", [("", deal.DECLINES)], "linear"),
            top.number("step_g", hint=f"If empty, {steps}, as estimated from later surveys."),
        ],
    }.get(policy, [])
