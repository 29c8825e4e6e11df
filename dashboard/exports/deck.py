"""A briefing as a PowerPoint deck."""

import io
from collections.abc import Sequence
from typing import Any

from pptx import Presentation
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.util import Inches, Pt

from dashboard.exports.briefing import Briefing, shortened
from dashboard.exports.deck_charts import add_chart, colour
from dashboard.ui.content import Card, Table
from dashboard.ui.figures.theme import INK, MUTED, NAVY

WIDTH, HEIGHT, EDGE = 13.333, 7.5, 0.6  # inches
TITLE_ONLY = 5  # among the standard layouts
MOST_CHARTS, MOST_ROWS = 10, 9
STRIPES = ("#FFFFFF", "#E8F0F8")


def deck_bytes(briefing: Briefing) -> bytes:
    deck, view, finding = _Deck(briefing.view.heading), briefing.view, briefing.finding
    slide = deck.slide(view.heading, view.lead)
    _write(slide, [finding.headline], (EDGE, 1.8, WIDTH - 2 * EDGE, 1.9), 26, bold=True)
    _write(slide, [finding.detail], (EDGE, 3.7, WIDTH - 2 * EDGE, 1.3), 14, MUTED)
    for at, figure in enumerate(finding.figures):
        width = (WIDTH - 2 * EDGE) / len(finding.figures)
        left = EDGE + at * width
        _write(slide, [figure.value], (left, 5.1, width, 0.6), 28, NAVY, bold=True)
        _write(slide, [figure.label, figure.detail], (left, 5.7, width, 1), 13, MUTED)

    for card in briefing.charts[:MOST_CHARTS]:
        if card.figure and (sketch := card.figure.get("sketch")):
            slide = deck.slide(card.title, card.subtitle, card)
            add_chart(slide, sketch, _inches((EDGE, 1.9, WIDTH - 2 * EDGE, 4.9)), card.title)
        else:
            deck.table(card.title, card.subtitle, card.table, card)
    if intervals := briefing.intervals:
        card, table = intervals
        deck.table("The figures, with 95% intervals", card.subtitle, table, card)
    if assumed := briefing.assumptions:
        deck.table(
            "What this assumes", "The full list is on the page that this came from.", assumed
        )
    for title, lines in (
        ("How far to trust it", briefing.caveats),
        ("Sources", [*briefing.sources, briefing.credit]),
    ):
        _write(
            deck.slide(title),
            lines,
            (EDGE, 1.5, WIDTH - 2 * EDGE, 5.5),
            16 if sum(map(len, lines)) < 1200 else 12,
        )
    file = io.BytesIO()
    deck.presentation.save(file)
    return file.getvalue()


class _Deck:
    def __init__(self, title: str) -> None:
        self.presentation = deck = Presentation()
        deck.slide_width, deck.slide_height = Inches(WIDTH), Inches(HEIGHT)
        about = deck.core_properties
        about.title, about.language, about.comments = title, "en-GB", ""
        about.author = about.last_modified_by = "healthgap"

    def slide(self, title: str, subtitle: str = "", card: Card | None = None) -> Any:
        slide = self.presentation.slides.add_slide(self.presentation.slide_layouts[TITLE_ONLY])
        box = slide.shapes.title
        box.left, box.top, box.width, box.height = _inches((EDGE, 0.3, WIDTH - 2 * EDGE, 0.95))
        _fill(box.text_frame, [title], 24, NAVY, bold=True)
        box.text_frame.vertical_anchor = MSO_ANCHOR.BOTTOM
        _write(slide, [subtitle], (EDGE, 1.25, WIDTH - 2 * EDGE, 0.6), 13, MUTED)
        if card:
            _write(
                slide, [f"Source: {card.source}"], (EDGE, 6.85, WIDTH - 2 * EDGE, 0.5), 10, MUTED
            )
            slide.notes_slide.notes_text_frame.text = "\n".join(card.help)
        return slide

    def table(self, title: str, subtitle: str, whole: Table, card: Card | None = None) -> None:
        table = shortened(whole, MOST_ROWS)
        is_cut = len(whole.rows) > len(table.rows) and bool(card)
        cut = f" The first {MOST_ROWS} rows of {len(whole.rows)}." * is_cut
        texts = [
            [column.heading for column in table.columns],
            *(
                [f"{c.text} ({c.interval})" if c.interval else c.text for c in cells]
                for _, cells in table.printed()
            ),
        ]
        place = _inches((EDGE, 1.95, WIDTH - 2 * EDGE, min(0.42 * len(texts), 4.6)))
        shapes = self.slide(title, subtitle + cut, card).shapes
        grid = shapes.add_table(len(texts), len(table.columns), *place).table
        for row, line in enumerate(texts):
            for at, (text, column) in enumerate(zip(line, table.columns, strict=True)):
                cell = grid.cell(row, at)
                cell.fill.solid()
                cell.fill.fore_color.rgb = colour(STRIPES[row % 2] if row else NAVY)
                _fill(cell.text_frame, [text], 12, INK if row else "#FFFFFF", bold=not row)
                cell.text_frame.paragraphs[0].alignment = (
                    PP_ALIGN.RIGHT if column.format else PP_ALIGN.LEFT
                )


def _write(
    slide: Any,
    lines: Sequence[str],
    place: Sequence[float],
    size: int,
    ink: str = INK,
    bold: bool = False,
) -> None:
    if lines := list(filter(None, lines)):
        _fill(slide.shapes.add_textbox(*_inches(place)).text_frame, lines, size, ink, bold)


def _fill(frame: Any, lines: Sequence[str], size: int, ink: str, bold: bool) -> None:
    frame.word_wrap = True
    for at, line in enumerate(lines):
        paragraph = frame.add_paragraph() if at else frame.paragraphs[0]
        paragraph.alignment, paragraph.space_before = PP_ALIGN.LEFT, Pt(size / 2 * bool(at))
        run = paragraph.add_run()
        run.text = " ".join(line.split())
        run.font.size, run.font.bold, run.font.name = Pt(size), bold, "Arial"
        run.font.color.rgb = colour(ink)


def _inches(place: Sequence[float]) -> list[Any]:
    return [Inches(one) for one in place]
