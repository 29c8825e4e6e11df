"""Our results beside the Triple I report's, and the current baseline beside what was observed."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from simcore.base.axes import ADULT_BANDS, QUINTILES, Array
from simcore.base.checks import Check
from simcore.base.inputs import constant, rows_of
from simcore.base.settings import settings
from simcore.measures.counts import OUTCOMES, outcome_index
from simcore.measures.summary import health_figures
from simcore.models.cohort.appraisal import appraise
from simcore.models.cohort.baselines import BASELINES
from simcore.models.cohort.effects import IncomeEffect
from simcore.models.cohort.engine import exposure
from simcore.models.cohort.interventions import interventions
from simcore.models.cohort.package import Package
from simcore.models.cohort.people import build_cohort
from simcore.models.cohort.question import Question
from simcore.models.cohort.risk_factors import EVERYONE
from simcore.models.cohort.scenario import read_scenario
from simcore.places import calibration
from simcore.places.catalogue import COUNCIL, Area, of_kind, scotland
from simcore.places.nations import SCOTTISH
from simcore.places.population import residents
from simcore.places.rates import current, early_rates

# Income policies need no estimated prevalence, so they are held to more.
INCOME_TOLERANCE = {"premature_deaths": 0.015, "years_of_life_lost": 0.015, "hospital_stays": 0.03}
INCOME_RII_POINTS = 0.1
OTHER_TOLERANCE = 0.08
OTHER_RII_POINTS = 0.35
COST_TOLERANCE = 0.01
COST_ROUNDING = 0.5  # the tables print whole millions
PERCENT_ROUNDING = 0.5
SCOTLAND_TOLERANCE = 0.03
CALIBRATION_TOLERANCE = 0.05

check = partial(Check, "cohort")


def checks() -> list[Check]:
    return [*published_checks(), *sensitivity_checks(), *calibration_checks()]


def published_checks() -> Iterator[Check]:
    """Three checks for each published row: outcomes prevented, change in the RII, and cost."""
    question = Question.parse("Scotland", "2016", years=4, targeting="need")  # its "year 5"
    appraisals = {key: appraise(question, item) for key, item in interventions().items()}
    for row in rows_of("cohort/published_results.csv"):
        item, outcome = interventions()[row["intervention"]], row["outcome"]
        found, name = appraisals[item.id], f"{item.name}, {OUTCOMES[outcome].lower()}"
        ours = health_figures(found.result.pick(outcome_index(outcome)).overall())
        income = isinstance(item.effect, IncomeEffect)
        yield check(
            f"{name}: prevented",
            row["prevented"],
            float(ours["prevented"]),
            abs(row["prevented"]) * (INCOME_TOLERANCE[outcome] if income else OTHER_TOLERANCE),
            calibrated=item.effect.basis == "calibrated",
        )
        yield check(
            f"{name}: change in RII (%)",
            row["rii_change_pct"],
            float(ours["rii_change_pct"]),
            INCOME_RII_POINTS if income else OTHER_RII_POINTS,
        )
        yield check(
            f"{name}: cost (£ million)",
            row["cost_gbp_million"],
            float(found.cost.sum()) / 1e6,
            max(abs(row["cost_gbp_million"]) * COST_TOLERANCE, COST_ROUNDING),
            # Prevalence is scaled to the report's number treated, which fixes a service's cost.
            calibrated=item.individual,
            known_miss=row["cost_erratum"],
        )


def sensitivity_checks() -> Iterator[Check]:
    """The results of the report's section 5.3 that its text gives."""
    for row in rows_of("cohort/published_sensitivity.csv"):
        standard, changed = (
            _prevented(row["intervention"], row["outcome"], assumptions)
            for assumptions in ({}, {row["assumption"]: row["value"]})
        )
        name = f"{interventions()[row['intervention']].name}, {OUTCOMES[row['outcome']].lower()}"
        setting = f"{settings()[row['assumption']].label.lower()} = {row['value']}"
        middle, half = (row["lowest"] + row["highest"]) / 2, (row["highest"] - row["lowest"]) / 2
        if row["measure"] == "fall_pct":
            fall = 100 * (1 - changed / standard)
            yield check(f"{name}: % lost when {setting}", middle, fall, half + PERCENT_ROUNDING)
        else:
            yield check(
                f"{name}: prevented when {setting}", middle, changed, middle * OTHER_TOLERANCE
            )


def calibration_checks() -> Iterator[Check]:
    """The current baseline's first year, as the engine runs it, beside what it was fitted to."""

    def fitted(
        figure: str, observed: float, ours: float, share: float = CALIBRATION_TOLERANCE
    ) -> Check:
        return check(
            f"Current baseline, {figure}", observed, ours, observed * share, calibrated=True
        )

    deaths = SCOTTISH.table("deaths_by_council").set_index("council_code")["deaths"]
    national = _first_year(scotland())
    yield fitted("Scotland: deaths", deaths.sum(), national[0].sum(), SCOTLAND_TOLERANCE)
    for area in of_kind(SCOTTISH, COUNCIL):
        yield fitted(f"{area.name}: deaths", deaths[area.councils[0]], _first_year(area)[0].sum())

    observed = calibration.observed_under_75_rates(SCOTTISH) / constant("under_75_rate_2018")
    people = residents(scotland(), calibration.YEAR)
    dying = people * current(scotland(), "deaths")
    ours = early_rates(dying, people) / early_rates(
        *(n.sum(-1, keepdims=True) for n in (dying, people))
    )
    for quintile, *pair in zip(QUINTILES, observed.round(3), ours, strict=True):
        yield fitted(f"deprivation fifth {quintile}: under-75 death rate over Scotland's", *pair)

    by_age = SCOTTISH.table("stays_by_age").groupby("age_from")["stays"].sum()
    children = np.interp(ADULT_BANDS[0], by_age.index, by_age.cumsum() - by_age) / by_age.sum()
    adults = round(constant("stays_2019") * (1 - children))
    yield fitted("Scotland: adults' hospital stays", adults, national[1].sum())


def _prevented(intervention: str, outcome: str, assumptions: dict[str, float]) -> float:
    document = {"baseline": "2016", "years": 4, "assumptions": assumptions}
    package = Package(read_scenario(document | {"interventions": [{"id": intervention}]}))
    return float(package.result().prevented[outcome_index(outcome)].sum())


def _first_year(area: Area) -> Array:
    """Adults' deaths and stays. The observed deaths include children's, which are 0.4% of them."""
    baseline = BASELINES["current"]
    return exposure(build_cohort(area, baseline, baseline.outlook(1)), EVERYONE).baseline
