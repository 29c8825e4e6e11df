"""What the shared cards say about the heart model."""

from dashboard.ui.model_notes import QALY, ModelNotes

HEART = ModelNotes(
    study="the Scottish CVD Policy Model (Lewsey and others, 2015)",
    youngest=30,
    oldest=74,
    intervals="A 95% interval allows for uncertainty in the equations for first events and for "
    "survival. None is published for costs, quality of life or the effect of treatment, so the "
    "intervals are too narrow.",
    care="hospital care",
    savings="Hospital costs are for all causes, so a longer life adds to them and the saving is "
    "often negative. Tablets are counted until a first event.",
    qalys=f"{QALY} We count them for the rest of life.",
)
