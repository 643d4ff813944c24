"""Draws a phase-type law: its phases in a row, the starts from above, and the ways out down to absorption."""

import math
from collections.abc import Collection, Mapping

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter, QPainterPath, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QWidget

from reldesk.formats.figures import figure
from reldesk.gui import theme
from reldesk.gui.canvas import ink
from reldesk.gui.groups.phase_edits import exit_rate, plain_numbers
from reldesk.model.laws import PhaseType

MOST_DRAWN = 50
_WIDEST_PITCH, _LABELLED_PITCH = 150, 58
_MOST_LABELLED_ARCS = 12
_BAR = 18
_ROOMY = 160  # a lower drawing has no room to label its arcs


class PhaseDrawing(QWidget):
    def __init__(self, height: int) -> None:
        super().__init__()
        self.setFixedHeight(height)
        self.setToolTip("A life starts along an arrow from above, and ends when it reaches the bar below.")
        self._size = self._arcs = 0
        self._starts: list[float] = []
        self._rows: list[list[float]] = []
        self._wrong: Collection[int] = ()

    def show_law(self, law: PhaseType, parameters: Mapping[str, float], wrong: Collection[int]) -> None:
        """The law is square. `wrong` are the phases that have a problem."""
        self._size, self._wrong = len(law.initial), wrong
        rows = (law.initial, *law.generator) if self._size <= MOST_DRAWN else ((),)
        self._starts, *self._rows = (plain_numbers(row, parameters) for row in rows)
        self._arcs = sum(bool(rate) for at, row in enumerate(self._rows) for rate in row[:at] + row[at + 2 :])
        self.update()

    @property
    def _pitch(self) -> float:
        return min((self.width() - 12) / self._size, _WIDEST_PITCH)

    @property
    def _radius(self) -> float:
        return min(self._pitch / 3.4, self.height() / 10, 16)

    def _centre(self, phase: int) -> QPointF:
        return QPointF(self.width() / 2 + (phase - (self._size - 1) / 2) * self._pitch, (self.height() - _BAR) / 2 + 2)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, frame = theme.current(), QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(ink.pen(colours.border))
            painter.setBrush(ink.colour(colours.surface))
            painter.drawRoundedRect(frame, 4, 4)
            if not self._rows:
                said = f"{self._size:,} phases are too many to draw."
                ink.write(
                    painter, said, frame.center().x(), frame.center().y(), frame.width(), colours.muted, centred=True
                )
                return
            bar = QRectF(8, frame.bottom() - _BAR - 5, frame.width() - 15, _BAR)
            painter.setPen(ink.NO_PEN)
            painter.setBrush(ink.colour(colours.grid))
            painter.drawRoundedRect(bar, 4, 4)
            ink.write(painter, "absorbed", bar.center().x(), bar.center().y(), bar.width(), colours.muted, centred=True)
            labels = [label for phase in range(self._size) for label in self._paint_arrows(painter, phase, bar.top())]
            for phase in range(self._size):
                self._paint_phase(painter, phase)
            for label in labels if self._pitch >= _LABELLED_PITCH else ():
                self._paint_label(painter, *label)

    def _paint_phase(self, painter: QPainter, phase: int) -> None:
        colours, centre, wrong = theme.current(), self._centre(phase), phase in self._wrong
        painter.setPen(ink.pen(colours.error if wrong else colours.accent, 1.5))
        painter.setBrush(ink.colour(colours.error_soft if wrong else colours.accent_soft))
        painter.drawEllipse(centre, self._radius, self._radius)
        if self._radius >= 7:
            ink.write(painter, str(phase + 1), centre.x(), centre.y(), 2 * self._radius, colours.text, centred=True)

    def _paint_arrows(self, painter: QPainter, phase: int, floor: float) -> list[tuple[float, QPointF, str]]:
        """Returns each arrow's number, place and colour."""
        colours, centre, row = theme.current(), self._centre(phase), self._rows[phase]
        rim, labels = QPointF(0, self._radius), []
        if start := self._starts[phase]:
            self._arrow(painter, QPointF(centre.x(), 20), centre - rim, 0, colours.good)
            labels.append((start, QPointF(centre.x(), 12), colours.good))
        if rate := exit_rate(row):
            colour = colours.line if rate > 0 else colours.error
            self._arrow(painter, centre + rim, QPointF(centre.x(), floor), 0, colour)
            labels.append((rate, QPointF(centre.x(), floor - 17), colour))
        for other, rate in enumerate(row):
            if rate and other != phase:
                colour = colours.line if rate > 0 else colours.error
                middle = self._paint_move(painter, phase, other, colour)
                labels += (
                    [] if self._arcs > _MOST_LABELLED_ARCS * (self.height() >= _ROOMY) else [(rate, middle, colour)]
                )
        return labels

    def _paint_move(self, painter: QPainter, phase: int, other: int, colour: str) -> QPointF:
        """To the next phase it is straight; further on it arches above, and back it arches below."""
        way, distance = math.copysign(1, other - phase), abs(other - phase)
        if other == phase + 1:
            rim = QPointF(self._radius, 0)
            middle = self._arrow(painter, self._centre(phase) + rim, self._centre(other) - rim, 0, colour)
            return middle - QPointF(0, 10 if self._pitch > 85 else self._radius + 7)
        along, up = QPointF(0.7 * way * self._radius, 0), QPointF(0, -0.7 * way * self._radius)
        arch = -way * (self.height() - 2 * _BAR) * 0.5 * distance / (distance + 2)
        return self._arrow(painter, self._centre(phase) + along + up, self._centre(other) - along + up, arch, colour)

    def _arrow(self, painter: QPainter, start: QPointF, end: QPointF, arch: float, colour: str) -> QPointF:
        control = (start + end) / 2 + QPointF(0, arch)
        path = QPainterPath(start)
        path.quadTo(control, end)
        painter.strokePath(path, ink.pen(colour, 1.2))
        back, size = QLineF(end, control).angle(), min(7, self._pitch / 4)
        barbs = (end + QLineF.fromPolar(size, back + turn).p2() for turn in (-24, 24))
        painter.setPen(ink.NO_PEN)
        painter.setBrush(ink.colour(colour))
        painter.drawPolygon(QPolygonF([end, *barbs]))
        # Off the middle, where an arc may cross a phase's own arrow.
        return path.pointAtPercent(0.34 if abs(end.x() - start.x()) > self._pitch else 0.5)

    def _paint_label(self, painter: QPainter, number: float, place: QPointF, colour: str) -> None:
        text = "?" if math.isnan(number) else figure(number, 3)
        width = ink.metrics(11).horizontalAdvance(text) + 4
        painter.fillRect(QRectF(place.x() - width / 2, place.y() - 6, width, 12), ink.colour(theme.current().surface))
        ink.write(painter, text, place.x(), place.y(), self._pitch - 4, colour, centred=True)
