"""What the shared cards say about the cohort model, alone or with the life-course model."""

from dashboard.pages.plan.lifecourse.notes import LIFECOURSE
from dashboard.ui import words
from dashboard.ui.model_notes import QALY, ModelNotes

COHORT = ModelNotes(
    study=words.TRIPLE_I,
    intervals=words.INTERVALS,
    over_time="The line adds up each year's gain. It can flatten or fall: the effect of a service "
    "fades, and people who are kept alive may die or go to hospital later.",
    age_is=" at the start",
    ages="People are grouped by their age at the start, and grow older as they are followed.",
    care="hospital stays",
    savings="Savings are hospital stays avoided, at an average price. A freed bed is usually "
    "filled by someone else, so this is not cash that a board can take out.",
    qalys=f"{QALY} We follow people for life, at the survival of their own age, sex, fifth and "
    "risk factor. We count longer lives, and not any gain from feeling better.",
)
BOTH = ModelNotes(
    study=f"{COHORT.study} and {LIFECOURSE.study}",
    intervals=words.INTERVALS,
    over_time="The line adds up each year's gain. Triple I's actions work at once, and the others "
    "after some years.",
    care="health care",
    savings="Savings are hospital stays for Triple I's actions, and care for the costed conditions "
    "for the rest. They are not cash that a board can take out.",
    qalys=f"{QALY} Triple I's actions count only longer lives, and the rest better health too.",
)
NOTES = {"cohort": COHORT, "lifecourse": LIFECOURSE}  # by the model that runs an action


def notes_for(engines: frozenset[str]) -> ModelNotes:
    """For a scenario whose actions these models run."""
    return BOTH if len(engines) > 1 else NOTES[min(engines, default="cohort")]
