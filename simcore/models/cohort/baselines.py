"""The starting points from which a cohort can be followed."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from simcore.base.settings import settings
from simcore.measures.economics import PRICE_YEAR, uprating
from simcore.models.cohort.interventions import Intervention
from simcore.models.cohort.rates import (
    PUBLISHED_YEAR,
    Outlook,
    Rates,
    current_rates,
    published_rates,
)
from simcore.places import calibration
from simcore.places.catalogue import Area
from simcore.places.local_figures import STAY


@dataclass(frozen=True)
class Baseline:
    """The population, rates and prices of one starting year, with any local unit costs."""

    id: str
    label: str
    year: int  # of the population, and by default the first of follow-up
    price_year: str
    rates: Callable[[Area, Outlook], Rates]
    own_trend: bool  # so that the user's does not apply
    basis: str
    source: str
    local_costs: tuple[tuple[str, float], ...] = ()

    @property
    def takes_local_figures(self) -> bool:
        """A user's figures are today's, and do not belong in a past year."""
        return self.year == calibration.YEAR

    def in_area(self, area: Area) -> "Baseline":
        costs = area.local.costs if area.local and self.takes_local_figures else ()
        return replace(self, local_costs=costs)

    def outlook(self, years: int) -> Outlook:
        """With the standard trends."""
        trends = (settings()[f"{rate}_trend_pct"].default for rate in ("mortality", "hospital"))
        return Outlook(years, 0, *trends)

    @property
    def stay_cost(self) -> float:
        return dict(self.local_costs).get(STAY, self.price(settings()["stay_cost_gbp"].default))

    def priced(self, item: Intervention) -> Intervention:
        """At its local cost, or else its published one in this baseline's prices."""
        return replace(
            item, cost_gbp=dict(self.local_costs).get(item.id, self.price(item.cost_gbp))
        )

    def is_local(self, cost: str) -> bool:
        return cost in dict(self.local_costs)

    def price(self, published_gbp: float) -> float:
        """A cost from Triple I, in this baseline's prices."""
        return published_gbp * uprating(self.price_year)


BASELINES = {
    "current": Baseline(
        id="current",
        label=f"{calibration.YEAR}, current",
        year=calibration.YEAR,
        price_year=PRICE_YEAR,
        rates=current_rates,
        own_trend=False,
        basis="calibrated",
        source="Deaths from National Records of Scotland; stays from Public Health Scotland",
    ),
    "2016": Baseline(
        id="2016",
        label="2016, as published",
        year=PUBLISHED_YEAR,
        price_year="2015/16",
        rates=published_rates,
        own_trend=True,
        basis="published",
        source="Richardson 2019, appendix 9.9",
    ),
}
DEFAULT_BASELINE = "current"
