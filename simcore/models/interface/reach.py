"""Whom a service treats, and when. Arrays are [sex, age, quintile]."""

from dataclasses import dataclass, replace

import numpy as np

from simcore.base.axes import QUINTILES, SEXES, Array, divide
from simcore.base.reader import Reader
from simcore.base.settings import settings
from simcore.base.text import span
from simcore.models.interface.action import Action

FOR_SERVICES = ("treated", "reach_pct", "targeting", "quintile_shares", "min_age", "max_age", "sex")


@dataclass(frozen=True)
class Targeting:
    id: str
    label: str
    quintiles: tuple[int, ...] = QUINTILES
    by_population: bool = False

    def within(self, eligible: Array) -> Array:
        """The eligible people whom this strategy may treat."""
        return eligible * np.array([one in self.quintiles for one in QUINTILES])

    def share_out(self, places: float, eligible: Array, population: Array) -> Array:
        """People treated in each subgroup: `places` in all, but never more than are eligible."""
        pool = self.within(eligible)
        if places >= pool.sum():
            return pool
        if not self.by_population:
            return pool * float(places / pool.sum())
        # Treat one share of every subgroup. Those that run out pass their places to the rest,
        # so the total is linear in that share between the points where one does.
        full_at = np.unique(np.append(divide(pool, population, otherwise=0), 0))
        totals = np.minimum(np.multiply.outer(full_at, population), pool).sum(axis=(1, 2, 3))
        return np.minimum(np.interp(places, totals, full_at) * population, pool)


TARGETINGS = {
    targeting.id: targeting
    for targeting in (
        Targeting("need", "In proportion to need"),
        Targeting("even", "Evenly across the population", by_population=True),
        Targeting("most-deprived-40", "Most deprived 40% only", (1, 2)),
        Targeting("most-deprived-20", "Most deprived 20% only", (1,)),
    )
}


def even_limit(eligible: Array, population: Array) -> float:
    """The most that can be treated evenly before some subgroup runs out of eligible people."""
    has_any = eligible > 0
    if not has_any.any():
        return 0.0
    return float((eligible[has_any] / population[has_any]).min() * population[has_any].sum())


@dataclass(frozen=True)
class Reach:
    """Whom a service treats. Ages are at the time of treatment."""

    treated: float | None = None  # in each year of delivery
    reach_pct: float = 100  # or this share of those eligible, over all of those years
    targeting: Targeting = TARGETINGS["need"]
    quintile_shares: tuple[float, ...] | None = None  # in place of the targeting; sums to 1
    min_age: float = settings()["min_age"].default
    max_age: float = settings()["max_age"].default
    sexes: tuple[str, ...] = SEXES

    def places(self, eligible: Array, years: int) -> float:
        """Those asked for in one of so many years, when these people are eligible."""
        if self.treated is not None:
            return self.treated
        shares = self.quintile_shares
        targeted = eligible * np.sign(shares) if shares else self.targeting.within(eligible)
        return float(targeted.sum() * (self.reach_pct / 100) / years)

    def share_out(self, places: float, waiting: Array, adults: Array) -> Array:
        """The people treated, from among those who are still `waiting`."""
        if self.quintile_shares is None:
            return self.targeting.share_out(places, waiting, adults)
        each = (replace(TARGETINGS["need"], quintiles=(quintile,)) for quintile in QUINTILES)
        pairs = zip(each, self.quintile_shares, strict=True)
        return np.sum([one.share_out(places * share, waiting, adults) for one, share in pairs], 0)


def read_years(given: Reader, item: Action, follow_up: range) -> range:
    """Those of delivery, counted from the start of follow-up."""
    start = int(given.setting("start_year", follow_up.start))
    period = span(follow_up.start, len(follow_up))
    if start not in follow_up:
        given.refuse("start_year", f"This must fall within the scenario's period, {period}.")
    left = follow_up.stop - start
    years = int(given.setting("delivery_years", 1 if item.individual else left))
    if years > left > 0:
        given.refuse("delivery_years", f"The most that fit within {period} is {left}.")
    return range(start - follow_up.start, start - follow_up.start + years)


def read_reach(given: Reader, item: Action) -> Reach:
    """A policy reaches everyone, and takes none of these keys."""
    if not item.individual:
        given.forbid(FOR_SERVICES, "This policy reaches everyone, so it has no reach or targeting.")
        return Reach()
    treated, reach_pct = given.number("treated"), given.setting("reach_pct")
    if treated is not None:
        given.forbid(["reach_pct"], "Give a number treated or a share of those eligible, not both.")
    targeting = given.choice("targeting", TARGETINGS, "targeting strategy")
    shares = given.by_quintile("quintile_shares", "quintile_share")
    if shares is not None:
        given.forbid(["targeting"], "Give a strategy or a share for each fifth, not both.")
        if abs(sum(shares) - 100) > 0.5:
            given.refuse("quintile_shares", f"These must add up to 100, not {sum(shares):g}.")
    ages = given.ages(settings()["min_age"], settings()["max_age"])
    return Reach(
        treated=treated,
        reach_pct=reach_pct,
        targeting=TARGETINGS[targeting or "need"],
        quintile_shares=tuple(share / (sum(shares) or 1) for share in shares) if shares else None,
        min_age=ages.start,
        max_age=ages.stop - 1,
        sexes=given.sexes(),
    )
