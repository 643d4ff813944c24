"""Draws the units of a consecutive group in rows, and lets each be clicked."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QScrollArea, QWidget

from reldesk.gui import theme
from reldesk.gui.canvas import ink
from reldesk.gui.groups.line_state import LineState

_PITCH, _ROW, _RADIUS, _MARGIN = 54, 84, 17, 34
_STEPS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}


class LineView(QWidget):
    toggled = Signal(int)

    def __init__(self, load_text: Callable[[int], str]) -> None:
        """`load_text` words the factor on a unit's rate, given how many it carries."""
        super().__init__()
        self.state: LineState | None = None
        self._load_text = load_text
        # The unit that the keyboard is on, once it has been used.
        self._cursor: int | None = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setAccessibleName("The line of units. The arrow keys move, and the space bar fails or mends a unit.")

    def show_state(self, state: LineState | None) -> None:
        self.state = state
        self.setMinimumHeight(self._rows * _ROW + 20)
        self.update()

    @property
    def _count(self) -> int:
        return self.state.n if self.state else 0

    @property
    def _columns(self) -> int:
        return max(min((self.width() - 2 * _MARGIN) // _PITCH, self._count), 1)

    @property
    def _rows(self) -> int:
        return -(-self._count // self._columns)

    def centre_of(self, unit: int) -> QPointF:
        down, across = divmod(unit, self._columns)
        left, top = (self.width() - self._columns * _PITCH) / 2, (self.height() - self._rows * _ROW) / 2
        return QPointF(left + (across + 0.5) * _PITCH, top + (down + 0.56) * _ROW)

    def _unit_at(self, point: QPointF) -> int | None:
        offset = point - self.centre_of(0)
        across, down = round(offset.x() / _PITCH), round(offset.y() / _ROW)
        unit = down * self._columns + across
        near = (point - self.centre_of(unit)).manhattanLength() < 1.6 * _RADIUS
        return unit if near and 0 <= unit < self._count else None

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_state(self.state)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        over = self._unit_at(event.position()) is not None
        self.setCursor(Qt.CursorShape.PointingHandCursor if over else Qt.CursorShape.ArrowCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (unit := self._unit_at(event.position())) is not None:
            self._cursor = None if self._cursor is None else unit
            self.toggled.emit(unit)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._count and (step := _STEPS.get(Qt.Key(event.key()))):
            moved = 0 if self._cursor is None else self._cursor + step[0] + step[1] * self._columns
            self._cursor = min(max(moved, 0), self._count - 1)
            if isinstance(area := (self.parent() or self).parent(), QScrollArea):
                area.ensureVisible(0, round(self.centre_of(self._cursor).y()))
            self.update()
        elif event.key() == Qt.Key.Key_Space and self._cursor is not None and self._cursor < self._count:
            self.toggled.emit(self._cursor)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), ink.colour(theme.current().surface))
            if self.state is None:
                return
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            top = self.centre_of(0).y()
            first = max(int(event.rect().top() - top) // _ROW - 1, 0) * self._columns
            units = range(first, min((int(event.rect().bottom() - top) // _ROW + 2) * self._columns, self._count))
            self._paint_loads(painter, self.state)
            for unit in units:
                self._paint_pipe(painter, self.state, unit)
            for unit in units:
                self._paint_unit(painter, self.state, unit)

    def _paint_loads(self, painter: QPainter, state: LineState) -> None:
        """A band behind each loaded unit and the failed ones that it carries, a piece for each row."""
        colours = theme.current()
        painter.setPen(ink.pen(colours.warning))
        painter.setBrush(ink.colour(colours.warning_soft))
        for carrier, carried in state.carried.items():
            unit, left = carrier, carried + 1 if carried < state.k else 0
            while left:
                length = min(left, self._columns - unit % self._columns, state.n - unit)
                band = QRectF(self.centre_of(unit), self.centre_of(unit + length - 1))
                reach = _RADIUS + 6
                painter.drawRoundedRect(band.adjusted(-reach, -reach, reach, reach), reach, reach)
                unit, left = (unit + length) % state.n, left - length

    def _paint_pipe(self, painter: QPainter, state: LineState, unit: int) -> None:
        colours, centre, half = theme.current(), self.centre_of(unit), QPointF(_PITCH / 2, 0)
        painter.setPen(ink.pen(colours.error if unit in state.fatal else colours.line, 2, dashed=unit in state.fatal))
        painter.drawLine(centre - half, centre + half)
        ends = {
            -1: (unit % self._columns == 0, unit == 0),
            1: ((unit + 1) % self._columns == 0 or unit == state.n - 1, unit == state.n - 1),
        }
        for side, (ends_row, ends_line) in ends.items():
            tip = centre + (half + QPointF(12, 0)) * side
            if ends_line and not state.circular:
                ink.symbol(painter, "circle", tip.x() - 9 * side, tip.y(), 9, colours.line)
            elif ends_row:
                neighbour = (unit + side) % state.n + 1
                ink.symbol(painter, "chevron-right", tip.x() - 6 * side, tip.y(), 10, colours.muted)
                ink.write(painter, str(neighbour), tip.x(), tip.y() + 16, 38, colours.muted, 10, centred=True)

    def _paint_unit(self, painter: QPainter, state: LineState, unit: int) -> None:
        colours, centre = theme.current(), self.centre_of(unit)
        edge, face, text = colours.accent, colours.accent_soft, colours.text
        if unit in state.fatal:
            edge, face, text = colours.error, colours.error, colours.surface
        elif unit in state.failed:
            edge, face, text = colours.error, colours.error_soft, colours.error
        elif 0 < state.carried.get(unit, 0) < state.k:
            edge, face, text = colours.warning, colours.warning, colours.surface
            load = self._load_text(state.carried[unit]) or f"+{state.carried[unit]}"
            ink.write(painter, load, centre.x(), centre.y() - _RADIUS - 16, _PITCH, edge, 12, bold=True, centred=True)
        painter.setPen(ink.pen(edge, 1.6))
        painter.setBrush(ink.colour(face))
        painter.drawEllipse(centre, _RADIUS, _RADIUS)
        if unit in state.failed:
            ink.symbol(painter, "close-thick", centre.x(), centre.y(), 13, text)
            ink.write(painter, str(unit + 1), centre.x(), centre.y() + _RADIUS + 15, _PITCH, edge, 11, centred=True)
        else:
            ink.write(painter, str(unit + 1), centre.x(), centre.y(), 2 * _RADIUS - 2, text, 12, centred=True)
        if unit == self._cursor and self.hasFocus():
            painter.setPen(ink.pen(colours.text, 1.2, dashed=True))
            painter.setBrush(ink.NO_BRUSH)
            painter.drawEllipse(centre, _RADIUS + 4, _RADIUS + 4)
