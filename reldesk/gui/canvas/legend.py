"""Paints an overlay's legend and caption."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QLinearGradient, QPainter

from reldesk.gui import theme
from reldesk.gui.canvas import ink
from reldesk.gui.canvas.overlay import Legend

_WIDTH, _MARGIN, _ROW = 210, 10, 18


def legend_height(legend: Legend) -> float:
    return 2 * _MARGIN + _ROW * (2.4 if legend.is_scale else 1 + len(legend.entries))


def paint_legend(painter: QPainter, legend: Legend, bottom_left: QPointF) -> None:
    colours, height = theme.current(), legend_height(legend)
    card = QRectF(bottom_left.x(), bottom_left.y() - height, _WIDTH, height)
    painter.setPen(ink.pen(colours.border))
    painter.setBrush(ink.colour(colours.surface, 0.95))
    painter.drawRoundedRect(card, 6, 6)
    left, width, y = card.left() + _MARGIN, _WIDTH - 2 * _MARGIN, card.top() + _MARGIN + 5
    ink.write(painter, legend.title, left, y, width, colours.text, bold=True)
    if legend.is_scale:
        _paint_scale(painter, legend, QRectF(left, y + 12, width, 10))
        return
    for row, (colour, label) in enumerate(legend.entries, 1):
        painter.fillRect(QRectF(left, y + row * _ROW - 5, 14, 11), ink.colour(colour))
        ink.write(painter, label, left + 20, y + row * _ROW, width - 20, colours.muted)


def _paint_scale(painter: QPainter, legend: Legend, bar: QRectF) -> None:
    gradient = QLinearGradient(bar.topLeft(), bar.topRight())
    for at, (colour, label) in enumerate(legend.entries):
        share = at / max(1, len(legend.entries) - 1)
        gradient.setColorAt(share, ink.colour(colour))
        x = bar.left() + share * (bar.width() - ink.metrics(10).horizontalAdvance(label))
        ink.write(painter, label, x, bar.bottom() + 10, bar.width(), theme.current().muted, 10)
    painter.fillRect(bar, gradient)


def paint_caption(painter: QPainter, text: str, top_centre: QPointF, most_width: float) -> None:
    colours = theme.current()
    width = min(ink.metrics(12).horizontalAdvance(text) + 30, most_width)
    pill = QRectF(top_centre.x() - width / 2, top_centre.y(), width, 26)
    painter.setPen(ink.pen(colours.accent, opacity=0.5))
    painter.setBrush(ink.colour(colours.accent_soft))
    painter.drawRoundedRect(pill, 13, 13)
    ink.write(painter, text, pill.center().x(), pill.center().y(), width - 24, colours.text, 12, centred=True)
