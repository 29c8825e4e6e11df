"""What a reader should know about a figure before quoting it."""

from collections.abc import Hashable, Mapping
from typing import Any

from simcore.models.lifecourse.conditions import Condition, illnesses
from simcore.models.lifecourse.disease_rates import own_measures
from simcore.models.lifecourse.kernel.tables import PER_CONDITION
from simcore.places.catalogue import ENGLAND, Area
from simcore.places.notes import lender

NOISY = 0.1  # the share of an effect that noise may reach before it is pointed out
STAYS_COUNTED = "unplanned admissions due to alcohol and the modelled conditions"
DELAY = (
    "Stopping smoking, statins and lower blood pressure start to prevent heart disease within a "
    "year or two, as losing weight does diabetes. Most other effects take about five years, and "
    "up to nine for cancers."
)
AFTER_THE_PERIOD = (
    "Years of life, QALYs and savings are for life. Every change stops at the end of the period."
)
OWN_COURSE = (
    "Years of life, QALYs and savings are for life. Treatment stops at the end of the period, and "
    "each person's effect then runs its course. Only people aged 30 and over are treated."
)
RAN_OUT = "Some places are not filled or paid for, as nobody eligible is left untreated."
SOME_START_AGAIN = (
    "Some who stop smoking start again, and many of the young would have stopped later anyway. So "
    "each gains far less than the years that are quoted for stopping for good."
)
MORE_CARE = "Savings are below zero, as the years that it adds need more care than it saves."
MORE_ADMISSIONS = "Admissions rise, as it prevents fewer than those who live longer go on to have."


def condition_in(outcome: str) -> Condition | None:
    """The illness that an outcome such as `cases_stroke` counts, or None for any other outcome."""
    named = {f"{kind}_{one.id}": one for one in illnesses() for kind in PER_CONDITION}
    return named.get(outcome)


def rates_note(condition: Condition | None) -> str:
    """Which of a condition's rates are assumed. It is empty if none are."""
    if condition is None or not condition.assumed:
        return ""
    verb = "are" if " and " in condition.assumed else "is"
    return f"The {condition.assumed} of this condition's rates {verb} assumed."


def note_on(row: Mapping[Hashable, Any]) -> str:
    why = ""
    if row["prevented_noise"] > NOISY * abs(row["prevented"]):
        why = "Simulation noise is over a tenth of this effect. Simulate more people to settle it."
    elif row["prevented"] < 0 < row["life_years_gained"]:
        rate_rise_pct = 100 * (row["rate_after"] / row["rate_baseline"] - 1)
        why = (
            "It rises mostly because more people live long enough to have it."
            if rate_rise_pct < -row["prevented_pct"] / 2
            else "Its rate rises too, so longer lives are not the whole reason."
        )
    return " ".join(filter(None, [why, rates_note(condition_in(row["outcome"]))]))


def limits_note(area: Area) -> str:
    """What the model's figures for an area rest on."""
    starred = sum(bool(one.assumed) for one in illnesses())
    whose = "this area's figures" if lender(area) == area else "your figures or borrowed ones"
    own, nation = len(own_measures(area.nation)), area.nation
    fitted = (
        f" {own} conditions are set to {nation}'s, which rest on GP registers where England's rest "
        "on hospital records as well. The other conditions and risk factors, and how illness "
        "differs by deprivation, are borrowed from England."
    )
    local = (
        f"Deaths, smoking and obesity are set to {whose}.{fitted * bool(own)} Every area has "
        f"{nation}'s rates of illness and population growth for each age, sex and fifth, so do not "
        "use these figures to compare areas. "
    )
    return (
        f"{local * (area != ENGLAND)}{starred} conditions rest on partly assumed "
        "rates, and are starred. Ethnicity and region are left out for want of figures. For "
        "England the model finds fewer people with major illness than the published study, most "
        "of all in deprived areas and in later years, so read counts of illness and their growth "
        "as low."
    )
