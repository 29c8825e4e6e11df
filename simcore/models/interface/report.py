"""What every model says about a scenario that it has run."""

from collections.abc import Callable, Collection, Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
import pandas as pd

from simcore.base.axes import Array
from simcore.measures.economics import Ledger
from simcore.measures.opinion import Opinions
from simcore.measures.scorecard import Scorecard, Scoring
from simcore.measures.summary import Breakdown
from simcore.models.interface.scenario import Scenario

Findings = dict[str, Any]  # arrays, frames and plain values, which a cube or a cache can hold
Row = Mapping[Hashable, Any]
S = TypeVar("S", bound=Scenario, covariant=True)


@dataclass(frozen=True, eq=False)
class Report(Generic[S]):
    """Findings named `row:x` are the column x of its rows. `scored` gives the scorecard's."""

    scenario: S
    findings: Findings
    opinions_on: Callable[[Collection[str]], list[Opinions]] = field(default=lambda _: [])

    @property
    def stays_counted(self) -> str:
        return "all hospital stays"

    @cached_property
    def rows(self) -> pd.DataFrame:
        """One for each outcome."""
        scenario = self.scenario
        rows = pd.DataFrame(
            {
                "intervention": "total",
                "name": scenario.title,
                "outcome": scenario.outcomes,
                "area": scenario.area.id,
                "start_year": scenario.period.start,
                "years": scenario.years,
                **self.named("row"),
                **({"price_year": scenario.price_year} if scenario.price_year else {}),
            }
        )
        return rows.assign(note=list(map(self.note_on, rows.to_dict("records"))))

    @cached_property
    def scorecard(self) -> Scorecard | None:
        """None for a study of another country."""
        if not (figures := self.named("scorecard")):
            return None
        scenario = self.scenario
        asked = scenario.title, scenario.model, scenario.engines, scenario.area, scenario.period
        return Scorecard(*asked, figures, self.named("detail"), self.stays_counted, self._cautions)

    @property
    def cautions(self) -> list[str]:
        """What anyone should know before quoting it."""
        return self.scorecard.cautions if self.scorecard else self._cautions

    @property
    def actions(self) -> Collection[str]:
        """The ids of the interventions, risk factors or treatments in its plan."""
        return ()

    @cached_property
    def second_opinions(self) -> list[Opinions]:
        """On those that other models cover too."""
        return self.opinions_on(self.actions)

    def total(self, outcome: str) -> dict[Hashable, Any]:
        """An outcome's row for the whole scenario, which comes before those of any parts."""
        return self.rows[self.rows["outcome"] == outcome].iloc[0].to_dict()

    def named(self, kind: str) -> dict[str, Array]:
        """The findings called `kind:x`, by x."""
        parts = ((key.partition(":"), values) for key, values in self.findings.items())
        return {name: values for (start, _, name), values in parts if start == kind and name}

    def note_on(self, row: Row) -> str:
        """The reason behind a figure that would surprise."""
        return ""

    def own_cautions(self) -> list[str]:
        """Those that are this model's to give. Any may be empty."""
        return []

    @property
    def _cautions(self) -> list[str]:
        doubts = (one.caution for one in self.second_opinions)
        return list(filter(None, [*doubts, *self.own_cautions(), self.scenario.area_note]))


class YearlyReport(Report[S]):
    """Its findings also hold a `Breakdown` and a `ledger`."""

    def breakdown(self, outcome: str) -> Breakdown:
        """One outcome's result by year, quintile, sex and age, with no outcome axis."""
        return Breakdown.read(self.findings).only(self.scenario.outcomes.index(outcome))

    @property
    def ledger(self) -> Ledger:
        """Pounds of resources used and of care saved, by [year] of the period, not discounted."""
        return Ledger(*self.findings["ledger"])


def as_rows(columns: Mapping[str, Any], count: int) -> Findings:
    """Each column has a value for each of `count` outcomes, or one that they share."""
    return {f"row:{name}": np.broadcast_to(values, count) for name, values in columns.items()}


class Run(NamedTuple):
    """A `YearlyReport`'s findings, with what a plan needs to add it to another model's."""

    findings: Findings
    scoring: Scoring
    yearly: Array  # prevented, by [draw, outcome, year]
    prevented: Array  # by [draw, outcome, quintile]
    rate: Array  # the fall in each fifth's, likewise
