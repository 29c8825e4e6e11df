"""A chart's plain content, with none of its layout, from which a slide's own chart is made."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from dashboard.ui.figures.marks import Mark
from simcore.base.axes import Array

Kind = Literal["bars", "columns", "lines", "points"]


@dataclass(frozen=True, eq=False)
class Trace:
    """One series, with `values` by [category or point] and any `interval` by [end, the same]."""

    name: str
    values: Array
    xs: Array | None = None  # for points
    interval: Array | None = None  # the lower ends, then the upper
    labels: Sequence[str] = ()
    joined: bool = False

    @staticmethod
    def of(name: str, marks: Sequence[Mark]) -> "Trace":
        xs, ys = np.reshape([(mark.x, mark.y) for mark in marks], (-1, 2)).T
        return Trace(name, ys, xs, labels=[mark.text for mark in marks])


@dataclass(frozen=True)
class Sketch:
    """The kind of chart, its categories, its series and the titles of its axes."""

    kind: Kind
    categories: Sequence[object]
    traces: Sequence[Trace]
    titles: tuple[str, str]  # of the categories or the x axis, and of the values

    @staticmethod
    def of_bars(marks: Sequence[Mark], title: str) -> "Sketch":
        values, ends = (
            np.array([mark.x for mark in marks]),
            np.transpose([mark.ends for mark in marks]),
        )
        trace = Trace(title, values, interval=ends if (ends[0] < ends[1]).any() else None)
        return Sketch("bars", [mark.name for mark in marks], [trace], ("", title))
