"""One look for every chart, after the UK Government Analysis Function's guidance."""

import html
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from dashboard.ui.content import Figure

NAVY, TEAL, PLUM, ORANGE, GREY = "#12436D", "#28A197", "#801650", "#F46A25", "#3D3D3D"
BLUE, ROSE = "#3B82C4", "#C4577F"  # light enough for an interval to show on them
GOOD_INK, GOOD_TINT = "#0B6B5F", "#E9F6F3"  # for the best part of a plane
INK, MUTED, GRID, MID_GREY = "#17212B", "#52606D", "#E1E5EA", "#8794A1"
FONT = "Arial, Helvetica, sans-serif"  # every office suite has it, so exports look the same there
LETTER_WIDTH = 0.54  # of the font size, on average


@dataclass(frozen=True)
class Screen:
    """The least room that a chart has, in pixels. Labels are laid out to fit it."""

    width: int
    font: int
    tallest: int = 99  # lines, for a chart that can be any height
    pairs: bool = True  # whether two small charts can share a row

    @property
    def narrow(self) -> bool:
        return self.width < 500

    @property
    def half(self) -> "Screen":
        return Screen(self.width // 2 - 40, self.font) if self.pairs and self.width >= 800 else self

    def text_width(self, text: str) -> float:
        return len(text) * self.font * LETTER_WIDTH


# assets/address.js holds the window widths at which each begins.
SCREENS = {
    "phone": Screen(300, 12),
    "tablet": Screen(540, 12),
    "laptop": Screen(850, 13),
    "projector": Screen(1200, 17),
    "stage": Screen(1000, 19, tallest=18, pairs=False),
    "big-stage": Screen(1450, 27, tallest=18, pairs=False),
}


def figure(traces: Iterable[Figure], screen: Screen, lines: float, **layout: Any) -> Figure:
    """A chart as tall as so many lines of text. Its maker may add a `sketch`, for slides."""
    for name, part in layout.items():
        if name.startswith(("xaxis", "yaxis")):
            part["title"]["font"]["size"] = screen.font
    return {
        "data": list(traces),
        "layout": {
            "height": round(lines * screen.font * 1.5),
            "font": {"family": FONT, "size": screen.font, "color": INK},
            "paper_bgcolor": "white",
            "plot_bgcolor": "white",
            "margin": margin(screen, legend=layout.get("showlegend", False)),
            "showlegend": False,
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1,
                "yanchor": "bottom",
                "itemclick": False,
                "itemdoubleclick": False,
            },
            "hovermode": "closest",
            "hoverlabel": {"bgcolor": "white", "bordercolor": MUTED, "font": {"color": INK}},
            "dragmode": False,
            **layout,
        },
    }


def margin(
    screen: Screen, left: float = 6, right: float = 0.6, bottom: float = 4, legend: bool = False
) -> Figure:
    """In multiples of the font size. The defaults suit axes with numbers and a title."""
    edges = {"l": left, "r": right, "t": 2.6 if legend else 0.8, "b": bottom}
    return {edge: size * screen.font for edge, size in edges.items()}


def axis(title: str = "", grid: bool = False, **settings: Any) -> Figure:
    return {
        "title": {"text": title, "font": {"color": MUTED}, "standoff": 10},
        "showgrid": grid,
        "gridcolor": GRID,
        "zeroline": grid,
        "zerolinecolor": GREY,
        "fixedrange": True,
        "ticklabelstandoff": 4,
        "automargin": False,  # it draws each chart twice
        "separatethousands": True,
        "exponentformat": "B",
        "minexponent": 5,
        **settings,
    }


def note(text: str, x: float, y: float, **settings: Any) -> Figure:
    """Text placed by shares of the plot's width and height."""
    place = {"x": x, "y": y, "xref": "paper", "yref": "paper"}
    return {"text": text, "showarrow": False, **place, **settings}


def hover(texts: Iterable[str]) -> Figure:
    return {"hovertext": list(texts), "hoverinfo": "text"}


def plain(text: str, wrap: int = 0) -> str:
    """Plotly reads some HTML in its labels, so names are escaped to stay text."""
    lines = textwrap.wrap(text, wrap) if wrap else [text]
    return "<br>".join(html.escape(line, quote=False) for line in lines)


def numbers(values: Iterable[float]) -> list[float | None]:
    """Plain floats that JSON can hold, with None for any that is missing."""
    return [None if pd.isna(value) else float(value) for value in values]
