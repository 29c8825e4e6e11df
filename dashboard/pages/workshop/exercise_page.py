"""The budget exercise, as one table sees it on a phone."""

import math

from werkzeug.datastructures import MultiDict

from dashboard.address.choices import Choices
from dashboard.hosting.storage import StorageError
from dashboard.pages.budget.frontier import frontier_card
from dashboard.pages.workshop.rooms import Room
from dashboard.ui import formats
from dashboard.ui.content import (
    Block,
    Fieldset,
    Group,
    Input,
    KeyFigure,
    Meter,
    Notice,
    Panels,
    View,
)
from dashboard.ui.figures import Screen
from dashboard.ui.page import Page
from simcore import InputError
from simcore.budget.exercise import TARGETING, Exercise, Plan
from simcore.budget.rival_plans import whole_price
from simcore.models.interface.reach import TARGETINGS

WHO = {"need": "Everyone who needs it"} | {key: TARGETINGS[key].label for key in TARGETING[1:]}


def view(choices: Choices, screen: Screen) -> View:
    choices, room, notices = in_room(choices)
    scenario = choices.exercise.market.scenario
    meter, result = outcome(choices, screen)
    return View(
        f"How would you spend {formats.money(scenario.budget)}?",
        f"Share it out for {scenario.area.label}, {scenario.span}. Prevent early deaths, and "
        "narrow the gap between rich and poor.",
        [*notices, meter, _form(choices, room), result],
        choices.plan.label,
        fleeting=True,
    )


def in_room(choices: Choices) -> tuple[Choices, Room | None, list[Block]]:
    """A room's setting overrides the address's."""
    try:
        room = Room.find(choices["room"]) if choices["room"] else None
    except (InputError, StorageError) as error:
        why = f"{error} Plans can still be shared by link."
        alone = "Go on without a room", choices.changed(room="").query
        return choices, None, [Notice(why, "This room cannot be opened", "warning", alone)]
    return room.applied_to(choices) if room else choices, room, []


def entered(boxes: "MultiDict[str, str]", exercise: Exercise) -> tuple[Plan, str]:
    """The plan, held within the budget at the cost of whatever was just changed, and any reason."""

    def under(prefix: str) -> dict[str, str]:
        return {k.removeprefix(prefix): v for k, v in boxes.items() if k.startswith(prefix)}

    prices = {
        key: price for key, price in exercise.policies.items() if key in boxes.getlist("adopt")
    }
    wanted = Plan.read(
        {
            "name": boxes.get("name"),
            "spend": under("spend.") | prices,
            "targeting": under("targeting."),
        }
    )
    plan = exercise.within_budget(wanted, boxes.getlist("changed"))
    return plan, "There is not enough left for that. Spend less on something else." * (
        plan != wanted
    )


def outcome(choices: Choices, screen: Screen) -> tuple[Group, Group]:
    """The two parts of the page that move with the plan."""
    exercise, plan = choices.exercise, choices.plan
    score, left = exercise.score(plan), exercise.left(plan)
    figures = [
        KeyFigure("Left to spend", formats.money(left), ""),
        KeyFigure("Early deaths prevented", formats.effect(score.health), ""),
        KeyFigure("Gap narrowed", formats.percent(score.narrowing_pct), ""),
    ]
    idle = plan.total - score.spent_gbp
    why = (
        f"{formats.money(idle)} of your plan would go unused. Too few people are eligible, or "
        "another of your services has them already."
    )
    notices = [Notice(why)] if idle > exercise.step else []
    title = (
        f"Your plan does {exercise.share_of_best(score):.0%} as much for health as the best one"
        if plan.total
        else "Spend something, and see how close you get to the best plans"
    )
    marks = [(plan.name or "Your plan", score)]
    card = frontier_card(exercise.market.scenario, exercise.frontier, marks, title, screen)
    return Group("meter", [Meter(figures), *notices]), Group("outcome", [card])


def _form(choices: Choices, room: Room | None) -> Panels:
    exercise, plan = choices.exercise, choices.plan
    options = exercise.market.scenario.options
    services = [
        box
        for item in (one.item for one in options if one.item.individual)
        for price in [formats.money(exercise.market.scenario.baseline.priced(item).cost_gbp)]
        for box in (
            Input(
                f"spend.{item.id}",
                f"{item.name}, {price} a person",
                f"{plan.pounds.get(item.id, 0):.0f}",
                kind="slider",
                scale=(exercise.budget, exercise.step),
            ),
            Input(
                f"targeting.{item.id}",
                f"Who gets {item.short_name.lower()}",
                plan.targeting.get(item.id, "need"),
                options=[("", {key: WHO[key] for key in exercise.targetings})],
            ),
        )
    ]
    policies = {
        one.item.id: f"{one.item.name}, {formats.money(whole_price(exercise.market, at))}"
        for at, one in enumerate(options)
        if exercise.policies.get(one.item.id, math.inf) <= exercise.budget
    }
    adopt = Input(
        "adopt",
        "For everyone, all or nothing",
        list(plan.pounds),
        options=[("", policies)],
        kind="ticks",
    )
    name = Input("name", "Your table's name", plan.name)
    code = Input("room", "Room code, if you have one", "", "Or use Copy link to send your plan.")
    return Panels(
        "exercise",
        [
            Fieldset(
                "table",
                f"Room {room.code}" if room else "Your table",
                inputs=[name, *[code] * (not room)],
            ),
            Fieldset(
                "spending",
                "Your spending",
                "Services run for one year.",
                [*services, *[adopt] * bool(policies)],
            ),
        ],
        {},
        {},
        {"hand in": "Hand in your plan"} if room else {},
    )


PAGE = Page(
    "Budget exercise",
    view,
    lambda choices: () if choices["room"] else ("area", "budget", "years"),
    "",
)
