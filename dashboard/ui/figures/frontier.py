"""Charts of a budget: plans against the best that it can buy, and what more money would buy."""

from collections.abc import Sequence

import numpy as np

from dashboard.ui.content import Figure
from dashboard.ui.figures import labels
from dashboard.ui.figures.marks import Mark, dots
from dashboard.ui.figures.quadrant import Scale, label_traces
from dashboard.ui.figures.sketch import Sketch, Trace
from dashboard.ui.figures.theme import GOOD_INK, Screen, axis, figure, margin, numbers, plain
from simcore.base.axes import Array


def against_curve(
    curve: tuple[str, Array, Array], marks: Sequence[Mark], titles: tuple[str, str], screen: Screen
) -> Figure:
    """A named curve, and labelled points. Both axes hold zero."""
    name, xs, ys = curve
    across, up = _scale([*xs, *(m.x for m in marks)]), _scale([*ys, *(m.y for m in marks)])
    line = {
        "x": numbers(xs),
        "y": numbers(ys),
        "name": name,
        "mode": "lines+markers",
        "line": {"color": GOOD_INK, "width": 3},
        "marker": {"size": 5 if len(xs) > 1 else screen.font + 8},
        "hoverinfo": "skip",
    }
    points = [trace | {"showlegend": False} for trace in dots(marks, screen.font + 1)]
    edges = margin(screen, left=5.4, right=1, bottom=5 if screen.narrow else 4, legend=True)
    chart = figure(
        [line, *points],
        screen,
        min(20, screen.tallest),
        showlegend=True,
        margin=edges,
        xaxis=axis(
            plain(titles[0], screen.width // 9),
            True,
            range=[across.low, across.high],
            tickangle=0,
            nticks=7,
        ),
        yaxis=axis(plain(titles[1], 36), True, range=[up.low, up.high]),
    )
    size = (
        screen.width - edges["l"] - edges["r"],
        chart["layout"]["height"] - edges["t"] - edges["b"],
    )
    along = np.linspace(0, len(xs) - 1, 40)
    specks: list[labels.Box] = [
        (x - 2, y - 2, x + 2, y + 2)
        for at in along
        for x in [across.to_pixels(np.interp(at, range(len(xs)), xs), size[0])]
        for y in [up.to_pixels(np.interp(at, range(len(ys)), ys), size[1])]
    ]
    chart["data"] += label_traces(marks, across, up, size, specks, screen)
    traces = [Trace(name, ys, xs, joined=True), Trace.of("Plans", marks)]
    return chart | {"sketch": Sketch("points", [], traces, titles)}


def _scale(values: Sequence[float]) -> Scale:
    low, high = min(0, *values), max(0, *values)
    room = 0.15 * (high - low) or 1
    return Scale(None, low - room * (1 if low else 0.1), high + room)
