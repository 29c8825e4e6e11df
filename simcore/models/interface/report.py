"""What every model says about a scenario that it has run."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np
import pandas as pd

from simcore.base.axes import Array
from simcore.measures.economics import Ledger
from simcore.measures.scorecard import Scorecard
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

    stays_counted: ClassVar[str] = "all hospital stays"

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
        asked = scenario.title, scenario.model, scenario.area, scenario.period
        return Scorecard(*asked, figures, self.stays_counted, self._cautions)

    @property
    def cautions(self) -> list[str]:
        """What anyone should know before quoting it."""
        return self.scorecard.cautions if self.scorecard else self._cautions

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
        return list(filter(None, [*self.own_cautions(), self.scenario.area_note]))


class YearlyReport(Report[S]):
    """Its findings also hold a `Breakdown`, a `ledger`, and `draw:x` by [draw, outcome or 1]."""

    def breakdown(self, outcome: str) -> Breakdown:
        """One outcome's result by year, quintile, sex and age, with no outcome axis."""
        whole = Breakdown(*(self.findings[name] for name in Breakdown._fields))
        return whole.only(self.scenario.outcomes.index(outcome))

    def draws(self, outcome: str) -> pd.DataFrame:
        """One row for each draw, with a column for each `draw:x` finding, for this outcome."""
        at, named = self.scenario.outcomes.index(outcome), self.named("draw").items()
        return pd.DataFrame({name: v[:, at if v.shape[1] > 1 else 0] for name, v in named})

    @property
    def ledger(self) -> Ledger:
        """Its costs and savings in pounds, by [year], not discounted."""
        return Ledger(*self.findings["ledger"])


def as_rows(columns: Mapping[str, Any], count: int) -> Findings:
    """Each column has a value for each of `count` outcomes, or one that they share."""
    return {f"row:{name}": np.broadcast_to(values, count) for name, values in columns.items()}
