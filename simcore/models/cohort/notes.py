"""The reasons, in words, behind a zero, a blank or a capped number."""

from collections.abc import Iterable

import numpy as np

from simcore.base.axes import QUINTILES, Array
from simcore.base.text import listed
from simcore.measures.counts import OUTCOMES, outcome_index
from simcore.measures.summary import TOO_FLAT
from simcore.models.cohort.appraisal import Appraisal
from simcore.models.cohort.effects import FadingEffect, IncomeEffect
from simcore.models.cohort.parts import ROAD_YEARS
from simcore.models.cohort.people import councils_with_20mph
from simcore.models.cohort.question import Question
from simcore.models.cohort.scenario import CohortScenario
from simcore.places.catalogue import Area, council_names

NOT_KNOWN = "No study gives its effect on hospital stays, so that and the savings are not known."
STAYS_OF_SURVIVORS = (
    "Hospital stays rise in the end, which happens when more people are kept alive."
)
STAYS_CAUSED = "Hospital stays rise overall, as it leaves some people worse off."
TRACE = 1e-9  # of an event, which is rounding
INCOME_CAVEAT = (
    "The central figure takes the whole link between income and health as cause and effect, which "
    "probably overstates it. The standard interval allows for up to half of it not being so."
)
AT_ONCE = (
    "Effects are taken to start at once, which probably overstates the early years. QALYs count "
    "longer lives, and not any gain from feeling better."
)
ROADS_LAST = (
    f"Value for money assumes that new speed limits last {ROAD_YEARS} years, unless you end them "
    "sooner."
)
FOR_LIFE = "A service's effect follows Triple I's curve for life, far past the trials behind it."


def notes_on(question: Question, appraisal: Appraisal, flat: Iterable[bool]) -> list[str]:
    """A note for each outcome, given which have a flat gradient; empty if none is needed."""
    reach = reach_note(question, appraisal)
    prevented = appraisal.result.prevented.sum(axis=(1, 2))
    blanks = (
        NOT_KNOWN if np.isnan(count) else TOO_FLAT if too_flat else ""
        for count, too_flat in zip(prevented, flat, strict=True)
    )
    each = zip(
        blanks, stays_notes(prevented, harms_anyone(appraisal.result.prevented)), strict=True
    )
    return [" ".join(filter(None, [reach, *notes])) for notes in each]


def harms_anyone(prevented: Array) -> bool:
    """Whether an intervention adds to any fifth's early deaths, or to its stays when they begin.

    `prevented` is by [outcome, year, quintile].
    """
    deaths, stays = (prevented[outcome_index(n)] for n in ("premature_deaths", "hospital_stays"))
    first = np.take_along_axis(stays, (stays != 0).argmax(axis=0)[None], axis=0)
    return bool((deaths.sum(axis=0) < -TRACE).any() or (first < -TRACE).any())


def stays_notes(prevented: Array, harms: bool) -> list[str]:
    """For each outcome: why stays move against deaths, if they do."""
    deaths, stays = (prevented[outcome_index(n)] for n in ("premature_deaths", "hospital_stays"))
    why = STAYS_CAUSED if harms else STAYS_OF_SURVIVORS
    return [why * bool(name == "hospital_stays" and deaths > 0 > stays) for name in OUTCOMES]


def reach_note(question: Question, appraisal: Appraisal) -> str:
    """Why fewer are reached than the user might expect."""
    if appraisal.intervention.on_roads:
        return roads_note(question.area)
    return shortage_note(question, appraisal.eligible) * appraisal.intervention.individual


def shortage_note(question: Question, by_quintile: Array) -> str:
    """For a service for which these people are eligible."""
    area, eligible = question.area, question.targeting.within(by_quintile).sum()
    if eligible == 0:
        share = 100 * len(question.targeting.quintiles) // len(QUINTILES)
        return (
            f"Nobody is treated, as no part of {area.label} is in {area.nation}'s most deprived "
            f"{share}%."
        )
    if question.treated is not None and question.treated > eligible:
        return f"Only {int(eligible):,} people are eligible, so that is the number treated."
    return ""


def roads_note(area: Area) -> str:
    names, limited = council_names(area.nation), councils_with_20mph(area.nation)
    done = sorted(names[code] for code in limited & set(area.councils))
    if area.local and area.local.ages and len(done) < len(area.councils):
        towns = "The share of people who live in towns is borrowed."
        no_cost = " The length of this area's roads is not known, and so neither is the cost."
        return towns + no_cost * (area.local.road_km is None)
    if not done:
        return area.nation["roads_note"]
    has = f"{listed(done)} already {'has' if len(done) == 1 else 'have'} 20 mph limits"
    if len(done) == len(area.councils):
        return f"{has}, so there is nothing more to gain or to pay."
    return f"{has}, so only the other councils count."


def cautions(scenario: CohortScenario) -> list[str]:
    """What to know about a package's evidence. Any may be empty."""
    items = scenario.items
    income = any(isinstance(item.effect, IncomeEffect) for item in items)
    own = dict.fromkeys(f"{item.short_name}: {item.caveat}" for item in items if item.caveat)
    return [
        INCOME_CAVEAT * (income and not scenario.assumptions["confounding_pct"]),
        scenario.area.nation["income_note"] * any(item.is_transfer for item in items),
        AT_ONCE * any(not part.lag_years for part in scenario.parts),
        FOR_LIFE * any(isinstance(item.effect, FadingEffect) and item.individual for item in items),
        ROADS_LAST * any(item.on_roads for item in items),
        *own,
    ]
