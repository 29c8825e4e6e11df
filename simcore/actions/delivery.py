"""A row of the library as a scenario for the life-course model, and its full run."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from simcore.actions.library import Effect, Programme
from simcore.base.axes import ADULT_BANDS, QUINTILES, SEXES, Array
from simcore.base.inputs import single_figure, table
from simcore.base.text import listed
from simcore.measures.appraisal import Account
from simcore.measures.scorecard import scored
from simcore.models.interface import Effort, Run, as_rows
from simcore.models.interface.reach import Reach
from simcore.models.lifecourse import report
from simcore.models.lifecourse.baseline import baseline
from simcore.models.lifecourse.change_reader import pressure_per_bmi
from simcore.models.lifecourse.changes import Change, Course, Intake, changeable, switched
from simcore.models.lifecourse.delivery import share_at_risk
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.scenario import LifecourseScenario
from simcore.places.calibration import YEAR
from simcore.places.catalogue import Area, scotland
from simcore.places.population import residents
from simcore.places.rates import current

# A change much smaller than these is lost in the simulation's noise. So it is made this large, in
# as many times fewer people, and the engine then scales their result to the right number.
CLEAR_SHIFTS, CLEAR_SCALE = {"bmi": 1, "sbp": 5, "salt": 2}, 0.1
EQUAL_EFFECT = (
    "We take {} to work as well for rich and poor, as we have no figure for each. Any change "
    "in the gap then comes from who is reached, and how ill they are."
)
SECOND_HAND = "The effect of {} was read in someone else's report, and not in the study itself."
FEW_STAYS = (
    "For {}, hospital stays are probably far too few. The model counts only those that its "
    "conditions bring, less those of the people kept alive."
)
WEIGHT_ALONE = (
    "For {}, QALYs count the illness prevented, and no gain in wellbeing from weighing less. "
    "Appraisals that count it find better value."
)


@dataclass(frozen=True, eq=False)
class ProgrammeScenario(LifecourseScenario):
    """One action, alone. Its outcomes stand in the order of `OUTCOMES`."""

    item: Programme
    delivered: range  # calendar years

    @staticmethod
    def of(
        setting: LifecourseScenario,
        item: Programme,
        delivered: range,
        reach: Reach,
        strength: float = 1,
    ) -> "ProgrammeScenario":
        change = change_of(item, delivered, reach, setting.period.stop, strength)
        shared: dict[str, Any] = vars(setting) | {"changes": (change,)}
        return ProgrammeScenario(**shared, item=item, delivered=delivered)

    @property
    def outcomes(self) -> tuple[str, ...]:
        return "premature_deaths", "years_of_life_lost", "unplanned_admissions"

    @property
    def exposures(self) -> list[str]:
        return [effect.exposure for effect in self.item.effects]

    @property
    def evidence(self) -> str:
        return self.item.id

    @property
    def standing_cost(self) -> Array:
        if self.item.individual:
            return np.full(self.years, 0 * self.item.cost_gbp)  # which keeps "not known"
        return policy_cost(self.item, self.area).sum() * np.isin(self.period, self.delivered)

    @property
    def evidence_cautions(self) -> list[str]:
        return [f"{self.item.short_name}: {self.item.caution}" * bool(self.item.caution)]


def shared_caveats(items: Sequence[Programme]) -> list[str]:
    """What is true of the evidence for several of them, said once. Any may be empty."""
    groups = {
        SECOND_HAND: [item for item in items if item.read == "second_hand"],
        WEIGHT_ALONE: [item for item in items if item.theme == "weight"],
        FEW_STAYS: [item for item in items if item.factor == "smoking"],
        EQUAL_EFFECT: [item for item in items if not item.gradient],
    }
    names = ([*dict.fromkeys(f"“{one.short_name}”" for one in some)] for some in groups.values())
    return [text.format(listed(some)) for text, some in zip(groups, names, strict=True) if some]


def run(scenario: ProgrammeScenario, effort: Effort) -> Run:
    """A policy reaches those who are eligible as it starts, and a tax gets no verdict."""
    found, item = report.run(scenario, effort), scenario.item
    if item.individual:
        return found
    model, change = baseline(scenario.premises), scenario.changes[0]
    people = model.place.population[change.years.start - model.place.base_year]
    at_risk = people * change.applies.swapaxes(-1, -2) * share_at_risk(model, change)[0]
    scoring = found.scoring._replace(
        treated=float(at_risk.sum() * item.eligible_share * item.coverage)
    )
    if item.is_transfer:
        moved, value = policy_cost(item, scenario.area) * len(scenario.delivered), scoring.appraisal
        central, drawn = (
            Account(one.gains, np.zeros_like(one.cost), np.nan * one.gains)
            for one in (value.central, value.drawn)
        )
        scoring = scoring._replace(
            central=replace(scoring.central, transfers=moved),
            drawn=replace(scoring.drawn, transfers=moved),
            appraisal=replace(value, central=central, drawn=drawn),
        )
    columns = as_rows(
        {"treated": scoring.treated, **scoring.appraisal.columns}, len(scenario.outcomes)
    )
    return found._replace(findings=found.findings | columns | scored(*scoring), scoring=scoring)


def policy_cost(item: Programme, area: Area) -> Array:
    """Pounds a year by [quintile]. A tax on tobacco is shared by smokers, and others by people."""

    def payers(place: Area) -> Array:
        people = residents(place, YEAR)
        if item.factor == "smoking":
            people = (people * current(place, "smoking"))[:, ADULT_BANDS[0] :]
        return people.sum(axis=(0, 1))

    everyone = single_figure("actions/figures.csv", "uk_population")
    wholes = {"year": payers(scotland()).sum(), "uk year": everyone}
    return item.cost_gbp * payers(area) / wholes.get(item.cost_per, payers(area).sum())


def change_of(item: Programme, years: range, reach: Reach, end: int, strength: float) -> Change:
    """Delivered in these calendar years, within a period that stops at `end`."""
    lead, is_yearly = item.effect, item.cost_per == "person year"
    enlarged = 1 if is_yearly or not strength else max(_clear_size(lead) / strength, 1)
    taken = {"quit_pct": lead.value / 100 * strength, "start": strength}.get(lead.change, 1)
    youngest = max(item.min_age, reach.min_age, k.YOUNGEST)
    shared = Change(
        "",
        range(years.start, years.start + 1) if _is_once(item) else years,
        coverage=min(item.coverage * item.eligible_share * taken / enlarged, 1),
        sexes=reach.sexes,
        ages=range(int(youngest), int(min(item.max_age, reach.max_age, k.OLDEST)) + 1),
        has_cost=True,
    )

    def one(effect: Effect) -> Change:
        change = _moving(shared, effect, strength * enlarged)
        if effect.exposure == "bmi" and item.moves_pressure:
            change = replace(change, pressure=pressure_per_bmi())
        if not item.individual:
            return replace(change, doses=_doses(effect))
        success = np.minimum(taken / enlarged * _gradient(item), 1).tolist()
        intake = Intake(
            reach, _course(item, effect, end), item.coverage * item.eligible_share, success
        )
        return replace(change, intake=intake)

    first, *others = map(one, item.effects)
    price = float(np.nan_to_num(item.cost_gbp))
    return replace(
        first,
        above=max(first.above, item.above),
        having=item.with_conditions,
        lacking=item.without_conditions,
        cost_per_person_gbp=price * (item.cost_per == "person"),
        yearly_cost_gbp=price * is_yearly,
        spread=item.spread,
        evidence=item.id,
        also=others,
    )


def _moving(shared: Change, effect: Effect, times: float) -> Change:
    if changeable()[effect.exposure].switchers:
        to = switched(effect.exposure, shared.years)
        return replace(shared, row=to.row, scale=0, shift=to.shift, above=to.above, below=to.below)
    exposure = changeable()[effect.exposure]
    return replace(
        shared,
        row=effect.exposure,
        scale=1 + times * (effect.value - 1) * (effect.change == "scale"),
        shift=times * effect.value * (effect.change == "shift"),
        floor=exposure.lowest,
        cap=exposure.highest,
        sexes=[sex for sex in SEXES if sex in shared.sexes and effect.sex in (sex, "")],
        ages=range(max(shared.ages.start, int(effect.min_age)), shared.ages.stop),
    )


def _clear_size(effect: Effect) -> float:
    """How many times larger it must be, to stand clear of the noise."""
    clear = {"shift": CLEAR_SHIFTS.get(effect.exposure, 0), "scale": CLEAR_SCALE}
    return clear[effect.change] / effect.size if effect.change in clear else 0


def _is_once(item: Programme) -> bool:
    return item.effect.course == "relapse" and not item.individual


def _doses(effect: Effect) -> list[float]:
    """A policy's, year by year."""
    if effect.course == "builds":
        curve = table("actions/weight_curve.csv")["bmi_per_100_kcal"]
        return (curve / curve.max()).tolist()
    steps = int(effect.years) if effect.course == "ramps" else 1
    return [step / steps for step in range(1, steps + 1)]


def _course(item: Programme, effect: Effect, end: int) -> Course:
    """A service's, on each person's own clock."""
    later = item.stop_pct / 100
    first = later if math.isnan(item.first_year_stop_pct) else item.first_year_stop_pct / 100
    return {
        "fades": Course(lasts=0, fades=effect.years),
        "holds": Course(lasts=effect.years),
        "relapse": Course(lasts=1),  # from when the model's own rates apply
        "in_force": Course(until=end),
        "while_taken": Course(
            item.build_years, item.longest_years, effect.years, first, later, end
        ),
    }[effect.course]


def _gradient(item: Programme) -> Array:
    """Each fifth's success over the middle one's."""
    odds = single_figure("actions/figures.csv", "quit_odds_per_tenth") if item.gradient else 1.0
    return odds ** (2 * (np.median(QUINTILES) - np.array(QUINTILES)))
