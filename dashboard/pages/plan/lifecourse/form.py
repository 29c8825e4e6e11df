"""Changes to risk factors as a form."""

import math

from dashboard.address.fields import standard_areas
from dashboard.pages.plan.lifecourse.inputs import CONDITION_LABELS, LABELS, PRESSURE_LABEL
from dashboard.ui.boxes import Boxes, Groups, adder, closing, shown
from dashboard.ui.content import Fieldset, Form, Input
from simcore.base.documents import Document
from simcore.base.settings import settings
from simcore.models.interface.reach import TARGETINGS
from simcore.models.lifecourse.care_costs import COST_SETS, DEFAULT_COSTS, price_year
from simcore.models.lifecourse.change_reader import (
    COURSE,
    LEVEL_LABELS,
    change_settings,
    eligible_conditions,
    level_settings,
)
from simcore.models.lifecourse.changes import SMOKING, changeable
from simcore.models.lifecourse.demography import LAST_YEAR
from simcore.models.lifecourse.scenario import ASSUMPTIONS, MOST_CHANGES, SWITCHES, start_setting
from simcore.places.catalogue import ENGLAND, scotland

FIFTHS = {
    "": "Every neighbourhood",
    "1": "The most deprived fifth",
    "1, 2": "The most deprived two fifths",
    "1, 2, 3": "The most deprived three fifths",
    "1, 2, 3, 4": "All but the least deprived fifth",
    "2": "The second most deprived fifth",
    "3": "The middle fifth",
    "4": "The second least deprived fifth",
    "5": "The least deprived fifth",
}
FIRST_SWITCHING_PCT = 10
DELIVERY_HINT = "If empty: to the end for a share of people, and one year for a number of them."


def build_form(top: Boxes) -> Form:
    """Where and when, a fieldset for each change, and the assumptions on trends and costs."""
    as_published = top.values.get("area") == ENGLAND.id
    parts = [_change(one) for one in top.parts("changes")]
    assumptions = _assumptions(top.assumed, as_published)
    return Form(
        "lifecourse",
        Fieldset("opening", "Where and when", inputs=[top.title(), *where_and_when(top)]),
        closing({"Trends, costs and value for money": assumptions, "Random draws": draws(top)}),
        parts,
        adder("Change a risk factor", _offers(), len(parts) < MOST_CHANGES),
    )


def where_and_when(top: Boxes) -> list[Input]:
    """Boxes for the area, which may be England as published, and for the period."""
    start = start_setting(ENGLAND if top.values.get("area") == ENGLAND.id else scotland())
    places = [*standard_areas(), ("As published", {ENGLAND.id: f"{ENGLAND.label}, as published"})]
    return [
        top.menu("area", "Area", places, "scotland", redraws=True),
        top.number("start_year", setting=start, hint=f"{start.range}."),
        top.number("years", setting=settings()["lifecourse_years"], hint=f"Ending by {LAST_YEAR}."),
    ]


def draws(top: Boxes) -> list[Input]:
    """Boxes for the number of draws, their seed and the people simulated in each."""
    people = top.number("people", hint="More people give less noise, and take longer.")
    return [*top.draws("lifecourse_draws"), people]


def new_part(name: str) -> Document:
    """A change as it is first added. A yes or no starts by reaching `FIRST_SWITCHING_PCT`."""
    switches = name in changeable() and changeable()[name].switchers
    return {"exposure": name, **({"coverage_pct": FIRST_SWITCHING_PCT} if switches else {})}


def _change(change: Boxes) -> Fieldset:
    name = shown(change.values.get("exposure", ""))
    exposure, ranges = changeable().get(name), change_settings(range(LAST_YEAR, LAST_YEAR + 1))
    share = f"Share of {exposure.switchers} (%)" if exposure and exposure.switchers else ""
    amounts, rules = [], []
    if exposure and not share:
        levels = {
            key: change.number(key, math.nan, f"{LEVEL_LABELS[key]} ({exposure.unit})", setting=one)
            for key, one in level_settings(exposure).items()
        }
        shift = levels.pop("shift")
        amounts = [
            Input(shift.name, shift.label, shift.value, "Use a minus sign to lower it."),
            change.number("scale", math.nan, "Or multiply it by", "0.9 takes a tenth off."),
        ]
        rules = list(levels.values())
        amounts += [change.switch("moves_pressure", PRESSURE_LABEL)] * (name == "bmi")
    return Fieldset(
        change.path.rstrip("."),
        exposure.name if exposure else "A change",
        f"{exposure.hint} {exposure.caution}".strip() if exposure else "",
        [
            change.menu("exposure", "Risk factor", _offers(), redraws=True),
            *amounts,
            change.number("coverage_pct", label=share),
            change.menu("quintiles", "Where", [("", FIFTHS)]),
            change.number("delivery_years", math.nan, hint=DELIVERY_HINT),
        ],
        {
            **({"Set a limit or a target": rules} if rules else {}),
            "Treat so many people a year instead": _intake(change, name),
            "Limit it by age, sex or illness": [
                *(change.number(key, setting=ranges[key]) for key in ("min_age", "max_age")),
                change.sex(),
                *(_conditions(change, key, label) for key, label in CONDITION_LABELS.items()),
            ],
            "Say when, and what it costs": [
                change.number("start_year", math.nan, hint="The scenario's first, if empty."),
                change.number("phase_in_years"),
                change.number("cost_gbp", label="Yearly cost in this area (£)"),
                change.number("cost_per_person_gbp", hint="Paid once for each person."),
                change.number("yearly_cost_gbp", math.nan),
                change.number("uncertainty_pct", 0, hint="Half the width of its 95% interval."),
            ],
        },
        removable=True,
    )


def _intake(change: Boxes, exposure: str) -> list[Input]:
    strategies = {"" if key == "need" else key: one.label for key, one in TARGETINGS.items()}
    chosen = Boxes({k: v for k, v in change.values.items() if v != "need"}, change.path)
    hint = "Leave the share above empty, and give the years of delivery there."
    course = ["quit_pct"] if exposure == SMOKING else COURSE
    inputs = [
        change.number("treated", label="People treated a year", hint=hint),
        chosen.menu("targeting", "Who gets it", [("", strategies)]),
        *(change.number(key, math.nan, LABELS.get(key, "")) for key in course),
    ]
    if also := change.values.get("also"):  # only a file can add these, but a form must keep them
        packed = shown({"changes": also})
        kept = Boxes({"also": packed}, change.path)
        inputs.append(kept.menu("also", "Its other effects", [("", {packed: "Keep", "": "Drop"})]))
    return inputs


def _conditions(change: Boxes, key: str, label: str) -> Input:
    return change.menu(key, label, [("", {"": "No rule", **eligible_conditions()})])


def _assumptions(assumed: Boxes, as_published: bool) -> list[Input]:
    # The standard costs come first in their menu, and are left out of the document.
    chosen = Boxes({k: v for k, v in assumed.values.items() if v != DEFAULT_COSTS}, assumed.path)
    costs = {
        "" if key == DEFAULT_COSTS else key: f"{label} ({price_year(key)} prices)"
        for key, label in COST_SETS.items()
    }
    trend = settings()["lifecourse_mortality_trend_pct"]
    mortality = assumed.number(
        "mortality_trend_pct",
        label=settings()["mortality_trend_pct"].label,
        sourced=True,
        setting=trend,
    )
    return [
        *(assumed.switch(key, label, usually=True) for key, label in SWITCHES.items()),
        chosen.menu("care_costs", "Costs of health care", [("", costs)]),
        *([mortality] if mortality.value or not as_published else []),
        *assumed.sourced(ASSUMPTIONS),
    ]


def _offers() -> Groups:
    return [("", {key: one.name for key, one in changeable().items()})]
