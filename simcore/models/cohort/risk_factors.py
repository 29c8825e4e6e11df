"""Risk factors: how much they raise rates, and who has them."""

from dataclasses import dataclass, fields
from functools import cache

from simcore.base.axes import SEXES
from simcore.base.inputs import rows_of
from simcore.models.cohort.effects import RATES


@dataclass(frozen=True)
class RiskFactor:
    id: str
    name: str
    people: str  # completes "adults who ..."
    definition: str
    mortality: tuple[float, ...]  # rate in the exposed over the unexposed, by sex
    hospital: tuple[float, ...]
    mortality_source: str
    hospital_source: str


# Income and road danger touch everyone, and the baseline rates already hold their harm.
EVERYONE = RiskFactor("everyone", "Everyone", "", "", (1, 1), (1, 1), "", "")


@cache
def risk_factors() -> dict[str, RiskFactor]:
    """By id, starting with `EVERYONE`, which stands in where an intervention has none."""
    factors = {EVERYONE.id: EVERYONE}
    for row in rows_of("cohort/risk_factors.csv"):
        # With no evidence on stays the baseline is left unsplit; the effect is still not known.
        ratios = [tuple(row[f"{rate}_err_{sex}"] or 1.0 for sex in SEXES) for rate in RATES]
        text = {field.name: row[field.name] for field in fields(RiskFactor) if field.name in row}
        factors[row["risk_factor"]] = RiskFactor(
            id=row["risk_factor"], mortality=ratios[0], hospital=ratios[1], **text
        )
    return factors
