"""What the shared cards say about the life-course model."""

from dashboard.ui.model_notes import QALY, ModelNotes

LIFECOURSE = ModelNotes(
    study="IMPACTncd (Head and others, 2024)",
    youngest=30,
    oldest=99,
    intervals="A 95% interval allows for uncertainty in the relative risks, their delays, the "
    "disease rates and the costs. It does not allow for doubt about trends or the future "
    "population, or for the model itself being wrong.",
    over_time="The line adds up each year's gain. It starts slowly, as a risk factor takes from "
    "one to nine years to change a condition. It can flatten or fall, as people who "
    "are kept alive fall ill or die later.",
    age_is="",
    ages="People are grouped by their age in each year. Bars for the oldest can be below zero, "
    "because more people live to that age.",
    care="health care",
    savings="Savings are the health care that the costed conditions would have needed, less the "
    "extra that longer lives bring. They are not cash that a board can take out. Social care and "
    "lost work are not counted.",
    qalys=f"{QALY} We count longer lives and better health within the period, and none after it.",
)
