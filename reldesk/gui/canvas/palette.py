"""The tiles that are dragged onto a canvas."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QCursor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QGridLayout, QSizePolicy, QWidget

from reldesk.gui import theme
from reldesk.gui.canvas import ink
from reldesk.gui.canvas.gestures import Drop
from reldesk.gui.canvas.tools import Spot, Tool

if TYPE_CHECKING:
    from reldesk.gui.canvas.editor import CanvasEditor

_COLUMNS = 3


class Palette(QWidget):
    def __init__(self, editor: CanvasEditor[Any]) -> None:
        super().__init__()
        self.tiles = {tool.label: Tile(editor, tool) for tool in editor.tools}
        layout = QGridLayout(self)
        layout.setContentsMargins(5, 4, 5, 4)
        layout.setSpacing(2)
        for at, tile in enumerate(self.tiles.values()):
            layout.addWidget(tile, *divmod(at, _COLUMNS))
        layout.setRowStretch(layout.rowCount(), 1)


class Tile(QAbstractButton):
    """It feeds its own drag to the canvas as a gesture, so that Escape and the preview work as for any other."""

    def __init__(self, editor: CanvasEditor[Any], tool: Tool) -> None:
        super().__init__()
        self._editor, self._tool = editor, tool
        self._pressed_at: QPointF | None = None
        self.setText(tool.label)
        self.setObjectName(f"palette {tool.label}")
        self.setToolTip(f"{tool.tip}\nDrag it onto the diagram, or click to add it.")
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.clicked.connect(self._add)

    def sizeHint(self) -> QSize:
        return QSize(66, 54)

    def minimumSizeHint(self) -> QSize:
        return QSize(52, 54)

    def _add(self) -> None:
        self._editor.canvas.setFocus()
        self._editor.workspace.attempt(partial(self._editor.use_tool, self._tool, Spot()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._editor.canvas.cancel()
        self._pressed_at = event.position() if event.button() == Qt.MouseButton.LeftButton else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        canvas, pressed_at = self._editor.canvas, self._pressed_at
        if (
            pressed_at is not None
            and (event.position() - pressed_at).manhattanLength() >= QApplication.startDragDistance()
        ):
            self._pressed_at = None
            canvas.begin(Drop(self._editor, self._tool))
        point = canvas.mapFromGlobal(event.globalPosition())
        canvas.drag_to(point, event.modifiers())
        # Over the canvas, the gesture draws the tool itself.
        carried = canvas.gesture is not None and not canvas.rect().contains(point.toPoint())
        self.setCursor(QCursor(self._tool.pixmap(self.devicePixelRatioF())) if carried else Qt.CursorShape.ArrowCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        if self._pressed_at is not None:
            self._pressed_at = None
            self.click()
        else:
            # A pop-up that the drop opens would swallow the news that the pointer has left.
            self.setAttribute(Qt.WidgetAttribute.WA_UnderMouse, self.rect().contains(event.position().toPoint()))
            self.update()
            self._editor.canvas.release()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, middle = theme.current(), self.width() / 2
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.underMouse() or self.hasFocus():
                painter.setPen(ink.pen(colours.accent) if self.hasFocus() else ink.NO_PEN)
                painter.setBrush(ink.colour(colours.accent_soft))
                painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
            self._tool.paint(painter, (middle, 20), 1, colours.accent)
            ink.write(painter, self._tool.label, middle, 44, self.width() - 2, colours.text, 10, centred=True)
