"""What a reader should know about a figure before quoting it."""

from collections.abc import Hashable, Mapping
from typing import Any

from simcore.models.lifecourse.conditions import Condition, illnesses
from simcore.models.lifecourse.disease_rates import scottish_measures
from simcore.models.lifecourse.kernel.tables import PER_CONDITION
from simcore.places.catalogue import Area
from simcore.places.notes import lender

NOISY = 0.1  # the share of an effect that noise may reach before it is pointed out
DELAY = (
    "Stopping smoking, statins and lower blood pressure start to prevent heart disease within a "
    "year or two. Most other effects take about five years, and up to nine for cancers."
)
WITHIN_THE_PERIOD = "Years of life, QALYs and savings are counted only within the period."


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
    scottish = (
        f"Deaths, smoking and obesity are set to {whose}, and "
        f"{len(scottish_measures())} conditions to Scotland's. The other conditions and risk "
        "factors, and how illness differs by deprivation, are borrowed from England. Scotland's "
        "counts rest on GP registers, and England's on hospital records as well. Every area "
        "has Scotland's rates of illness and population growth for each age, sex and fifth, so do "
        "not use these figures to compare areas. "
    )
    return (
        f"{scottish * (not area.in_england)}{starred} conditions rest on partly assumed "
        "rates, and are starred. Ethnicity and region are left out for want of figures. For "
        "England the model finds fewer people with major illness than the published study, most "
        "of all in deprived areas and in later years, so read counts of illness and their growth "
        "as low."
    )
