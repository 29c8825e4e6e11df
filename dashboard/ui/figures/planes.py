"""Monte Carlo draws as a cloud around the central result, always with the origin in view."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from dashboard.ui import formats
from dashboard.ui.content import Figure
from dashboard.ui.figures.sketch import Sketch, Trace
from dashboard.ui.figures.theme import (
    BLUE,
    GOOD_INK,
    GOOD_TINT,
    GREY,
    INK,
    ORANGE,
    Screen,
    axis,
    figure,
    hover,
    note,
)
from dashboard.ui.words import money_unit
from simcore.models.interface import Row

MOST_DOTS = 400  # any first draws are a fair sample, and more would only slow the page


@dataclass(frozen=True)
class Axis:
    """Which column of the draws to plot. One whose title ends in "(£)" may be put in millions."""

    key: str
    title: str
    format: Callable[[float], str]


def plane(
    draws: pd.DataFrame,
    central: Row,
    x: Axis,
    y: Axis,
    screen: Screen,
    threshold: float | None = None,
    best: str = "",
) -> Figure:
    """With a threshold, gains below that line are tinted. Without, the bottom right is."""
    (x_title, x_unit), (y_title, y_unit) = (_unit(one, draws[one.key]) for one in (x, y))
    (left, right), (bottom, top) = _span(draws[x.key] / x_unit), _span(draws[y.key] / y_unit)
    corners = [(0.0, 0.0), (right, 0), (right, bottom), (0, bottom)]
    outline: Figure = {"width": 0}
    if threshold is not None:
        # Drawn past the edges, so that only the threshold's side of the outline shows.
        far = 2 * right
        corners = [
            (0, 2 * bottom),
            (0, 0),
            (far, far * x_unit * threshold / y_unit),
            (far, 2 * bottom),
        ]
        outline = {"dash": "dash", "color": GREY, "width": 1.5}
        best = f"Cost-effective at<br>{formats.money(threshold)} a QALY"
    path = "M" + "L".join(f"{a:.12f},{b:.12f}" for a, b in corners) + "Z"
    dots = draws.head(MOST_DOTS)
    traces: list[Figure] = [
        {
            "x": (dots[x.key] / x_unit).tolist(),
            "y": (dots[y.key] / y_unit).tolist(),
            "mode": "markers",
            "marker": {"color": BLUE, "size": 4, "opacity": 0.55},
            "hoverinfo": "skip",
        },
        {
            "x": [central[x.key] / x_unit],
            "y": [central[y.key] / y_unit],
            "mode": "markers",
            "marker": {
                "color": ORANGE,
                "symbol": "diamond",
                "size": screen.font,
                "line": {"color": INK, "width": 1},
            },
            **hover(
                ["<br>".join(f"{one.title}: {one.format(central[one.key])}" for one in (x, y))]
            ),
        },
    ]
    names = "One draw", "Central result"
    clouds = [
        Trace(n, np.array(t["y"]), np.array(t["x"])) for n, t in zip(names, traces, strict=True)
    ]
    return figure(
        traces,
        screen,
        lines=17,
        xaxis=axis(x_title, True, range=[left, right], tickangle=0, nticks=6),
        yaxis=axis(y_title, True, range=[bottom, top]),
        shapes=[
            {
                "type": "path",
                "path": path,
                "fillcolor": GOOD_TINT,
                "line": outline,
                "layer": "below",
            }
        ],
        annotations=[
            note(
                f"<b>{best}</b>",
                1,
                0,
                xanchor="right",
                yanchor="bottom",
                align="right",
                font={"color": GOOD_INK},
            )
        ],
    ) | {"sketch": Sketch("points", [], clouds, (x_title, y_title))}


def _unit(one: Axis, values: pd.Series) -> tuple[str, float]:
    if not one.title.endswith("(£)"):
        return one.title, 1
    name, size = money_unit(values.abs().max())
    return one.title.replace("£", name), size


def _span(values: pd.Series) -> tuple[float, float]:
    low, high = min(0.0, values.min()), max(0.0, values.max())
    room = 0.2 * (high - low) or 1
    return float(low - room), float(high + room)
