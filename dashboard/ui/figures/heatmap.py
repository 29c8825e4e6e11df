"""A coloured table of numbers, in blocks."""

from collections.abc import Sequence

import numpy as np

from dashboard.ui.content import Figure
from dashboard.ui.figures.theme import MUTED, Screen, axis, figure, margin, note, plain
from simcore.base.axes import Array

# Pale enough throughout for dark figures, and told apart without red and green.
COLOURS = [(0, "#F08A4B"), (0.5, "#FBF3E4"), (1, "#6FB1E0")]


def blocks(
    values: Array,
    down: tuple[Sequence[str], Sequence[str]],
    across: tuple[Sequence[str], Sequence[str]],
    titles: tuple[str, str],
    span: tuple[float, float],
    screen: Screen,
) -> Figure:
    """`values` are by [block down, row, block across, column], and named in that order."""
    (block_rows, rows), (block_columns, columns) = down, across
    # A blank row above each block holds its name, and a blank column parts the blocks.
    padded = np.pad(values, [(0, 0), (1, 0), (0, 0), (0, 1)], constant_values=np.nan)
    cells = padded.reshape(len(block_rows) * (len(rows) + 1), -1)[:, :-1]
    ys, xs = ["", *rows] * len(block_rows), ([*columns, ""] * len(block_columns))[:-1]
    trace = {
        "type": "heatmap",
        "z": [[None if np.isnan(cell) else float(cell) for cell in row] for row in cells],
        "text": [["" if np.isnan(cell) else f"{cell:.0f}" for cell in row] for row in cells],
        "texttemplate": "%{text}",
        "textfont": {"size": screen.font - screen.narrow, "color": "black"},
        "hovertemplate": "%{z:.1f}<extra></extra>",
        "hoverongaps": False,
        "colorscale": COLOURS,
        "zmin": span[0],
        "zmax": span[1],
        "showscale": False,
        "xgap": 1,
        "ygap": 1,
    }
    names = [
        note(
            plain(f"{row}, {column}"),
            right * (len(columns) + 1) + (len(columns) - 1) / 2,
            lower * (len(rows) + 1) + 0.1,
            xref="x",
            yref="y",
            font={"color": MUTED, "size": screen.font - screen.narrow},
        )
        for lower, row in enumerate(block_rows)
        for right, column in enumerate(block_columns)
    ]
    return figure(
        [trace],
        screen,
        1.15 * len(ys) + 3,
        margin=margin(screen, left=4.6, right=0),
        xaxis=axis(titles[0], tickvals=list(range(len(xs))), ticktext=xs, ticks="", tickangle=0),
        yaxis=axis(
            titles[1], tickvals=list(range(len(ys))), ticktext=ys, ticks="", autorange="reversed"
        ),
        annotations=names,
    )
