"""What drawing for a file needs: Qt without a display, a PDF to paint on, and plain text set in lines."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QMarginsF, QPointF
from PySide6.QtGui import QFont, QPageSize, QPainter, QPdfWriter, QPicture, QTextLayout, QTextOption
from PySide6.QtWidgets import QApplication

from reldesk.formats.report.blocks import printable
from reldesk.gui import theme
from reldesk.gui.canvas import ink
from reldesk.version import VERSION

_FAMILIES = ("Segoe UI", "Helvetica Neue", "Noto Sans", "Liberation Sans", "DejaVu Sans")
_LEADING = 1.38


def start_qt() -> None:
    """For a process that has no window."""
    if QApplication.instance() is not None:
        return
    os.environ.setdefault("QT_MAC_DISABLE_FOREGROUND_APPLICATION_TRANSFORM", "1")
    # Windows and macOS need no display, and only their own platforms know their fonts.
    QApplication(["reldesk"] if sys.platform in ("win32", "darwin") else ["reldesk", "-platform", "offscreen"])
    font = QApplication.font()
    font.setFamilies([*_FAMILIES, font.family()])
    font.setPointSizeF(12 * 72 / QPicture().logicalDpiX())
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    QApplication.setFont(font)


@contextmanager
def pdf_painter(buffer: QBuffer, title: str, size: QPageSize, width: float) -> Iterator[tuple[QPdfWriter, QPainter]]:
    """The painter's units make the page `width` wide."""
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(printable(title))
    writer.setCreator(f"RelDesk {VERSION}")
    writer.setPageSize(size)
    writer.setPageMargins(QMarginsF())
    # A chart's axes are recorded as pictures, which keep their scale only at this resolution.
    writer.setResolution(QPicture().logicalDpiX())
    with QPainter(writer) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(writer.width() / width, writer.width() / width)
        yield writer, painter


class Style(NamedTuple):
    size: int
    bold: bool = False
    colour: str = theme.LIGHT.text

    @property
    def leading(self) -> float:
        return round(_LEADING * self.size)

    def width_of(self, text: str) -> float:
        return ink.metrics(self.size, self.bold).horizontalAdvance(text)

    def shrunk_to(self, text: str, width: float) -> "Style":
        return self._replace(size=max(6, min(self.size, int(self.size * width / max(self.width_of(text), 1)))))

    def lines(self, text: str, width: float) -> list[str]:
        """The text, wrapped. A word that is too long is broken."""
        paragraphs = printable(text).expandtabs(4).splitlines() or [""]
        return [line for paragraph in paragraphs for line in self._wrapped(paragraph, width)]

    def _wrapped(self, text: str, width: float) -> Iterator[str]:
        if self.width_of(text) <= width:
            yield text
            return
        layout, option = QTextLayout(text, ink.font(self.size, self.bold)), QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout.setTextOption(option)
        # Qt counts in UTF-16.
        units = text.encode("utf-16-le")
        layout.beginLayout()
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            start = 2 * line.textStart()
            yield units[start : start + 2 * line.textLength()].decode("utf-16-le", "replace").rstrip()
        layout.endLayout()

    def write(self, painter: QPainter, lines: Iterable[str], x: float, top: float, align: float = 0) -> None:
        """`align` is 0 for lines that start at x, 0.5 for those centred on it, and 1 for those that end there."""
        painter.setFont(ink.font(self.size, self.bold))
        painter.setPen(ink.pen(self.colour))
        for at, line in enumerate(lines):
            baseline = top + (at + 0.5) * self.leading + 0.35 * self.size
            painter.drawText(QPointF(x - (align and align * self.width_of(line)), baseline), line)


def font_warnings(text: str) -> list[str]:
    """A letter that no installed font has would print as a box."""
    lacking = [letter for letter in sorted(set(text)) if letter.isalnum() and not _can_draw(letter)]
    cure = "Install one, such as Noto Sans CJK for Korean, and export again."
    return [f"No font on this computer has {' '.join(lacking[:5])}, so boxes are drawn. {cure}"] if lacking else []


def _can_draw(letter: str) -> bool:
    layout = QTextLayout(letter, ink.font(12))
    layout.beginLayout()
    layout.createLine()
    layout.endLayout()
    return all(all(run.glyphIndexes()) for run in layout.glyphRuns())
