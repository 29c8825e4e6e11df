"""A scenario for the US model: how far sodium falls, and how people and their pressure respond."""

from dataclasses import dataclass

from simcore.base.documents import Document
from simcore.base.header import closed, opened
from simcore.base.settings import settings
from simcore.base.text import span
from simcore.models.sodium.inputs import parameter
from simcore.places.catalogue import Area

UNITED_STATES = Area("nation", "United States", ())
FIRST_YEAR = 2015
AS_PUBLISHED = "as-published"
# The first of each is the standard one.
CHOICES = {
    "foods": {
        "both": "Packaged and restaurant foods",
        "packaged": "Packaged foods",
        "restaurant": "Restaurant foods",
    },
    "mode": {"dose-scaled": "Scaled to the dose", AS_PUBLISHED: "As published"},
    "equation": {
        "main": "Larger with age",
        "hypertension": "Larger in people with high blood pressure",
        "black": "Larger in them, and in Black people",
        "mozaffarian": "All three, from international trials",
    },
    "weights": {"population": "By population", "equal": "Equally, as in the paper's tables"},
}
LABELS = {
    "foods": "Foods with targets",
    "mode": "Version of the model",
    "equation": "The fall in blood pressure",
    "weights": "How groups are counted",
    "low_sodium_harm": "Count possible harm from very low sodium",
}
AMOUNTS = ("cut_pct", "compliance_pct", "substitution_pct", "added_sodium_mg")


@dataclass(frozen=True, eq=False)
class Scenario:
    title: str
    choices: dict[str, str]  # all of them, whether given or standard
    amounts: dict[str, float]  # likewise
    low_sodium_harm: bool
    draws: int
    seed: int
    document: Document  # what was given, checked and in its standard spelling

    area = UNITED_STATES
    price_year = ""  # it has no costs

    @property
    def period(self) -> range:
        return range(FIRST_YEAR, FIRST_YEAR + int(parameter("years")))

    @property
    def span(self) -> str:
        return span(FIRST_YEAR, len(self.period))

    @property
    def as_published(self) -> bool:
        return self.choices["mode"] == AS_PUBLISHED

    @property
    def net_share(self) -> float:
        """Of intake that is cut, before any salt is added back. It is negative for a rise."""
        cut, met, swapped = (self.amounts[name] / 100 for name in AMOUNTS[:3])
        restaurant = parameter("restaurant_share_of_cut")
        foods = {"both": 1, "packaged": 1 - restaurant, "restaurant": restaurant}
        kept = met - (1 - met) * swapped * parameter("substitution_excess_ratio")
        return cut * foods[self.choices["foods"]] * kept


def read_scenario(document: object) -> Scenario:
    """Raises a `ScenarioError` that lists everything wrong with the document."""
    top, title = opened(document)
    choices = {
        name: top.choice(name, options, "choice") or next(iter(options))
        for name, options in CHOICES.items()
    }
    amounts = {name: top.setting(name) for name in AMOUNTS}
    harm = top.switch("low_sodium_harm", default=False)
    draws, seed = int(top.within("draws", settings()["sodium_draws"])), int(top.setting("seed"))
    clean = closed(
        top, {"title": title, "model": "sodium", **choices, "draws": draws, "seed": seed}
    )
    return Scenario(title, choices, amounts, harm, draws, seed, clean)
