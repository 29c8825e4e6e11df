"""Triple I's options, as lots. Their figures are the cohort model's own."""

from dataclasses import dataclass

import numpy as np

from simcore.base.axes import QUINTILES, Array, divide
from simcore.budget.market import EVERYWHERE, NO_COST, SPARE, Market, Score, lots_of, part_of
from simcore.budget.scenario import QALYS, Budget
from simcore.measures import appraisal
from simcore.measures.counts import QuintileResult, outcome_index
from simcore.measures.summary import health_figures
from simcore.models.cohort import lifetime
from simcore.models.cohort import package as cohort
from simcore.models.cohort.doubt import Doubt
from simcore.models.cohort.interventions import Intervention
from simcore.models.cohort.lifetime import Lifetime
from simcore.models.cohort.scenario import read_scenario

SAMPLE_PCT = 10  # of those eligible: few enough for every service on one pool to find its own


@dataclass(frozen=True, eq=False)
class CohortMarket(Market):
    items: list[Intervention]
    exposed: list[Array]  # by option: each fifth's share who have its risk factor

    @staticmethod
    def of(scenario: Budget) -> "CohortMarket":
        options, fifths = scenario.options, range(len(QUINTILES))
        sample = [
            part_of(scenario, at) | ({"reach_pct": SAMPLE_PCT} if one.item.individual else {})
            for at, one in enumerate(options)
        ]
        package = cohort.Package(read_scenario(scenario.package(sample)))
        option, quintile = lots_of(scenario)
        is_policy = quintile == EVERYWHERE
        treated = np.array([one.starters[0].sum(axis=(0, 1)) for one in package.deliveries])[option]
        sampled = np.where(is_policy, 1, treated[range(len(option)), quintile])
        unit = divide(is_policy[:, None] | np.equal.outer(quintile, fifths), sampled[:, None], 0)
        most = np.where(is_policy, treated.any(axis=1), sampled * 100 / SAMPLE_PCT - SPARE)
        prices = np.array([part.intervention.cost_gbp for part in package.scenario.parts])
        cost = np.where(is_policy, package.cost.sum(axis=1)[option], prices[option])

        each, gap = (
            package.each_alone().by_quintile().overall(),
            outcome_index(scenario.gap_outcome),
        )
        if scenario.health_outcome == QALYS:
            # Gains in whole lives hardly overlap, so they are set against all that could be lived.
            expected, gained = (
                each.population * lifetime.YEARS,
                _qalys(Lifetime(package.scenario).each_alone()),
            )
        else:
            health = outcome_index(scenario.health_outcome)
            expected, gained = each.baseline[health], each.prevented[:, health]
        result = QuintileResult(
            each.population,
            expected,
            gained[option] * unit,
            each.baseline_rate[gap],
            each.prevented_rate[option, gap] * unit,
        )
        most = np.floor(np.maximum(most, 0)) * ~np.isnan(cost)
        exposed = list(map(package.cohort.share_exposed, package.scenario.items))
        lots = option, quintile, most, np.nan_to_num(cost)
        left_out = _left_out(scenario, package)
        return CohortMarket(scenario, *lots, result, left_out, package.scenario.items, exposed)

    def strengths(self, doubt: Doubt) -> Array:
        return doubt.effects(self.items, self.exposed)

    def score(self, units: Array) -> Score:
        package = cohort.Package(read_scenario(self.package(units)))
        figures = health_figures(package.result().by_quintile().overall())
        gap = outcome_index(self.scenario.gap_outcome)
        return Score(
            spent_gbp=float(self.spend @ units),
            health=float(health_gained(package, self.scenario.health_outcome).sum()),
            narrowing_pct=float(0 - figures["sii_change_pct"][gap]),
            rii_change_pct=float(figures["rii_change_pct"][gap]),
        )

    def by_fifth(self, units: Array) -> Array:
        """A policy's cost is shared by who gets it."""
        package, rows = cohort.Package(read_scenario(self.package(units))), []
        gains = health_gained(package, self.scenario.health_outcome)
        funded = np.flatnonzero(self.by_option(units))
        for at, delivery, gained, moved in zip(
            funded, package.deliveries, gains, package.transfers, strict=True
        ):
            item, lots = self.items[at], self.option == at
            treated = units[lots] if item.individual else delivery.starters[0].sum(axis=(0, 1))
            cost = self.cost[lots] * (
                treated if item.individual else divide(treated, treated.sum())
            )
            rows.append((treated, moved if item.is_transfer else cost, gained))
        return np.array(rows)


def health_gained(package: cohort.Package, outcome: str) -> Array:
    """Each part's share of an aim's outcome, by [part, quintile]. QALYs are for life."""
    if outcome == QALYS:
        return _qalys(Lifetime(package.scenario).by_part)
    return package.by_part().by_quintile().overall().prevented[:, outcome_index(outcome)]


def _qalys(gains: Array) -> Array:
    return gains[:, appraisal.QALYS].sum(axis=1)


def _left_out(scenario: Budget, package: cohort.Package) -> dict[str, str]:
    unknown = package.stays_unknown & (scenario.health_outcome == "hospital_stays")
    reasons = {
        "Its effect on hospital stays is not known": unknown,
        NO_COST: np.isnan(package.cost.sum(axis=1)),
    }
    options = scenario.options
    return {
        options[at].item.id: why for why, holds in reasons.items() for at in np.flatnonzero(holds)
    }
