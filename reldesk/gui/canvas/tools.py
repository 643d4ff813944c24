"""The things that a palette offers, and where one is to go."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap

from reldesk.gui import theme
from reldesk.gui.canvas import ink
from reldesk.model.items import ItemKey
from reldesk.model.layout.geometry import Place, Size

# Draws about the origin, within 44 by 30, with the painter's pen and brush.
Glyph = Callable[[QPainter], None]


@dataclass(frozen=True)
class Tool:
    label: str
    tip: str
    glyph: Glyph
    size: Size

    def paint(self, painter: QPainter, centre: Place, scale: float, colour: str) -> None:
        painter.save()
        painter.translate(*centre)
        painter.scale(scale, scale)
        painter.setPen(ink.pen(colour, max(1.4, 0.9 / scale)))
        painter.setBrush(ink.colour(colour, 0.14))
        self.glyph(painter)
        painter.restore()

    def pixmap(self, ratio: float) -> QPixmap:
        pixmap = QPixmap(round(46 * ratio), round(32 * ratio))
        pixmap.setDevicePixelRatio(ratio)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.paint(painter, (23, 16), 1, theme.current().accent)
        return pixmap

    def icon(self) -> QIcon:
        made = QIcon(self.pixmap(2))
        made.addPixmap(self.pixmap(2), QIcon.Mode.Selected)
        return made


class Spot(NamedTuple):
    # None leaves it to the editor, which goes by the selection.
    place: Place | None = None
    # The item that it was dropped on.
    onto: ItemKey | None = None
    # The node that an arrow was dragged from, and whether that arrow leaves it.
    linked: str | None = None
    outgoing: bool = True


def _note(painter: QPainter) -> None:
    painter.drawRoundedRect(QRectF(-13, -11, 26, 22), 2, 2)
    painter.drawLines([QLineF(-8, y, right, y) for y, right in ((-5, 8), (0, 8), (5, 2))])


NOTE = Tool("Note", "A text note on the canvas.", _note, (120, 40))
