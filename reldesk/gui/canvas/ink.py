"""Pens, fonts and small drawing routines. Sizes are in canvas units, which are pixels at 100%."""

from functools import cache, lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QGuiApplication, QPainter, QPainterPath, QPen, QTransform

from reldesk.gui.icons import glyph
from reldesk.model.layout.geometry import Box

NO_PEN = Qt.PenStyle.NoPen
NO_BRUSH = Qt.BrushStyle.NoBrush


@lru_cache(maxsize=1024)
def colour(name: str, opacity: float = 1) -> QColor:
    made = QColor(name)
    made.setAlphaF(opacity)
    return made


@lru_cache(maxsize=1024)
def blend(base: str, other: str, share: float) -> str:
    """The base colour with a share of the other mixed in."""
    a, b = QColor(base), QColor(other)
    pairs = ((a.red(), b.red()), (a.green(), b.green()), (a.blue(), b.blue()))
    return "#" + "".join(f"{round(one + (two - one) * share):02x}" for one, two in pairs)


@lru_cache(maxsize=1024)
def pen(name: str, width: float = 1, *, dashed: bool = False, opacity: float = 1) -> QPen:
    made = QPen(colour(name, opacity), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)
    if dashed:
        made.setDashPattern([4, 2.5])
    return made


@cache
def font(size: int, bold: bool = False) -> QFont:
    made = QFont(QGuiApplication.font())
    # Pixel sizes without hinting keep the text's width the same at every zoom and on every device.
    made.setPixelSize(size)
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    made.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return made


@cache
def metrics(size: int, bold: bool = False) -> QFontMetricsF:
    return QFontMetricsF(font(size, bold))


@lru_cache(maxsize=8192)
def _fitted(text: str, width: float, size: int, bold: bool) -> tuple[str, int, float]:
    text = " ".join(text[:200].split())
    for smaller in range(size, max(8, size - 3), -1):
        if (advance := metrics(smaller, bold).horizontalAdvance(text)) <= width:
            return text, smaller, advance
    text = metrics(smaller, bold).elidedText(text, Qt.TextElideMode.ElideMiddle, width)
    return text, smaller, metrics(smaller, bold).horizontalAdvance(text)


def write(
    painter: QPainter,
    text: str,
    x: float,
    y: float,
    width: float,
    ink: str,
    size: int = 11,
    *,
    bold: bool = False,
    centred: bool = False,
) -> None:
    """One line of plain text, whose middle is at y. It shrinks a little, and is then cut short, to fit the width."""
    text, size, advance = _fitted(text, width, size, bold)
    painter.setFont(font(size, bold))
    painter.setPen(pen(ink))
    painter.drawText(QPointF(x - advance / 2 if centred else x, y + 0.36 * size), text)


def rect(box: Box) -> QRectF:
    return QRectF(box.left, box.top, box.right - box.left, box.bottom - box.top)


@cache
def _outline(name: str, size: float) -> QPainterPath:
    path = QPainterPath()
    path.addText(0, 0, *glyph(name, 96))
    bounds = path.boundingRect()
    scale = size / max(bounds.width(), bounds.height(), 1)
    return QTransform().scale(scale, scale).translate(-bounds.center().x(), -bounds.center().y()).map(path)


def symbol(painter: QPainter, name: str, x: float, y: float, size: float, ink: str) -> None:
    """An icon of the Material Design set as a shape, so that an exported picture needs no font for it."""
    painter.fillPath(_outline(name, size).translated(x, y), colour(ink))
