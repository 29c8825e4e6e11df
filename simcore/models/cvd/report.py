"""Running a policy, and everything that there is to say about it."""

from collections.abc import Callable

import numpy as np

from simcore.base.axes import SEXES, Array
from simcore.base.settings import settings
from simcore.base.threads import in_order
from simcore.measures.appraisal import ENDS, SAVINGS, Account, Appraisal, with_interval
from simcore.measures.economics import Ledger
from simcore.measures.scorecard import scored
from simcore.measures.summary import BOUNDED, chances
from simcore.measures.uncertainty import chance, multipliers, tilts
from simcore.models.cvd import equations as e
from simcore.models.cvd import notes
from simcore.models.cvd.outside import miss_in_words
from simcore.models.cvd.policy import COUNTED, PEOPLE, SPENT, Offer
from simcore.models.cvd.policy_figures import Figures
from simcore.models.cvd.population import samples
from simcore.models.cvd.scenario import OUTCOMES, HeartScenario
from simcore.models.interface import Effort, Findings, Report, Row, as_rows

SAMPLING_SHARE_OF_WORK = 0.4


class HeartReport(Report[HeartScenario]):
    """Findings outside its rows are by [(mean, lower, upper), rule] and then perhaps [quintile]."""

    @property
    def stays_counted(self) -> str:
        return "first admissions for heart disease or a stroke that are survived"

    def note_on(self, row: Row) -> str:
        return "" if row["treated"] else notes.NOBODY

    @property
    def actions(self) -> list[str]:
        return [self.scenario.offer]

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

    def both_sexes(at: int, coefficients: Callable[[str], e.Coefficients]) -> list[Array]:
        pairs = ((one, coefficients(one.sample.sex)) for one in offers[at % len(offers)])
        return list(map(np.add, *([one.tally(c), one.lives(c)] for one, c in pairs)))

    def draw(at: int) -> list[Array]:
        return both_sexes(at, lambda sex: e.Coefficients(*(p[at : at + 1] for p in drawn[sex])))

    central = in_order(lambda at: both_sexes(at, e.central), len(offers), effort.threads)
    each, each_lives = map(np.array, zip(*central, strict=True))
    found = effort.between(SAMPLING_SHARE_OF_WORK, 1).each(draw, scenario.draws)
    tallies, lives = (
        np.array(draws)
        - at_central[np.arange(scenario.draws) % len(offers)]
        + at_central.mean(axis=0)
        for draws, at_central in zip(zip(*found, strict=True), (each, each_lives), strict=True)
    )
    population = each[:, 0, COUNTED, :, PEOPLE].mean(axis=0)
    strengths = _strengths(scenario)
    varied = tallies.copy()
    varied[:, 1:, ..., PEOPLE + 1 :] *= strengths[:, None, None, :, None]
    mean, ranging, sampled = (Figures(t, population) for t in (tallies.mean(axis=0), varied, each))
    return _findings(scenario, mean, ranging, sampled, _appraisal(scenario, lives, strengths))


def _strengths(scenario: HeartScenario) -> Array:
    """Multipliers of the treatment's effect, by [draw, quintile]."""
    spread, hypercube = e.parameter(f"{scenario.offer}_spread"), (scenario.draws, scenario.seed)
    size = multipliers(f"effect of {scenario.offer}", spread, *hypercube)
    return size[:, None] * tilts(scenario.offer, *hypercube)


def _appraisal(scenario: HeartScenario, lives: Array, strengths: Array) -> Appraisal:
    gains, cost = lives[:, :SPENT], lives[:, SPENT].sum(axis=-1)
    spread = settings()["cost_uncertainty_pct"].default / 100
    programme, care = (
        multipliers(f"cost of {name}", spread, scenario.draws, scenario.seed)
        for name in ("the programme", "care")
    )
    drawn = Account(gains * strengths[:, None, None], programme[:, None] * cost)
    drawn.gains[:, SAVINGS] *= care[:, None, None]
    return Appraisal(scenario.terms, Account(gains.mean(axis=0), cost.mean(axis=0)), drawn)


def _money(appraisal: Appraisal) -> dict[str, Array]:
    """For life, by [(central, lower, upper)]."""

    def totals(account: Account) -> dict[str, Array]:
        ledger = Ledger(account.cost, account.gains[..., SAVINGS, :, :].sum(axis=-1))
        yearly = {
            "cost_gbp": ledger.cost,
            "savings_gbp": ledger.savings,
            "net_cost_gbp": ledger.net,
        }
        return {name: pounds.sum(axis=-1) for name, pounds in yearly.items()} | {
            f"discounted_{name}": appraisal.terms.discounted(one) for name, one in yearly.items()
        }

    draws = totals(appraisal.drawn)
    return {name: with_interval(v, draws[name]) for name, v in totals(appraisal.central).items()}


def _findings(
    scenario: HeartScenario,
    central: Figures,
    drawn: Figures,
    sampled: Figures,
    appraisal: Appraisal,
) -> Findings:
    mean = Figures(central.tallies[None], central.population)

    def ranged(at_mean: dict[str, Array], at_draws: dict[str, Array]) -> dict[str, Array]:
        return {name: with_interval(at_mean[name][0], v) for name, v in at_draws.items()}

    by_quintile = ranged(mean.by_quintile, drawn.by_quintile)
    rows = {
        "treated": mean.by_quintile["treated"].sum(axis=-1, keepdims=True),
        **mean.health,
        **ranged(mean.health, {name: drawn.health[name] for name in BOUNDED}),
        **ranged(mean.for_life, drawn.for_life),
        **{name: values[:, None] for name, values in _money(appraisal).items()},
    }
    noise = sampled.health["prevented"].std(axis=0, ddof=1) / len(sampled.tallies) ** 0.5
    narrows = chance(-drawn.for_life["life_expectancy_sii_change"])
    once = {"prevented_noise": noise, **chances(drawn.health)}
    once["chance_narrows_life_expectancy_gap"] = narrows
    columns = {
        name + end: by_rule[0]
        for name, values in (rows | {name: one[None] for name, one in once.items()}).items()
        for end, by_rule in zip(ENDS, values, strict=False)
    }
    both = central.effects, drawn.effects
    return {
        "population": mean.population,
        "miss_in_words": np.array(miss_in_words(scenario.offer)),
        **by_quintile,
        "rule:life_expectancy_sii_change": rows["life_expectancy_sii_change"][..., 0],
        **as_rows(columns | appraisal.columns, len(OUTCOMES)),
        **scored(columns["treated"][0], mean.population, scenario.price_year, *both, appraisal),
    }
