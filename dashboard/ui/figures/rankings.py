"""Charts with one named row for each mark, in the order given, and its value printed beside it."""

import math
from collections.abc import Sequence
from dataclasses import replace

from dashboard.ui import formats
from dashboard.ui.content import Figure
from dashboard.ui.figures.marks import Mark, dots, pointing
from dashboard.ui.figures.sketch import Sketch
from dashboard.ui.figures.theme import (
    BLUE,
    GREY,
    GRID,
    INK,
    ROSE,
    Screen,
    axis,
    figure,
    margin,
    numbers,
    plain,
)

UNLISTED = {"type": "scatter", "hoverinfo": "skip", "showlegend": False}
MOST_PRICES = 6  # on a slide, whose scale is even
LONGEST_NAME = 0.45  # of the chart's width


def ranked_bars(marks: Sequence[Mark], title: str, screen: Screen, gain: int = 1) -> Figure:
    """Bars on the wrong side of zero are another colour. `gain` is the sign of the right side."""
    rows = _Rows(marks, screen)
    values = [0 if math.isnan(mark.x) else mark.x for mark in marks]
    low, high = min(0, *(mark.ends[0] for mark in marks)), max(0, *(mark.ends[1] for mark in marks))
    # Leave room for the printed values at both ends.
    ends = [min(values) < 0 and not rows.stacked, True]
    share = min(0.4, rows.value_share)
    room = ((high - low) or 1) * share / (1 - share * sum(ends))
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": numbers(values),
        "y": list(range(len(marks))),
        "width": 0.4 if rows.stacked else 0.7,
        "marker": {"color": [ROSE if value * gain < 0 else BLUE for value in values]},
        **pointing(marks),
    }
    span = [low - room * ends[0], high + room * ends[1]]
    scale = axis(
        title,
        range=span,
        showticklabels=False,
        zerolinecolor=GRID if rows.stacked else GREY,
        zeroline=True,
    )
    chart = rows.chart([bars, _whiskers(marks, INK), rows.values(marks, span[1])], scale, span[0])
    return chart | {"sketch": Sketch.of_bars(marks, title)}


def ranked_prices(marks: Sequence[Mark], title: str, screen: Screen) -> Figure:
    """Dots on a logarithmic scale, since prices run from hundreds of pounds to billions."""
    rows = _Rows(marks, screen)
    placed = [
        replace(
            mark,
            x=math.log10(mark.x),
            y=row,
            interval=(math.log10(mark.ends[0]), math.log10(mark.ends[1])),
        )
        for row, mark in enumerate(marks)
    ]
    low, top = (
        math.floor(min(mark.ends[0] for mark in placed)),
        max(mark.ends[1] for mark in placed),
    )
    share = min(0.45, rows.value_share)
    high = low + max(top - low, 1) / (1 - share)
    step = math.ceil((high - low) / (rows.plot_width / (6 * screen.font)))
    ticks = range(low, min(math.ceil(top), math.floor(high)) + 1, step)
    traces = [
        _whiskers(placed, GREY),
        *dots(placed, screen.font - 1),
        rows.values(placed, high, rightwards=True),
    ]
    scale = axis(
        plain(title, int(rows.plot_width / 8)),
        grid=True,
        zeroline=False,
        range=[low - 0.1, high],
        tickvals=list(ticks),
        ticktext=[formats.money(10.0**tick) for tick in ticks],
        tickangle=0,
    )
    sketch = Sketch.of_bars(
        marks[:MOST_PRICES], title.replace("logarithmic scale", "£; best value only")
    )
    return rows.chart(traces, scale, low - 0.1, legend=True) | {"sketch": sketch}


def tornado(marks: Sequence[Mark], central: float, title: str, screen: Screen) -> Figure:
    """Each mark's interval as a bar that reaches out from the central result."""
    rows = _Rows(marks, screen)
    low, high = min(mark.ends[0] for mark in marks), max(mark.ends[1] for mark in marks)
    share = min(0.55, rows.value_share)
    span = [low - 0.03 * (high - low), low + (high - low) / (1 - share)]
    sides = [
        {
            "type": "bar",
            "orientation": "h",
            "base": central,
            "x": [mark.ends[side] - central for mark in marks],
            "y": list(range(len(marks))),
            "width": 0.4 if rows.stacked else 0.7,
            "marker": {"color": colour},
            **pointing(marks),
        }
        for side, colour in enumerate((ROSE, BLUE))
    ]
    scale = axis(plain(title, int(rows.plot_width / 7)), range=span, showticklabels=False)
    chart = rows.chart([*sides, rows.values(marks, span[1], rightwards=True)], scale, span[0])
    line = {"type": "line", "x0": central, "x1": central, "y0": 0, "y1": 1, "yref": "paper"}
    colour = GRID if rows.stacked else GREY
    chart["layout"] |= {
        "barmode": "overlay",
        "shapes": [line | {"layer": "below", "line": {"color": colour, "width": 1}}],
    }
    return chart | {"sketch": Sketch.of_bars(marks, title)}


def _whiskers(marks: Sequence[Mark], colour: str) -> Figure:
    ranged = [(row, mark.ends) for row, mark in enumerate(marks) if mark.ends[0] < mark.ends[1]]
    return {
        "x": [x for _, ends in ranged for x in (*ends, None)],
        "y": [y for row, _ in ranged for y in (row, row, None)],
        "mode": "lines",
        "line": {"color": colour, "width": 1.3},
        **UNLISTED,
    }


class _Rows:
    """Names go beside their rows where they fit, and above them where they do not."""

    def __init__(self, marks: Sequence[Mark], screen: Screen) -> None:
        self._names, self._screen = [mark.name for mark in marks], screen
        longest = max(map(screen.text_width, self._names)) * 0.92 + 14
        self.stacked = longest > LONGEST_NAME * screen.width
        self._left = 4 if self.stacked else longest
        self.plot_width = screen.width - self._left
        widest = max(screen.text_width(self._value(mark)) for mark in marks)
        self.value_share = (
            widest + 6
        ) / self.plot_width  # of the plot, to leave for printed values

    def values(self, marks: Sequence[Mark], right: float, rightwards: bool = False) -> Figure:
        """Just beyond each mark, or in a column at the right where there is no room for intervals.

        A lone number at the end of an interval would be read as that end.
        """
        left = [self.stacked or (mark.x < 0 and not rightwards) for mark in marks]
        return {
            "x": [
                right if self.stacked else mark.ends[not to]
                for mark, to in zip(marks, left, strict=True)
            ],
            "y": list(range(len(marks))),
            "text": [f"\xa0{plain(self._value(mark))}\xa0" for mark in marks],
            "textposition": ["middle left" if to else "middle right" for to in left],
            "mode": "text",
            "cliponaxis": False,
            **UNLISTED,
        }

    def _value(self, mark: Mark) -> str:
        return (
            mark.text
            if self.stacked or not mark.interval_text
            else f"{mark.text} ({mark.interval_text})"
        )

    def chart(
        self, traces: list[Figure], scale: Figure, left: float, legend: bool = False
    ) -> Figure:
        count, names = len(self._names), [plain(self._shortened(name)) for name in self._names]
        rows = list(range(count))
        if self.stacked:
            above = {"x": [left] * count, "y": [row - 0.43 for row in rows], "text": names}
            style = {"mode": "text", "textposition": "middle right", "hoverinfo": "skip"}
            traces = [
                *traces,
                {"type": "scatter", "showlegend": False, "cliponaxis": False, **above, **style},
            ]
        row_lines = 2.2 if self.stacked else 1.25 if count > 6 else 1.9
        return figure(
            traces,
            self._screen,
            lines=count * row_lines + 2.4 + 4 * legend,
            margin=margin(self._screen, bottom=2.4 + 2.6 * legend, legend=legend)
            | {
                "l": self._left,
                **({"t": 5.5 * self._screen.font} if legend and self._screen.narrow else {}),
            },
            showlegend=legend,
            xaxis=scale,
            yaxis=axis(
                range=[count - 0.5, -0.8 if self.stacked else -0.5],
                tickvals=rows,
                ticktext=names,
                showticklabels=not self.stacked,
                ticklabelstandoff=6,
            ),
        )

    def _shortened(self, name: str) -> str:
        """The hover text and the data view have it in full."""
        most = int(self._screen.width / self._screen.text_width("n") * 1.15)
        return name if len(name) <= most else f"{name[: most - 1]}…"
