"""One named thing on a chart, and the groups that such things fall into."""

import math
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from dashboard.ui import formats
from dashboard.ui.content import Figure
from dashboard.ui.figures.theme import NAVY, ORANGE, TEAL, hover, plain
from simcore.models.interface.action import ACTIONS


@dataclass(frozen=True)
class Group:
    """Told apart by shape as well as by colour."""

    name: str
    colour: str
    symbol: str = "circle"


UNGROUPED = Group("", NAVY)
ACTION_GROUPS = {
    "undo": Group(ACTIONS["undo"], NAVY),
    "prevent": Group(ACTIONS["prevent"], ORANGE, "diamond"),
    "mitigate": Group(ACTIONS["mitigate"], TEAL, "square"),
}


@dataclass(frozen=True)
class Mark:
    """A bar or a dot, with its label, hover text and link. A bar's length is `x`."""

    name: str
    x: float = 0
    y: float = 0
    text: str = ""  # its value as printed, or its short name on a scatter chart
    details: Sequence[str] = ()
    link: str = ""  # followed on a click
    group: Group = UNGROUPED
    interval: tuple[float, float] | None = None  # of x
    interval_text: str = ""

    @property
    def ends(self) -> tuple[float, float]:
        """The least and the most that is drawn."""
        x = 0 if math.isnan(self.x) else self.x
        lower, upper = (
            self.interval if self.interval and not math.isnan(sum(self.interval)) else (x, x)
        )
        return min(x, lower), max(x, upper)


def ranged(
    mark: Mark, row: Mapping[Hashable, Any], key: str, write: Callable[[float], str]
) -> Mark:
    """The mark at a row's figure, with that figure's interval."""
    ends = row[f"{key}_lower"], row[f"{key}_upper"]
    return replace(
        mark,
        x=row[key],
        text=write(row[key]),
        interval=ends,
        interval_text=formats.interval(*ends, write),
    )


def pointing(marks: Sequence[Mark]) -> Figure:
    """The parts of a trace that answer the pointer."""
    return {
        **hover(
            "<br>".join([f"<b>{plain(mark.name)}</b>", *map(plain, mark.details or [mark.text])])
            for mark in marks
        ),
        "customdata": [mark.link for mark in marks],
    }


def dots(marks: Sequence[Mark], size: float) -> Iterator[Figure]:
    """A trace for each group."""
    for group in sorted({mark.group for mark in marks}, key=lambda g: g.name, reverse=True):
        members = [mark for mark in marks if mark.group == group]
        yield {
            "type": "scatter",
            "mode": "markers",
            "name": group.name,
            "x": [mark.x for mark in members],
            "y": [mark.y for mark in members],
            "marker": {
                "color": group.colour,
                "symbol": group.symbol,
                "size": size,
                "line": {"color": "white", "width": 1},
            },
            "cliponaxis": False,
            **pointing(members),
        }
