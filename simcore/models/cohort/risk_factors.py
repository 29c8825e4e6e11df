"""Risk factors: how much they raise rates, and who has them."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from simcore.base.axes import ADULT_BANDS, QUINTILES, SEXES, Array
from simcore.base.inputs import rows_of, table
from simcore.models.cohort.effects import RATES
from simcore.places.population import council_codes, grid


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
    factors = {EVERYONE.id: EVERYONE}
    for row in rows_of("cohort/risk_factors.csv"):
        # With no evidence on stays the baseline is left unsplit; the effect is still not known.
        ratios = [tuple(row[f"{rate}_err_{sex}"] or 1.0 for sex in SEXES) for rate in RATES]
        factors[row["risk_factor"]] = RiskFactor(
            id=row["risk_factor"],
            name=row["name"],
            people=row["people"],
            definition=row["definition"],
            mortality=ratios[0],
            hospital=ratios[1],
            mortality_source=row["mortality_source"],
            hospital_source=row["hospital_source"],
        )
    return factors


@cache
def prevalence(factor: str, baseline: str) -> Array:
    """The share exposed, by [council, sex, adult age band, quintile]."""
    if factor == EVERYONE.id:
        return np.ones((len(council_codes()), len(SEXES), len(ADULT_BANDS), len(QUINTILES)))
    rows = table("cohort/prevalence.csv").query("risk_factor == @factor")
    national = grid(
        rows, f"prevalence_{baseline}", sex=SEXES, age_from=ADULT_BANDS, simd_quintile=QUINTILES
    )
    rows = table("cohort/prevalence_by_council.csv").query("risk_factor == @factor")
    local = grid(rows, "odds_ratio", council_code=council_codes(), sex=SEXES)
    odds_ratio = np.nan_to_num(local, nan=1)[..., None, None]  # depression has no local figures
    return national * odds_ratio / (1 - national + national * odds_ratio)
