"""PowerPoint's own charts, which hold their data and so can be edited."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from pptx.chart.data import CategoryChartData, XyChartData
from pptx.dml.color import RGBColor
from pptx.enum.chart import (
    XL_CHART_TYPE,
    XL_LABEL_POSITION,
    XL_LEGEND_POSITION,
    XL_MARKER_STYLE,
    XL_TICK_LABEL_POSITION,
)
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls, qn
from pptx.util import Pt

from dashboard.exports.formulas import inert
from dashboard.ui.figures.sketch import Sketch, Trace
from dashboard.ui.figures.theme import BLUE, GREY, GRID, NAVY, ORANGE, PLUM, TEAL, numbers

TYPES = {
    "bars": XL_CHART_TYPE.BAR_CLUSTERED,
    "columns": XL_CHART_TYPE.COLUMN_CLUSTERED,
    "lines": XL_CHART_TYPE.LINE,
    "points": XL_CHART_TYPE.XY_SCATTER,
}
COLOURS = (BLUE, ORANGE, NAVY, TEAL, PLUM, GREY)
MANY = 16  # bars, past which their names need smaller type
MOST_LABELS = 12


def colour(code: str) -> Any:
    return RGBColor.from_string(code.removeprefix("#"))


def add_chart(slide: Any, sketch: Sketch, place: Sequence[Any], description: str) -> None:
    frame = slide.shapes.add_chart(TYPES[sketch.kind], *place, _data(sketch))
    frame._element.nvGraphicFramePr.cNvPr.set("descr", description)  # its alternative text
    chart, bars = frame.chart, sketch.kind == "bars"
    chart.font.name, chart.font.size = (
        "Arial",
        Pt(8 if bars and len(sketch.categories) > MANY else 13),
    )
    chart.has_title, chart.has_legend = False, len(sketch.traces) > 1
    if chart.has_legend:
        chart.legend.position, chart.legend.include_in_layout = XL_LEGEND_POSITION.TOP, False
    for axis, title in zip((chart.category_axis, chart.value_axis), sketch.titles, strict=True):
        axis.tick_label_position = XL_TICK_LABEL_POSITION.LOW
        if title:
            axis.axis_title.text_frame.text = title
            font = axis.axis_title.text_frame.paragraphs[0].runs[0].font
            font.size, font.bold = Pt(13), False
    _fit(chart.value_axis, sketch)
    if sketch.kind in ("bars", "columns"):
        chart.category_axis.reverse_order = bars
        chart.plots[0].gap_width, chart.plots[0].vary_by_categories = 45, False
    for at, (series, trace) in enumerate(zip(chart.plots[0].series, sketch.traces, strict=True)):
        _style(series, trace, sketch.kind, colour(COLOURS[at % len(COLOURS)]))
        if trace.interval is not None:
            series._element.find(qn("c:cat")).addprevious(_error_bars(trace.values, trace.interval))


def _fit(axis: Any, sketch: Sketch) -> None:
    """To hold zero and every interval, which a spreadsheet's own scaling leaves out."""
    drawn = [
        np.ravel(part)
        for one in sketch.traces
        for part in (one.values, one.interval)
        if part is not None
    ]
    values = np.nan_to_num(np.concatenate([[0], *drawn]))
    step = float(f"{(np.ptp(values) or 1) / 5:.1g}")
    axis.minimum_scale = step * np.floor(values.min() / step)
    axis.maximum_scale = step * max(np.ceil(values.max() / step), not values.any())
    axis.major_unit = step
    axis.tick_labels.number_format = "#,##0" if step >= 1 else "General"
    axis.tick_labels.number_format_is_linked = False
    axis.major_gridlines.format.line.color.rgb = colour(GRID)


def _data(sketch: Sketch) -> Any:
    """Names are made inert, since they go into the chart's workbook."""
    data: Any = XyChartData() if sketch.kind == "points" else CategoryChartData()
    if sketch.kind != "points":
        data.categories = [inert(str(name)) for name in sketch.categories]
    for trace in sketch.traces:
        name = inert(trace.name or sketch.titles[1])
        if trace.xs is None:
            data.add_series(name, numbers(trace.values))
        else:
            series = data.add_series(name)
            for x, y in zip(numbers(trace.xs), numbers(trace.values), strict=True):
                series.add_data_point(x, y)
    return data


def _style(series: Any, trace: Trace, kind: str, ink: Any) -> None:
    if kind in ("bars", "columns"):
        series.invert_if_negative, fill = False, series.format.fill
    else:
        dotted = kind == "points" or len(trace.values) < 3
        series.marker.style = XL_MARKER_STYLE.CIRCLE if dotted else XL_MARKER_STYLE.NONE
        series.marker.size, fill = (
            4 if len(trace.values) > 100 or trace.joined else 9,
            series.marker.format.fill,
        )
    fill.solid()
    fill.fore_color.rgb = ink
    if kind == "lines" or trace.joined:
        series.format.line.color.rgb, series.format.line.width = ink, Pt(2.5)
        series.smooth = False
    # Where there are many, the furthest from the origin, which have most room.
    far = np.argsort(-np.abs(trace.values if trace.xs is None else trace.xs))[:MOST_LABELS]
    for at in far.tolist() if trace.labels else []:
        label = series.points[at].data_label
        label.text_frame.text, label.position = trace.labels[at], XL_LABEL_POSITION.ABOVE
        for run in label.text_frame.paragraphs[0].runs:
            run.font.size = Pt(11)


def _error_bars(values: Any, interval: Any) -> Any:
    """python-pptx has no call for them."""

    def side(name: str, lengths: Iterable[float]) -> str:
        points = [
            f'<c:pt idx="{at}"><c:v>{n:.10g}</c:v></c:pt>'
            for at, n in enumerate(np.nan_to_num(list(lengths)))
        ]
        count = f'<c:ptCount val="{len(points)}"/>'
        return f"<c:{name}><c:numLit>{count}{''.join(points)}</c:numLit></c:{name}>"

    return parse_xml(
        f'<c:errBars {nsdecls("c")}><c:errBarType val="both"/><c:errValType val="cust"/>'
        f'<c:noEndCap val="0"/>{side("plus", interval[1] - values)}'
        f"{side('minus', values - interval[0])}</c:errBars>"
    )
