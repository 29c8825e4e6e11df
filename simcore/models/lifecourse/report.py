"""Running a scenario, and everything that there is to say about it."""

from dataclasses import replace

import numpy as np

from simcore.base.axes import Array
from simcore.measures.appraisal import ENDS, SAVINGS, Account, Appraisal
from simcore.measures.counts import QuintileResult
from simcore.measures.economics import (
    Ledger,
    discount_factors,
)
from simcore.measures.noise import Estimate
from simcore.measures.scorecard import Effects, scored
from simcore.measures.summary import (
    BOUNDED,
    Breakdown,
    chances,
    health_figures,
    limits,
    period_figures,
)
from simcore.measures.uncertainty import multipliers, tilts
from simcore.models.interface import Blocks, Effort, Findings, Row, YearlyReport, as_rows
from simcore.models.lifecourse import notes
from simcore.models.lifecourse.baseline import baseline
from simcore.models.lifecourse.experiment import Experiment
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.outcomes import Counts, positions
from simcore.models.lifecourse.scenario import LifecourseScenario

CALIBRATION_SHARE_OF_WORK = 0.15
GAINS = ("years_free_of_major_illness", "life_expectancy", "healthy_life_expectancy")
BY_FIFTH = ("prevented", "rate", "early_deaths", "early_rate", "admissions", "gains")
SHORT_YEARS = 10


class LifecourseReport(YearlyReport[LifecourseScenario]):
    """Its findings also hold these, by [(mean, lower, upper), ..., quintile and then all].

    `expectancy` is years gained, by (in all, free of major illness). `saved_by_quintile` is
    discounted pounds, by the kinds in the scenario's `prices`.
    """

    @property
    def stays_counted(self) -> str:
        return "unplanned admissions due to alcohol and the modelled conditions"

    def note_on(self, row: Row) -> str:
        return notes.note_on(row)

    @property
    def actions(self) -> list[str]:
        return [change["exposure"] for change in self.scenario.document.get("changes", [])]

    def own_cautions(self) -> list[str]:
        scenario, changes = self.scenario, self.scenario.changes
        acting = scenario.period.stop - min((one.years.start for one in changes), default=0)
        return [
            f"{notes.DELAY} Counts within this period miss much of the benefit."
            * (acting < SHORT_YEARS),
            notes.AFTER_THE_PERIOD,
            notes.SOME_START_AGAIN * ("smoking" in self.actions),
            *self._longer_lives,
            *scenario.evidence_cautions,
        ]

    @property
    def _longer_lives(self) -> list[str]:
        found = {name: values[0] for name, values in self.named("scorecard").items()}
        admissions = found["hospital_stays_prevented"] < 0 < found["life_years_in_period"]
        care = found["savings_gbp"] < 0 < found["life_years_gained"]
        return [notes.MORE_ADMISSIONS * bool(admissions), notes.MORE_CARE * bool(care)]


def work_out(scenario: LifecourseScenario, effort: Effort) -> Findings:
    """The findings of a `LifecourseReport`."""
    drawing = effort.between(CALIBRATION_SHARE_OF_WORK, 1)
    blocks = drawing.each(*blocks_of(scenario, effort.threads))
    mean, halves = _experiment(scenario, effort.threads).gathered(blocks, scenario.draws)
    return _findings(scenario, mean, halves)


def blocks_of(scenario: LifecourseScenario, threads: int | None = 1) -> Blocks:
    """How to work out one block of draws, and how many there are."""
    return _experiment(scenario, threads).blocks(
        lambda counts: _statistics(scenario, counts), scenario.draws, scenario.seed, scenario.people
    )


def _experiment(scenario: LifecourseScenario, threads: int | None) -> Experiment:
    model = baseline(scenario.premises, threads)
    return Experiment(
        model, scenario.period, scenario.changes, scenario.oldest, scenario.prices["healthcare"]
    )


def _statistics(scenario: LifecourseScenario, counts: Counts) -> dict[str, Array]:
    """What a draw adds to the intervals."""
    shown, (before, after) = positions(scenario.outcomes), counts.counts[[0, -1]]
    prevented, gained = before - after, after - before
    discount = discount_factors(len(scenario.period), scenario.assumptions["discount_pct"])
    expectancy = counts.life_expectancy()[:, :, -1].mean(axis=-1)  # in the last year
    lived = gained[k.YEARS].sum()
    early_deaths, admissions = positions(["premature_deaths", "unplanned_admissions"])
    saved = np.array([(prevented * p[:, None]).sum(axis=0) for p in scenario.prices.values()])
    return {
        "yearly": prevented[shown].sum(axis=-1),
        "prevented": prevented[shown].sum(axis=-2),
        "rate": (counts.rates[0] - counts.rates[-1])[shown].sum(axis=-2),
        "early_deaths": prevented[early_deaths],
        "early_rate_before": counts.rates[0, early_deaths].mean(axis=-2),
        "early_rate": (counts.rates[0] - counts.rates[-1])[early_deaths].mean(axis=-2),
        "admissions": prevented[admissions].sum(axis=0),
        "savings": saved[0].sum(axis=-1),
        "discounted_savings": discount @ saved,
        "spent": gained[k.SPENDING].sum(axis=-1),
        "treated": gained[k.TREATED].sum(),
        "expectancy": expectancy[-1] - expectancy[0],
        "healthier": np.array(
            [lived - gained[k.MAJOR].sum(), *(expectancy[-1] - expectancy[0])[:, -1]]
        ),
    }


def _findings(scenario: LifecourseScenario, mean: Counts, halves: dict[str, Array]) -> Findings:
    shown, assumed = positions(scenario.outcomes), scenario.assumptions
    counts, rates = mean.counts[:, shown], mean.rates[:, shown]
    result = QuintileResult(
        mean.population.people[0].sum(axis=(1, 2)),
        counts[0],
        counts[0] - counts[-1],
        rates[0],
        rates[0] - rates[-1],
    )
    central = {name: values.mean(axis=(0, 1)) for name, values in halves.items()}
    tilt = tilts("a change", scenario.draws, scenario.seed)
    halves |= {name: np.einsum("d...q,dq->d...q", halves[name], tilt) for name in BY_FIFTH}
    programme, care = (_cost_multipliers(scenario, name) for name in ("the programme", "care"))
    halves["gains"][:, :, SAVINGS:] *= care[..., None, None]

    ledger = Ledger(_cost(scenario, central["spent"]), central["savings"])
    drawn_ledger = Ledger(programme * _cost(scenario, halves["spent"]), care * halves["savings"])
    accounts = Account(central["gains"], ledger.cost), Account(halves["gains"], drawn_ledger.cost)
    appraisal = Appraisal(scenario.terms, *accounts, lambda figure: Estimate.of(figure).draws)
    draws = _draws(result.overall(), halves, drawn_ledger)
    columns = {
        "treated": central["treated"],
        **period_figures(result, ledger, assumed["discount_pct"]),
        **{f"{name}_gained": gain for name, gain in zip(GAINS, central["healthier"], strict=True)},
        **limits(draws),
        "prevented_noise": Estimate.of(halves["prevented"].sum(axis=-1)).noise,
        **chances(draws),
        **appraisal.columns,
    }
    saved = halves["discounted_savings"] * care[..., None]
    saved = np.concatenate([saved, saved.sum(axis=-1, keepdims=True)], axis=-1)
    for kind, pounds in zip(scenario.prices, Estimate.of(saved).ranged[..., -1].T, strict=True):
        for end, value in zip(ENDS, pounds, strict=True):
            columns[f"discounted_{kind}_saved_gbp{end}"] = value
    detail, ages = mean.detail[..., shown], [age for age in k.BANDS if age <= scenario.oldest]
    breakdown = Breakdown(
        result.population,
        np.array(ages),
        np.array(result.arrays, np.float32),
        np.einsum("yqsbo->osb", detail[0] - detail[-1])[..., : len(ages)],
        Estimate.of(halves["yearly"].cumsum(axis=-1)).interval,
        Estimate.of(halves["prevented"]).interval,
        np.ones_like(counts[0, 0]),  # each year's rate is already for the years lived in it
    )
    return {
        **breakdown._asdict(),
        "saved_by_quintile": Estimate.of(saved).ranged,
        "ledger": np.array([ledger.cost, ledger.savings]),
        "expectancy": Estimate.of(halves["expectancy"]).ranged,
        **as_rows(columns, len(shown)),
        **scored(
            central["treated"],
            result.population,
            scenario.price_year,
            _effects(central),
            _effects(halves),
            appraisal,
        ),
    }


def _cost(scenario: LifecourseScenario, per_person: Array) -> Array:
    """By [..., year]. It is not known unless every change was given one."""
    changes = scenario.changes
    fixed = [sum(c.cost_gbp for c in changes if year in c.years) for year in scenario.period]
    return (per_person + fixed) * (1 if {c.has_cost for c in changes} == {True} else np.nan)


def _effects(figures: dict[str, Array]) -> Effects:
    return Effects(
        deaths=figures["early_deaths"],
        rate_before=figures["early_rate_before"],
        rate_after=figures["early_rate_before"] - figures["early_rate"],
        stays=figures["admissions"].sum(axis=-1),
    )


def _draws(overall: QuintileResult, halves: dict[str, Array], ledger: Ledger) -> dict[str, Array]:
    """By [draw, outcome], or by an axis of one for a figure that they all share."""
    health = health_figures(
        replace(overall, prevented=halves["prevented"], prevented_rate=halves["rate"])
    )
    shared = {
        "cost_gbp": ledger.cost.sum(axis=-1),
        "net_cost_gbp": ledger.net.sum(axis=-1),
        **{f"{name}_gained": halves["healthier"][..., at] for at, name in enumerate(GAINS)},
    }
    figures = {name: health[name] for name in (*BOUNDED, "rii_change")}
    figures |= {name: values[..., None] for name, values in shared.items()}
    return {name: Estimate.of(values).draws for name, values in figures.items()}


def _cost_multipliers(scenario: LifecourseScenario, name: str) -> Array:
    spread = scenario.assumptions["cost_uncertainty_pct"] / 100
    return multipliers(f"cost of {name}", spread, scenario.draws, scenario.seed)[:, None, None]
