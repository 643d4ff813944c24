"""Turns the mouse and the keys into gestures."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
)
from PySide6.QtWidgets import QApplication, QToolTip

from reldesk.gui import theme
from reldesk.gui.canvas import ink
from reldesk.gui.canvas.gestures import Gesture, Keys, Move, Pan, RubberBand
from reldesk.gui.canvas.items import ArrowItem, Item, NodeItem, Port
from reldesk.gui.canvas.keyboard import DIRECTIONS, press_arrow
from reldesk.gui.canvas.linking import Connect, Reattach
from reldesk.gui.canvas.viewport import Viewport
from reldesk.gui.widgets.text import tooltip
from reldesk.model.items import ItemKey
from reldesk.model.layout.geometry import Box, Place

if TYPE_CHECKING:
    from reldesk.gui.canvas.editor import CanvasEditor

# In pixels: how near the pointer must be to an item or a port, how far it moves before a press is a drag, and the
# border in which a drag scrolls.
_REACH, _PORT_REACH, _DRAG_DISTANCE, _EDGE = 6, 10, 4, 14
_LEAST_PORT_ZOOM = 0.3


class Canvas(Viewport):
    def __init__(self, editor: CanvasEditor[Any]) -> None:
        super().__init__(editor.scene, editor)
        self.editor = editor
        self.gesture: Gesture | None = None
        # Where the pointer is on the canvas, or was when a context menu opened.
        self.pointer: Place | None = None
        self._port: Port | None = None
        self._pressed_at: QPointF | None = None
        self._dragged_to = (QPointF(), Keys.NoModifier)
        self._space_held = False
        self._edge_scrolling = QTimer(self, interval=25)
        self._edge_scrolling.timeout.connect(self._scroll_at_edge)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Diagram")

    def begin(self, gesture: Gesture, pressed_at: QPointF | None = None) -> None:
        """With the point of the press, the gesture waits to see whether it is a click or a drag."""
        self.cancel()
        # First, as a field that loses the focus may edit the project, which cancels any gesture.
        self.setFocus()
        self.gesture, self._pressed_at = gesture, pressed_at

    def drag_to(self, point: QPointF, keys: Keys) -> None:
        if self.gesture is None:
            return
        if self._pressed_at is not None and (point - self._pressed_at).manhattanLength() < _DRAG_DISTANCE:
            return
        self._pressed_at, self._dragged_to, self.scene.hovered = None, (point, keys), None
        self.setCursor(self.gesture.cursor)
        self.gesture.drag(self.to_canvas(point), keys)
        # A drag from the palette starts outside, and must not scroll on its way in.
        if self.gesture.scrolls_at_edges and not self._edge_scrolling.isActive() and self._overshoot(point).isNull():
            self._edge_scrolling.start()
        self.update()

    def release(self) -> None:
        if (gesture := self.gesture) is not None:
            self._end()
            self.editor.workspace.attempt(gesture.finish if self._pressed_at is None else gesture.click)
            self.scene.target = None

    def cancel(self) -> None:
        if (gesture := self.gesture) is not None:
            self._end()
            self.scene.target = None
            gesture.cancel()

    def aim(self, target: ItemKey | None, hint: str) -> None:
        """Shows what the gesture would do if it ended now."""
        self.scene.target = target
        self.editor.workspace.hinted.emit(hint)

    def item_at(self, place: Place) -> Item | None:
        return self.scene.item_at(place, _REACH / self.zoom)

    def _end(self) -> None:
        self.gesture = None
        self._edge_scrolling.stop()
        self.editor.workspace.hinted.emit("")
        self.unsetCursor()
        self.update()

    def _overshoot(self, point: QPointF) -> QPointF:
        def beyond(at: float, size: int) -> float:
            return max(-40, min(40, min(0, at - _EDGE) + max(0, at - size + _EDGE)))

        return QPointF(beyond(point.x(), self.width()), beyond(point.y(), self.height()))

    def _scroll_at_edge(self) -> None:
        if not (overshoot := self._overshoot(self._dragged_to[0])).isNull():
            self.pan(overshoot * -0.5)
            self.drag_to(*self._dragged_to)

    def _port_at(self, place: Place) -> tuple[NodeItem, Port] | None:
        if self.zoom < _LEAST_PORT_ZOOM or self.scene.overlay.on_click:
            return None
        reach = min(_PORT_REACH / self.zoom, 14)
        near = self.scene.nodes.meeting(Box(*place, *place).grown(2 * reach + 10, 2 * reach + 10))
        return next(((node, port) for node in near if (port := node.port_at(place, reach))), None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.gesture is not None:
            self.cancel()
            return
        place = self.pointer = self.to_canvas(event.position())
        is_left, item = event.button() == Qt.MouseButton.LeftButton, self.item_at(place)
        if event.button() == Qt.MouseButton.MiddleButton or (is_left and self._space_held):
            self.begin(Pan(self.editor, place))
        elif is_left and isinstance(item, NodeItem) and (on_click := self.scene.overlay.on_click):
            self.editor.workspace.attempt(partial(on_click, self.scene.hardware(item.name)))
        elif is_left:
            self.begin(self._gesture_at(place, item, event.modifiers()), event.position())

    def _gesture_at(self, place: Place, item: Item | None, keys: Keys) -> Gesture:
        if found := self._port_at(place):
            return Connect(self.editor, place, found[0], found[1].outgoing)
        if isinstance(item, ArrowItem):
            return Reattach(self.editor, place, item, keys)
        return Move(self.editor, place, item, keys) if item else RubberBand(self.editor, place, keys)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.pointer = self.to_canvas(event.position())
        if self.gesture is not None:
            self.drag_to(event.position(), event.modifiers())
            return
        item, port = self._port_at(self.pointer) or (self.item_at(self.pointer), None)
        self._hover(item, port)

    def _hover(self, item: Item | None, port: Port | None) -> None:
        key = item.key if item else None
        if (key, port) != (self.scene.hovered, self._port):
            if (port is None) != (self._port is None):
                self.editor.workspace.hinted.emit("Drag from the dot to draw an arrow." if port else "")
            self.scene.hovered, self._port = key, port
            self.update()
        if self._space_held:
            self.setCursor(Qt.CursorShape.OpenHandCursor)
        elif self.scene.overlay.on_click and isinstance(item, NodeItem):
            self.setCursor(Qt.CursorShape.PointingHandCursor)
        else:
            self.setCursor(Qt.CursorShape.CrossCursor if port else Qt.CursorShape.ArrowCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.drag_to(event.position(), event.modifiers())
        self.release()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        place = self.to_canvas(event.position())
        item = self.item_at(place)
        if event.button() != Qt.MouseButton.LeftButton or event.modifiers() or self.scene.overlay.on_click:
            self.mousePressEvent(event)
        else:
            self.editor.workspace.attempt(partial(self.editor.double_click, item, place))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.cancel()
        point = event.globalPos()
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            self.pointer = self.to_canvas(QPointF(event.pos()))
            item = self.item_at(self.pointer)
            if item is None or item.key not in self.editor.selection:
                self.editor.select([item.key] if item else [])
        elif box := self.scene.bounds(self.editor.selection):
            point = self.mapToGlobal(self.to_widget((box.x, box.y)).toPoint())
        self.editor.workspace.context_menu_requested.emit(point)

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None, None)
        if QApplication.activePopupWidget() is None:
            self.pointer = None

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._space_held = False
        self.cancel()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.gesture is not None:
            self.cancel()
        elif event.key() == Qt.Key.Key_Escape:
            self.editor.select([])
        elif event.key() == Qt.Key.Key_Space:
            self._space_held = True
            self._hover(None, None)
        elif event.key() in DIRECTIONS and self.gesture is None:
            self.pointer = None
            press_arrow(self.editor, DIRECTIONS[event.key()], event.modifiers())
        else:
            super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._space_held = False
            self._hover(None, None)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            item = self.item_at(self.to_canvas(QPointF(event.pos())))
            tip = self.scene.tip(item) if item and self.gesture is None else ""
            QToolTip.showText(event.globalPos(), tooltip(tip), self)
            return True
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self.zoom_to(self.zoom * (1 + event.value()), event.position())
            return True
        return super().event(event)

    def paint_foreground(self, painter: QPainter) -> None:
        if self.gesture is not None and self._pressed_at is None:
            self.gesture.paint(painter)
            return
        node = self.scene.nodes.get(self.scene.hovered) if self.scene.hovered else None
        if node is None or self.zoom < _LEAST_PORT_ZOOM or self.scene.overlay.on_click:
            return
        colours, size = theme.current(), 1 / min(1, self.zoom**0.5)
        painter.setPen(ink.pen(colours.accent, 1.5 * size))
        for port in node.ports():
            radius = (6 if port == self._port else 4.5) * size
            painter.setBrush(ink.colour(colours.accent if port == self._port else colours.surface))
            painter.drawEllipse(QPointF(*port.place), radius, radius)
