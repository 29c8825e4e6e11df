"""What the budget's results and the workshop's exercise both show."""

import math
from collections.abc import Sequence

import pandas as pd

from dashboard.pages.plan.cohort.notes import notes_for
from dashboard.ui import formats, words
from dashboard.ui.content import Card, Column, Table
from dashboard.ui.figures import Mark, Screen
from dashboard.ui.figures.frontier import against_curve
from simcore.budget.market import Score
from simcore.budget.scenario import Budget
from simcore.models.interface.action import SETS

NARROWING = Column(
    "narrowing_pct", "Gap narrowed (%)", formats.percent, harmful=lambda pct: pct < 0
)
GAP_HELP = (
    "The gap here is the slope index of inequality (SII): how much higher the rate is in the most "
    "deprived neighbourhoods than in the least."
)


def outcome_of(scenario: Budget) -> words.Outcome:
    return words.aimed_at(scenario.health_outcome)


def setting_of(scenario: Budget) -> str:
    """The sum, the place and the period, to end a card's subtitle."""
    where = f"{scenario.area.label}, {scenario.span}"
    return f"{formats.money(scenario.budget)} in {where}, on {SETS[scenario.evidence_set]}."


def frontier_card(
    scenario: Budget,
    frontier: pd.DataFrame,
    plans: Sequence[tuple[str, Score]],
    title: str,
    screen: Screen,
) -> Card:
    """With no gap to narrow there is no frontier, and so only a table."""
    gained = words.capital(outcome_of(scenario).gained)
    marks = [
        Mark(
            name,
            one.health,
            one.narrowing_pct,
            name,
            [
                f"{gained}: {formats.effect(one.health)}",
                f"Gap narrowed: {formats.percent(one.narrowing_pct)}",
            ],
        )
        for name, one in plans
        if not math.isnan(one.narrowing_pct)
    ]
    rows = pd.DataFrame(
        [
            *((name, one.health, one.narrowing_pct) for name, one in plans),
            *((f"Frontier, point {at}", *row) for at, row in enumerate(frontier.to_numpy(), 1)),
        ],
        columns=["name", "health", "narrowing_pct"],
    )
    curve = (
        "The best that it can buy",
        frontier["health"].to_numpy(),
        frontier["narrowing_pct"].to_numpy(),
    )
    return Card(
        "frontier",
        title,
        f"{gained} against the gap narrowed; top right is best. {setting_of(scenario)}",
        Table(rows, [Column("name", "Plan"), Column("health", gained, formats.effect), NARROWING]),
        [
            "The green line is the frontier. Along it, the gap can be narrowed further only by "
            "giving "
            "up some health. No plan lies beyond it.",
            GAP_HELP,
            "These are central estimates. The effect of most services is uncertain by about half.",
        ],
        words.source(scenario.baseline, scenario.area, notes_for(scenario.engines).study),
        against_curve(curve, marks, (gained, NARROWING.heading), screen) if len(frontier) else None,
    )
