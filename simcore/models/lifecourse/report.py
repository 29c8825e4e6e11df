"""Running a scenario, and everything that there is to say about it."""

from collections.abc import Iterable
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
from simcore.measures.scorecard import Effects, Scoring, scored
from simcore.measures.summary import (
    BOUNDED,
    Breakdown,
    chances,
    health_figures,
    limits,
    period_figures,
)
from simcore.measures.uncertainty import multipliers, tilts
from simcore.models.interface import Blocks, Effort, Findings, Row, Run, YearlyReport, as_rows
from simcore.models.lifecourse import notes
from simcore.models.lifecourse.baseline import baseline
from simcore.models.lifecourse.delivery import Delivery
from simcore.models.lifecourse.experiment import Experiment
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.outcomes import Counts, positions
from simcore.models.lifecourse.scenario import LifecourseScenario

CALIBRATION_SHARE_OF_WORK = 0.15
GAINS = ("years_free_of_major_illness", "life_expectancy", "healthy_life_expectancy")
BY_FIFTH = ("prevented", "rate", "early_deaths", "early_rate", "admissions", "gains")
SHORT_YEARS = 10
FEW = 0.02  # of the places, which the count of the eligible cannot settle


class LifecourseReport(YearlyReport[LifecourseScenario]):
    """Its findings also hold these, by [(mean, lower, upper), ..., quintile and then all].

    `expectancy` is years gained, by (in all, free of major illness). `saved_by_quintile` is
    discounted pounds, by the kinds in the scenario's `prices`.
    """

    @property
    def stays_counted(self) -> str:
        return notes.STAYS_COUNTED

    def note_on(self, row: Row) -> str:
        return notes.note_on(row)

    @property
    def actions(self) -> list[str]:
        return self.scenario.exposures

    def own_cautions(self) -> list[str]:
        scenario, changes = self.scenario, self.scenario.changes
        acting = scenario.period.stop - min((one.years.start for one in changes), default=0)
        return [
            f"{notes.DELAY} Counts within this period miss much of the benefit."
            * (acting < SHORT_YEARS),
            notes.RAN_OUT * bool(self.findings["unfilled"] > FEW * self.findings["row:treated"][0]),
            notes.OWN_COURSE if any(one.intake for one in changes) else notes.AFTER_THE_PERIOD,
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
    return run(scenario, effort).findings


def run(scenario: LifecourseScenario, effort: Effort) -> Run:
    """The draws of its `scoring` are in halves."""
    return _findings(scenario, *simulated(scenario, effort))


def simulated(
    scenario: LifecourseScenario, effort: Effort, for_life: bool = True
) -> tuple[dict[int, Delivery], Counts, dict[str, Array]]:
    """Each intake's delivery, the mean counts, and the statistics by [draw, half, ...]."""
    experiment = _experiment(scenario, effort.threads, for_life)
    drawing = effort.between(CALIBRATION_SHARE_OF_WORK, 1)
    blocks = drawing.each(*_blocks(scenario, experiment))
    return experiment.deliveries, *experiment.gathered(blocks, scenario.draws)


def blocks_of(scenario: LifecourseScenario, threads: int | None = 1) -> Blocks:
    """How to work out one block of draws, and how many there are."""
    return _blocks(scenario, _experiment(scenario, threads))


def _blocks(scenario: LifecourseScenario, experiment: Experiment) -> Blocks:
    return experiment.blocks(
        lambda counts: _statistics(scenario, counts), scenario.draws, scenario.seed, scenario.people
    )


def _experiment(
    scenario: LifecourseScenario, threads: int | None, for_life: bool = True
) -> Experiment:
    model, prices = baseline(scenario.premises, threads), scenario.prices["healthcare"]
    return Experiment(
        model, scenario.period, scenario.changes, scenario.oldest, prices if for_life else None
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


def _findings(
    scenario: LifecourseScenario,
    deliveries: dict[int, Delivery],
    mean: Counts,
    halves: dict[str, Array],
) -> Run:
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
    tilt = tilts(scenario.evidence, scenario.draws, scenario.seed)
    halves |= {name: np.einsum("d...q,dq->d...q", halves[name], tilt) for name in BY_FIFTH}
    programme, care = (_cost_multipliers(scenario, name) for name in ("the programme", "care"))
    halves["gains"][:, :, SAVINGS:] *= care[..., None, None]

    fixed = _fixed_cost(scenario, deliveries.values())
    ledger = Ledger(central["spent"] + fixed, central["savings"])
    drawn_ledger = Ledger(programme * (halves["spent"] + fixed), care * halves["savings"])
    treated = central["treated"] + sum(one.treated.sum() for one in deliveries.values())
    accounts = Account(central["gains"], ledger.cost), Account(halves["gains"], drawn_ledger.cost)
    appraisal = Appraisal(scenario.terms, *accounts, lambda figure: Estimate.of(figure).draws)
    draws = _draws(result.overall(), halves, drawn_ledger)
    columns = {
        "treated": treated,
        **_headcounts(scenario, mean, deliveries.values()),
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
    effects = _effects(central), _effects(halves)
    scoring = Scoring(treated, result.population, scenario.price_year, *effects, appraisal)
    findings = {
        **breakdown._asdict(),
        "unfilled": np.array(sum(one.unfilled for one in deliveries.values())),
        "saved_by_quintile": Estimate.of(saved).ranged,
        "ledger": np.array([ledger.cost, ledger.savings]),
        "expectancy": Estimate.of(halves["expectancy"]).ranged,
        **as_rows(columns, len(shown)),
        **scored(*scoring),
    }
    drawn = (Estimate.of(halves[name]).draws for name in ("yearly", "prevented", "rate"))
    return Run(findings, scoring, *drawn)


def _fixed_cost(scenario: LifecourseScenario, deliveries: Iterable[Delivery]) -> Array:
    """What the kernel does not count, by [year]."""
    cost, years = scenario.standing_cost, np.array(scenario.period)
    for one in deliveries:
        treated = one.treated.sum(axis=1)
        cost[np.isin(years, one.change.years)] += one.change.cost_per_person_gbp * treated
    return cost


def _headcounts(
    scenario: LifecourseScenario, mean: Counts, deliveries: Iterable[Delivery]
) -> dict[str, float]:
    """What officers count. Fewer smokers and fewer with obesity are in the year with fewest."""
    columns = [k.YEARS_SMOKING, k.YEARS_OBESE]
    fewer = mean.fewer_with(columns).sum(axis=(2, 3, 4))
    peaks = np.abs(fewer).argmax(axis=1)
    # Any other change moves them only through who survives.
    smokers, obese = fewer[range(len(fewer)), peaks] * np.isin(
        ["smoking", "bmi"], scenario.exposures
    )
    return {
        "people_who_quit": sum(one.quitters for one in deliveries) or smokers,
        "fewer_smokers": smokers,
        "fewer_obese": obese,
        "fewer_obese_pct": 100 * obese / mean.counts[0, k.YEARS_OBESE, peaks[-1]].sum(),
    }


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
