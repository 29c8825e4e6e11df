"""The presenter's page: the tables' plans against the frontier, and ready scenarios."""

import math
from dataclasses import asdict

import pandas as pd

from dashboard.address.choices import Choices
from dashboard.pages.budget.frontier import NARROWING, frontier_card, setting_of
from dashboard.pages.workshop.exercise_page import in_room
from dashboard.ui import formats
from dashboard.ui.content import (
    Block,
    Card,
    Column,
    Fieldset,
    Input,
    Invitation,
    Links,
    Notice,
    Panels,
    Table,
    Tile,
    Tiles,
    View,
)
from dashboard.ui.figures import Screen
from dashboard.ui.page import Page
from simcore.budget.exercise import Plan
from simcore.models.examples import workshop_examples
from simcore.places.own_area import reference


def view(choices: Choices, screen: Screen) -> View:
    choices, room, blocks = in_room(choices)
    if room:
        how = f"Scan this, or open the Budget exercise page and type {room.code}."
        blocks.append(Invitation(f"Join room {room.code}", how, f"exercise?room={room.code}"))
    blocks += _tables(choices, [*(room.plans() if room else []), *choices.tables], screen)
    about = f"On a phone, each table shares out {setting_of(choices.exercise.market.scenario)}"
    link = Input(
        "link", "Add a table from its link", "", "For a table with no room code.", wide=True
    )
    buttons = (
        {"add": "Add that table"} if room else {"open": "Open a room", "add": "Add that table"}
    )
    best = {"model": "budget", "area": reference(choices.area), "years": choices["years"]}
    ready = [
        Tile(document["title"], said, choices.opening(document).link("scenario"))
        for document, said in workshop_examples(choices.area)
    ]
    blocks += [
        Panels(
            "workshop",
            [Fieldset("exercise", "The budget exercise", about, [link])],
            {},
            {},
            buttons,
        ),
        Links(
            [
                ("Try it as a table", choices.link("exercise")),
                (
                    "Reveal the best plan",
                    choices.opening(best | {"budget_gbp": choices["budget"]}).link("scenario"),
                ),
                *[("Start again", choices.link("workshop", room="", tables=""))]
                * bool(room or choices.tables),
            ]
        ),
        Tiles(f"Ready scenarios for {choices.area.label}", ready),
    ]
    lead = "Run the budget exercise, or open a ready scenario and press Present."
    return View("Run a workshop", lead, blocks, fleeting=True)


def _tables(choices: Choices, plans: list[Plan], screen: Screen) -> list[Block]:
    exercise = choices.exercise
    over = [plan.label for plan in plans if exercise.is_over(plan)]
    notices: list[Block] = [
        Notice(", ".join(over), "Over the budget, and not shown", "warning")
    ] * bool(over)
    if not (plans := [plan for plan in plans if not exercise.is_over(plan)]):
        return notices
    scenario, scores = exercise.market.scenario, list(map(exercise.score, plans))
    rows = pd.DataFrame(
        {"name": plan.label, "bought": plan.in_words, **asdict(score)}
        | {"share": exercise.share_of_best(score)}
        for plan, score in zip(plans, scores, strict=True)
    ).sort_values("health", ascending=False)
    healthiest, fairest = rows.iloc[0], rows.sort_values("narrowing_pct", ascending=False).iloc[0]
    title = f"{healthiest['name']} prevents most early deaths"
    if not math.isnan(fairest["narrowing_pct"]):
        who = "also" if fairest.name == healthiest.name else fairest["name"]
        title += f", and {who} narrows the gap most"
    chart = frontier_card(
        scenario,
        exercise.frontier,
        list(zip((plan.label for plan in plans), scores, strict=True)),
        title,
        screen,
    )
    columns = [
        Column("name", "Table"),
        Column("health", "Early deaths prevented", formats.effect),
        Column("share", "Share of the most possible", formats.share),
        NARROWING,
        Column("spent_gbp", "Spent (£)", formats.money),
        Column("bought", "What it bought"),
    ]
    listing = Card(
        "tables",
        "What each table bought",
        setting_of(scenario),
        Table(rows, columns),
        chart.help,
        chart.source,
    )
    return [*notices, chart, listing]


PAGE = Page(
    "Run a workshop",
    view,
    lambda choices: () if choices["room"] else ("area", "budget", "years"),
    "",
)
