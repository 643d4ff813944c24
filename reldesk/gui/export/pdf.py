"""A report as a PDF: its strips go onto numbered A4 pages, and each chapter starts a new one."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate

from PySide6.QtCore import QBuffer, QRectF
from PySide6.QtGui import QPageSize, QPainter

from reldesk.formats.report.blocks import Block, Chapter, Heading, Numeral, Paragraph, Report, Table
from reldesk.gui.canvas import ink
from reldesk.gui.export.paper import Style, pdf_painter
from reldesk.gui.export.typesetting import COLOURS, HEIGHT, SMALL, WIDTH, Strip, rule, strips_of, text_strips
from reldesk.model.wording import shortened

_PAGE_WIDTH, _LEFT, _TOP = 900, 70, 72
_KIND = Style(13, True, COLOURS.accent)
_LONGEST_TITLE = 200

# Each strip, after the height of its top.
Page = list[tuple[float, Strip]]


def pdf_bytes(report: Report, progress: Callable[[float], None]) -> bytes:
    chapters = []
    for number, chapter in enumerate(report.chapters, 1):
        progress(0)
        chapters.append(paginated(_chapter(number, chapter)))
    lengths = [len(pages) for pages in chapters]
    # The contents take the same room whatever numbers they hold.
    front = paginated(_front(report, lengths, len(paginated(_front(report, lengths, 1)))))
    titles = [report.title, *(f"{report.title}  ·  {chapter.title}" for chapter in report.chapters)]
    pages = [(title, page) for title, part in zip(titles, [front, *chapters], strict=True) for page in part]
    buffer = QBuffer()
    with pdf_painter(buffer, report.title, QPageSize(QPageSize.PageSizeId.A4), _PAGE_WIDTH) as (writer, painter):
        painter.fillRect(QRectF(0, 0, _PAGE_WIDTH + 1, 14), ink.colour(COLOURS.accent))
        for at, (title, page) in enumerate(pages):
            if at:
                writer.newPage()
            for top, strip in (*page, (HEIGHT + 26, _footer(title, f"Page {at + 1} of {len(pages)}"))):
                progress(at / len(pages))
                painter.save()
                painter.translate(_LEFT, _TOP + top)
                strip.paint(painter)
                painter.restore()
    return bytes(buffer.data().data())


def paginated(strips: Iterable[Strip]) -> list[Page]:
    pages: list[Page] = [[]]
    bottom = 0.0
    for run in _kept_together(strips):
        needed = sum(strip.space + strip.height for strip in run)
        for at, strip in enumerate(run):
            # A run that no page could hold is broken where it must be.
            wanted = needed if at == 0 and needed <= HEIGHT else strip.space + strip.height
            if pages[-1] and bottom + wanted > HEIGHT:
                pages.append([(0, strip.repeated)] if strip.repeated else [])
                bottom = strip.repeated.height if strip.repeated else 0
            top = bottom + strip.space if pages[-1] else 0
            pages[-1].append((top, strip))
            bottom = top + strip.height
    return pages


def _kept_together(strips: Iterable[Strip]) -> Iterator[list[Strip]]:
    run: list[Strip] = []
    for strip in strips:
        run.append(strip)
        if not strip.keep_with_next:
            yield run
            run = []
    yield run


def _front(report: Report, lengths: Sequence[int], own_length: int) -> Iterator[Strip]:
    yield Strip(24, lambda _: None)
    yield from text_strips("Reliability report", _KIND._replace(size=16), 0)
    yield from text_strips(shortened(report.title, _LONGEST_TITLE), Style(34, True), 0)
    starts = accumulate(lengths, initial=own_length + 1)
    rows = [
        [f"{number}. {chapter.title}", chapter.subtitle, Numeral(start)]
        for number, (chapter, start) in enumerate(zip(report.chapters, starts, strict=False), 1)
    ]
    contents: list[Block] = [Heading("Contents"), Table("", ["Model", "Kind", "Page"], rows)] if len(rows) > 1 else []
    yield from strips_of([Paragraph(report.imprint, "aside"), *report.summary, *contents])


def _chapter(number: int, chapter: Chapter) -> Iterator[Strip]:
    yield from text_strips(chapter.subtitle, _KIND, 0)
    yield from text_strips(f"{number}. {shortened(chapter.title, _LONGEST_TITLE)}", Style(26, True), 0)
    yield from strips_of(chapter.blocks)


def _footer(title: str, page: str) -> Strip:
    style = SMALL._replace(size=11)

    def paint(painter: QPainter) -> None:
        rule(painter, 0)
        first, *rest = style.lines(shortened(title, _LONGEST_TITLE), WIDTH - 140)
        style.write(painter, [first + "…" * bool(rest)], 0, 6)
        style.write(painter, [page], WIDTH, 6, 1)

    return Strip(style.leading, paint)
