"""What a reader should know about the heart model's figures before quoting them."""

SIMULATED = (
    "The people are simulated. Smoking is set to this area's figures and diabetes to Scotland's; "
    "blood pressure and cholesterol are borrowed from England. HDL cholesterol is assumed to be "
    "average for each age and sex, and family history as common in every fifth."
)
BY_TREATMENT = {
    "statin": "Only people who are not already on a statin are offered one.",
    "blood-pressure": "The fall in pressure and its cost are assumed. People already on treatment "
    "are offered more if their pressure is still high.",
    "stop-smoking": "Someone who stops at once gets the risk of someone who never smoked, and "
    "nobody stops unaided, which overstates the gain in the first years.",
}
HEART_LIMITS = (
    "The equations describe Scots who were recruited in 1984 to 1995, when heart disease was far "
    "more common, so risks are probably too high for today. They show what goes with each risk "
    "factor, and not what trials of treatment found."
)
WHOSE_GAP = (
    "Premature deaths, and the gaps in them, are among people aged 30 to 74 who start free of "
    "heart disease and stroke. Years of life, QALYs, costs and savings are for life, whatever the "
    "period. The intervals leave out doubt about the treatment's effect, so they are too narrow."
)
NOBODY = "Nobody in this area meets these conditions, or nobody takes up the offer."
