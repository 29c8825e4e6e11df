"""Running a scenario, and everything that there is to say about it."""

from dataclasses import replace

import numpy as np

from simcore.base.axes import Array
from simcore.measures.counts import QuintileResult
from simcore.measures.economics import (
    Ledger,
    discount_factors,
    present_value,
    repricing,
    value_figures,
)
from simcore.measures.noise import Estimate
from simcore.measures.scorecard import ENDS, Effects, scored
from simcore.measures.summary import (
    BOUNDED,
    Breakdown,
    chances,
    health_figures,
    limits,
    period_figures,
)
from simcore.measures.uncertainty import multipliers
from simcore.models.interface import Blocks, Effort, Findings, Row, YearlyReport, as_rows
from simcore.models.lifecourse import notes
from simcore.models.lifecourse.baseline import baseline
from simcore.models.lifecourse.experiment import Experiment
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.outcomes import Counts, positions
from simcore.models.lifecourse.scenario import LifecourseScenario

CALIBRATION_SHARE_OF_WORK = 0.15
GAINS = ("life_years", "years_free_of_major_illness", "life_expectancy", "healthy_life_expectancy")
DRAWN = ("rii_change_pct", "discounted_qalys", "counted_net_cost_gbp", "net_benefit_gbp")
SHORT_YEARS = 10


class LifecourseReport(YearlyReport[LifecourseScenario]):
    """Its findings also hold these, by [(mean, lower, upper), ..., quintile and then all].

    `expectancy` is years gained, by (in all, free of major illness). `saved_by_quintile` is
    discounted pounds, by the kinds in the scenario's `prices`.
    """

    stays_counted = "unplanned admissions that the modelled conditions add"

    def note_on(self, row: Row) -> str:
        return notes.note_on(row)

    def own_cautions(self) -> list[str]:
        scenario, changes = self.scenario, self.scenario.changes
        acting = scenario.period.stop - min((one.years.start for one in changes), default=0)
        return [
            f"{notes.DELAY} This period misses much of the benefit." * (acting < SHORT_YEARS),
            notes.WITHIN_THE_PERIOD,
            *scenario.evidence_cautions,
        ]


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
    return Experiment(model, scenario.period, scenario.changes, scenario.oldest)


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
        "early_rates": counts.rates[[0, -1], early_deaths].mean(axis=-2),
        "admissions": prevented[admissions].sum(),
        "qalys": gained[k.QALYS].sum(axis=0),
        "discounted_qalys": discount @ gained[k.QALYS],
        "savings": saved[0].sum(axis=-1),
        "discounted_savings": discount @ saved,
        "spent": gained[k.SPENDING].sum(axis=-1),
        "treated": gained[k.TREATED].sum(),
        "expectancy": expectancy[-1] - expectancy[0],
        "gains": np.array(
            [lived, lived - gained[k.MAJOR].sum(), *(expectancy[-1] - expectancy[0])[:, -1]]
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
    fixed = np.array(
        [sum(c.cost_gbp for c in scenario.changes if year in c.years) for year in scenario.period]
    )
    central = {name: values.mean(axis=(0, 1)) for name, values in halves.items()}
    ledger = Ledger(fixed + central["spent"], central["savings"])
    columns = {
        "treated": central["treated"],
        **period_figures(result, ledger, assumed["discount_pct"]),
        **value_figures(central["qalys"], central["discounted_qalys"], ledger, assumed),
        **{f"{name}_gained": gain for name, gain in zip(GAINS, central["gains"], strict=True)},
    }
    programme, care = (_cost_multipliers(scenario, name) for name in ("the programme", "care"))
    drawn_ledger = Ledger(programme * (fixed + halves["spent"]), care * halves["savings"])
    draws = _draws(scenario, result.overall(), halves, drawn_ledger)
    noise = Estimate.of(halves["prevented"].sum(axis=-1)).noise
    columns |= {**limits(draws), "prevented_noise": noise, **chances(draws)}
    if not ledger.cost.any():  # no cost was given, which is not the same as its being free
        columns["chance_cost_effective"] = np.array(np.nan)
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
    )
    return {
        **breakdown._asdict(),
        "saved_by_quintile": Estimate.of(saved).ranged,
        "ledger": np.array([ledger.cost, ledger.savings]),
        "expectancy": Estimate.of(halves["expectancy"]).ranged,
        **as_rows(columns, len(shown)),
        **{f"draw:{name}": draws[name] for name in DRAWN},
        **scored(
            central["treated"],
            result.population,
            assumed["qaly_value_gbp"],
            _effects(scenario, central, ledger),
            _effects(scenario, halves, drawn_ledger),
            lambda figure: Estimate.of(figure).draws,
        ),
    }


def _effects(scenario: LifecourseScenario, figures: dict[str, Array], ledger: Ledger) -> Effects:
    today = repricing(scenario.price_year)
    known = 1 if {change.has_cost for change in scenario.changes} == {True} else np.nan
    net_cost = present_value(ledger.net, scenario.assumptions["discount_pct"])
    return Effects(
        deaths=figures["early_deaths"],
        rate_before=figures["early_rates"][..., 0, :],
        rate_after=figures["early_rates"][..., 1, :],
        stays=figures["admissions"],
        life_years=figures["gains"][..., 0],
        discounted_qalys=figures["discounted_qalys"].sum(axis=-1),
        cost=today * known * ledger.cost.sum(axis=-1),
        savings=today * ledger.savings.sum(axis=-1),
        discounted_net_cost=today * known * net_cost,
    )


def _draws(
    scenario: LifecourseScenario, overall: QuintileResult, halves: dict[str, Array], ledger: Ledger
) -> dict[str, Array]:
    """By [draw, outcome], or by an axis of one for a figure that they all share."""
    health = health_figures(
        replace(overall, prevented=halves["prevented"], prevented_rate=halves["rate"])
    )
    shared = {
        "cost_gbp": ledger.cost.sum(axis=-1),
        "net_cost_gbp": ledger.net.sum(axis=-1),
        **value_figures(halves["qalys"], halves["discounted_qalys"], ledger, scenario.assumptions),
        **{f"{name}_gained": halves["gains"][..., at] for at, name in enumerate(GAINS)},
    }
    del shared["cost_per_qaly_gbp"]  # a ratio has no sound interval when its top may be negative
    figures = {name: health[name] for name in (*BOUNDED, "rii_change")}
    figures |= {name: values[..., None] for name, values in shared.items()}
    return {name: Estimate.of(values).draws for name, values in figures.items()}


def _cost_multipliers(scenario: LifecourseScenario, name: str) -> Array:
    spread = scenario.assumptions["cost_uncertainty_pct"] / 100
    return multipliers(f"cost of {name}", spread, scenario.draws, scenario.seed)[:, None, None]
