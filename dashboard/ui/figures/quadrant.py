"""Health gained against change in inequality, with the four quadrants named."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from dashboard.ui import formats
from dashboard.ui.content import Figure
from dashboard.ui.figures import labels
from dashboard.ui.figures.marks import Mark, dots
from dashboard.ui.figures.sketch import Sketch, Trace
from dashboard.ui.figures.theme import (
    GOOD_INK,
    GOOD_TINT,
    MID_GREY,
    Screen,
    axis,
    figure,
    margin,
    note,
    plain,
)

# By side (left 0, right 1) and level (bottom 0, top 1): its name, its ink and its tint.
QUADRANTS = {
    (1, 0): ("Better health,<br>narrower gap", GOOD_INK, GOOD_TINT),
    (1, 1): ("Better health,<br>wider gap", "#6B5200", "#FFFCF3"),
    (0, 0): ("Worse health,<br>narrower gap", "#6B5200", "#FFFCF3"),
    (0, 1): ("Worse health,<br>wider gap", "#8A1C3B", "#FCF0F2"),
}
LEAST_SIDE = 0.3  # of the axis' span, so that every quadrant has room for its name
PADDING = 0.14


@dataclass(frozen=True)
class Scale:
    """Even, or stretched near zero: close to even below `knee`, and logarithmic above it."""

    knee: float | None
    low: float
    high: float

    @staticmethod
    def fit(values: Sequence[float], stretched: bool) -> "Scale":
        sizes = np.abs([value for value in values if abs(value) > 1e-9] or [1.0])
        knee = 10 ** np.floor(np.log10(max(np.quantile(sizes, 0.1), sizes.max() / 1e5)))
        scale = Scale(knee if stretched else None, 0, 0)
        placed = [0, *map(scale.place, values)]
        span = (max(placed) - min(placed)) or 1
        low = min(min(placed) - PADDING * span, -LEAST_SIDE * span)
        return replace(scale, low=low, high=max(max(placed) + PADDING * span, LEAST_SIDE * span))

    def place(self, value: float) -> float:
        return float(np.arcsinh(2 * value / self.knee)) if self.knee else value

    def axis(self, title: str, most_ticks: int) -> Figure:
        if not self.knee:
            return axis(title, True, range=[self.low, self.high], ticksuffix="%")
        step = 1 + int((self.high - self.low) / np.log(10) > most_ticks)
        sizes = self.knee * 10.0 ** np.arange(step - 1, 8, step)
        ticks = [*-sizes, 0, *sizes]
        return axis(
            title,
            grid=True,
            range=[self.low, self.high],
            tickvals=[self.place(tick) for tick in ticks],
            ticktext=[f"{formats.rounded(tick, 1)}%" for tick in ticks],
            tickangle=0,
        )

    def to_pixels(self, placed: float, length: float) -> float:
        return (placed - self.low) / (self.high - self.low) * length

    def from_pixels(self, pixels: float, length: float) -> float:
        return self.low + pixels / length * (self.high - self.low)


def quadrant(marks: Sequence[Mark], x_title: str, stretched: bool, screen: Screen) -> Figure:
    """Where room is short, earlier marks get the labels."""
    across = Scale.fit([mark.x for mark in marks], stretched)
    up = Scale.fit([mark.y for mark in marks], stretched)
    placed = [replace(mark, x=across.place(mark.x), y=up.place(mark.y)) for mark in marks]
    font = screen.font
    edges = margin(screen, 6.2, 1, 5 if screen.narrow else 4) | {
        "t": (5.5 if screen.narrow else 2.6) * font
    }
    stretch = " (stretched scale)" if stretched else ""
    chart = figure(
        dots(placed, font - 1),
        screen,
        lines=min(32, screen.tallest),
        margin=edges,
        showlegend=True,
        xaxis=across.axis(plain(f"{x_title}{stretch}", screen.width // 9), screen.width // 70),
        yaxis=up.axis(f"Change in inequality{stretch}", 10),
        shapes=[_tint(corner, across, up) for corner in QUADRANTS],
        annotations=[_name(corner) for corner in QUADRANTS],
    )
    width = screen.width - edges["l"] - edges["r"]
    height = chart["layout"]["height"] - edges["t"] - edges["b"]
    screen = replace(screen, font=font - 1)
    wide, tall = 8.5 * screen.font, 3.2 * screen.font
    names = [
        (
            x * (width - wide),
            y * (height - tall),
            x * (width - wide) + wide,
            y * (height - tall) + tall,
        )
        for x, y in QUADRANTS
    ]
    chart["data"][:0] = label_traces(placed, across, up, (width, height), names, screen)
    traces = [Trace.of("Options", marks)]
    return chart | {
        "sketch": Sketch("points", [], traces, (f"{x_title} (%)", "Change in inequality (%)"))
    }


def label_traces(
    marks: Sequence[Mark],
    across: Scale,
    up: Scale,
    size: labels.Point,
    avoid: Sequence[labels.Box],
    screen: Screen,
) -> list[Figure]:
    width, height = size
    points = [(across.to_pixels(mark.x, width), up.to_pixels(mark.y, height)) for mark in marks]
    found = labels.place(points, [mark.text for mark in marks], (0, 0, *size), avoid, screen)

    def trace(points: Sequence[labels.Point | None], **settings: object) -> Figure:
        return {
            "type": "scatter",
            "x": [point and across.from_pixels(point[0], width) for point in points],
            "y": [point and up.from_pixels(point[1], height) for point in points],
            "hoverinfo": "skip",
            "showlegend": False,
            **settings,
        }

    lines = [
        end for label in found if label.needs_line for end in (label.point, label.anchor, None)
    ]
    return [
        trace(lines, mode="lines", line={"color": MID_GREY, "width": 1}),
        trace(
            [label.anchor for label in found],
            mode="text",
            text=[plain(label.text) for label in found],
            textposition=[label.position for label in found],
            textfont={"size": screen.font},
        ),
    ]


def _tint(corner: tuple[int, int], across: Scale, up: Scale) -> Figure:
    return {
        "type": "rect",
        "x0": 0,
        "y0": 0,
        "x1": (across.low, across.high)[corner[0]],
        "y1": (up.low, up.high)[corner[1]],
        "fillcolor": QUADRANTS[corner][2],
        "line": {"width": 0},
        "layer": "below",
    }


def _name(corner: tuple[int, int]) -> Figure:
    name, ink, _ = QUADRANTS[corner]
    side, level = ("left", "right")[corner[0]], ("bottom", "top")[corner[1]]
    return note(
        f"<b>{name}</b>",
        *corner,
        xanchor=side,
        yanchor=level,
        align=side,
        borderpad=4,
        font={"color": ink},
    )
