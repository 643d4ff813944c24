"""Flat check boxes, drop-down lists, spin boxes and close buttons. A style sheet would need image files for these."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPen
from PySide6.QtWidgets import QProxyStyle, QStyle, QStyleOption, QStyleOptionComplex, QWidget

from reldesk.gui import theme

_Element = QStyle.PrimitiveElement
_State = QStyle.StateFlag
_TICK = ((-3.2, 0.2), (-1, 2.6), (3.4, -2.6))
_DASH = ((-3, 0), (3, 0))
_CHEVRON = ((-3.5, -1.5), (0, 2), (3.5, -1.5))
_CROSS = ((-3, -3), (3, 3), (0, 0), (3, -3), (-3, 3))
# The arrows of each control, and their places from the middle of its right edge.
_ARROWS = {
    QStyle.ComplexControl.CC_ComboBox: (((-11, 0), _CHEVRON),),
    QStyle.ComplexControl.CC_SpinBox: (
        ((-9, -4), ((-3, 1.5), (0, -1.5), (3, 1.5))),
        ((-9, 4), ((-3, -1.5), (0, 1.5), (3, -1.5))),
    ),
}


def _stroke(painter: QPainter, centre: QPointF, points: tuple[tuple[float, float], ...], colour: str) -> None:
    painter.setPen(QPen(QColor(colour), 1.5, c=Qt.PenCapStyle.RoundCap, j=Qt.PenJoinStyle.RoundJoin))
    painter.drawPolyline([centre + QPointF(*point) for point in points])


def _box(painter: QPainter, area: QRectF, fill: str, outline: str, radius: float) -> None:
    painter.setPen(QColor(outline))
    painter.setBrush(QColor(fill))
    painter.drawRoundedRect(area.adjusted(0.5, 0.5, -0.5, -0.5), radius, radius)


class MarkStyle(QProxyStyle):
    def __init__(self) -> None:
        super().__init__("Fusion")

    def drawPrimitive(
        self, element: _Element, option: QStyleOption, painter: QPainter, widget: QWidget | None = None
    ) -> None:
        is_box = element in (_Element.PE_IndicatorCheckBox, _Element.PE_IndicatorItemViewItemCheck)
        if not is_box and element != _Element.PE_IndicatorTabClose:
            super().drawPrimitive(element, option, painter, widget)
            return
        colours, state, area = theme.current(), option.state, QRectF(option.rect)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if not is_box:
            _stroke(painter, area.center(), _CROSS, colours.text if state & _State.State_MouseOver else colours.faint)
        elif state & (_State.State_On | _State.State_NoChange):
            fill = colours.accent if state & _State.State_Enabled else colours.faint
            _box(painter, area, fill, fill, 3)
            _stroke(painter, area.center(), _TICK if state & _State.State_On else _DASH, colours.on_accent)
        else:
            _box(painter, area, colours.surface, colours.line if state & _State.State_Enabled else colours.border, 3)
        painter.restore()

    def drawComplexControl(
        self,
        control: QStyle.ComplexControl,
        option: QStyleOptionComplex,
        painter: QPainter,
        widget: QWidget | None = None,
    ) -> None:
        if control not in _ARROWS:
            super().drawComplexControl(control, option, painter, widget)
            return
        colours, area, enabled = theme.current(), QRectF(option.rect), option.state & _State.State_Enabled
        outline = colours.accent if option.state & _State.State_HasFocus else colours.border
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        _box(painter, area, colours.surface if enabled else colours.window, outline, 4)
        for (across, down), points in _ARROWS[control]:
            _stroke(painter, QPointF(area.right() + across, area.center().y() + down), points, colours.line)
        painter.restore()

    def sizeFromContents(
        self, kind: QStyle.ContentsType, option: QStyleOption, size: QSize, /, widget: QWidget | None = None
    ) -> QSize:
        found = super().sizeFromContents(kind, option, size, widget)  # type: ignore[arg-type]
        if kind in (QStyle.ContentsType.CT_ComboBox, QStyle.ContentsType.CT_SpinBox):
            found.setHeight(option.fontMetrics.height() + 10)
        return found
