"""A heart-health policy as a form."""

from dashboard.pages.plan.lifecourse.form import FIFTHS
from dashboard.ui.boxes import GREY, Boxes, closing, shown
from dashboard.ui.content import Fieldset, Form
from simcore.base.settings import settings
from simcore.models.cvd.scenario import AGE_LIMITS, OWN_AMOUNTS, TREATMENTS, amount_setting
from simcore.models.interface import VALUE_ASSUMPTIONS


def build_form(top: Boxes) -> Form:
    """Who is offered which treatment, with only that treatment's own amounts to change."""
    ages = {key: settings()[f"cvd_{key}"] for key in AGE_LIMITS}
    inputs = [
        top.title(),
        top.area(),
        top.menu("treatment", "Treatment", [("", TREATMENTS)], redraws=True),
        top.number("risk_threshold_pct", hint="Of heart disease or a stroke. 0 is everyone."),
        *(top.number(key, setting=one, hint=f"{one.range}.") for key, one in ages.items()),
        top.menu("quintiles", "Where", [("", FIFTHS)]),
        top.number("uptake_pct"),
        top.number("years", label="Years to count events over", hint="Treatment is for life."),
    ]
    own = (*OWN_AMOUNTS.get(shown(top.values.get("treatment", "")), ()), "one_off_cost_gbp")
    amounts = [top.number(key, setting=amount_setting(key), sourced=True) for key in own]
    folded = {
        "Value for money": top.assumed.sourced(VALUE_ASSUMPTIONS),
        "Random draws": top.draws("cvd_draws"),
    }
    opening = Fieldset("opening", "Build your own", GREY, inputs)
    return Form("cvd", opening, closing(folded, amounts, ""))
