"""Whether a well-formed scenario can be carried out, and if not, why not."""

from collections.abc import Iterator, Sequence

from simcore.base.axes import ADULT_BANDS, QUINTILES
from simcore.base.inputs import constant
from simcore.base.reader import ScenarioError
from simcore.base.text import listed
from simcore.models.cohort.delivery import ROUNDING, Delivery, deliver
from simcore.models.cohort.package import Package
from simcore.models.cohort.people import Cohort, build_cohort
from simcore.models.cohort.scenario import CohortScenario, read_scenario

Problem = tuple[str, str]  # the key, and what is wrong


def check(document: object) -> CohortScenario:
    """The scenario, once it is known to be valid, to have enough people, and to be believable."""
    scenario = read_scenario(document)
    refuse_the_impossible(scenario, range(1, len(scenario.parts) + 1))
    return scenario


def refuse_the_impossible(
    scenario: CohortScenario, numbers: Sequence[int], every_place: bool = False
) -> None:
    """`numbers` are its parts' places in its document. `every_place` lets none go unfilled."""
    cohort = build_cohort(scenario.area, scenario.baseline, scenario.outlook)
    problems = {
        f"interventions.{at}.{key}": why
        for at, delivery in zip(numbers, deliver(cohort, scenario.parts), strict=True)
        for key, why in _shortages(scenario, cohort, delivery, every_place)
    }
    if problems := problems or dict(_excesses(scenario, numbers)):
        raise ScenarioError(problems, scenario.document)


def _shortages(
    scenario: CohortScenario, cohort: Cohort, delivery: Delivery, every_place: bool
) -> Iterator[Problem]:
    part, reach = delivery.part, delivery.part.reach
    people = cohort.population.sum(axis=(0, 1))
    shares = zip(QUINTILES, reach.quintile_shares or (), people, strict=False)
    empty = [str(quintile) for quintile, share, count in shares if share and not count]
    outgrown = int(reach.max_age) - ADULT_BANDS[0] + 1
    if empty:
        yield (
            "quintile_shares",
            f"Give 0 to {listed(empty)}: nobody in {scenario.area.label} lives in such a fifth.",
        )
    elif part.intervention.individual and outgrown < part.years.stop:
        why = (
            f"The model follows only those who are {ADULT_BANDS[0]} or over in "
            f"{scenario.period.start}, and by {scenario.period.start + outgrown} none is this "
            "young. Finish delivery sooner."
        )
        yield "max_age", why
    elif delivery.most is not None:
        each = f" a year, over {len(part.years)} years" if len(part.years) > 1 else ""
        who = "one of the fifths" if reach.quintile_shares else "this targeting"
        why = (
            f"The most that can be treated is {delivery.most:,}{each}. Beyond that, {who} has no "
            f"eligible people left to treat in {scenario.area.label}."
        )
        yield "treated", why
    elif every_place and delivery.unfilled > ROUNDING:
        yield "reach_pct", "The services above leave too few eligible people for this. Reach fewer."


def _excesses(scenario: CohortScenario, numbers: Sequence[int]) -> Iterator[Problem]:
    """Parts are combined by a rule for modest effects, which would give nonsense for huge ones."""
    numbered = zip(numbers, scenario.parts, strict=True)
    bold = [at for at, part in numbered if part.is_new or part.effect_pct > 100]
    if not bold:
        return
    result, limit = (
        Package(scenario).result().by_quintile().overall(),
        constant("largest_change_pct"),
    )
    if (100 * abs(result.prevented.sum(axis=-1)) > limit * result.baseline.sum(axis=-1)).any():
        why = (
            f"This scenario changes all deaths or stays by over {limit:g}%, which is beyond the "
            "model. Make the effect smaller."
        )
        yield from ((f"interventions.{at}.effect_pct", why) for at in bold)
