"""A small picture of a law: its reliability as a line over its density."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from reldesk.analysis.law_preview import LawPreview
from reldesk.formats.figures import figure
from reldesk.gui import theme
from reldesk.gui.forms.binding import Binding
from reldesk.gui.live import DIMMING_DELAY_MS
from reldesk.gui.runner import Lane
from reldesk.model.laws import LawBase


class LawSketch(QWidget):
    def __init__(self, binding: Binding) -> None:
        super().__init__()
        self._binding = binding
        self._asked: object = None
        self.preview: LawPreview | None = None
        self.setFixedHeight(5 * self.fontMetrics().height())
        self.setToolTip("The line is the reliability, and the shade is the failure density.")
        self._runner = binding.workspace.runner(Lane.DETAIL, self)
        self._runner.finished.connect(self._show)
        self._runner.failed.connect(self._clear)
        # A sketch that comes sooner than this replaces the old one without a flicker.
        self._waiting = QTimer(self, singleShot=True, interval=DIMMING_DELAY_MS)
        self._waiting.timeout.connect(self.update)

    def show_law(self, law: LawBase | None) -> None:
        asked = (law, dict(self._binding.parameters))
        if asked != self._asked:
            self._asked = asked
            self.setHidden(law is None)
            if law is None:
                self._runner.cancel()
            else:
                if not self._runner.busy:
                    self._waiting.start()
                self._runner.start("reldesk.analysis.laws:preview", *asked)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, line = theme.current(), self.fontMetrics().height()
        frame = QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5)
        area = frame.adjusted(8, 8, -8, -line - 4)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(colours.border))
            painter.setBrush(QColor(colours.surface))
            painter.drawRoundedRect(frame, 4, 4)
            if self.preview is None:
                return
            if self._runner.busy and not self._waiting.isActive():
                painter.setOpacity(0.28)
            self._paint_curves(painter, area, self.preview)
            unit, align = self._binding.time_unit, Qt.AlignmentFlag
            below = QRectF(area.left(), area.bottom() + 2, area.width(), line)
            painter.setPen(QColor(colours.muted))
            painter.drawText(below, align.AlignLeft, f"mean {figure(self.preview.mean)} {unit}")
            painter.drawText(below, align.AlignRight, f"to {figure(float(self.preview.times[-1]), 2)} {unit}")

    def _paint_curves(self, painter: QPainter, area: QRectF, preview: LawPreview) -> None:
        across = area.left() + area.width() * preview.times / (preview.times[-1] or 1)

        def points(heights: NDArray[np.float64]) -> list[QPointF]:
            return list(map(QPointF, across.tolist(), (area.bottom() - area.height() * heights).tolist()))

        density = np.nan_to_num(preview.density, posinf=0)
        shade = QColor(theme.current().accent)
        painter.setPen(QPen(shade, 1.8))
        painter.drawPolyline(points(preview.reliability))
        shade.setAlpha(45)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(shade)
        outline = points(0.8 * density / (density.max() or 1))
        painter.drawPolygon(QPolygonF([area.bottomLeft(), *outline, area.bottomRight()]))

    def _show(self, preview: LawPreview | None) -> None:
        self.preview = preview
        self.update()

    def _clear(self) -> None:
        self._show(None)
