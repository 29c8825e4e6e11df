"""Reading a plan whose `[[interventions]]` include some of the library's."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np

from simcore.actions import delivery
from simcore.actions.catalogue import actions, find_action, local
from simcore.actions.delivery import ProgrammeScenario
from simcore.actions.library import Programme
from simcore.actions.stored import StoredAnswer
from simcore.base.axes import Array, divide
from simcore.base.errors import InputError
from simcore.base.reader import Reader
from simcore.base.settings import settings
from simcore.base.text import listed
from simcore.models.cohort import feasibility
from simcore.models.cohort import report as cohort
from simcore.models.cohort.baselines import Baseline
from simcore.models.cohort.parts import Part, known_id, read_part
from simcore.models.cohort.question import Question
from simcore.models.cohort.scenario import (
    MOST_PARTS,
    CohortScenario,
    OnBaseline,
    read_setting,
    refuse_repeats,
)
from simcore.models.interface import Effort, Run, Scenario, ScenarioReader, YearlyReport
from simcore.models.interface.action import Action
from simcore.models.interface.reach import Reach, read_reach, read_years
from simcore.models.lifecourse import scenario as lifecourse
from simcore.models.lifecourse.demography import LAST_YEAR
from simcore.models.lifecourse.kernel.tables import YOUNGEST
from simcore.models.lifecourse.report import LifecourseReport
from simcore.places.catalogue import Area

MOST_PROGRAMMES = 12  # each takes a run of the life-course model
SHARED = (*lifecourse.ASSUMPTIONS, "mortality_trend_pct")  # the assumptions that both models take
TWO_MODELS = (
    "{} act on the same risk factor, in different models. The total takes them to reach people "
    "independently. If they would reach the same people, it overstates their effect."
)
STACKED = (
    "{} act on the same risk factor in the same people, and each was estimated alone. Together "
    "they would probably do much less than the total shown."
)


@dataclass(frozen=True)
class Order:
    """A library action as a plan asks for it."""

    name: str
    intervention: Programme
    years: range  # of delivery, counted from the plan's start
    reach: Reach
    effect_pct: float


@dataclass(frozen=True)
class Piece:
    """One part, as a scenario of its own."""

    part: Part | Order
    scenario: Scenario
    run: Callable[[Any, Effort], Run]
    report: type[YearlyReport[Any]]

    @property
    def item(self) -> Action:
        return self.part.intervention


@dataclass(frozen=True, eq=False)
class Plan(OnBaseline):
    pieces: tuple[Piece, ...]

    @property
    def parts(self) -> list[Part | Order]:
        return [piece.part for piece in self.pieces]

    @property
    def engines(self) -> frozenset[str]:
        return frozenset(piece.item.model for piece in self.pieces)

    @property
    def is_mixed(self) -> bool:
        return len(self.engines) > 1

    @property
    def warnings(self) -> list[str]:
        return [*super().warnings, *self.clashes]

    @property
    def clashes(self) -> list[str]:
        """On parts whose effects may not add as the total takes them to."""
        said = []
        for factor in dict.fromkeys(piece.item.factor for piece in self.pieces):
            some = [piece for piece in self.pieces if piece.item.factor == factor]
            policies = [
                one for one in some if isinstance(one.part, Order) and not one.item.individual
            ]
            if len({piece.item.model for piece in some}) > 1:
                said.append(TWO_MODELS.format(named(some)))
            if len(policies) > 1:
                said.append(STACKED.format(named(policies)))
        return said


def named(pieces: Iterable[Piece]) -> str:
    """Their names, for a sentence."""
    return listed(list(dict.fromkeys(f"“{piece.part.name}”" for piece in pieces)))


def claims(document: object) -> bool:
    """Whether a package names anything that the cohort model does not know."""
    for given in Reader(document).tables("interventions", MOST_PARTS):
        if "id" in given and given.read("id", known_id) is None:
            return True
    return False


def read_plan(document: object) -> Plan:
    """Raises a `ScenarioError` that lists everything wrong with the document."""
    top = ScenarioReader(document, "plan")
    area, baseline, period, assumptions = read_setting(top)
    if period.stop > LAST_YEAR + 1:
        top.refuse("years", f"A plan with recent actions in it must end by {LAST_YEAR}.")
    draws, readers = _draws(top), top.tables("interventions", MOST_PARTS)
    parts = [_part(given, area, baseline, period) for given in readers]
    items = [part.intervention if part else None for part in parts]
    refuse_repeats(items, readers)
    _refuse_overlaps(items, readers)
    if not top.problems:
        _refuse_treating_twice(Question(area, baseline, 1, Reach.targeting), parts, readers)
    if sum(isinstance(item, Programme) for item in items) > MOST_PROGRAMMES:
        top.refuse("interventions", f"A plan can hold at most {MOST_PROGRAMMES} recent actions.")
    shared = top.checked(years=len(period), **draws), area, period, assumptions, baseline.price_year
    plan = Plan(*shared, baseline, ())

    numbered = [(at, part) for at, part in enumerate(parts, 1) if isinstance(part, Part)]
    package = CohortScenario(*shared, baseline, tuple(part for _, part in numbered))
    feasibility.refuse_the_impossible(package, [at for at, _ in numbered], every_place=True)
    return replace(plan, pieces=tuple(_pieces(plan, package, list(filter(None, parts)))))


def _draws(top: ScenarioReader) -> dict[str, int]:
    """A package that has been run holds its model's usual number, which would take too long."""
    given = top.draws("lifecourse_draws")
    if given["draws"] == settings()["draws"].default:
        given["draws"] = top.clean["draws"] = int(settings()["lifecourse_draws"].default)
    return given


def _part(given: Reader, area: Area, baseline: Baseline, period: range) -> Part | Order | None:
    key = given.read("id", partial(_offered_id, area, baseline), required=True)
    if key is None:
        given.abandon()
        return None
    if not isinstance(item := actions().get(key), Programme):
        return read_part(given, area, baseline, period)
    item, name = item.in_place(area), given.text("name")
    years, reach = read_years(given, item, period), read_reach(given, item)
    youngest, oldest = max(item.min_age, YOUNGEST), item.max_age
    if reach.max_age < youngest:
        given.refuse("max_age", f"The model gives this only to people aged {youngest:g} and over.")
    if reach.min_age > oldest:
        given.refuse("min_age", f"This is only for people aged up to {oldest:g}.")
    order = Order(
        name or item.name, _edited(given, item), years, reach, given.setting("effect_pct")
    )
    given.finish()
    return order


def _offered_id(area: Area, baseline: Baseline, name: object) -> str:
    try:
        return known_id(name)
    except InputError:
        return local(find_action(name), area, baseline).id


def _edited(given: Reader, item: Programme) -> Programme:
    """With the user's figures, where they gave any."""
    price = (
        settings()["cost_gbp"] if item.is_transfer else replace(settings()["cost_gbp"], minimum=0)
    )
    if (cost := given.read("cost_gbp", price.check)) is not None:
        item = item.at_cost(cost)
    if (eligible := given.number("eligible_pct")) is not None:
        item = replace(item, eligible_share=eligible / 100)
    if (uncertainty := given.number("uncertainty_pct")) is not None:
        item = replace(item, own_spread=uncertainty / 100)
    return item


def _refuse_overlaps(items: Sequence[Action | None], readers: list[Reader]) -> None:
    known = [(item, given) for item, given in zip(items, readers, strict=True) if item]
    for (one, _), (other, given) in combinations(known, 2):
        if other.id in one.excludes or one.id in other.excludes:
            why = (
                f"This and “{one.name}” overlap, so adding them would count some effects twice."
                if one.model == other.model
                else f"This is the same thing as “{one.name}”, from other evidence."
            )
            given.refuse("id", f"{why} Keep one, and run the other apart to compare them.")


def _refuse_treating_twice(
    question: Question, parts: Sequence[Part | Order | None], readers: list[Reader]
) -> None:
    """Each is run alone, so a service that is listed again must have people left to treat."""
    orders = [
        (one, given) for one, given in zip(parts, readers, strict=True) if isinstance(one, Order)
    ]
    for at, (order, given) in enumerate(orders):
        earlier = [one for one, _ in orders[:at] if _share_a_pool(one, order)]
        if earlier and np.max(sum(_taken(question, one) for one in (*earlier, order))) > 1.001:
            why = "This service is listed above, and together they would treat people twice."
            given.refuse("treated", f"{why} Give fewer places, or different groups.")


def _share_a_pool(one: Order, other: Order) -> bool:
    a, b = one.reach, other.reach
    same_people = set(a.sexes) & set(b.sexes) and a.min_age <= b.max_age and b.min_age <= a.max_age
    return one.intervention.id == other.intervention.id and bool(same_people)


def _taken(question: Question, order: Order) -> Array:
    """The share of each fifth's eligible people whom it treats, over all its years."""
    found, years = StoredAnswer.of(question, order.intervention), len(order.years)
    eligible, adults = found.eligible[None, None], found.result.population[None, None]
    places = order.reach.places(eligible, years) * years
    return divide(order.reach.share_out(places, eligible, adults), eligible, 0)


def _pieces(plan: Plan, package: CohortScenario, parts: list[Part | Order]) -> Iterator[Piece]:
    document, start = plan.document, plan.period.start
    given: Mapping[str, object] = document.get("assumptions", {})
    setting = {name: document[name] for name in ("area", "years", "draws", "seed")} | {
        "start_year": start,
        "assumptions": {name: given[name] for name in SHARED if name in given},
    }
    for part in parts:
        if isinstance(part, Part):
            alone = replace(
                package, document=document | {"title": part.name, "model": "cohort"}, parts=(part,)
            )
            yield Piece(part, alone, cohort.run, cohort.CohortReport)
            continue
        years = range(start + part.years.start, start + part.years.stop)
        base = lifecourse.read_scenario(setting | {"title": part.name})
        scenario = ProgrammeScenario.of(
            base, part.intervention, years, part.reach, part.effect_pct / 100
        )
        yield Piece(part, scenario, delivery.run, LifecourseReport)
