"""A standard question: each intervention alone, with the published assumptions."""

from dataclasses import dataclass

from simcore.base.errors import InputError, one_of
from simcore.base.settings import settings
from simcore.base.text import span
from simcore.models.cohort.baselines import BASELINES, Baseline
from simcore.models.interface.reach import TARGETINGS, Targeting
from simcore.places.catalogue import Area
from simcore.places.own_area import area_of


@dataclass(frozen=True)
class Question:
    """Where, from when and for how long to appraise an intervention, and whom a service treats."""

    area: Area
    baseline: Baseline
    years: int
    targeting: Targeting
    treated: float | None = None
    reach_pct: float = 100  # used when `treated` is not given

    @staticmethod
    def parse(
        area: object,
        baseline: object,
        years: object,
        targeting: object,
        treated: object = None,
        reach_pct: object = None,
    ) -> "Question":
        """A question from a user's values, or an `InputError`."""
        if treated is not None and reach_pct is not None:
            raise InputError("Give a number treated or a share of those eligible, not both.")
        limits, place = settings(), area_of(area)
        return Question(
            area=place,
            baseline=BASELINES[one_of(baseline, BASELINES, "baseline")].in_area(place),
            years=int(limits["years"].check(limits["years"].default if years is None else years)),
            targeting=TARGETINGS[one_of(targeting, TARGETINGS, "targeting strategy")],
            treated=None if treated is None else limits["treated"].check(treated),
            reach_pct=limits["reach_pct"].check(100 if reach_pct is None else reach_pct),
        )

    def places(self, eligible: float) -> float:
        """How many a service treats when this many are eligible within the targeting."""
        if self.treated is None:
            return eligible * (self.reach_pct / 100)
        return min(self.treated, eligible)

    @property
    def span(self) -> str:
        return span(self.baseline.year, self.years)
