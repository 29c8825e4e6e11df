"""A scenario for the cohort model: a package of interventions, and the assumptions behind it."""

from dataclasses import dataclass

from simcore.base.documents import Document
from simcore.base.header import closed, opened
from simcore.base.reader import Reader
from simcore.base.text import span
from simcore.models.cohort.baselines import BASELINES, DEFAULT_BASELINE, Baseline
from simcore.models.cohort.parts import Part, read_part
from simcore.models.cohort.rates import Outlook
from simcore.places.catalogue import Area
from simcore.places.own_area import read_scenarios_area, reference

MOST_PARTS = 40
TRENDS = ("mortality_trend_pct", "hospital_trend_pct")
ASSUMPTIONS = (
    *TRENDS,
    "confounding_pct",
    "speed_drop_mph",
    "stay_cost_gbp",
    "cost_uncertainty_pct",
    "discount_pct",
    "qaly_value_gbp",
    "inequality_aversion",
)


@dataclass(frozen=True, eq=False)
class Scenario:
    title: str
    area: Area
    baseline: Baseline
    start_year: int
    years: int
    draws: int
    seed: int
    assumptions: dict[str, float]  # all of them, whether given or standard
    parts: tuple[Part, ...]
    document: Document  # what was given, checked and in its standard spelling

    @property
    def outlook(self) -> Outlook:
        trends = (self.assumptions[name] for name in TRENDS)
        return Outlook(self.years, self.start_year - self.baseline.year, *trends)

    @property
    def price_year(self) -> str:
        return self.baseline.price_year

    @property
    def span(self) -> str:
        return span(self.start_year, self.years)


def read_scenario(document: object) -> Scenario:
    """Raises a `ScenarioError` that lists everything wrong with the document."""
    top, title = opened(document)
    area = read_scenarios_area(top)
    baseline = BASELINES[top.choice("baseline", BASELINES, "baseline") or DEFAULT_BASELINE].in_area(
        area
    )
    start_year = int(top.setting("start_year", baseline.year))
    if start_year < baseline.year:
        top.refuse("start_year", f"This baseline cannot start before {baseline.year}.")
    years, draws, seed = (int(top.setting(key)) for key in ("years", "draws", "seed"))
    assumptions = _assumptions(top.table("assumptions"), baseline)
    readers = top.tables("interventions", MOST_PARTS)
    parts = [
        read_part(reader, baseline, range(start_year, start_year + years)) for reader in readers
    ]
    _refuse_repeats(parts, readers)
    fixed = {"title": title, "model": "cohort", "area": reference(area), "baseline": baseline.id}
    clean = closed(top, fixed | {"years": years, "draws": draws, "seed": seed})
    return Scenario(
        title,
        area,
        baseline,
        start_year,
        years,
        draws,
        seed,
        assumptions,
        tuple(filter(None, parts)),
        clean,
    )


def standard_assumptions(baseline: Baseline) -> dict[str, float]:
    return _assumptions(Reader({}), baseline)


def _assumptions(given: Reader, baseline: Baseline) -> dict[str, float]:
    if baseline.own_trend:
        given.forbid(
            TRENDS, "The 2016 baseline has its own trends. Clear this, or use the current one."
        )
    defaults = {"stay_cost_gbp": baseline.stay_cost}
    values = {name: given.setting(name, defaults.get(name)) for name in ASSUMPTIONS}
    given.finish()
    return values


def _refuse_repeats(parts: list[Part | None], readers: list[Reader]) -> None:
    seen = set()
    for part, reader in zip(parts, readers, strict=True):
        if part and not part.intervention.individual and not part.is_new:
            if part.intervention.id in seen:
                reader.refuse("id", "This policy is in the package already, and applies only once.")
            seen.add(part.intervention.id)
