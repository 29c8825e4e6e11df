"""Results in plain words, so that every page says the same thing the same way."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from dashboard.ui import formats
from simcore.base.text import listed
from simcore.models.cohort.baselines import Baseline
from simcore.models.cohort.question import Question
from simcore.models.interface import Row
from simcore.models.lifecourse.notes import condition_in
from simcore.places.catalogue import Area
from simcore.places.notes import quintile_note, short_note

INDEPENDENT = "healthgap, an independent implementation of"
TRIPLE_I = "Triple I (Richardson and others, 2019)"
INEQUALITY = (
    "Inequality here is the relative index of inequality (RII): the gap between the most and "
    "least deprived neighbourhoods, as a multiple of the average rate. A negative change means "
    "that the gap narrows."
)
INTERVALS = (
    "A 95% interval allows for uncertainty in the size of the effect, in how it differs between "
    "rich and poor, in the risks behind it and in costs. Where a study gives no interval, its "
    "width is assumed. It does not allow for the model itself being wrong."
)
FIFTH_NAMES = {
    1: "the most deprived fifth",
    2: "the second most deprived fifth",
    3: "the middle fifth",
    4: "the second least deprived fifth",
    5: "the least deprived fifth",
}


@dataclass(frozen=True)
class Outcome:
    """The nouns and verbs for an outcome, as in "prevent 12 premature deaths"."""

    things: str
    thing: str
    verb: str
    done: str
    harm_verb: str
    counted: str  # the bad thing that a rate counts

    @property
    def gained(self) -> str:
        return f"{self.things} {self.done}"

    @property
    def does(self) -> str:
        verb, *rest = self.verb.split()
        return " ".join([f"{verb}s", *rest])

    def would(self, prevented: float) -> str:
        """Completes "it would ..."."""
        if prevented == 0:
            return f"{self.verb} no {self.things}"
        verb = self.verb if prevented > 0 else self.harm_verb
        if abs(prevented) < 1:
            return f"{verb} less than one {self.thing}"
        return f"{verb} about {formats.effect(abs(prevented))} {self.things}"


OUTCOMES = {
    "premature_deaths": Outcome(
        "premature deaths", "premature death", "prevent", "prevented", "cause", "premature deaths"
    ),
    "years_of_life_lost": Outcome(
        "years of life", "year of life", "save", "saved", "cost", "years of life lost"
    ),
    "hospital_stays": Outcome(
        "hospital stays", "hospital stay", "prevent", "prevented", "cause", "hospital stays"
    ),
}


def _prevented(things: str, thing: str) -> Outcome:
    return Outcome(things, thing, "prevent", "prevented", "add", things)


NAMED_OUTCOMES = OUTCOMES | {
    "years_with_major_illness": _prevented("years of major illness", "year of major illness"),
    "working_age_years_with_major_illness": _prevented(
        "years of major illness at working age", "year of major illness at working age"
    ),
    "deaths": Outcome("deaths", "death", "put off", "put off", "bring forward", "deaths"),
    "unplanned_admissions": _prevented("unplanned admissions", "unplanned admission"),
    "deaths_alcohol_specific": _prevented("deaths wholly due to alcohol", "death from alcohol"),
    "alcohol_admissions": _prevented("admissions wholly due to alcohol", "admission for alcohol"),
    "cases_cvd": _prevented("cases of heart disease and stroke", "case of heart disease or stroke"),
    "deaths_cvd": _prevented("deaths from heart disease and stroke", "death from them"),
    "heart_attacks_and_strokes": _prevented("heart attacks and strokes", "heart attack or stroke"),
    "heart_attack_and_stroke_deaths": _prevented(
        "deaths from heart attacks and strokes", "death from them"
    ),
    "hypertension": _prevented("cases of high blood pressure", "case of high blood pressure"),
    "heart_attacks": _prevented("heart attacks", "heart attack"),
    "strokes": _prevented("strokes", "stroke"),
    "heart_attack_deaths": _prevented("deaths from heart attacks", "death from a heart attack"),
    "stroke_deaths": _prevented("deaths from strokes", "death from a stroke"),
    "first_cvd_events": _prevented(
        "first cases of heart disease and stroke", "first case of heart disease or stroke"
    ),
    "nonfatal_chd": _prevented(
        "non-fatal first cases of heart disease", "non-fatal first case of heart disease"
    ),
    "nonfatal_cbvd": _prevented("non-fatal first strokes", "non-fatal first stroke"),
    "fatal_first_cvd_events": _prevented(
        "fatal first cases of heart disease and stroke", "fatal first case"
    ),
}
QALYS = Outcome("healthy years of life", "healthy year of life", "gain", "gained", "lose", "")


def outcome(name: str) -> Outcome:
    """Of any model."""
    if name in NAMED_OUTCOMES or not (condition := condition_in(name)):
        return NAMED_OUTCOMES[name]
    what = condition.in_sentence
    if name.startswith("deaths_"):
        return _prevented(f"deaths from {what}", f"death from {what}")
    case = "spell" if condition.in_spells else "case"
    return _prevented(f"{case}s of {what}", f"{case} of {what}")


def aimed_at(name: str) -> Outcome:
    """One that a budget can be spent on."""
    return OUTCOMES.get(name, QALYS)


def capital(text: str) -> str:
    """With its first letter in upper case and the rest as they are, unlike `str.capitalize`."""
    return text[:1].upper() + text[1:]


def gap_change(change_pct: float) -> str:
    """For a table cell: the sign and the word agree, so neither has to be learnt."""
    if abs(change_pct) >= formats.SMALLEST:
        return f"{formats.change(change_pct)} ({'narrows' if change_pct < 0 else 'widens'})"
    return formats.change(change_pct)


def with_interval(row: Row, key: str, write: Callable[[float], str] = formats.effect) -> str:
    """A row's figure and then its 95% interval in brackets, if it has one."""
    ends = formats.interval(row[f"{key}_lower"], row[f"{key}_upper"], write)
    return f"{write(row[key])} ({ends})" if ends else write(row[key])


def gap_would(change_pct: float, gap: str = "inequality") -> str:
    """Completes "it would ..."."""
    if math.isnan(change_pct):
        return f"change {gap} by an amount that no percentage can describe"
    if abs(change_pct) < formats.SMALLEST:
        return f"leave {gap} as it is"
    if change_pct <= -100:
        return f"reverse {gap}"
    return f"{'narrow' if change_pct < 0 else 'widen'} {gap} by {formats.percent(abs(change_pct))}"


def unused_spending(stated: float, unused: float) -> str:
    """Empty if no more is unused than the change from buying in whole people."""
    if unused <= 0.05 * stated:
        return ""
    return (
        f"Of the {formats.money(stated)} that you spend now, {formats.money(unused)} is left out: "
        "it is more than those eligible need, or only part of a policy's price."
    )


def cost_would(cost: float) -> str:
    """Completes "it would ...", for a cost in pounds. A negative one raises money."""
    if math.isnan(cost):
        return "have a cost that is not known"
    if cost == 0:
        return "cost nothing"
    return f"{'cost' if cost > 0 else 'raise'} {formats.money(abs(cost))}"


def money_would(cost: float, transfers: float) -> list[str]:
    """Each completes "it would ...": what a plan uses up, and the money that it moves."""
    moved = formats.money(abs(transfers))
    said = {
        cost_would(cost): not math.isnan(cost) and (cost or not transfers),
        f"move {moved} to households": transfers > 0,
        f"raise {moved} in taxes": transfers < 0,
    }
    return [text for text, holds in said.items() if holds]


def verdict(cost: float, gain: float, outcome: Outcome, gap_change_pct: float = math.nan) -> str:
    """What an option does, for where a ratio would hide it."""
    free = "Has no known cost" if math.isnan(cost) else "Costs nothing"
    parts = ["Raises money" if cost < 0 else "Costs money" if cost > 0 else free]
    if gain > 0 or gain < 0:
        parts.append(f"{outcome.does if gain > 0 else f'{outcome.harm_verb}s'} {outcome.things}")
    else:
        parts.append(f"has no {'known ' * math.isnan(gain)}effect on {outcome.things}")
    if abs(gap_change_pct) > 0:
        parts.append(f"{'narrows' if gap_change_pct < 0 else 'widens'} the gap")
    return listed(parts)


def headcount(quit: float, fewer_obese: float) -> str:
    """A sentence on what officers count. It is empty if neither comes to a whole person."""
    said = {
        f"{formats.effect(quit)} more people would stop smoking": quit >= 1,
        f"at its peak {formats.effect(fewer_obese)} fewer people would have obesity": fewer_obese
        >= 1,
    }
    known = [text for text, holds in said.items() if holds]
    return f"{capital(listed(known))}." * bool(known)


def chances(row: Row) -> str:
    """A sentence on how likely each kind of good is, where the draws went both ways."""
    gain = outcome(row["outcome"])
    known = [
        f"{formats.chance(row[key])} that it {what}"
        for key, what in [
            ("chance_improves_health", f"{gain.does} {gain.things}"),
            ("chance_narrows_inequality", "narrows inequality"),
            ("chance_cost_effective", "is cost-effective"),
        ]
        if 0 < row.get(key, math.nan) < 1
    ]
    return f"If the model's assumptions hold, the chance is {listed(known)}." * bool(known)


def money_unit(largest: float) -> tuple[str, float]:
    """An axis title for sums up to this size, and what to divide them by."""
    return ("£ million", 1e6) if largest >= 2e6 else ("£", 1)


def age_bands(starts: Sequence[int], oldest: int | None = None) -> list[str]:
    """Labels such as "30 to 34", from each band's first age. With no `oldest`, the last is open."""
    last = f"{starts[-1]} to {oldest}" if oldest else f"{starts[-1]} and over"
    return [*(f"{a} to {b - 1}" for a, b in pairwise(starts)), last]


def shortened(bands: Sequence[str]) -> list[str]:
    """Labels from `age_bands` for an axis, such as "30–34" and "90+"."""
    return [band.replace(" to ", "–").replace(" and over", "+") for band in bands]


def place_and_period(question: Question) -> str:
    """As in "Fife, 2024 to 2033"."""
    return f"{question.area.label}, {question.span}"


def reach(question: Question) -> str:
    """Completes "a service treats ..."."""
    if question.treated is not None:
        many = f"up to {formats.whole(question.treated)} people"
    elif question.reach_pct == 100:
        many = "everyone eligible"
    else:
        many = f"{question.reach_pct:g}% of those eligible"
    return f"{many} ({question.targeting.label.lower()})"


def source(baseline: Baseline, area: Area | None = None, study: str = TRIPLE_I) -> str:
    """An island's caveat goes here too, so that it travels with an exported image."""
    caveats = (short_note(area), quintile_note(area, baseline.year)) if area else ()
    basis = f"Baseline: {baseline.label}. Modelled estimates."
    return sentences(f"{INDEPENDENT} {study}.", basis, *caveats)


def sentences(*parts: str) -> str:
    """Those that are not empty, as a paragraph."""
    return " ".join(filter(None, parts))
