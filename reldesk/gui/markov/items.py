"""States and transitions on the canvas. An up state is round, and a down state has a stop sign's eight sides."""

import math
import textwrap

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter, QPainterPath, QPolygonF

from reldesk.formats.figures import figure
from reldesk.gui.canvas import ink
from reldesk.gui.canvas.items import ArrowItem, Look, NodeItem, Port
from reldesk.gui.markov.arcs import RADIUS, Arc
from reldesk.model.items import ItemKey
from reldesk.model.layout.drawn import STATE_SIZE
from reldesk.model.layout.geometry import Box, Place
from reldesk.model.markov import State, Transition

_LABEL_SIZE, _WIDEST_LABEL = 11, 120
_PORT_REACH = RADIUS + 7


def outline(up: bool, radius: float) -> QPainterPath:
    """A state's shape, about the origin."""
    path = QPainterPath()
    if up:
        path.addEllipse(QPointF(), radius, radius)
        return path
    angles, corner = [math.pi / 8 * (2 * at + 1) for at in range(9)], radius * 1.05
    path.addPolygon(QPolygonF([QPointF(corner * math.cos(angle), corner * math.sin(angle)) for angle in angles]))
    path.closeSubpath()
    return path


class StateItem(NodeItem):
    def __init__(self, key: ItemKey, state: State) -> None:
        super().__init__(key, Box.around((state.x or 0, state.y or 0), STATE_SIZE))
        self.state = state

    def ports(self) -> list[Port]:
        sides = ((1, 0), (0, 1), (-1, 0), (0, -1))
        return [Port((self.box.x + _PORT_REACH * x, self.box.y + _PORT_REACH * y), True) for x, y in sides]

    def distance(self, place: Place) -> float:
        return max(0, math.dist(place, (self.box.x, self.box.y)) - RADIUS)

    def mark_place(self) -> Place:
        return self.box.right - 11, self.box.top + 11

    def tip(self) -> str:
        state = self.state
        lines = [state.id, "The system is up." if state.up else "The system is down."]
        lines += [f"Initial probability {figure(state.initial)}"] * bool(state.initial)
        return "\n".join(lines + [f"Cost rate {figure(state.cost_rate)}"] * bool(state.cost_rate))

    def paint(self, painter: QPainter, look: Look) -> None:
        colours, up = look.theme, self.state.up
        own = colours.good if up else colours.error
        painter.save()
        painter.translate(self.box.x, self.box.y)
        if halo := colours.accent if look.selected else look.emphasis:
            painter.fillPath(outline(up, RADIUS + 5), ink.colour(halo, 0.22))
        is_picked = look.selected or look.hovered or look.emphasis
        painter.setPen(ink.pen(look.line if is_picked else own, 2.2 if is_picked else 1.6))
        painter.setBrush(ink.colour(look.tint or ink.blend(colours.surface, own, 0.09)))
        painter.drawPath(outline(up, RADIUS))
        if self.state.initial:
            self._paint_start(painter, look)
        self._paint_words(painter, look)
        painter.restore()

    def _paint_start(self, painter: QPainter, look: Look) -> None:
        tail, tip = (-RADIUS * 1.22, -RADIUS * 1.22), (-RADIUS * 0.73, -RADIUS * 0.73)
        ArrowItem(self.key, (tail, tip)).paint(painter, Look(look.theme, emphasis=look.theme.text))
        painter.drawEllipse(QPointF(*tail), 4.5, 4.5)
        if self.state.initial != 1 and look.detailed:
            ink.write(painter, figure(self.state.initial), tail[0] + 9, tail[1] - 4, 60, look.theme.muted, 10)

    def _paint_words(self, painter: QPainter, look: Look) -> None:
        colours, name, width = look.theme, self.state.id, 2 * RADIUS - 8
        lines = [name]
        if ink.metrics(11, True).horizontalAdvance(name[:80]) > width:
            first, *rest = textwrap.wrap(name[:80], max(11, len(name[:80]) // 2 + 2), break_long_words=False) or [""]
            lines = [first, " ".join(rest)] if rest else lines
        top = -6.5 * (len(lines) - 1) - (6 if look.value else 0)
        size = 13 if len(lines) == 1 else 11
        for at, line in enumerate(lines):
            ink.write(painter, line, 0, top + 13 * at, width, look.text(colours.text), size, bold=True, centred=True)
        if look.value:
            shade = look.text(colours.faint if look.stale else colours.muted)
            ink.write(painter, look.value, 0, top + 13 * len(lines) + 3, width - 6, shade, 10, centred=True)


class TransitionItem(ArrowItem):
    def __init__(self, key: ItemKey, transition: Transition, points: Arc) -> None:
        super().__init__(key, points)
        self.transition = transition
        self.text = figure(transition.rate)
        self._width = min(_WIDEST_LABEL, ink.metrics(_LABEL_SIZE).horizontalAdvance(self.text[:80])) + 7
        self.label = self.label_at(points[len(points) // 2])

    def label_at(self, place: Place) -> Box:
        return Box.around(place, (self._width, _LABEL_SIZE + 4))

    def distance(self, place: Place) -> float:
        return 0 if self.label.meets(Box(*place, *place)) else super().distance(place)

    def mark_place(self) -> Place:
        return self.label.right + 9, self.label.y

    def tip(self) -> str:
        arrow = self.transition
        cost = f"\nCost {figure(arrow.cost)}" if arrow.cost else ""
        return f"{arrow.source} → {arrow.target}\nRate {self.text}{cost}"

    def paint_label(self, painter: QPainter, look: Look) -> None:
        colours, label = look.theme, self.label
        painter.setPen(ink.NO_PEN)
        painter.setBrush(ink.colour(colours.canvas, 0.94))
        painter.drawRoundedRect(ink.rect(label), 4, 4)
        shade = colours.accent if look.selected or look.hovered else colours.text
        ink.write(painter, self.text, label.x, label.y, _WIDEST_LABEL, shade, _LABEL_SIZE, centred=True)
