"""A nation shaded by area, with its most crowded part enlarged beside it."""

from collections.abc import Collection, Mapping

from dashboard.ui import formats
from dashboard.ui.content import Figure
from dashboard.ui.figures.marks import Mark, pointing
from dashboard.ui.figures.sketch import Sketch
from dashboard.ui.figures.theme import GREY, NAVY, ORANGE, PLUM, Screen, figure, margin, note, plain
from simcore.places.catalogue import of_kind
from simcore.places.nations import Nation

PALE = "#DDE6EF"  # still darker than the sea
ABSENT = "#BDB8B0"


def choropleth(
    marks: Mapping[str, Mark],
    nation: Nation,
    kind: str,
    selected: Collection[str],
    title: str,
    screen: Screen,
) -> Figure:
    """`marks` and `selected` are by area id, which is also each outline's id in assets/maps."""
    values = [mark.x for mark in marks.values()]
    shading = {
        "type": "choropleth",
        "geojson": f"assets/maps/{nation.folder}-{kind}.json",
        "locations": list(marks),
        "z": values,
        "coloraxis": "coloraxis",
        "marker": {
            "line": {
                "color": [ORANGE if area in selected else GREY for area in marks],
                "width": [
                    (3 if len(selected) == 1 else 1.5) if area in selected else 0.5
                    for area in marks
                ],
            }
        },
        **pointing(list(marks.values())),
    }
    absent = [area.id for area in of_kind(nation, kind) if area.id not in marks]
    greyed = {
        "type": "choropleth",
        "geojson": shading["geojson"],
        "locations": absent,
        "z": [0] * len(absent),
        "colorscale": [(0, ABSENT), (1, ABSENT)],
        "marker": {"line": {"color": GREY, "width": 0.5}},
        "showscale": False,
        "hoverinfo": "skip",
    }
    layers = [shading, *[greyed] * bool(absent)]
    whole, inset = (
        ({"x": [0.0, 1], "y": [0.36, 1]}, {"x": [0.0, 1], "y": [0, 0.3]})
        if screen.narrow
        else ({"x": [0, 0.52], "y": [0, 1]}, {"x": [0.55, 1], "y": [0.08, 0.66]})
    )
    return figure(
        [*layers, *(layer | {"geo": "geo2"} for layer in layers)],
        screen,
        lines=min(42 if screen.narrow else 31, screen.tallest),
        margin=margin(screen, left=0.6, bottom=6),
        geo=_view(nation["map"]) | {"domain": whole},
        geo2=_view(nation["inset"]) | {"domain": inset, "showframe": True, "framecolor": GREY},
        coloraxis=_colours(min(values), max(values), plain(title, screen.width // 7), screen),
        annotations=[
            note(
                f"{nation['inset_name']}, enlarged",
                sum(inset["x"]) / 2,
                inset["y"][1],
                xanchor="center",
                yanchor="bottom",
            )
        ],
    ) | {"sketch": Sketch.of_bars(list(marks.values()), title)}


def _view(bounds: str) -> Figure:
    west, east, south, north = map(float, bounds.split())
    return {
        "visible": False,
        "projection": {"type": "mercator"},
        "lonaxis": {"range": (west, east)},
        "lataxis": {"range": (south, north)},
    }


def _colours(low: float, high: float, title: str, screen: Screen) -> Figure:
    """Gains are blue and harms are plum, and the larger the darker."""
    if low == high:
        low, high = min(low, 0), max(high, 0) or abs(low) or 1
    if low >= 0:
        stops = [(0.0, PALE), (0.35, "#8FC0EC"), (0.7, "#2073BC"), (1, NAVY)]
    else:
        zero = min(-low / (high - low), 1)
        stops = [(0, PLUM), (zero, PALE), *[(1, NAVY)] * (high > 0)]
    ticks = [low, (low + high) / 2, high]
    return {
        "colorscale": stops,
        "cmin": low,
        "cmax": high,
        "colorbar": {
            "title": {"text": title, "side": "top", "font": {"size": screen.font}},
            "orientation": "h",
            "y": 0,
            "yanchor": "top",
            "len": 0.8,
            "thickness": 12,
            "tickvals": ticks,
            "ticktext": [formats.effect(tick) for tick in ticks],
        },
    }
