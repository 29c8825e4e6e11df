"""A population pyramid."""

from collections.abc import Sequence

from dashboard.ui import formats
from dashboard.ui.content import Figure, Series
from dashboard.ui.figures.series import BARS, HEIGHT, points, sketch
from dashboard.ui.figures.theme import Screen, axis, figure, margin, numbers


def pyramid(bands: Sequence[str], sides: Sequence[Series], screen: Screen) -> Figure:
    """From two series of people by [band], youngest first. The first is drawn to the left."""
    left, right = sides
    widest = float(max(left.values.max(), right.values.max()))
    tick = float(f"{0.7 * widest:.1g}")
    traces = [
        points(one, bands)
        | {"type": "bar", "orientation": "h", "x": numbers(sign * one.values), "y": list(bands)}
        | {"marker": {"color": colour}}
        for one, sign, (colour, _) in zip(sides, (-1, 1), BARS, strict=True)
    ]
    return figure(
        traces,
        screen,
        HEIGHT,
        showlegend=True,
        barmode="overlay",
        bargap=0.12,
        margin=margin(screen, legend=True),
        xaxis=axis(
            f"← {left.name}    {right.name} →",
            True,
            range=[-1.1 * widest, 1.1 * widest],
            tickvals=[-tick, 0, tick],
            ticktext=[formats.whole(abs(value)) for value in (-tick, 0, tick)],
        ),
        yaxis=axis("Age", type="category", dtick=2),
    ) | sketch("columns", bands, sides, ("Age", "People"))
