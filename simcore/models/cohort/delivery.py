"""Who is treated in each year, when services draw on the same people.

Services for one risk factor share a pool, and nobody is treated from it twice. They take their
places in the order listed. Pools are counted in people alive at the start of follow-up, so a
person treated later stands for a little more than one of those.
"""

from dataclasses import dataclass, replace

import numpy as np

from simcore.base.axes import SEXES, Array, divide
from simcore.models.cohort.engine import exposure
from simcore.models.cohort.parts import Part
from simcore.models.cohort.people import Cohort

ROUNDING = 1e-6  # people


@dataclass(frozen=True)
class Delivery:
    part: Part
    starters: dict[int, Array]  # by year of treatment, in people alive at the start
    treated: Array  # living people, by [year]
    unfilled: float  # places for which nobody eligible was left
    most: int | None = None  # the number a year that could be filled, if the one given cannot

    def cost(self, cohort: Cohort) -> Array:
        return cohort.cost(self.part.intervention, self.treated, self.part.years)


def deliver(cohort: Cohort, parts: tuple[Part, ...]) -> list[Delivery]:
    taken: dict[str | int, Array] = {}
    deliveries = []
    for at, part in enumerate(parts):
        if not part.intervention.individual:
            deliveries.append(_to_everyone(cohort, part))
            continue
        pool = taken.setdefault(part.pool or at, np.zeros_like(cohort.population))
        delivery = _to_individuals(cohort, part, pool)
        if delivery.unfilled > ROUNDING and part.reach.treated is not None:
            delivery = replace(delivery, most=_most_a_year(cohort, part, pool))
        pool += sum(delivery.starters.values())
        deliveries.append(delivery)
    return deliveries


def _to_everyone(cohort: Cohort, part: Part) -> Delivery:
    start, eligible = part.years.start, cohort.eligible(part.intervention)
    treated = np.zeros(cohort.years)
    treated[start] = (eligible * exposure(cohort, part.intervention.risk_factor).alive(start)).sum()
    return Delivery(part, {start: eligible}, treated, unfilled=0)


def _to_individuals(cohort: Cohort, part: Part, taken: Array) -> Delivery:
    item, reach = part.intervention, part.reach
    eligible = cohort.eligible(item) * np.isin(SEXES, reach.sexes)[:, None, None]
    starters, treated, unfilled = {}, np.zeros(cohort.years), 0.0
    for year in part.years:
        alive = exposure(cohort, item.risk_factor).alive(year)
        of_age = cohort.share_aged(reach.min_age - year, min(reach.max_age, item.oldest_age) - year)
        waiting = np.maximum(eligible * of_age - taken, 0) * alive
        places = reach.places(eligible * of_age * alive, len(part.years))
        chosen = reach.share_out(places, waiting, cohort.population * of_age * alive)
        starters[year] = divide(chosen, alive, otherwise=0)
        taken = taken + starters[year]
        treated[year] = places if places - chosen.sum() < ROUNDING else chosen.sum()
        unfilled += places - treated[year]
    return Delivery(part, starters, treated, unfilled)


def _most_a_year(cohort: Cohort, part: Part, taken: Array) -> int:
    fits, too_many = 0, int(part.reach.treated or 0)
    while too_many - fits > 1:
        middle = (fits + too_many) // 2
        trial = replace(part, reach=replace(part.reach, treated=middle))
        if _to_individuals(cohort, trial, taken).unfilled > ROUNDING:
            too_many = middle
        else:
            fits = middle
    return fits
