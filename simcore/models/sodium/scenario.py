"""A scenario for the US model: how far sodium falls, and how people and their pressure respond."""

from dataclasses import dataclass

from simcore.models.interface import Scenario, ScenarioReader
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
OUTCOMES = {
    "heart_attacks_and_strokes": "Heart attacks and strokes",
    "heart_attack_and_stroke_deaths": "Deaths from them",
    "hypertension": "High blood pressure",
    "heart_attacks": "Heart attacks",
    "strokes": "Strokes",
    "heart_attack_deaths": "Deaths from heart attacks",
    "stroke_deaths": "Deaths from strokes",
}
AMOUNTS = ("cut_pct", "compliance_pct", "substitution_pct", "added_sodium_mg")


@dataclass(frozen=True, eq=False)
class SodiumScenario(Scenario):
    """A cut in the sodium in US foods."""

    choices: dict[str, str]  # all of them, whether given or standard
    amounts: dict[str, float]  # likewise
    low_sodium_harm: bool

    @property
    def outcomes(self) -> tuple[str, ...]:
        return tuple(OUTCOMES)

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


def read_scenario(document: object) -> SodiumScenario:
    """Raises a `ScenarioError` that lists everything wrong with the document."""
    top = ScenarioReader(document, "sodium")
    choices = {
        name: top.choice(name, options, "choice") or next(iter(options))
        for name, options in CHOICES.items()
    }
    amounts = {name: top.setting(name) for name in AMOUNTS}
    harm = top.switch("low_sodium_harm", default=False)
    period = range(FIRST_YEAR, FIRST_YEAR + int(parameter("years")))
    clean = top.checked(**choices, **top.draws("sodium_draws"))
    return SodiumScenario(clean, UNITED_STATES, period, {}, "", choices, amounts, harm)
