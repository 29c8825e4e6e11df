"""Any page of results, cut down to what a board needs: for two or three sides, or for slides."""

from dataclasses import dataclass
from importlib.metadata import version

import pandas as pd

from dashboard.hosting import plotly_bundle
from dashboard.ui.content import Card, KeyFigure, Notice, Summary, Table, View
from dashboard.ui.figures import Screen
from dashboard.ui.rendering import templates

PAPER = Screen(690, 11, tallest=22)  # A4, within its margins
CHART_ROOM, CAPTION = 1750, 95  # pixels, over all the sides
MOST_ROWS, MOST_COLUMNS, MOST_ASSUMPTIONS, MOST_CAVEATS = 8, 5, 12, 3
BASIS_CARDS = ("assumptions", "evidence", "basis")


@dataclass(frozen=True)
class Briefing:
    view: View

    @property
    def finding(self) -> Summary:
        said = next((block for block in self.view.blocks if isinstance(block, Summary)), None)
        titles = [f"{card.title}." for card in self.charts or self.view.cards.values()]
        return said or Summary(titles[0], " ".join(titles[1:3]))

    @property
    def figures(self) -> list[KeyFigure]:
        return list(self.finding.figures)

    @property
    def charts(self) -> list[Card]:
        return [card for card in self.view.cards.values() if card.figure]

    @property
    def charts_that_fit(self) -> list[Card]:
        chosen, room = [], CHART_ROOM
        for card in self.charts:
            if card.figure and (needs := card.figure["layout"]["height"] + CAPTION) <= room:
                chosen.append(card)
                room -= needs
        return chosen

    @property
    def intervals(self) -> tuple[Card, Table] | None:
        """The scorecard, or else the shortest table that has any, since that one sums up."""
        ranged = [c for c in self.view.cards.values() if any(one.ranged for one in c.table.columns)]
        ranged = [one for one in ranged if one.source == ranged[0].source]  # as its finding is
        if not ranged:
            return None
        scorecard = [one for one in ranged if one.table.by_row][:1]  # it comes before the rest
        card = min(scorecard or ranged, key=lambda c: (len(c.table.rows) < 2, len(c.table.rows)))
        return card, shortened(card.table, MOST_ROWS)

    @property
    def assumptions(self) -> Table | None:
        card = next((self.view.cards[key] for key in BASIS_CARDS if key in self.view.cards), None)
        return (
            Table(card.table.rows.head(MOST_ASSUMPTIONS), card.table.columns[:-1]) if card else None
        )

    @property
    def more_assumptions(self) -> bool:
        cards = (self.view.cards[key] for key in BASIS_CARDS if key in self.view.cards)
        return any(len(card.table.rows) > MOST_ASSUMPTIONS for card in cards)

    @property
    def caveats(self) -> list[str]:
        """The page's cautions and notes, and what its charts say of intervals and inequality."""
        notices = (b for b in self.view.blocks if isinstance(b, Notice) and b.kind != "cautions")
        notes = [
            *self.view.cautions,
            *[b.text for b in notices if len(b.text) < 700][:MOST_CAVEATS],
        ]
        helps = [text for card in self.view.cards.values() for text in card.help]
        interval, gap, relative = (
            next((text for text in helps if text.startswith(term)), "")
            for term in ("A 95% interval", "The gap here", "Inequality here")
        )
        meanings = [interval, gap or relative]  # the two have opposite signs
        return list(filter(None, [*notes, *(meanings if any(meanings) else helps[:2])]))

    @property
    def sources(self) -> list[str]:
        cards = self.view.cards
        cited = [
            cards[key].table.rows.iloc[:MOST_ASSUMPTIONS, -1] for key in BASIS_CARDS if key in cards
        ]
        studies = [
            one for one in (pd.concat(cited).unique() if cited else []) if "by the user" not in one
        ]
        first = next(iter(cards.values())).source
        return [first, *(one.rstrip(".") + "." for one in studies)]

    @property
    def credit(self) -> str:
        return (
            f"Made by healthgap {version('healthgap')}, an independent tool and not an NHS "
            "product. "
            "These are modelled estimates, for planning."
        )

    def html(self, deck_link: str) -> str:
        page = templates.get_template("briefing.html")
        return page.render(briefing=self, plotly=plotly_bundle.ADDRESS, deck=deck_link)


def shortened(table: Table, rows: int) -> Table:
    kept = table.rows.drop(columns="link", errors="ignore").head(rows)
    return table if table.by_row else Table(kept, table.columns[:MOST_COLUMNS])
