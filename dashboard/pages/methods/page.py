"""Methods: how it works, what goes in, and how well it agrees with what was published."""

from functools import cache

import pandas as pd

from dashboard.address.choices import Choices
from dashboard.pages.plan.lifecourse import inputs
from dashboard.ui import background, evidence, formats
from dashboard.ui.cards import tables
from dashboard.ui.content import Card, Column, Links, Prose, Table, View
from dashboard.ui.figures import Screen
from dashboard.ui.page import Page
from simcore.actions.catalogue import GRADE_RULE
from simcore.base.checks import check_table, tally
from simcore.plans import registry
from simcore.plans.registry import MODELS

OWN = "healthgap's data files"


def view(choices: Choices, screen: Screen) -> View:
    return View(
        "How healthgap works",
        "The model in plain words, its limits, every input, and our results beside the "
        "published ones.",
        [
            Prose(background.prose("methods")),
            Card(
                "glossary",
                "Glossary",
                "Words used on these pages.",
                background.glossary(),
                ["Select a heading to sort by it."],
                "healthgap",
            ),
            *_validation(),
            Links([("Download every comparison", "./download/validation.csv")]),
            *(
                Card(key, title, subtitle, table, [background.BASES_HELP], OWN)
                for key, title, subtitle, table in [
                    (
                        "inputs",
                        "Where the input tables come from",
                        "Each table, with its source, year and basis.",
                        background.input_tables(),
                    ),
                    (
                        "figures",
                        "Single figures and assumptions",
                        "Numbers that stand alone.",
                        background.single_figures(),
                    ),
                    (
                        "risk-factors",
                        "Risk factors",
                        "How many times higher the rates are in people who have each one.",
                        background.risk_factor_inputs(),
                    ),
                    (
                        "relative-risks",
                        "Life-course model: what raises the risk of what",
                        "Each link, with its range over ages and levels, and its usual delay.",
                        inputs.risks(),
                    ),
                    (
                        "interventions",
                        "Actions",
                        f"What each one is. Select one for its figures. {GRADE_RULE}",
                        _linked_interventions(choices),
                    ),
                    (
                        "left-out",
                        "Policies that are left out",
                        "Their evidence cannot carry a number, or they are in force already.",
                        evidence.omissions(),
                    ),
                ]
            ),
        ],
    )


def _linked_interventions(choices: Choices) -> Table:
    table = evidence.catalogue()
    links = [choices.link("intervention", intervention=name) for name in table.rows["id"]]
    return Table(table.rows.assign(link=links), table.columns)


@cache
def comparisons() -> Table:
    """Every model's checks against published figures, from cubes where stored, with verdicts."""
    checks = check_table(registry.checks(stored=True))
    verdicts = [
        f"Differs. {check['known_miss']}".strip()
        if not check["passed"]
        else "Agrees, but an input was calibrated to it"
        if check["calibrated"]
        else "Agrees"
        for check in checks.to_dict("records")
    ]
    return Table(
        checks.assign(verdict=verdicts),
        [*tables.CHECKS, Column("verdict", "Result")],
    )


def _validation() -> list[Card]:
    checks = comparisons().rows
    passed, fitted = checks["passed"], checks["calibrated"]
    kinds = {"Agree": passed & ~fitted, "Agree by calibration": passed & fitted, "Differ": ~passed}
    names = checks["model"].map(
        lambda model: MODELS[model].name if model in MODELS else "Places today"
    )
    counts = pd.DataFrame(kinds).groupby(names, sort=False).sum().reset_index()
    help_text = [
        "The command “healthgap validate” works these out afresh.",
        "Agreement shows that we built the published model correctly. It does not show that the "
        "model predicts the future correctly.",
    ]
    source = (
        "The published studies; National Records of Scotland; Public Health Scotland; the Office "
        "for National Statistics"
    )
    return [
        Card(
            "validation",
            tally(checks),
            "Our results beside the published ones, and each baseline beside the figures that it "
            "is calibrated to.",
            Table(
                counts, [Column("model", "Model"), *(Column(k, k, formats.whole) for k in kinds)]
            ),
            help_text,
            source,
        ),
        Card(
            "differences",
            "Where we differ, and why",
            "Every figure that is further from the published one than we allow.",
            Table(checks[~passed], comparisons().columns),
            help_text,
            source,
        ),
    ]


PAGE = Page("Methods", view, lambda choices: ())
