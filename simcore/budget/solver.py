"""The best plan, by mixed-integer programming with HiGHS."""

from collections.abc import Callable, Sequence

import numpy as np

from simcore.base.axes import Array
from simcore.base.reader import ScenarioError
from simcore.base.text import listed
from simcore.budget.cohort_market import CohortMarket
from simcore.budget.limits import Limit, limits_of
from simcore.budget.market import Market
from simcore.budget.scenario import BALANCE, GAP, Budget, read_scenario
from simcore.budget.stored_market import StoredMarket

GAP_TO_BEST = 1e-7
WHOLE = 1e-6  # of a person: nearer than this is the solver's rounding
FEW_PEOPLE = 100
MOST_ROUNDS = 8
MARKETS: dict[str, Callable[[Budget], Market]] = {
    "triple-i": CohortMarket.of,
    "recent": StoredMarket.of,
}


def market_of(scenario: Budget) -> Market:
    return MARKETS[scenario.evidence_set](scenario)


def check(document: object) -> Budget:
    """The scenario, once it is known that some plan meets all of its limits."""
    scenario = read_scenario(document)
    market = market_of(scenario)
    if scenario.aim in (GAP, BALANCE) and not market.has_gap:
        why = f"{scenario.area.label} has no clear gap to narrow. Choose another aim."
        raise ScenarioError({"aim": why}, scenario.document)
    if clashing := clash(market):
        names = list(dict.fromkeys(limit.name for limit in clashing))
        ending = ", all at once" if len(names) > 1 else ": there is not so much of it to buy"
        keys = [limit.key for limit in clashing if limit.key]
        raise ScenarioError(
            {keys[-1]: f"No plan can have {listed(names)}{ending}."}, scenario.document
        )
    return scenario


def best(market: Market) -> Array:
    """Units of each lot, in whole people.

    A search over whole people can take a minute, to gain at most about one person's worth. So
    unless the plan is tiny, the best one in fractions is rounded, and the change is spent again.
    """
    limits, merit = limits_of(market, market.scenario.budget), market.merit
    units = relaxed(market)
    assert units is not None  # the scenario was checked
    if units.sum() <= FEW_PEOPLE:
        exact = _solve(market, merit, limits, whole_people=True)
        if exact is not None:
            return exact
    most = np.where(units > WHOLE, market.most, 0)  # or the change would open a lot for one person
    for _ in range(MOST_ROUNDS):
        least = np.floor(units + WHOLE)
        if not (split := units - least > WHOLE).any():
            break
        # One at a time, and upwards where a minimum or the gap needs that.
        lot = np.arange(len(units)) == split.argmax()
        down = np.where(lot, least, most)
        if (again := _solve(market, merit, limits, (least, down))) is not None:
            units, most = again, down
        elif (
            again := _solve(market, merit, limits, (np.where(lot, least + 1, 0), most))
        ) is not None:
            units = again
    return np.floor(units + WHOLE)


def relaxed(
    market: Market,
    merit: Array | None = None,
    budget: float | None = None,
    also: Sequence[Limit] = (),
) -> Array | None:
    """The best plan in fractions of people; None if there is none."""
    limits = [*limits_of(market, market.scenario.budget if budget is None else budget), *also]
    return _solve(market, market.merit if merit is None else merit, limits)


def clash(market: Market) -> list[Limit]:
    """Limits that cannot all hold, though they could without any one of them."""
    limits, nothing = limits_of(market, market.scenario.budget), np.zeros_like(market.cost)
    # With no ceiling but the pools, so that the one which is in the way gets named.
    bounds = nothing, np.where(market.is_policy, market.most, np.inf)
    if all((one.most >= 0).all() for one in limits) or _solve(market, nothing, limits) is not None:
        return []
    for limit in limits[:]:
        rest = [one for one in limits if one is not limit]
        if _solve(market, nothing, rest, bounds) is None:
            limits = rest
    return limits


def _solve(
    market: Market,
    merit: Array,
    limits: list[Limit],
    bounds: tuple[Array, Array] | None = None,
    whole_people: bool = False,
) -> Array | None:
    from scipy.optimize import Bounds, LinearConstraint, milp  # slow to import

    least, most = bounds or (np.zeros_like(merit), market.most)
    weights = np.vstack([np.zeros_like(merit), *(limit.weights for limit in limits)])
    ceilings = np.concatenate([[0], *(limit.most for limit in limits)])
    # What does nothing for the aim, and helps to meet no limit, is never bought.
    most = np.where((merit > 0) | (weights < 0).any(axis=0) | ~merit.any(), most, least)
    # Pounds and fractions of a death differ by too many powers of ten for the solver's tolerances.
    size = np.maximum(_typical(weights), np.abs(weights).max(axis=1) / 1e3)
    thrift = 1e-6 * np.abs(market.spend) / _typical(market.spend[None])
    found = milp(
        np.where(merit > 0, 0, thrift) - merit / _typical(merit[None]),
        integrality=market.is_policy | whole_people,
        bounds=Bounds(least, most),
        constraints=LinearConstraint(weights / size[:, None], ub=ceilings / size),
        options={"mip_rel_gap": GAP_TO_BEST},
    )
    if found.x is None:
        return None
    return np.maximum(np.where(market.is_policy | whole_people, found.x.round(), found.x), 0) + 0.0


def _typical(rows: Array) -> Array:
    return np.array([np.median(np.abs(row[row != 0])) if row.any() else 1 for row in rows])
