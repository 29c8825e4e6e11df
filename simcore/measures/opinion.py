"""What several models say about one standard service. They are never averaged."""

from dataclasses import dataclass

from simcore.base.axes import Array
from simcore.base.text import listed

PEOPLE, YEARS = 1000, 10


@dataclass(frozen=True)
class Opinions:
    """Figures are for `PEOPLE` who are given the service, by [model, (central, lower, upper)]."""

    name: str  # completes "people who are given ..."
    why: str  # the models differ
    models: list[str]  # their names
    deaths: Array  # premature ones prevented within `YEARS`
    qalys: Array  # discounted, for life
    net_cost: Array  # likewise

    @property
    def times_apart(self) -> float:
        """The most deaths prevented over the fewest."""
        return float(self.deaths[:, 0].max() / self.deaths[:, 0].min())

    @property
    def caution(self) -> str:
        each = zip(self.deaths[:, 0], self.models, strict=True)
        found = listed([f"{deaths:#.2g} in {model}" for deaths, model in each])
        return (
            f"The models differ on {self.name}. For every {PEOPLE:,} people who get it, the "
            f"premature deaths prevented in {YEARS} years are {found}, at Scotland's rates. No "
            "interval allows for that."
        )
