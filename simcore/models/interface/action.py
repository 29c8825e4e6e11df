"""What every listed service or policy has, whichever model runs it."""

from dataclasses import dataclass
from typing import ClassVar, Self, TypeVar

from simcore.places.catalogue import Area

ACTIONS = {
    "undo": "Undo the causes",
    "prevent": "Prevent harm",
    "mitigate": "Mitigate harm",
}
LEVELS = {"local": "Local", "national": "National"}
# Results from one set are never ranked against the other's.
SETS = {"recent": "Recent evidence", "triple-i": "Triple I (2019)"}
USERS_OWN = "Entered by the user"


@dataclass(frozen=True, kw_only=True)
class Action:
    """A row of data. Each model adds its effect."""

    model: ClassVar[str]  # the id of the one that runs it
    evidence_set: ClassVar[str]  # one of `SETS`

    id: str
    name: str
    short_name: str
    action: str  # one of `ACTIONS`
    level: str  # who can act: one of `LEVELS`
    eligible_share: float  # of those at risk
    cost_gbp: float  # NaN if it is not known
    cost_per: str
    theme: str = ""
    payer: str = ""
    design: str = ""  # of the study behind its effect
    eligible_people: str = ""
    eligible_source: str = ""
    cost_source: str = ""
    effect_source: str = ""
    description: str = ""
    caveat: str = ""
    local_note: str = ""  # such as that a place has begun it already
    excludes: frozenset[str] = frozenset()  # the ids of those that cannot be added to it

    @property
    def individual(self) -> bool:
        """Delivered to people one by one, so that reach and targeting apply."""
        return self.cost_per.startswith("person")

    @property
    def is_transfer(self) -> bool:
        """Whether its cost is a tax or a benefit, and not resources used."""
        return self.cost_per in ("year", "area year")

    @property
    def cost_note(self) -> str:
        """Why its cost is only a part of the whole, if it is."""
        return ""

    @property
    def factor(self) -> str:
        """The id of the risk factor that it acts on: the cohort model's, if that has it."""
        raise NotImplementedError

    @property
    def is_sure(self) -> bool:
        """Whether its effect has an interval of its own, in a study that was read at first hand."""
        raise NotImplementedError

    @property
    def spread(self) -> float:
        """Half the 95% interval of its effect, as a share of that effect."""
        raise NotImplementedError

    @property
    def spread_origin(self) -> tuple[str, str]:
        """That width's basis and its source."""
        return "assumed", USERS_OWN

    def in_place(self, area: Area) -> Self:
        """Under any name, rule or note that this area has for it."""
        return self


A = TypeVar("A", bound=Action)
