"""Library actions in full runs, beside the results that their sources published."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

import numpy as np
import pandas as pd

from simcore.actions import delivery
from simcore.actions.delivery import ProgrammeScenario
from simcore.actions.library import programmes
from simcore.base.axes import Array
from simcore.base.checks import Check, tolerance_of
from simcore.base.inputs import known_miss, rows_of
from simcore.models.interface import Effort
from simcore.models.interface.reach import Reach
from simcore.models.lifecourse.conditions import illnesses
from simcore.models.lifecourse.outcomes import reported
from simcore.models.lifecourse.report import LifecourseReport
from simcore.models.lifecourse.scenario import read_scenario

PUBLISHED = "plan/checks/published_results.csv"
DRAWS, PER = 20, 100_000
WEIGHT_RELATED = ("chd", "stroke", "hypertension", "type2_diabetes")


@dataclass(frozen=True, eq=False)
class _Wide(ProgrammeScenario):
    @property
    def outcomes(self) -> tuple[str, ...]:
        return reported()


@dataclass(frozen=True)
class Found:
    report: LifecourseReport

    @cached_property
    def row(self) -> dict[Any, Any]:
        return self.report.total("deaths")

    def yearly(self, *outcomes: str) -> Array:
        """Prevented, by [year]."""
        return np.sum([self.report.breakdown(one).counts[1].sum(axis=-1) for one in outcomes], 0)

    def fall_pct(self, outcome: str) -> float:
        return float(self.report.total(outcome)["prevented_pct"])


def _weight_related() -> list[str]:
    cancers = (one.id for one in illnesses() if one.id.endswith("_cancer"))
    return [f"cases_{name}" for name in (*WEIGHT_RELATED, *cancers)]


MEASURES: dict[str, Callable[[Found], float]] = {
    "deaths": lambda found: found.yearly("deaths").sum(),
    "deaths_in_last_year": lambda found: found.yearly("deaths")[-1],
    "alcohol_deaths": lambda found: found.yearly("deaths_alcohol_specific").sum(),
    "alcohol_deaths_a_year": lambda found: found.yearly("deaths_alcohol_specific").mean(),
    "alcohol_deaths_pct": lambda found: found.fall_pct("deaths_alcohol_specific"),
    "alcohol_admissions_pct": lambda found: found.fall_pct("alcohol_admissions"),
    "admissions_in_last_year": lambda found: found.yearly("unplanned_admissions")[-1],
    "obesity_pct": lambda found: found.row["fewer_obese_pct"],
    "obesity_points": lambda found: (
        100 * found.row["fewer_obese"] / found.report.findings["population"].sum()
    ),
    "diabetes": lambda found: found.yearly("cases_type2_diabetes").sum(),
    "heart_cases": lambda found: found.yearly("cases_chd", "cases_stroke").sum(),
    "heart_deaths": lambda found: found.yearly("deaths_chd", "deaths_stroke").sum(),
    "diseases_per_100k": lambda found: (
        PER * found.yearly(*_weight_related()).sum() / found.row["treated"]
    ),
    "qalys": lambda found: found.row["discounted_qalys"],
    "qalys_in_period": lambda found: found.row["qalys_in_period"],
    "qalys_per_100k": lambda found: PER * found.row["discounted_qalys"] / found.row["treated"],
    "lifetime_savings": lambda found: found.row["lifetime_savings_gbp"],
    "savings": lambda found: found.row["discounted_savings_gbp"],
    "saved_per_pound": lambda found: found.row["discounted_savings_gbp"] / found.row["cost_gbp"],
    "years_to_repay": lambda found: found.row["payback_year"] + 1 - found.row["start_year"],
    "cost_per_qaly": lambda found: found.row["counted_net_cost_gbp"] / found.row["appraised_qalys"],
}


def checks() -> list[Check]:
    """One for each published figure that the model can give too."""
    found = cache(_run)
    return [
        Check(
            "plan",
            _figure(row),
            row["published"],
            ours := float(MEASURES[row["measure"]](found(*_asked(row)))),
            tolerance_of(row, ours),
            known_miss=known_miss("plan", row["known_miss"]),
        )
        for row in rows_of(PUBLISHED)
        if row["measure"]
    ]


def beside_ours(action: str, checked: Sequence[Check]) -> pd.DataFrame:
    """One row for each of an action's published results, whether or not we can give it too."""
    ours, rows = {one.figure: one for one in checked}, []
    for row in (row for row in rows_of(PUBLISHED) if row["action"] == action):
        check, text = ours.get(_figure(row)), f"{row['figure']} ({row['source']})"
        found = (np.nan, False, row["not_compared"])
        if check:
            found = (
                check.ours,
                check.passed,
                "They are close." if check.passed else check.known_miss,
            )
        rows.append((text[0].upper() + text[1:], row["published"], *found))
    return pd.DataFrame(rows, columns=["figure", "published", "ours", "passed", "why"])


def _figure(row: dict[str, Any]) -> str:
    return f"{programmes()[row['action']].short_name}: {row['figure']} ({row['source']})"


def _asked(row: dict[str, Any]) -> tuple[str, str, int, float | None]:
    return row["action"], row["area"], int(row["years"]), row["treated_a_year"] or None


def _run(action: str, area: str, years: int, treated: float | None) -> Found:
    """Even where it is in force, since what was seen there is the best check of all."""
    setting = read_scenario({"area": area, "years": years, "draws": DRAWS})
    item = replace(programmes()[action].in_place(setting.area), coverage=1)
    delivered = setting.period[:1] if item.individual and not treated else setting.period
    scenario = _Wide(**vars(ProgrammeScenario.of(setting, item, delivered, Reach(treated))))
    return Found(LifecourseReport(scenario, delivery.run(scenario, Effort()).findings))
