"""Finding room for labels, which Plotly would let overlap. All in pixels, with y upwards."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from dashboard.ui.figures.theme import Screen

Point = tuple[float, float]
Box = tuple[float, float, float, float]  # left, bottom, right, top

MARKER = 6
DISTANCES = (8, 22, 38, 56, 78, 104)
_SLANTS = [
    (x * a, y * b)
    for a, b in ((0.8, 0.6), (0.4, 0.9), (0.95, 0.3), (0.99, 0.15))
    for x in (1, -1)
    for y in (1, -1)
]
DIRECTIONS = ((1, 0), (-1, 0), (0, 1), (0, -1), *_SLANTS)


@dataclass(frozen=True)
class Label:
    text: str
    point: Point
    anchor: Point
    position: str  # Plotly's name for where the text lies from its anchor
    needs_line: bool


def place(
    points: Sequence[Point], texts: Sequence[str], plot: Box, avoid: Sequence[Box], screen: Screen
) -> list[Label]:
    """Label as many points as there is room for, earlier ones first."""
    markers = [(x - MARKER, y - MARKER, x + MARKER, y + MARKER) for x, y in points]
    taken, labels = np.array([*markers, *avoid]), []
    for point, text in zip(points, texts, strict=True):
        # A line that crossed another marker would seem to name it. Touching ones cannot be avoided.
        apart = [
            (x - 3, y - 3, x + 3, y + 3) for x, y in points if math.dist(point, (x, y)) > MARKER
        ]
        barriers = np.vstack([*apart, taken[len(markers) :]])
        for label, box in _candidates(point, text, screen):
            if not _inside(box, plot) or _hits(box, taken):
                continue
            path = _leader(label)
            if not any(_hits(speck, barriers) for speck in path):
                labels.append(label)
                taken = np.vstack([taken, box, *path])
                break
    return labels


def spread(heights: Sequence[float], gap: float) -> list[float]:
    """The heights, raised as little as keeps them `gap` apart."""
    order = np.argsort(heights)
    raised = accumulate(np.array(heights)[order], lambda below, own: max(own, below + gap))
    return [height for _, height in sorted(zip(order, raised, strict=True))]


def _candidates(point: Point, text: str, screen: Screen) -> Iterator[tuple[Label, Box]]:
    width, height = screen.text_width(text), screen.font + 1
    for distance in DISTANCES[:3] if screen.narrow else DISTANCES:
        for across, up in DIRECTIONS:
            x, y = point[0] + across * distance, point[1] + up * distance
            if across:
                position = "middle right" if across > 0 else "middle left"
                left, bottom = (x if across > 0 else x - width), y - height / 2
            else:
                position = "top center" if up > 0 else "bottom center"
                left, bottom = x - width / 2, (y if up > 0 else y - height)
            label = Label(text, point, (x, y), position, needs_line=distance > DISTANCES[0])
            yield label, (left, bottom, left + width, bottom + height)


def _leader(label: Label) -> list[Box]:
    """Specks along the line to a distant label, so that no text is put across it."""
    if not label.needs_line:
        return []
    steps = np.linspace(label.point, label.anchor, 12)[1:-1]
    return [(x - 1, y - 1, x + 1, y + 1) for x, y in steps]


def _inside(box: Box, plot: Box) -> bool:
    return box[0] >= plot[0] and box[1] >= plot[1] and box[2] <= plot[2] and box[3] <= plot[3]


def _hits(box: Box, boxes: np.ndarray) -> bool:
    left, bottom, right, top = boxes.T
    return bool(((box[0] < right) & (box[2] > left) & (box[1] < top) & (box[3] > bottom)).any())
