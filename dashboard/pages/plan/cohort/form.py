"""A package of interventions as a form."""

import math
from contextlib import suppress

from dashboard.address.fields import fields
from dashboard.ui.boxes import GREY, Boxes, Groups, adder, closing, shown
from dashboard.ui.content import Fieldset, Form, Input
from simcore import InputError
from simcore.actions.catalogue import actions
from simcore.actions.library import Programme
from simcore.actions.model import PLAN
from simcore.base.axes import QUINTILES
from simcore.base.documents import Document
from simcore.base.settings import settings
from simcore.models.cohort.baselines import BASELINES, DEFAULT_BASELINE, Baseline
from simcore.models.cohort.effects import FadingEffect
from simcore.models.cohort.interventions import Intervention
from simcore.models.cohort.parts import NEW, NEW_INCOME_POLICY, NEW_SERVICE
from simcore.models.cohort.risk_factors import EVERYONE, risk_factors
from simcore.models.cohort.scenario import MOST_PARTS, TRENDS, standard_assumptions
from simcore.models.interface.action import Action
from simcore.models.interface.reach import TARGETINGS
from simcore.places.catalogue import Area, scotland
from simcore.places.own_area import area_of

FIRST_PLACES = 1000
BY_SHARES = "shares"  # stands in the targeting menu for `quintile_shares`
COST_LABELS = {
    "person": "Cost per person (£)",
    "person year": "Cost per person, for each year on it (£)",
    "km": "Cost per km of road (£)",
    "year": "Yearly cost for a population like Scotland's (£)",
}


def build_form(top: Boxes) -> Form:
    """Where and when, a fieldset for each intervention, and the baseline's assumptions."""
    baseline = BASELINES.get(str(top.values.get("baseline")), BASELINES[DEFAULT_BASELINE])
    area = scotland()
    with suppress(InputError):
        area = area_of(top.values.get("area", "scotland"))
        baseline = baseline.in_area(area)
    parts = [_part(one, area, baseline) for one in top.parts("interventions")]
    opening = [
        top.title(),
        top.area(),
        top.menu(
            "baseline", "Baseline", fields()["baseline"].grouped, DEFAULT_BASELINE, redraws=True
        ),
        top.number("start_year", baseline.year, hint="Later years keep the same population."),
        top.number("years"),
    ]
    assumptions = [
        top.assumed.number(name, standard, sourced=True)
        for name, standard in standard_assumptions(baseline).items()
        if name in top.assumed.values or not (name in TRENDS and baseline.own_trend)
    ]
    folded = {
        "Trends, income effects and value for money": assumptions,
        "Random draws": top.draws("lifecourse_draws" if PLAN.claims(top.values) else "draws"),
    }
    return Form(
        "cohort",
        Fieldset("opening", "Where and when", inputs=opening),
        closing(folded, about=f"{GREY} Costs are in {baseline.price_year} prices."),
        parts,
        adder("Add an intervention", _offers(), len(parts) < MOST_PARTS),
    )


def cost_label(item: Action) -> str:
    """For a box that takes the user's own cost."""
    is_local = isinstance(item, Programme) and not item.individual
    return "Yearly cost in this area (£)" if is_local else COST_LABELS[item.cost_per]


def new_part(key: str) -> Document:
    """An intervention as it is first added. A service starts with `FIRST_PLACES` treated."""
    individual = key == NEW_SERVICE or (key in actions() and actions()[key].individual)
    return {"id": key, **({"treated": FIRST_PLACES} if individual else {})}


def with_one_targeting(part: Document) -> Document:
    """With a strategy or shares by fifth, as its menu says, and never both. Shares start equal."""
    if part.get("targeting") != BY_SHARES:
        return {key: value for key, value in part.items() if key != "quintile_shares"}
    equal = [100 // len(QUINTILES)] * len(QUINTILES)
    return {"quintile_shares": equal} | {
        key: value for key, value in part.items() if key != "targeting"
    }


def _part(part: Boxes, area: Area, baseline: Baseline) -> Fieldset:
    key = str(part.values.get("id", ""))
    item, name = actions()[key].in_place(area) if key in actions() else None, part.path.rstrip(".")
    inputs = [part.menu("id", "Intervention", _offers(), redraws=True), *_definition(part, key)]
    individual = item.individual if item else key != NEW_INCOME_POLICY
    timing = [
        part.number("start_year", hint="The scenario's first, if empty."),
        part.number(
            "delivery_years",
            1 if individual else None,
            hint="" if individual else "To the end, if empty.",
        ),
    ]
    folded = {"Limit it by age or sex": _limits(part)} if individual else {}
    return Fieldset(
        name,
        shown(part.values.get("name", ""))
        or (item.name if item else NEW.get(key, "An intervention")),
        item.description if item else "",
        [*inputs, *(_reach(part) if individual else []), *timing],
        {**folded, "Change its evidence or cost": _evidence(part, item, individual, baseline)},
        removable=True,
    )


def _definition(part: Boxes, key: str) -> list[Input]:
    """What a new intervention needs, and a listed one already has."""
    if key == NEW_INCOME_POLICY:
        return [
            part.text("name", "Name", NEW[key]),
            part.number(
                "cost_gbp",
                label="Yearly cost in this area (£)",
                hint="Negative if it raises money.",
            ),
            part.five("income_change_pct", settings()["income_change_pct"].label),
        ]
    if key == NEW_SERVICE:
        factors = {name: factor.name for name, factor in risk_factors().items()}
        return [
            part.text("name", "Name", NEW[key]),
            part.menu("risk_factor", "Risk factor", [("", factors)]),
            part.number("cost_gbp", label=COST_LABELS["person"]),
            part.number("mortality_ratio", hint="0.9 means a tenth fewer deaths."),
            part.number("hospital_ratio", hint="Leave empty if not known."),
            part.number("effect_years"),
        ]
    return []


def _reach(part: Boxes) -> list[Input]:
    strategies = {name: one.label for name, one in TARGETINGS.items()} | {
        BY_SHARES: "My own shares"
    }
    by_shares = "quintile_shares" in part.values
    return [
        part.number("treated", label="People treated a year"),
        part.number(
            "reach_pct",
            math.nan,
            "Or, share of those eligible (%)",
            "Over all the years. Leave both empty to treat everyone eligible.",
        ),
        part.menu(
            "targeting",
            "Who gets it",
            [("", strategies)],
            BY_SHARES if by_shares else "need",
            redraws=True,
        ),
        *([part.five("quintile_shares", settings()["quintile_share"].label)] if by_shares else []),
    ]


def _limits(part: Boxes) -> list[Input]:
    return [part.number("min_age"), part.number("max_age"), part.sex()]


def _evidence(
    part: Boxes, item: Action | None, individual: bool, baseline: Baseline
) -> list[Input]:
    inputs = [part.number("effect_pct", sourced=True), part.number("lag_years", sourced=True)]
    if item is None:
        eligible = [part.number("eligible_pct")] if individual else []
        return [*inputs, *eligible, part.number("uncertainty_pct", sourced=True)]
    cost, label = item.cost_gbp, cost_label(item)
    if not isinstance(item, Intervention):  # it has delays of its own, and is in today's prices
        inputs, cost = inputs[:1], cost if item.individual else math.nan
    else:
        cost = baseline.priced(item).cost_gbp
        inputs += [part.number("fade_pct", sourced=True)] * isinstance(item.effect, FadingEffect)
    if item.cost_per == "km" or item.factor != EVERYONE.id:
        whose = ": ".join(filter(None, [item.eligible_people, item.eligible_source]))
        hint = f"{settings()['eligible_pct'].range}. {whose}."
        inputs.append(part.number("eligible_pct", 100 * item.eligible_share, hint=hint))
    basis, source = item.spread_origin
    return [
        *inputs,
        part.number(
            "cost_gbp",
            cost,
            label,
            "Your area's own." if baseline.is_local(item.id) else f"{item.cost_source}.",
        ),
        part.number(
            "uncertainty_pct",
            100 * item.spread,
            hint=f"{settings()['uncertainty_pct'].range}. {basis.title()}: {source}.",
        ),
        part.text("name", "Name to show", item.name),
    ]


def _offers() -> Groups:
    return [*fields()["intervention"].grouped, ("Your own", NEW)]
