"""What the shared cards say about the heart model."""

from dashboard.ui.model_notes import QALY, ModelNotes

EQUATIONS_INTERVALS = (
    "A 95% interval allows for uncertainty in the equations for first events and for survival. "
    "None is published for costs, quality of life or the effect of treatment, so it is too narrow."
)
HEART = ModelNotes(
    study="the Scottish CVD Policy Model (Lewsey and others, 2015)",
    youngest=30,
    oldest=74,
    intervals="A 95% interval allows for uncertainty in the equations, in the effect of treatment "
    "and how it differs between rich and poor, and in costs. It does not allow for the model "
    "itself being wrong.",
    lifetime_savings="Savings are the care for heart disease and stroke that is not needed, at the "
    "life-course model's prices. Other care is left out, as NICE's 2013 guide advises. Tablets are "
    "counted until a first event.",
    qalys=f"{QALY} We count them for the rest of life.",
)
