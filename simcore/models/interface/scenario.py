"""What every model's scenario holds, and how its document is read."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from simcore.base.documents import FORMAT, Document
from simcore.base.reader import Reader, ScenarioError
from simcore.base.settings import settings
from simcore.base.text import span
from simcore.measures.appraisal import Terms
from simcore.places.catalogue import Area, find_area, scotland
from simcore.places.notes import place_note
from simcore.places.own_area import area_of, reference

UNTITLED = "Untitled scenario"
VALUE_ASSUMPTIONS = ("discount_pct", "qaly_value_gbp", "inequality_aversion")


@dataclass(frozen=True, eq=False)
class Scenario:
    """A checked document. Each model adds what is to be done."""

    document: Document  # what was given, in its standard spelling
    area: Area
    period: range  # the calendar years in which events are counted
    assumptions: dict[str, float]  # all of them, whether given or standard
    price_year: str  # empty if the model has no costs

    @property
    def title(self) -> str:
        return str(self.document["title"])

    @property
    def model(self) -> str:
        """The id of the model that runs it."""
        return str(self.document["model"])

    @property
    def engines(self) -> frozenset[str]:
        """The ids of the models whose figures it gives. Others' cannot be ranked against them."""
        return frozenset([self.model])

    @property
    def draws(self) -> int:
        """How many times its uncertain parameters are drawn."""
        return int(self.document["draws"])

    @property
    def seed(self) -> int:
        return int(self.document["seed"])

    @property
    def years(self) -> int:
        return len(self.period)

    @property
    def span(self) -> str:
        """Its period in words, such as "2024 to 2033"."""
        return span(self.period.start, self.years)

    @property
    def terms(self) -> Terms:
        """Those on which its value for money is judged."""
        return Terms(self.period, self.assumptions)

    @property
    def outcomes(self) -> tuple[str, ...]:
        """Those that its report has rows for."""
        return ("premature_deaths",)

    @property
    def area_note(self) -> str:
        """What its area borrows, and why its inequality is hard to measure. It may be empty."""
        return place_note(self.area)

    @property
    def warnings(self) -> list[str]:
        """What a program that runs it is told. Any may be empty."""
        return [self.area_note]

    @property
    def size(self) -> int:
        """The people simulated over all its draws, where workers can share them."""
        return 0


class ScenarioReader(Reader):
    """The top table of a document. What is in `fixed` is always written out, so that a saved
    scenario outlasts a change of default."""

    def __init__(self, document: object, model: str) -> None:
        super().__init__(document)
        self.check_format()
        self.fixed: Document = {"title": self.text("title") or UNTITLED, "model": model}
        self.read("model", lambda _: model)

    def area(self, find: Callable[[object], Area] = find_area) -> Area:
        """The one that the document names or holds, or else Scotland. `find` looks up a name."""
        given = self.read("area", lambda value: reference(area_of(value, find)))
        area = area_of(given or scotland(), find)
        self.fixed["area"] = reference(area)
        return area

    def draws(self, setting: str = "draws") -> Document:
        """The number of draws and their seed, to hand to `checked`."""
        draws = int(self.within("draws", settings()[setting]))
        return {"draws": draws, "seed": int(self.setting("seed"))}

    def assumptions(self, names: Iterable[str] = VALUE_ASSUMPTIONS) -> dict[str, float]:
        """Each named one from the `assumptions` table, or its default. Any other is refused."""
        given = self.table("assumptions")
        values = {name: given.setting(name) for name in names}
        given.finish()
        return values

    def checked(self, **fixed: object) -> Document:
        """The document in its standard spelling, or a `ScenarioError` that lists every problem."""
        self.finish()
        if self.problems:
            raise ScenarioError(self.problems, self.clean)
        given = {key: value for key, value in self.clean.items() if value not in ({}, [])}
        return {"format": FORMAT} | self.fixed | fixed | given
