"""The two salt models' forms."""

import math
from collections.abc import Mapping
from dataclasses import replace

from dashboard.pages.plan.lifecourse import form
from dashboard.ui.boxes import GREY, Boxes, shown
from dashboard.ui.content import Fieldset, Form, Input
from simcore.base.documents import Document
from simcore.base.header import UNTITLED
from simcore.base.settings import settings
from simcore.models.lifecourse.salt import costs, deal
from simcore.models.lifecourse.salt.scenario import DEAL, POLICIES, USUAL_YEARS_TO_TARGET
from simcore.models.lifecourse.scenario import ASSUMPTIONS
from simcore.models.sodium.scenario import AMOUNTS, CHOICES, LABELS

HINTS = {
    "mode": "The note below says why the two differ.",
    "low_sodium_harm": "The evidence is disputed, so this is a worst case.",
}


def british(document: Document, errors: Mapping[str, str]) -> Form:
    top, assumed = Boxes(document, ""), Boxes(document.get("assumptions", {}), "assumptions.")
    policy = shown(document.get("policy", ""))
    inputs = [
        top.text("title", "Title", UNTITLED, wide=True),
        replace(top.menu("policy", "Policy", [("", POLICIES)], redraws=True), wide=True),
        *([] if policy == DEAL else form.where_and_when(top)),
        *_policy(top, policy),
        top.number("cost_gbp", 0, f"Yearly cost (£, {costs.PRICE_YEAR} prices)"),
    ]
    folded = {
        "Value for money": [assumed.number(name, sourced=True) for name in ASSUMPTIONS],
        "Random draws": form.draws(top),
    }
    opening = Fieldset("opening", "Build your own", inputs=inputs)
    return Form(
        "salt", opening, [], None, Fieldset("closing", "Assumptions", GREY, folded=folded), errors
    )


def american(document: Document, errors: Mapping[str, str]) -> Form:
    top = Boxes({key: value for key, value in document.items() if value is not False}, "")
    options = CHOICES | {"low_sodium_harm": {"": "No", "True": "Yes"}}
    menus = {
        key: replace(
            top.menu(key, LABELS[key], [("", named)], next(iter(named))), hint=HINTS.get(key, "")
        )
        for key, named in options.items()
    }
    inputs = [
        top.text("title", "Title", UNTITLED, wide=True),
        menus.pop("foods"),
        *(top.number(name, sourced=True) for name in AMOUNTS),
    ]
    draws = [top.number("draws", setting=settings()["sodium_draws"]), top.number("seed")]
    closing = Fieldset("closing", "Assumptions", "", list(menus.values()), {"Random draws": draws})
    return Form(
        "sodium", Fieldset("opening", "Build your own", GREY, inputs), [], None, closing, errors
    )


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
