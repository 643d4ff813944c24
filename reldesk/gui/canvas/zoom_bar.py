"""The zoom buttons in the corner of a canvas."""

from collections.abc import Callable

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QWidget

from reldesk.gui import theme
from reldesk.gui.canvas import ink
from reldesk.gui.canvas.viewport import ZOOM_STEP, Viewport
from reldesk.gui.icons import set_icon


class ZoomBar(QWidget):
    def __init__(self, viewport: Viewport) -> None:
        super().__init__(viewport)
        self._viewport = viewport
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(2, 2, 2, 2)
        self._row.setSpacing(0)
        set_icon(self._button("Zoom out", lambda: viewport.zoom_to(viewport.zoom / ZOOM_STEP)), "minus")
        self._level = self._button("Actual size", lambda: viewport.zoom_to(1))
        self._level.setFixedWidth(self.fontMetrics().horizontalAdvance("400%") + 18)
        set_icon(self._button("Zoom in", lambda: viewport.zoom_to(viewport.zoom * ZOOM_STEP)), "plus")
        set_icon(self._button("Fit the diagram", viewport.fit), "fit-to-screen-outline")
        corner = QHBoxLayout(viewport)
        corner.setContentsMargins(8, 8, 8, 8)
        corner.addWidget(self, 0, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom)
        viewport.moved.connect(self._show_level)
        self._show_level()

    def _button(self, tip: str, run: Callable[[], None]) -> QToolButton:
        button = QToolButton(self, autoRaise=True)
        button.setToolTip(tip)
        button.setAccessibleName(tip)
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        button.clicked.connect(lambda _checked: run())
        self._row.addWidget(button)
        return button

    def _show_level(self) -> None:
        self._level.setText(f"{self._viewport.zoom:.{0 if self._viewport.zoom >= 0.01 else 1}%}")

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(ink.pen(theme.current().border))
            painter.setBrush(ink.colour(theme.current().surface))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
