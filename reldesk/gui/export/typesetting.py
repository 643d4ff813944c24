"""Sets a report's blocks as strips: slices across the page, which a page break never cuts."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, cast

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from reldesk.formats.report import blocks
from reldesk.gui import theme
from reldesk.gui.canvas import ink
from reldesk.gui.export.drawings import Drawing
from reldesk.gui.export.paper import Style
from reldesk.model.wording import shortened

# The area for text, on an A4 page that is 900 units wide.
WIDTH, HEIGHT = 760, 1110
COLOURS = theme.LIGHT
BODY, SMALL = Style(14), Style(12, colour=COLOURS.muted)

_CELL, _CELL_HEADING, _TABLE_TITLE = Style(12), Style(12, True), Style(13, True)
_PADDING = 8
# Columns further apart than this are hard to read across.
_WIDEST_GAP = 130
_MOST_CELL_LINES = 24
# A table of no more rows than this stays on one page.
_SHORT_TABLE = 8
_TONES = {
    "advice": (COLOURS.accent_soft, COLOURS.accent),
    "warning": (COLOURS.warning_soft, COLOURS.warning),
    "error": (COLOURS.error_soft, COLOURS.error),
}
# A diagram that would be smaller than this is continued below, as text is. A tall one has too many links to cut.
_LEAST_SCALE, _TALLEST_CONTINUED, _NODE_ROOM = 0.5, 560, 200
# It leaves room for a chapter's title and headline figures.
_MOST_FIGURE_HEIGHT = HEIGHT - 320


@dataclass(frozen=True)
class Strip:
    height: float
    # Paints with the strip's top left corner at the origin.
    paint: Callable[[QPainter], object]
    # Above it, unless it is the first on its page.
    space: float = 0
    keep_with_next: bool = False
    # Goes above it if it is the first on its page, as a table's headings do.
    repeated: "Strip | None" = None


def strips_of(parts: Iterable[blocks.Block]) -> Iterator[Strip]:
    for block in parts:
        yield from _SETTERS[type(block)](block)


def rule(painter: QPainter, y: float, colour: str = COLOURS.border) -> None:
    painter.fillRect(QRectF(0, y - 0.4, WIDTH, 0.8), ink.colour(colour))


def text_strips(text: str, style: Style, space: float, indent: float = 0, *, keep: bool = False) -> Iterator[Strip]:
    """A strip for each line. Neither the first line nor the last is left alone on a page."""
    lines = style.lines(text, WIDTH - 2 * indent)
    for at, line in enumerate(lines):
        paint = partial(style.write, lines=[line], x=indent, top=0)
        yield Strip(style.leading, paint, space * (at == 0), keep or (len(lines) > 1 and at in (0, len(lines) - 2)))


def _under(strip: Strip, background: Callable[[QPainter], object]) -> Strip:
    return replace(strip, paint=lambda painter: (background(painter), strip.paint(painter)))


def _heading(heading: blocks.Heading) -> Iterator[Strip]:
    yield from text_strips(heading.text, Style(18, True, COLOURS.accent), 26, keep=True)
    yield Strip(3, partial(rule, y=2), keep_with_next=True)


def _paragraph(paragraph: blocks.Paragraph) -> Iterable[Strip]:
    if paragraph.tone not in _TONES:
        return text_strips(paragraph.text, SMALL if paragraph.tone == "aside" else BODY, 10)
    fill, edge = _TONES[paragraph.tone]

    def shade(painter: QPainter, height: float) -> None:
        # The overlap hides the seams that a viewer would show.
        painter.fillRect(QRectF(0, 0, WIDTH, height + 1), ink.colour(fill))
        painter.fillRect(QRectF(0, 0, 4, height + 1), ink.colour(edge))

    *lines, last = text_strips(paragraph.text, BODY, 0, indent=16)
    margin = Strip(9, lambda _: None)
    strips = [replace(margin, space=12, keep_with_next=True), *lines, replace(last, keep_with_next=True), margin]
    return [_under(strip, partial(shade, height=strip.height)) for strip in strips]


def _bullets(bullets: blocks.Bullets) -> Iterator[Strip]:
    style = Style(13)
    for at, item in enumerate(bullets.items):
        first, *rest = text_strips(item, style, 3 if at else 8, indent=16)
        yield _under(first, partial(style._replace(colour=COLOURS.accent).write, lines=["•"], x=3, top=0))
        yield from rest


def _tiles(tiles: blocks.Tiles) -> Iterator[Strip]:
    step = (WIDTH + 10) / len(tiles.items)
    room, detail_style = step - 34, SMALL._replace(size=11)
    labels = [SMALL.lines(label, room)[:2] for label, _, _ in tiles.items]
    top = 10 + SMALL.leading * max(map(len, labels))
    height = top + 54

    def paint(painter: QPainter) -> None:
        for at, (label, (_, value, detail)) in enumerate(zip(labels, tiles.items, strict=True)):
            painter.fillRect(QRectF(at * step, 0, step - 10, height), ink.colour(COLOURS.window))
            SMALL.write(painter, label, at * step + 12, 9)
            for text, style, y in ((value, Style(21, True), top), (detail, detail_style, top + 30)):
                style.shrunk_to(text, room).write(painter, [blocks.printable(text)], at * step + 12, y)

    yield Strip(height, paint, 14)


def _column_widths(table: Sequence[Sequence[str]]) -> list[float]:
    """Narrow columns get all that they want, and the wide ones share the rest. Headings wrap first."""

    def widest(texts: Iterable[str], style: Style) -> float:
        return max((style.width_of(part) for text in texts for part in text.split("\n")), default=0) + 2 * _PADDING + 1

    columns = list(zip(*table, strict=True))
    wanted = [max(widest(cells, _CELL), widest(heading.split(), _CELL_HEADING)) for heading, *cells in columns]
    whole = [max(width, widest(column[:1], _CELL_HEADING)) for width, column in zip(wanted, columns, strict=True)]
    widths, left = whole if sum(whole) <= WIDTH else wanted, float(WIDTH)
    for placed, at in enumerate(sorted(range(len(widths)), key=widths.__getitem__)):
        widths[at] = min(widths[at], left / (len(widths) - placed))
        left -= widths[at]
    return widths


def _row(cells: Sequence[str], widths: Sequence[float], to_right: Sequence[bool], style: Style) -> Strip:
    wrapped = [style.lines(cell, width - 2 * _PADDING) for cell, width in zip(cells, widths, strict=True)]
    wrapped = [lines if len(lines) <= _MOST_CELL_LINES else [*lines[:_MOST_CELL_LINES], "…"] for lines in wrapped]
    height = style.leading * max(map(len, wrapped)) + 7
    gap = min((WIDTH - sum(widths)) / max(len(widths) - 1, 1), _WIDEST_GAP)

    def paint(painter: QPainter) -> None:
        if style is _CELL_HEADING:
            painter.fillRect(QRectF(0, 0, WIDTH, height), ink.colour(COLOURS.window))
        rule(painter, height, COLOURS.border if style is _CELL_HEADING else COLOURS.grid)
        left = 0.0
        for lines, width, right in zip(wrapped, widths, to_right, strict=True):
            style.write(painter, lines, left + (width - _PADDING if right else _PADDING), 3.5, right)
            left += width + gap

    return Strip(height, paint)


def _table(table: blocks.Table) -> Iterator[Strip]:
    texts = [[blocks.cell_text(cell) for cell in row] for row in (table.headings, *table.rows)]
    widths, to_right = _column_widths(texts), [table.holds_numbers(at) for at in range(len(table.headings))]
    headings, count = _row(texts[0], widths, to_right, _CELL_HEADING), len(table.rows)
    if table.title:
        yield from text_strips(shortened(table.title, 200), _TABLE_TITLE, 16, keep=True)
    yield replace(headings, space=4 if table.title else 10, keep_with_next=True)
    for at, cells in enumerate(texts[1:], 1):
        keep = bool(table.note) if at == count else count <= _SHORT_TABLE or at <= 2 or at >= count - 2
        yield replace(_row(cells, widths, to_right, _CELL), keep_with_next=keep, repeated=headings)
    if table.note:
        yield from text_strips(table.note, SMALL._replace(size=11), 5)


def _stretches(drawing: Drawing, room: float) -> tuple[list[tuple[float, float]], float]:
    """The parts to put one below another, and their scale."""

    def scale_of(parts: list[tuple[float, float]]) -> float:
        widest = max(right - left for left, right in parts)
        return min(1, room / widest, _MOST_FIGURE_HEIGHT / len(parts) / drawing.height)

    choices = [[(0.0, drawing.width)]]
    if scale_of(choices[0]) < _LEAST_SCALE and drawing.height <= _TALLEST_CONTINUED:
        choices += [drawing.stretches(drawing.width / rows + _NODE_ROOM) for rows in range(2, 13)]
    # Each further row must be worth it.
    best = max(choices, key=lambda parts: min(scale_of(parts), 1.3 * _LEAST_SCALE) / len(parts) ** 0.3)
    return best, scale_of(best)


def _figure(figure: blocks.Figure, left: float, room: float) -> Strip:
    drawing = cast(Drawing, figure.drawing)
    parts, scale = _stretches(drawing, room)
    remark = " Each row continues the one above it." * (len(parts) > 1) + " Zoom in to read it." * (scale < 0.4)
    caption, step = SMALL.lines(shortened(figure.caption, 250) + remark, room), scale * drawing.height
    indent = left + (room - scale * max(end - start for start, end in parts)) / 2

    def paint(painter: QPainter) -> None:
        for at, (start, end) in enumerate(parts):
            painter.save()
            painter.translate(indent - scale * start, at * step)
            painter.scale(scale, scale)
            painter.setClipRect(QRectF(start, 0, end - start, drawing.height))
            drawing.paint(painter)
            painter.restore()
        SMALL.write(painter, caption, left + room / 2, len(parts) * step + 2, 0.5)

    return Strip(len(parts) * step + 2 + len(caption) * SMALL.leading, paint)


def _figures(figures: blocks.Figures) -> Iterator[Strip]:
    room = WIDTH / len(figures.items)
    each = [_figure(figure, at * room, room) for at, figure in enumerate(figures.items)]
    yield Strip(max(strip.height for strip in each), lambda painter: [strip.paint(painter) for strip in each], 14)


_SETTERS: dict[type, Callable[[Any], Iterable[Strip]]] = {
    blocks.Heading: _heading,
    blocks.Paragraph: _paragraph,
    blocks.Bullets: _bullets,
    blocks.Tiles: _tiles,
    blocks.Table: _table,
    blocks.Figures: _figures,
}
