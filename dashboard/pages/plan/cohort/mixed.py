"""What the results page says about a plan with recent actions in it."""

import math
from collections.abc import Iterator

from dashboard.pages.plan.cohort import inputs
from dashboard.pages.plan.cohort.results import BaselineResults, PackageResults
from dashboard.ui.cards.assumptions import Line
from dashboard.ui.cards.scorecard import scorecard_card
from dashboard.ui.content import Card
from dashboard.ui.figures import Screen
from simcore.actions.plan.report import PlanReport
from simcore.models.interface.action import SETS

AT_A_TIME = 4  # scorecards in one table


class PlanResults(BaselineResults[PlanReport]):
    """Each part's scorecard, set by set, and then the total taken apart."""

    sheets = PackageResults.sheets

    def cards(self, outcome: str, screen: Screen) -> list[Card]:
        report, prevented = self.report, self.report.total(outcome)["prevented"]
        result = self.breakdown(report, outcome, screen)
        has_resources = not all(piece.item.is_transfer for piece in report.scenario.pieces)
        return [
            *(self._parts() if len(report.parts) > 1 else []),
            *(result.health() if prevented and not math.isnan(prevented) else []),
            *self.value(screen),
            *[result.money(report.ledger, report.scenario.price_year)] * has_resources,
            self.assumptions(),
        ]

    def settings(self) -> Iterator[Line]:
        return inputs.lines(self.report.scenario)

    def _parts(self) -> Iterator[Card]:
        each = zip(self.report.scenario.pieces, self.report.parts, strict=True)
        named = [
            (piece.item.evidence_set, f"{at}. {piece.part.name}", part.scorecard)
            for at, (piece, part) in enumerate(each, 1)
        ]
        setting = (
            f"{self.card.setting} The total counts no death twice, so it is less than their sum."
        )
        for key, name in SETS.items():
            cards = [(title, card) for its, title, card in named if its == key and card]
            for first in range(0, len(cards), AT_A_TIME):
                title, some = f"Each part as if it stood alone: {name}", cards[first:][:AT_A_TIME]
                yield scorecard_card(
                    f"parts-{key}-{first + 1}", title, dict(some), setting, self.card.source
                )
