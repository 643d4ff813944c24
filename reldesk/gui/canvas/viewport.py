"""The widget that shows a scene: where it looks, how closely, and the gesture that is under way."""

import math
from functools import lru_cache
from typing import Any

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent, QShowEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from reldesk.gui import theme
from reldesk.gui.canvas import ink
from reldesk.gui.canvas.legend import paint_caption, paint_legend
from reldesk.gui.canvas.scene import Scene
from reldesk.gui.chores import Chore
from reldesk.model.layout.geometry import GRID, Box, Place

LEAST_ZOOM, MOST_ZOOM = 0.002, 4.0
ZOOM_STEP = 1.2
# A diagram that would have to be smaller than this to fit is shown in part instead.
_LEAST_READABLE_ZOOM = 0.4
_MARGIN = 36
_SETTLING_SECONDS = 0.008
# While the worker solves an edit there is time to route a small diagram's links, so that it is painted only once.
_FIRST_SETTLING_SECONDS = 0.025
# Painting a whole large diagram takes longer than a slice of settling.
_SLICES_A_PAINT = 12
_MOST_SETTLED_AT_ONCE = 1500


class Viewport(QWidget):
    # The zoom, or the part in view, has changed.
    moved = Signal()

    def __init__(self, scene: Scene[Any], parent: QWidget) -> None:
        super().__init__(parent)
        self.scene = scene
        self.zoom = 1.0
        # Where the canvas's origin is in the widget.
        self._origin = QPointF()
        # Until the user zooms or pans, the diagram is kept in view.
        self._follows = True
        self._settling = Chore(self, 1, self._settle_further)
        self._repainting = Chore(self, 1, self._repaint)
        self._slices = 0
        self._settles_before_paint = False
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(240, 140)
        theme.changes.changed.connect(self._repaint)

    def to_canvas(self, point: QPointF) -> Place:
        return (point.x() - self._origin.x()) / self.zoom, (point.y() - self._origin.y()) / self.zoom

    def to_widget(self, place: Place) -> QPointF:
        return QPointF(*place) * self.zoom + self._origin

    def in_view(self) -> Box:
        return Box(*self.to_canvas(QPointF()), *self.to_canvas(QPointF(self.width(), self.height())))

    def pan(self, by: QPointF) -> None:
        self._follows = False
        self._look(self.zoom, self._origin + by)

    def zoom_to(self, zoom: float, about: QPointF | None = None) -> None:
        """What is at the point, or else in the middle, stays there."""
        about = QRectF(self.rect()).center() if about is None else about
        zoom = max(LEAST_ZOOM, min(MOST_ZOOM, zoom))
        self._follows = False
        self._look(zoom, about - QPointF(*self.to_canvas(about)) * zoom)

    def fit(self, box: Box | None = None, *, follow: bool = False) -> None:
        """Shows all of the box, or of the diagram."""
        whole = box or self.scene.bounds() or Box(0, 0, 0, 0)
        self._centre((whole.x, whole.y), self._fitting_zoom(whole))
        self._follows = (follow or box is None) and self.zoom >= _LEAST_READABLE_ZOOM

    def bring_into_view(self, box: Box, *, readable: bool = False) -> None:
        """Pans as little as it takes. If it must be readable, a far view zooms in on it."""
        if readable and self.zoom < _LEAST_READABLE_ZOOM:
            self.fit(box)
            return
        seen = self.in_view().grown(-_MARGIN / 2 / self.zoom, -_MARGIN / 2 / self.zoom)
        across = max(seen.left - box.left, min(0, seen.right - box.right))
        down = max(seen.top - box.top, min(0, seen.bottom - box.bottom))
        if (across or down) and box.width <= seen.width and box.height <= seen.height:
            self.pan(QPointF(across, down) * self.zoom)
        elif not seen.meets(box.grown(1, 1)):
            self.fit(box)

    def keep_in_view(self) -> None:
        """After an edit: fits the diagram again if it has outgrown the view, unless the user has chosen the view."""
        if self._follows and not self._is_large and (whole := self.scene.bounds()):
            seen = self.in_view()
            outgrown = Box.holding((whole.grown(8, 8), seen)) != seen
            if outgrown and self._fitting_zoom(whole) >= _LEAST_READABLE_ZOOM:
                self.fit()

    def show_opening_view(self) -> None:
        whole = self.scene.bounds() or Box(0, 0, 0, 0)
        if self._fitting_zoom(whole) >= _LEAST_READABLE_ZOOM * 0.75:
            self._centre((whole.x, whole.y), self._fitting_zoom(whole))
            return
        first, zoom = min(self.scene.items(), key=lambda item: item.box.left).box, 0.7
        self._centre((first.left + (self.width() / 2 - _MARGIN) / zoom, first.y), zoom)

    def settle(self) -> None:
        """Lets the scene finish what it has put off, a slice at a time."""
        if not self.scene.settle(_SETTLING_SECONDS):
            self._settling.start()
        self.update()

    def settle_after_edit(self) -> None:
        """Not at once: the edit goes to the worker first. For a large diagram that is work enough for one turn."""
        if not self._is_large:
            self._settles_before_paint = True
            self._repaint()
        else:
            self.setUpdatesEnabled(False)
            self._settling.start_unless_waiting()

    def update_in_turn(self) -> None:
        """A large diagram is not painted in the same turn as whatever has changed it."""
        self._repainting.start_unless_waiting() if self._is_large else self._repaint()

    @property
    def _is_large(self) -> bool:
        return len(self.scene.arrows) > _MOST_SETTLED_AT_ONCE

    def _settle_further(self) -> None:
        self._slices += 1
        is_settled = self.scene.settle(_SETTLING_SECONDS)
        if is_settled or not self.updatesEnabled() or not self._slices % _SLICES_A_PAINT:
            self.update_in_turn()
        if not is_settled:
            self._settling.start()

    def _fitting_zoom(self, box: Box) -> float:
        width, height = self.width() - 2 * _MARGIN, self.height() - 2 * _MARGIN
        # Presentation mode lets a diagram fill the screen.
        most: float = self.window().property("most_fitting_zoom") or 1
        return max(LEAST_ZOOM, min(most, width / max(box.width, 1), height / max(box.height, 1)))

    def _centre(self, place: Place, zoom: float) -> None:
        self._look(zoom, QRectF(self.rect()).center() - QPointF(*place) * zoom)

    def _look(self, zoom: float, origin: QPointF) -> None:
        self.zoom, self._origin = zoom, origin
        self.update()
        self.moved.emit()

    def _repaint(self) -> None:
        self.setUpdatesEnabled(True)
        self.update()

    def showEvent(self, event: QShowEvent) -> None:
        # The panels around it are about to change its size.
        if self._is_large and not event.spontaneous():
            self.settle_after_edit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._follows:
            self.show_opening_view()

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn, keys = event.angleDelta(), event.modifiers()
        is_touchpad = event.phase() != Qt.ScrollPhase.NoScrollPhase
        if keys & Qt.KeyboardModifier.ControlModifier or not (is_touchpad or keys or turn.x()):
            self.zoom_to(self.zoom * ZOOM_STEP ** (turn.y() / 120), event.position())
        elif is_touchpad:
            self.pan(QPointF(event.pixelDelta()))
        elif keys & Qt.KeyboardModifier.AltModifier:
            self.pan(QPointF(0, (turn.x() + turn.y()) / 2))
        else:
            self.pan(QPointF((turn.x() + turn.y()) / 2, 0))

    def paintEvent(self, event: QPaintEvent) -> None:
        # Qt still delivers a paint that was asked for before updates were turned off.
        if not self.updatesEnabled():
            return
        if self._settles_before_paint and not self.scene.settle(_FIRST_SETTLING_SECONDS):
            self._settling.start()
        self._settles_before_paint = False
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), ink.colour(theme.current().canvas))
            self._paint_grid(painter)
            painter.save()
            painter.translate(round(self._origin.x()), round(self._origin.y()))
            painter.scale(self.zoom, self.zoom)
            part = QRectF(event.rect())
            self.scene.paint(
                painter, Box(*self.to_canvas(part.topLeft()), *self.to_canvas(part.bottomRight())), self.zoom
            )
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.scene.paint_invitation(painter)
            self.paint_foreground(painter)
            painter.restore()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if legend := self.scene.overlay.legend:
                paint_legend(painter, legend, QPointF(10.5, self.height() - 10.5))
            if caption := self.scene.overlay.caption:
                paint_caption(painter, caption, QPointF(self.width() / 2, 8.5), self.width() - 20)

    def paint_foreground(self, painter: QPainter) -> None:
        """Paints over the scene, in canvas units."""

    def _paint_grid(self, painter: QPainter) -> None:
        step = GRID * self.zoom * 2 ** max(0, math.ceil(math.log2(15 / (GRID * self.zoom))))
        dots = _row_of_dots(step, self.width())
        colours = theme.current()
        painter.setPen(ink.pen(ink.blend(colours.grid, colours.line, 0 if colours.dark else 0.12), 1.5))
        for row in range(int(self.height() / step) + 1):
            painter.save()
            painter.translate(round(self._origin.x() % step), round(self._origin.y() % step + row * step))
            painter.drawPoints(dots)
            painter.restore()


@lru_cache(maxsize=1)
def _row_of_dots(step: float, width: int) -> list[QPointF]:
    return [QPointF(round(column * step), 0) for column in range(int(width / step) + 1)]
