"""A heart-health policy as a form."""

from collections.abc import Mapping

from dashboard.address.fields import standard_areas
from dashboard.pages.plan.lifecourse.form import FIFTHS
from dashboard.ui.boxes import GREY, Boxes, shown
from dashboard.ui.content import Fieldset, Form
from simcore.base.documents import Document
from simcore.base.header import UNTITLED
from simcore.base.settings import settings
from simcore.models.cvd.scenario import AGE_LIMITS, ASSUMPTIONS, OWN_AMOUNTS, TREATMENTS


def build_form(document: Document, errors: Mapping[str, str]) -> Form:
    top, assumed = Boxes(document, ""), Boxes(document.get("assumptions", {}), "assumptions.")
    ages = {key: settings()[f"cvd_{key}"] for key in AGE_LIMITS}
    inputs = [
        top.text("title", "Title", UNTITLED, wide=True),
        top.menu("area", "Area", standard_areas(), "scotland"),
        top.menu("treatment", "Treatment", [("", TREATMENTS)], redraws=True),
        top.number("risk_threshold_pct", hint="Of heart disease or a stroke. 0 is everyone."),
        *(top.number(key, setting=one, hint=f"{one.range}.") for key, one in ages.items()),
        top.menu("quintiles", "Where", [("", FIFTHS)]),
        top.number("uptake_pct"),
    ]
    own = (*OWN_AMOUNTS.get(shown(document.get("treatment", "")), ()), "one_off_cost_gbp")
    closing = Fieldset(
        "closing",
        "Assumptions",
        inputs=[top.number(name, sourced=True) for name in own],
        folded={
            "Value for money": [assumed.number(name, sourced=True) for name in ASSUMPTIONS],
            "Random draws": [
                top.number("draws", setting=settings()["cvd_draws"]),
                top.number("seed"),
            ],
        },
    )
    return Form(
        "cvd", Fieldset("opening", "Build your own", GREY, inputs), [], None, closing, errors
    )
