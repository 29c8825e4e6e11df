"""Running a policy, and everything that there is to say about it."""

import numpy as np

from simcore.base.axes import SEXES, Array
from simcore.base.threads import in_order
from simcore.measures.scorecard import ENDS, scored
from simcore.measures.summary import BOUNDED, chances
from simcore.measures.uncertainty import chance, interval
from simcore.models.cvd import equations as e
from simcore.models.cvd import notes
from simcore.models.cvd.outside import miss_in_words
from simcore.models.cvd.policy import COUNTED, PEOPLE, Offer
from simcore.models.cvd.policy_figures import Figures
from simcore.models.cvd.population import samples
from simcore.models.cvd.scenario import OUTCOMES, HeartScenario
from simcore.models.interface import Effort, Findings, Report, Row, as_rows

SAMPLING_SHARE_OF_WORK = 0.4
BY_RULE = ("treated", "qalys", "life_expectancy_sii_change")


class HeartReport(Report[HeartScenario]):
    """Findings outside its rows are by [(mean, lower, upper), rule] and then perhaps [quintile]."""

    stays_counted = "first admissions for heart disease or a stroke that are survived"

    def note_on(self, row: Row) -> str:
        return "" if row["treated"] else notes.NOBODY

    def own_cautions(self) -> list[str]:
        treatment = notes.BY_TREATMENT[self.scenario.offer]
        miss = str(self.findings["miss_in_words"])
        return [miss, treatment, notes.HEART_LIMITS, notes.WHOSE_GAP, notes.SIMULATED]


def work_out(scenario: HeartScenario, effort: Effort) -> Findings:
    """Each draw takes one sample, and the same sample at central values cancels its noise."""
    offers = [
        [Offer(scenario, one) for one in both]
        for both in samples(scenario.area, scenario.seed, effort.threads)
    ]
    drawn = {sex: e.drawn(sex, scenario.draws, scenario.seed) for sex in SEXES}

    def central(at: int) -> Array:
        return np.add(*(one.tally(e.central(one.sample.sex)) for one in offers[at]))

    def draw(at: int) -> Array:
        return np.add(
            *(
                one.tally(e.Coefficients(*(part[at : at + 1] for part in drawn[one.sample.sex])))
                for one in offers[at % len(offers)]
            )
        )

    each = np.array(list(in_order(central, len(offers), effort.threads)))
    tallies = effort.between(SAMPLING_SHARE_OF_WORK, 1).each(draw, scenario.draws)
    draws = [each.mean(axis=0) + (one - each[at % len(each)]) for at, one in enumerate(tallies)]
    return _findings(scenario, np.array(draws), each)


def _findings(scenario: HeartScenario, draws: Array, each_sample: Array) -> Findings:
    population = each_sample[:, 0, COUNTED, :, PEOPLE].mean(axis=0)
    mean, drawn, sampled = (
        Figures(scenario, tallies, population)
        for tallies in (draws.mean(axis=0, keepdims=True), draws, each_sample)
    )

    def ranged(at_mean: dict[str, Array], at_draws: dict[str, Array]) -> dict[str, Array]:
        return {name: np.concatenate([at_mean[name], interval(v)]) for name, v in at_draws.items()}

    value, worth = mean.value, drawn.value
    rows = {
        "treated": mean.by_quintile["treated"].sum(axis=-1, keepdims=True),
        **mean.health,
        **ranged(mean.health, {name: drawn.health[name] for name in BOUNDED}),
        **ranged(value, worth),
        # A ratio has no sound interval when its top may be negative.
        "cost_per_qaly_gbp": value["cost_per_qaly_gbp"],
    }
    noise = sampled.health["prevented"].std(axis=0, ddof=1) / len(each_sample) ** 0.5
    once = {"prevented_noise": noise, **chances(drawn.health | worth)}
    once["chance_narrows_life_expectancy_gap"] = chance(-worth["life_expectancy_sii_change"])
    once["chance_cost_effective"] = once.pop("chance_cost_effective")  # the last column
    columns = {
        name + end: by_rule[0]
        for name, values in (rows | {name: one[None] for name, one in once.items()}).items()
        for end, by_rule in zip(ENDS, values, strict=False)
    }
    return {
        "population": population,
        "miss_in_words": np.array(miss_in_words(scenario.offer)),
        **ranged(mean.by_quintile, drawn.by_quintile),
        **{f"rule:{name}": rows[name][..., 0] for name in BY_RULE},
        **as_rows(columns, len(OUTCOMES)),
        **scored(
            columns["treated"][0],
            population,
            scenario.assumptions["qaly_value_gbp"],
            Figures(scenario, draws.mean(axis=0), population).effects,
            drawn.effects,
        ),
    }
