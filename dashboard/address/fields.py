"""Every choice that a user can make: its control, and its spelling in the address."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from itertools import groupby

from simcore import InputError
from simcore.actions.catalogue import actions, find_action
from simcore.base.axes import FIFTH_LABELS
from simcore.base.documents import Document, from_link, to_link
from simcore.base.errors import one_of, quote
from simcore.base.settings import settings
from simcore.budget.exercise import Plan
from simcore.budget.scenario import pounds
from simcore.measures.counts import OUTCOMES
from simcore.models.cohort.baselines import BASELINES, DEFAULT_BASELINE
from simcore.models.cvd.factors import check_factor
from simcore.models.cvd.scenario import OUTCOMES as HEART_OUTCOMES
from simcore.models.interface.action import ACTIONS, LEVELS, SETS
from simcore.models.interface.reach import TARGETINGS
from simcore.models.lifecourse.conditions import illnesses
from simcore.models.lifecourse.demography import LAST_YEAR, usual_start
from simcore.models.lifecourse.outcomes import HEADLINES
from simcore.models.lifecourse.salt.scenario import OUTCOMES as SALT_OUTCOMES
from simcore.models.sodium.scenario import OUTCOMES as US_OUTCOMES
from simcore.places.catalogue import ENGLAND, OWN, Area, areas, find_area, scotland
from simcore.places.own_area import document_of, read_area
from simcore.plans.registry import MODELS

MOST_PINS, MOST_TABLES = 4, 20
ROOM_LETTERS, ROOM_SIZE = "BCDFGHJKLMNPQRSTVWXZ", 6  # no vowels, and so no words
PROFILE = (
    "age",
    "cigarettes_per_day",
    "sbp",
    "total_cholesterol",
    "hdl_cholesterol",
    "diabetes",
    "family_history",
)
YES_OR_NO = {"0": "No", "1": "Yes"}


@dataclass(frozen=True)
class Field:
    """One choice: its control in the sidebar, and its name and value in the address."""

    label: str
    default: str
    clean: Callable[[str], str]  # to the standard spelling, or an `InputError`
    options: Mapping[str, str] = field(default_factory=dict)  # none for a typed number
    groups: Mapping[str, str] = field(default_factory=dict)  # a heading for each option
    several: bool = False
    hint: str = ""
    live: bool = False  # acts while it is being typed

    @property
    def grouped(self) -> list[tuple[str, dict[str, str]]]:
        """The options under their headings, which are empty where there are none."""
        runs = groupby(self.options, lambda value: self.groups.get(value, ""))
        return [(heading, {value: self.options[value] for value in run}) for heading, run in runs]

    def describe(self, value: str) -> str:
        return ", ".join(self.options.get(part, part) for part in value.split(","))


def _menu(label: str, options: Mapping[str, str], default: str = "", hint: str = "") -> Field:
    def clean(value: str) -> str:
        return one_of(value, options, "choice")

    return Field(label, default or next(iter(options)), clean, options, hint=hint)


def _ticks(label: str, options: Mapping[str, str]) -> Field:
    def clean(value: str) -> str:
        ticked = {one_of(part, options, "choice") for part in value.split(",") if part}
        return ",".join(option for option in options if option in ticked)

    return Field(label, ",".join(options), clean, options, several=True)


def _number(label: str, setting: str, default: float, hint: str = "") -> Field:
    def clean(value: str) -> str:
        return f"{settings()[setting].check(value):.12g}"

    return Field(label, f"{default:g}", clean, hint=hint)


def _factor(label: str, name: str, default: float, hint: str = "") -> Field:
    def clean(value: str) -> str:
        check_factor(name, value)
        return value  # tidying "5." to "5" would spoil what is being typed

    return Field(label, f"{default:g}", clean, hint=hint, live=True)


def _illnesses(default: str) -> Field:
    options = HEADLINES | {one.id: one.name for one in illnesses()}
    groups = {key: "Overall" if key in HEADLINES else "One condition" for key in options}
    return replace(_menu("Outcome", options, default), groups=groups)


def _scenarios(label: str, most: int, tidy: Callable[[Document], Document] = dict) -> Field:
    def clean(value: str) -> str:
        links = list(dict.fromkeys(filter(None, value.split(","))))
        if len(links) > most:
            raise InputError(f"There can be at most {most}.")
        return ",".join(to_link(tidy(from_link(link))) for link in links)

    return Field(label, "", clean)


def _plans(label: str, most: int) -> Field:
    return _scenarios(label, most, lambda document: Plan.read(document).document)


def _room(value: str) -> str:
    code = value.strip().upper()
    if code and (len(code) != ROOM_SIZE or set(code) - set(ROOM_LETTERS)):
        raise InputError(f"A code has {ROOM_SIZE} letters, and {quote(value)} is not one.")
    return code


@lru_cache(maxsize=64)
def own_area(link: str) -> Area:
    return read_area(from_link(link))


def link_of(area: Area) -> str:
    return to_link(document_of(area))


def standard_areas() -> list[tuple[str, dict[str, str]]]:
    """As a menu's groups."""
    return fields()["area"].grouped[1:]


@cache
def fields() -> dict[str, Field]:
    """In the sidebar's order. The names and values are in users' links, so they never change."""
    years = settings()["years"]
    horizons = {
        str(n): f"{n} year{'s' * (n > 1)}"
        for n in range(int(years.minimum), int(years.maximum) + 1)
    }
    listed = sorted(actions().values(), key=lambda item: (item.evidence_set, item.theme, item.name))
    ahead = range(usual_start(scotland()) + 1, LAST_YEAR + 1)
    return {
        "nation": _menu(
            "Projection for", {"scotland": "The area below", ENGLAND.id: "England, as published"}
        ),
        "area": Field(
            "Area",
            "scotland",
            lambda value: OWN if value == OWN else find_area(value).id,
            {OWN: "Your area"} | {key: area.label for key, area in areas().items()},
            {key: f"{area.kind_name}, {area.nation}" for key, area in areas().items()},
        ),
        "intervention": Field(
            "Intervention",
            "weight-management",
            lambda value: find_action(value).id,
            {item.id: item.name for item in listed},
            {item.id: f"{SETS[item.evidence_set]}: {item.theme}" for item in listed},
        ),
        "outcome": _menu("Outcome", OUTCOMES),
        "budget": Field(
            "Budget (£)",
            f"{settings()['budget_gbp'].default:.0f}",
            lambda value: f"{pounds(value):.0f}",
        ),
        "years": replace(_number("Period", "years", years.default), options=horizons),
        "targeting": _menu("Who gets a service", {k: t.label for k, t in TARGETINGS.items()}),
        "unit": _menu(
            "Set its reach as",
            {"share": "A share of those eligible", "people": "A number of people"},
        ),
        "reach": _number(
            "Share treated (%)", "reach_pct", 100, "100 is the most it could ever do."
        ),
        "treated": _number("People treated", "treated", 1000, "By each service, in one year."),
        "evidence": _ticks("Set of evidence", SETS),
        "action": _ticks("Type of action", ACTIONS),
        "level": _ticks("Who can act", LEVELS),
        "scale": _menu("Chart scale", {"stretched": "Stretched near zero", "even": "Even"}),
        "map": _menu("Map of", {"council": "Councils", "board": "Health or care boards"}),
        "illness": _illnesses("years_with_major_illness"),
        "effect": _illnesses("premature_deaths"),
        "study": _menu("Place", {"salt": "Scotland or England", "sodium": "United States"}),
        "salt_effect": _menu("Outcome", SALT_OUTCOMES),
        "us_effect": _menu("Outcome", US_OUTCOMES),
        "heart": _menu(
            "Show",
            {"person": "One person", "charts": "Charts by deprivation", "policy": "A policy"},
        ),
        "sex": _menu("Woman or man", {"female": "Woman", "male": "Man"}, "male"),
        "age": _factor("Age now", "age", 60),
        "fifth": _menu("Deprivation fifth", {str(q): name for q, name in FIFTH_LABELS.items()}),
        "cigarettes_per_day": _factor("Cigarettes a day", "cigarettes_per_day", 10),
        "sbp": _factor("Blood pressure (mmHg)", "sbp", 140, "Systolic: the higher figure."),
        "total_cholesterol": _factor("Total cholesterol (mmol/L)", "total_cholesterol", 5.5),
        "hdl_cholesterol": _factor("HDL cholesterol (mmol/L)", "hdl_cholesterol", 1.4),
        "diabetes": _menu("Has diabetes", YES_OR_NO),
        "family_history": _menu("Family history", YES_OR_NO, hint="Of heart disease or stroke."),
        "heart_effect": _menu("Outcome", HEART_OUTCOMES),
        "until": _menu("Look ahead to", {str(year): str(year) for year in ahead}, "2040"),
        "baseline": _menu("Baseline", {k: b.label for k, b in BASELINES.items()}, DEFAULT_BASELINE),
        # These have no place in the sidebar: the forms and the results page set them.
        "own": Field("Your area", "", lambda link: link and link_of(own_area(link))),
        "scenario": _scenarios("Scenario", 1),
        "drafts": _scenarios("Other models' scenarios", len(MODELS) - 1),
        "pins": _scenarios("Pinned scenarios", MOST_PINS),
        "room": Field("Room", "", _room),
        "plan": _plans("Your table's plan", 1),
        "tables": _plans("The tables' plans", MOST_TABLES),
    }
