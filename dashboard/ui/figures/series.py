"""Charts of named series over years or groups."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dashboard.ui.content import Figure, Series
from dashboard.ui.figures.labels import spread
from dashboard.ui.figures.sketch import Kind, Sketch, Trace
from dashboard.ui.figures.theme import (
    BLUE,
    GREY,
    INK,
    NAVY,
    ORANGE,
    PLUM,
    TEAL,
    Screen,
    axis,
    figure,
    hover,
    margin,
    note,
    numbers,
    plain,
)
from simcore.base.axes import Array

LINES = ((NAVY, "solid"), (TEAL, "dot"), (PLUM, "dash"), (GREY, "dashdot"))
BARS = ((BLUE, ""), (ORANGE, "/"))
HEIGHT = 16


def points(series: Series, places: Sequence[object]) -> Figure:
    """The part of a trace that places a series and answers the pointer."""
    name = f"{plain(series.name)}, " if series.name else ""
    labels = (f"{name}{at}: {text}" for at, text in zip(places, series.texts, strict=True))
    return {
        "x": list(places),
        "y": numbers(series.values),
        "name": plain(series.name),
        **hover(labels),
    }


def lines(years: Sequence[int], series: Sequence[Series], title: str, screen: Screen) -> Figure:
    """Each line has its last value at its end, and its name unless it is alone."""
    series = [replace(series[0], name="")] if len(series) == 1 else series
    series = [one for one in series if not np.isnan(one.values).all()]
    low, high = _span(np.concatenate([one.extent for one in series]))
    gap = (high - low) / 6
    heights = spread([max(one.values[-1], low + gap / 2) for one in series], gap)
    ends = [
        note(
            "<br>".join(filter(None, [plain(one.name), f"<b>{one.texts[-1]}</b>"])),
            1,
            height,
            yref="y",
            xanchor="left",
            align="left",
        )
        for one, height in zip(series, heights, strict=True)
    ]
    bands = [_band(years, one.interval) for one in series if one.interval is not None]
    widest = max(screen.text_width(text) for one in series for text in (one.name, one.texts[-1]))
    return figure(
        [*bands, *(_line(years, one, *style) for one, style in zip(series, LINES, strict=False))],
        screen,
        HEIGHT,
        margin=margin(screen, right=widest * 1.1 / screen.font + 0.6, bottom=2.4),
        xaxis=_year_axis(years, screen.width // 110),
        yaxis=axis(plain(title, 36), True, range=[low, max(high, max(heights) + gap / 2)]),
        annotations=ends,
    ) | sketch("lines", years, series, ("", title))


def by_age(ages: Sequence[int], series: Sequence[Series], title: str, screen: Screen) -> Figure:
    """With a legend, as such curves often end together."""
    return figure(
        [_line(ages, one, *style) for one, style in zip(series, LINES, strict=False)],
        screen,
        HEIGHT + 1,
        showlegend=True,
        margin=margin(screen, right=1.5) | {"t": 4.2 * screen.font},
        xaxis=axis("Age", dtick=10, tickangle=0),
        yaxis=axis(title, True, rangemode="tozero"),
    ) | sketch("lines", ages, series, ("Age", title))


def panels(years: Sequence[int], series: Sequence[Series], screen: Screen) -> Figure:
    """A small chart for each series of percentages, all on one scale."""
    across = 4 if screen.width >= 800 else 2
    down = math.ceil(len(series) / across)
    span = _span(np.concatenate([one.extent for one in series]))
    traces, layout, titles = [], {}, []
    for at, one in enumerate(series):
        row, column = divmod(at, across)
        key = str(at + 1) if at else ""
        left, top = column / across, 1 - row / down * 1.14
        traces.append(_line(years, one, *LINES[0]) | {"xaxis": f"x{key}", "yaxis": f"y{key}"})
        layout[f"xaxis{key}"] = _year_axis(years, 2) | {
            "domain": [left, left + 0.86 / across],
            "anchor": f"y{key}",
        }
        layout[f"yaxis{key}"] = axis(
            grid=True,
            range=span,
            domain=[max(0, top - (1 if down == 1 else 0.72 / down)), top],
            anchor=f"x{key}",
            showticklabels=column == 0,
            ticksuffix="%",
        )
        text = f"{plain(one.name)}<br><b>{one.texts[-1]}</b>"
        titles.append(note(text, left, top, xanchor="left", yanchor="bottom", align="left"))
    edges = margin(screen, left=5, bottom=2.4) | {"t": 3.4 * screen.font}
    chart = figure(traces, screen, 12.5 * down, margin=edges, annotations=titles, **layout)
    return chart | sketch("lines", years, series, ("", "Change (%)"))


def columns(
    groups: Sequence[str], series: Sequence[Series], titles: tuple[str, str], screen: Screen
) -> Figure:
    """Upright bars: labelled with their values for one series, and with a legend for two."""
    alone, short = len(series) == 1, max(map(len, groups)) == 1
    traces = [
        {
            "type": "bar",
            **points(one, groups),
            "marker": {
                "color": colour,
                "pattern": {"shape": hatch, "solidity": 0.75, "size": 5, "bgcolor": "white"},
            },
        }
        for one, (colour, hatch) in zip(series, BARS, strict=False)
    ]
    span = _span(np.concatenate([one.extent for one in series]))
    return figure(
        [*traces, *(_whiskers(groups, series[0]) if alone else [])],
        screen,
        HEIGHT,
        showlegend=not alone,
        margin=margin(screen, bottom=4 if alone or short else 6, legend=not alone),
        xaxis=axis(titles[0], type="category", tickangle=0 if alone or short else -90),
        yaxis=axis(plain(titles[1], 36), True, range=span),
    ) | sketch("columns", groups, series, titles)


def slopes(
    ranks: Array,
    groups: Sequence[str],
    arms: Sequence[tuple[Series, Array]],
    titles: tuple[str, str],
    screen: Screen,
    from_zero: bool = True,
) -> Figure:
    """Each arm's rates by deprivation rank, and the ends of the line fitted through them."""
    styles = [(ORANGE, "dash", "circle-open", 1.2), (NAVY, "solid", "circle", 0.65)]
    traces: list[Figure] = []
    for (rates, ends), (colour, dash, symbol, size) in zip(arms, styles, strict=True):
        line = {"color": colour, "dash": dash, "width": 2}
        marker = {
            "color": colour,
            "symbol": symbol,
            "size": size * screen.font,
            "line": {"width": 2, "color": colour},
        }
        traces += [
            {
                "x": [0, 1],
                "y": numbers(ends),
                "mode": "lines",
                "line": line,
                "hoverinfo": "skip",
                "showlegend": False,
            },
            {**points(rates, groups), "x": numbers(ranks), "mode": "markers", "marker": marker},
        ]
    return figure(
        traces,
        screen,
        HEIGHT,
        showlegend=True,
        xaxis=axis(
            titles[0],
            range=[-0.02, 1.02],
            tickvals=numbers(ranks),
            ticktext=list(groups),
            tickangle=0,
        ),
        yaxis=axis(plain(titles[1], 36), True, rangemode="tozero" if from_zero else "normal"),
    ) | sketch("columns", groups, [rates for rates, _ in arms], titles)


def sketch(
    kind: Kind, categories: Sequence[object], series: Sequence[Series], titles: tuple[str, str]
) -> Figure:
    traces = [Trace(one.name, one.values, interval=one.interval) for one in series]
    return {"sketch": Sketch(kind, categories, traces, titles)}


def _line(years: Sequence[int], series: Series, colour: str, dash: str) -> Figure:
    return {
        "type": "scatter",
        "mode": "lines+markers" if len(years) <= 2 else "lines",
        "line": {"color": colour, "dash": dash, "width": 3},
        "cliponaxis": False,
        **points(series, years),
    }


def _band(years: Sequence[int], interval: Array) -> Figure:
    return {
        "x": [*years, *reversed(years)],
        "y": numbers([*interval[0], *interval[1, ::-1]]),
        "mode": "lines",
        "fill": "toself",
        "fillcolor": "rgba(59, 130, 196, 0.2)",
        "line": {"width": 1, "color": BLUE},
        "hoverinfo": "skip",
    }


def _whiskers(groups: Sequence[str], series: Series) -> list[Figure]:
    """Each interval as a line, and each value beside it at the end of its bar."""
    lower, upper = (series.values, series.values) if series.interval is None else series.interval
    rising = series.values >= 0
    line = {
        "x": [x for group in groups for x in (group, group, None)],
        "y": [
            y for ends in zip(numbers(lower), numbers(upper), strict=True) for y in (*ends, None)
        ],
        "mode": "lines",
        "line": {"color": INK, "width": 1.3},
    }
    text = {
        "x": list(groups),
        "y": numbers(series.values),
        "mode": "text",
        "text": [f"\xa0{text}" for text in series.texts],
        "textposition": ["top right" if up else "bottom right" for up in rising],
    }
    return [trace | {"hoverinfo": "skip", "cliponaxis": False} for trace in (line, text)]


def _year_axis(years: Sequence[int], most_ticks: int) -> Figure:
    """Counted back from the last year, which is the one that the title speaks of."""
    ticks = list(years)[:: -max(1, math.ceil(len(years) / (most_ticks + 1)))]
    return axis(
        tickvals=ticks,
        ticktext=[str(year) for year in ticks],
        tickangle=0,
        range=[years[0] - 0.2, years[-1] + 0.2],
    )


def _span(values: Array) -> tuple[float, float]:
    """From zero, with room at each end that is used."""
    low, high = float(np.nanmin([0, *values])), float(np.nanmax([0, *values]))
    room = 0.12 * (high - low)
    return (low - room * (low < 0), high + room * (high > 0)) if room else (-1, 1)
