"""A demo in the gallery: its picture, title and summary, as one button."""

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QImage, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QSizePolicy

from reldesk.formats.demos import Demo
from reldesk.gui import theme

_MARGIN = 12
_SUMMARY_LINES = 2


class DemoCard(QAbstractButton):
    def __init__(self, demo: Demo) -> None:
        super().__init__()
        self._demo = demo
        self._thumbnails: dict[bool, QImage] = {}
        self.setAccessibleName(demo.title)
        self.setAccessibleDescription(demo.summary)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def minimumSizeHint(self) -> QSize:
        return QSize(self.fontMetrics().averageCharWidth() * 22, self._text_height() + 90)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, is_lit = theme.current(), self.underMouse() or self.hasFocus()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(colours.accent if is_lit else colours.border), 2 if is_lit else 1))
            painter.setBrush(QColor(colours.surface))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1.5, 1.5, -1.5, -1.5), 8, 8)
            inside = self.rect().adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
            self._paint_thumbnail(painter, inside.adjusted(0, 0, 0, -self._text_height() - _MARGIN))
            self._paint_text(painter, inside.adjusted(0, inside.height() - self._text_height(), 0, _MARGIN))

    def _text_height(self) -> int:
        return self.fontMetrics().lineSpacing() * (1 + _SUMMARY_LINES) + 4

    def _paint_thumbnail(self, painter: QPainter, area: QRect) -> None:
        dark, ratio = theme.current().dark, self.devicePixelRatioF()
        if dark not in self._thumbnails:
            self._thumbnails[dark] = QImage(self._demo.thumbnail(dark=dark))
        # Scaled here, as the painter's own scaling would leave thin lines ragged.
        image = self._thumbnails[dark].scaled(
            area.size() * ratio, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
        )
        image.setDevicePixelRatio(ratio)
        spare = area.size() - image.deviceIndependentSize().toSize()
        painter.drawImage(area.left() + spare.width() // 2, area.top() + spare.height() // 2, image)

    def _paint_text(self, painter: QPainter, area: QRect) -> None:
        bold = self.font()
        bold.setWeight(QFont.Weight.DemiBold)
        painter.setFont(bold)
        painter.setPen(QColor(theme.current().text))
        title = painter.fontMetrics().elidedText(self._demo.title, Qt.TextElideMode.ElideRight, area.width())
        painter.drawText(area, Qt.TextFlag.TextSingleLine, title)
        painter.setFont(self.font())
        painter.setPen(QColor(theme.current().muted))
        below = area.adjusted(0, self.fontMetrics().lineSpacing() + 4, 0, 0)
        painter.drawText(below, Qt.TextFlag.TextWordWrap, self._demo.summary)
