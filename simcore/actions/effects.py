"""Each library action's effect on each kind of person, simulated once for a nation and stored."""

from dataclasses import dataclass, fields, replace
from functools import cache

import numpy as np

from simcore.actions.delivery import ProgrammeScenario
from simcore.actions.library import Programme, programmes
from simcore.base.axes import Array, divide
from simcore.base.cubes import Cube
from simcore.measures.appraisal import QALYS
from simcore.measures.noise import Estimate
from simcore.models.interface import Effort
from simcore.models.interface.reach import Reach
from simcore.models.lifecourse import alcohol, model, report
from simcore.models.lifecourse.baseline import baseline
from simcore.models.lifecourse.delivery import share_at_risk
from simcore.models.lifecourse.experiment import Experiment
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.outcomes import positions
from simcore.models.lifecourse.scenario import read_scenario
from simcore.places.catalogue import whole
from simcore.places.nations import Nation, nations

VERSION = 1  # raise it when a change of code changes a result
INPUTS = (*model.INPUTS, "actions")
WITHIN_THE_PERIOD = {"draws": 40, "people": 89_600}
FOR_LIFE = {"draws": 20}  # which takes four times as long, and is only wanted by fifth
BATCHES = 200  # for the baseline


@dataclass(frozen=True, eq=False)
class Effects:
    """What follows when everyone eligible in a nation is reached in the first year.

    Each is for one resident, by [year, quintile, sex, band], unless it says otherwise.
    """

    deaths: Array  # prevented, other than those below
    alcohol_deaths: Array
    admissions: Array
    years: Array  # of life gained
    savings: Array  # pounds
    treated_years: Array
    fewer: Array  # who smoke, or else who have obesity
    at_risk: Array  # the share whom it could change, by [sex, age, quintile]
    sizes: Array  # draws of its effect on premature deaths, over their mean
    qalys: Array  # for life, for each person treated, by [quintile]


@dataclass(frozen=True, eq=False)
class Expected:
    """A nation with no action, by [year, quintile, sex, band]."""

    growth: Array  # of its people, since the first year
    deaths: Array  # for one resident
    admissions: Array
    care: Array  # pounds


@cache
def effects_of(item: Programme, nation: Nation) -> Effects:
    """From the cube, or else simulated, as an action that has just been added is."""
    arrays = CUBE.read(f"{nation.folder}-{item.id}") or _simulate(item, nation)
    return Effects(**{one.name: arrays[one.name].astype(float) for one in fields(Effects)})


@cache
def expected_in(nation: Nation) -> Expected:
    arrays = CUBE.read(nation.folder) or _project(nation)
    return Expected(**{name: array.astype(float) for name, array in arrays.items()})


def _project(nation: Nation) -> dict[str, Array]:
    setting = read_scenario({"area": whole(nation).id})
    mean = Experiment(baseline(setting.premises), setting.period).central(BATCHES)
    people, (deaths, admissions) = mean.population.people, (k.DEATHS, k.ADMISSIONS)
    arrays = {
        "growth": people / people[0],
        "deaths": mean.per_person[0, ..., deaths],
        "admissions": mean.per_person[0, ..., admissions],
        "care": mean.per_person[0] @ setting.prices["healthcare"][:, 0],
    }
    return {name: array.astype(np.float32) for name, array in arrays.items()}


def _scenario(item: Programme, nation: Nation, size: dict[str, int]) -> ProgrammeScenario:
    setting = read_scenario({"area": whole(nation).id, **size})
    delivered = setting.period[:1] if item.individual else setting.period
    everywhere = replace(item.in_place(whole(nation)), coverage=1)
    scenario = ProgrammeScenario.of(setting, everywhere, delivered, Reach())
    # At £1 a year, spending counts the years on it.
    return replace(scenario, changes=(replace(scenario.changes[0], yearly_cost_gbp=1),))


def _simulate(item: Programme, nation: Nation) -> dict[str, Array]:
    scenario = _scenario(item, nation, WITHIN_THE_PERIOD)
    _, mean, halves = report.simulated(scenario, Effort(), for_life=False)
    gains = report.simulated(_scenario(item, nation, FOR_LIFE), Effort())[-1]["gains"]

    fall = mean.per_person[0] - mean.per_person[-1]
    alcohol_deaths = fall[..., positions([f"deaths_{alcohol.CAUSE}"])[0]]
    counted = k.YEARS_SMOKING if item.factor == "smoking" else k.YEARS_OBESE
    built, change = baseline(scenario.premises), scenario.changes[0]
    at_risk = share_at_risk(built, change)[0] * change.applies.swapaxes(-1, -2)
    eligible = (at_risk * built.place.population[0]).sum(axis=(0, 1)) * item.eligible_share
    early = Estimate.of(halves["early_deaths"].sum(axis=(-2, -1)))
    arrays = {
        "deaths": fall[..., k.DEATHS] - alcohol_deaths,
        "alcohol_deaths": alcohol_deaths,
        "admissions": fall[..., k.ADMISSIONS],
        "years": -fall[..., k.YEARS],
        "savings": fall @ scenario.prices["healthcare"][:, 0],
        "treated_years": -fall[..., k.SPENDING],
        "fewer": mean.fewer_with([counted])[0] / mean.population.people,
        "at_risk": at_risk,
        "sizes": np.sort(early.draws / early.mean),
        "qalys": divide(gains[:, :, QALYS].sum(axis=2).mean(axis=(0, 1)), eligible, 0),
    }
    return {name: array.astype(np.float32) for name, array in arrays.items()}


def _build() -> dict[str, dict[str, Array]]:
    entries = {nation.folder: _project(nation) for nation in nations()}
    for nation in nations():
        for item in programmes().values():
            if not item.in_place(whole(nation)).in_force:
                entries[f"{nation.folder}-{item.id}"] = _simulate(item, nation)
    return entries


CUBE = Cube("actions", VERSION + model.VERSION, INPUTS, _build)
