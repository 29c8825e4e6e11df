"""Finding room for labels, which Plotly would let overlap. All in pixels, with y upwards."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from dashboard.ui.figures.theme import Screen
from simcore.base.axes import Array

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
ALONG = np.linspace(0, 1, 12)[1:-1, None]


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
    centres = np.reshape(points, (-1, 2))
    taken, labels = np.vstack([_squares(centres, MARKER), *avoid]), []
    for point, text in zip(points, texts, strict=True):
        # A line that crossed another marker would seem to name it. Touching ones cannot be avoided.
        apart = _squares(centres[np.hypot(*(centres - point).T) > MARKER], 3)
        barriers = np.vstack([apart, taken[len(points) :]])
        distances, directions, anchors, boxes = _candidates(point, text, screen)
        inside = (boxes[:, :2] >= plot[:2]).all(axis=1) & (boxes[:, 2:] <= plot[2:]).all(axis=1)
        for at in np.flatnonzero(inside & ~_hits(boxes, taken)):
            # Specks along the line to a distant label, so that no text is put across it.
            needs_line = bool(distances[at] > DISTANCES[0])
            path = _squares(point + ALONG * (anchors[at] - point), 1)[: len(ALONG) * needs_line]
            if not _hits(path, barriers).any():
                x, y = anchors[at].tolist()
                labels.append(Label(text, point, (x, y), _position(*directions[at]), needs_line))
                taken = np.vstack([taken, boxes[at], path])
                break
    return labels


def spread(heights: Sequence[float], gap: float) -> list[float]:
    """The heights, raised as little as keeps them `gap` apart."""
    order = np.argsort(heights)
    raised = accumulate(np.array(heights)[order], lambda below, own: max(own, below + gap))
    return [height for _, height in sorted(zip(order, raised, strict=True))]


def _candidates(point: Point, text: str, screen: Screen) -> tuple[Array, Array, Array, Array]:
    """Each one's distance, direction, anchor and box, the best first."""
    reach = DISTANCES[:3] if screen.narrow else DISTANCES
    distances, directions = np.repeat(reach, len(DIRECTIONS)), np.tile(DIRECTIONS, (len(reach), 1))
    anchors, size = (
        point + directions * distances[:, None],
        (screen.text_width(text), screen.font + 1),
    )
    # A label is centred above or below its anchor, or else lies level with it on one side.
    sides = np.where(directions[:, :1] != 0, np.sign(directions) * (1, 0), directions)
    corners = anchors + (sides - 1) / 2 * size
    return distances, directions, anchors, np.hstack([corners, corners + size])


def _position(across: float, up: float) -> str:
    if across:
        return "middle right" if across > 0 else "middle left"
    return "top center" if up > 0 else "bottom center"


def _squares(centres: Array, half: float) -> Array:
    return np.hstack([centres - half, centres + half])


def _hits(boxes: Array, others: Array) -> NDArray[np.bool_]:
    """Whether each box touches any of the others."""
    (left, bottom, right, top), other = boxes.T[..., None], others.T
    touches = (left < other[2]) & (right > other[0]) & (bottom < other[3]) & (top > other[1])
    return np.asarray(touches.any(axis=1))
