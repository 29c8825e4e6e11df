"""The user's choices. They live in the address, so every link and the Back button restore them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from urllib.parse import parse_qsl, urlencode

from dashboard.address.fields import PROFILE, fields, link_of, own_area
from simcore import InputError
from simcore.actions.catalogue import actions, offered
from simcore.base.documents import Document, from_link, to_link
from simcore.base.errors import quote, suggestion
from simcore.budget.exercise import Exercise, Plan, exercise
from simcore.models.cohort.baselines import BASELINES, DEFAULT_BASELINE
from simcore.models.cohort.question import Question
from simcore.models.cvd.factors import as_people, check_factor, simd_scores
from simcore.models.cvd.profile import Profile
from simcore.models.interface.action import Action
from simcore.places.catalogue import ENGLAND, OWN, Area, find_area, scotland
from simcore.plans.registry import DEFAULT_MODEL, model_of

LONGEST_QUERY = 60_000
DOCUMENTS = ("own", "scenario", "drafts", "pins", "room", "plan", "tables")  # left out when empty


@dataclass(frozen=True)
class Choices:
    """The checked text of every field in an address, and the things that it stands for."""

    values: Mapping[str, str]

    @staticmethod
    def read(query: str) -> "tuple[Choices, dict[str, str]]":
        """The choices in an address, and why any part of it was dropped."""
        values = {name: spec.default for name, spec in fields().items()}
        problems = {}
        for name, value in given_in(query).items():
            if name not in fields():
                problems[name] = f"{quote(name)} is not a choice.{suggestion(name, fields())}"
                continue
            try:
                values[name] = fields()[name].clean(value)
            except InputError as error:
                problems[name] = str(error)
        if values["area"] == OWN and not values["own"]:
            values["area"], problems["area"] = scotland().id, "Your area is not in this link."
        try:
            BASELINES[values["baseline"]].in_area(Choices(values).area)
        except InputError as error:
            values["baseline"], problems["baseline"] = DEFAULT_BASELINE, str(error)
        return Choices(values), problems

    def __getitem__(self, name: str) -> str:
        return self.values[name]

    def changed(self, **changes: str) -> "Choices":
        return Choices({**self.values, **changes})

    def with_own(self, area: Area) -> "Choices":
        return self.changed(own=link_of(area), area=OWN, nation=scotland().id)

    def describe(self, name: str) -> str:
        return self.area.label if name == "area" else fields()[name].describe(self[name])

    @property
    def query(self) -> str:
        """Defaults are written out too, so that a link means the same if a default changes."""
        return "?" + "&".join(
            _part(k, v) for k, v in self.values.items() if v or k not in DOCUMENTS
        )

    def link(self, page: str, **changes: str) -> str:
        """Relative, so that it works wherever the app is mounted."""
        return f"./{page}{self.changed(**changes).query}"

    def draft(self, model: str) -> Document | None:
        """What a model's form holds, whether or not it is the open scenario."""
        return self._documents().get(model)

    def opening(self, document: Document) -> "Choices":
        """With this as the open scenario. Another model's is set aside, and not lost."""
        others = self._documents()
        others.pop(_model(document), None)
        drafts = ",".join(map(to_link, others.values()))
        return self.changed(scenario=to_link(document), drafts=drafts)

    def _documents(self) -> dict[str, Document]:
        links = filter(None, [*self["drafts"].split(","), self["scenario"]])
        return {_model(document): document for document in map(from_link, links)}

    @property
    def own(self) -> Area | None:
        """The user's area, whether or not it is the chosen one."""
        return own_area(self["own"]) if self["own"] else None

    @property
    def area(self) -> Area:
        return own_area(self["own"]) if self["area"] == OWN else find_area(self["area"])

    @property
    def place(self) -> Area:
        """For the life-course model, which also has England as published."""
        return ENGLAND if self["nation"] == ENGLAND.id else self.area

    @cached_property
    def question(self) -> Question:
        by_number = self["unit"] == "people"
        return Question.parse(
            self.area,
            self["baseline"],
            self["years"],
            self["targeting"],
            treated=self["treated"] if by_number else None,
            reach_pct=None if by_number else self["reach"],
        )

    @property
    def profile(self) -> Profile:
        factors = {name: check_factor(name, self[name]) for name in PROFILE}
        score = simd_scores()[int(self["fifth"]) - 1]
        return Profile(self["sex"], as_people(simd_score=score, **factors)[0])

    @property
    def intervention(self) -> Action:
        """Which may not be offered in the chosen area."""
        return actions()[self["intervention"]].in_place(self.area)

    @cached_property
    def filtered(self) -> list[Action]:
        ticked = {name: self[name].split(",") for name in ("evidence", "action", "level")}
        return [
            item
            for item in offered(self.area, self.question.baseline)
            if item.evidence_set in ticked["evidence"]
            and item.action in ticked["action"]
            and item.level in ticked["level"]
        ]

    @property
    def exercise(self) -> Exercise:
        return exercise(self.area, int(self["years"]), float(self["budget"]))

    @property
    def plan(self) -> Plan:
        return Plan.read(from_link(self["plan"]) if self["plan"] else {})

    @property
    def tables(self) -> list[Plan]:
        return [Plan.read(from_link(link)) for link in self["tables"].split(",") if link]

    @property
    def pins(self) -> list[str]:
        return [pin for pin in self["pins"].split(",") if pin]

    @property
    def reach_fields(self) -> tuple[str, ...]:
        return "targeting", "unit", "treated" if self["unit"] == "people" else "reach"


@lru_cache(maxsize=256)
def _part(name: str, value: str) -> str:
    """Kept, as a table has a link in each row, and they differ in one part."""
    return urlencode({name: value}, safe=":,")


def _model(document: Document) -> str:
    try:
        return model_of(document).family
    except InputError:  # which the first form will explain
        return DEFAULT_MODEL.id


def given_in(query: str) -> dict[str, str]:
    """An address's parts as they stand, less the tags that mail and social sites add."""
    parts = parse_qsl(query[:LONGEST_QUERY].removeprefix("?"), keep_blank_values=True)
    return {name: value for name, value in parts if not name.startswith(("utm_", "fbclid"))}
