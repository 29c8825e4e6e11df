"""What a reader should know about a figure before quoting it."""

from collections.abc import Hashable, Mapping
from typing import Any

from simcore.models.lifecourse.conditions import Condition, illnesses
from simcore.models.lifecourse.kernel.tables import PER_CONDITION

NOISY = 0.1  # the share of an effect that noise may reach before it is pointed out


def condition_in(outcome: str) -> Condition | None:
    named = {f"{kind}_{one.id}": one for one in illnesses() for kind in PER_CONDITION}
    return named.get(outcome)


def rates_note(condition: Condition | None) -> str:
    if condition is None:
        return ""
    assumed = f"The {condition.assumed} of this condition's rates are assumed."
    if " and " not in condition.assumed:
        assumed = assumed.replace(" are ", " is ")
    return " ".join(filter(None, [assumed * bool(condition.assumed), condition.caution]))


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
