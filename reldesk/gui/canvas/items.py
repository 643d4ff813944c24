"""The things on a canvas. An item is made from a part of the model, and is replaced when that part changes."""

import math
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPolygonF

from reldesk.gui.canvas import ink
from reldesk.gui.theme import Theme
from reldesk.model.base import Annotation
from reldesk.model.items import ItemKey
from reldesk.model.layout.geometry import Box, Place

_PORT_OFFSET = 7
_CORNER = 8
_HEAD_LENGTH, _HEAD_WIDTH = 9, 3.8
_NOTE_WIDTH, _NOTE_MARGIN = 240, 9
_NOTE_FLAGS = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop


class Look(NamedTuple):
    """How an item is to be shown just now."""

    theme: Theme
    # False when the zoom is too small for more than a name.
    detailed: bool = True
    selected: bool = False
    hovered: bool = False
    # A colour that picks the item out: a lit set, a live route or the target of a drop.
    emphasis: str | None = None
    tint: str | None = None
    failed: bool = False
    # None when no node has a value.
    value: str | None = None
    stale: bool = False

    @property
    def line(self) -> str:
        if self.selected or self.hovered:
            return self.theme.accent
        return self.theme.error if self.failed else self.emphasis or self.theme.line

    @property
    def line_width(self) -> float:
        return 2.2 if self.selected or self.emphasis else 1.3

    @property
    def face(self) -> str:
        return self.theme.error_soft if self.failed else self.tint or self.theme.surface

    def text(self, usual: str) -> str:
        """The usual colour, unless a tint would swallow it."""
        if self.tint is None or self.failed:
            return usual
        tint = ink.colour(self.tint)
        return "#14181f" if 0.3 * tint.redF() + 0.59 * tint.greenF() + 0.11 * tint.blueF() > 0.5 else "#ffffff"


class Port(NamedTuple):
    place: Place
    outgoing: bool


class Item:
    def __init__(self, key: ItemKey, box: Box) -> None:
        self.key = key
        # Painting may reach `Scene.OVERHANG` beyond it.
        self.box = box

    @cached_property
    def rect(self) -> QRectF:
        return ink.rect(self.box)

    def distance(self, place: Place) -> float:
        (left, top, right, bottom), (x, y) = self.box, place
        return math.hypot(max(left - x, 0, x - right), max(top - y, 0, y - bottom))

    def mark_place(self) -> Place:
        """Where a problem's mark goes."""
        return self.box.right - 2, self.box.top + 1

    def tip(self) -> str:
        """Plain text for the tooltip."""
        return ""

    def paint(self, painter: QPainter, look: Look) -> None:
        raise NotImplementedError


class NodeItem(Item):
    # Half its height or more makes the node round.
    radius: float = 7

    @property
    def name(self) -> str:
        return str(self.key.name)

    def ports(self) -> list[Port]:
        box = self.box
        return [Port((box.right + _PORT_OFFSET, box.y), True), Port((box.left - _PORT_OFFSET, box.y), False)]

    def port_at(self, place: Place, reach: float) -> Port | None:
        """The port that a press at the place would drag an arrow from."""
        inside = self.box.grown(-3, -3).meets(Box(*place, *place))
        return next((port for port in self.ports() if not inside and math.dist(port.place, place) <= reach), None)

    def paint_body(self, painter: QPainter, look: Look, *, dashed: bool = False) -> None:
        if halo := look.theme.accent if look.selected else look.emphasis:
            painter.setPen(ink.NO_PEN)
            painter.setBrush(ink.colour(halo, 0.2))
            painter.drawRoundedRect(self.rect.adjusted(-5, -5, 5, 5), self.radius + 5, self.radius + 5)
        painter.setPen(ink.pen(look.line, look.line_width, dashed=dashed))
        painter.setBrush(ink.colour(look.face))
        painter.drawRoundedRect(self.rect, self.radius, self.radius)


class ArrowItem(Item):
    """A line through some points, with rounded corners. A curve is given as many points."""

    def __init__(self, key: ItemKey, points: tuple[Place, ...], *, two_way: bool = False) -> None:
        super().__init__(key, Box.through(points))
        self.points = points
        self.two_way = two_way

    @cached_property
    def lines(self) -> list[QLineF]:
        return [QLineF(*start, *end) for start, end in pairwise(self.points)]

    def prepare(self) -> None:
        """Does now what the next paint would have to do for thousands of arrows at once."""
        _ = self.lines

    @cached_property
    def heads(self) -> list[QPolygonF]:
        ends = [(self.points[-2], self.points[-1]), *([(self.points[1], self.points[0])] if self.two_way else [])]
        return [_head(*end) for end in ends]

    @cached_property
    def path(self) -> QPainterPath:
        points = list(self.points)
        # The line stops inside the head, or it would blunt the tip.
        points[-1] = _toward(points[-1], points[-2], _HEAD_LENGTH - 2)
        if self.two_way:
            points[0] = _toward(points[0], points[1], _HEAD_LENGTH - 2)
        path = QPainterPath(QPointF(*points[0]))
        for before, corner, after in zip(points, points[1:], points[2:], strict=False):
            radius = min(_CORNER, math.dist(before, corner) / 2, math.dist(corner, after) / 2)
            path.lineTo(*_toward(corner, before, radius))
            path.quadTo(*corner, *_toward(corner, after, radius))
        path.lineTo(*points[-1])
        return path

    def distance(self, place: Place) -> float:
        return min(_distance_to_run(place, start, end) for start, end in pairwise(self.points))

    def mark_place(self) -> Place:
        middle = len(self.points) // 2
        run = Box.through(self.points[middle - 1 : middle + 1])
        return run.x, run.y

    def paint(self, painter: QPainter, look: Look) -> None:
        line = look.line
        if look.selected or look.hovered:
            painter.strokePath(self.path, ink.pen(line, 8, opacity=0.18))
        painter.strokePath(self.path, ink.pen(line, look.line_width + 0.2))
        painter.setPen(ink.NO_PEN)
        painter.setBrush(ink.colour(line))
        for head in self.heads:
            painter.drawConvexPolygon(head)


def _toward(start: Place, end: Place, length: float) -> Place:
    share = min(1, length / (math.dist(start, end) or 1))
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def _head(before: Place, tip: Place) -> QPolygonF:
    length = math.dist(before, tip) or 1
    across, down = (tip[0] - before[0]) / length, (tip[1] - before[1]) / length
    x, y = tip[0] - _HEAD_LENGTH * across, tip[1] - _HEAD_LENGTH * down
    barbs = (QPointF(x - side * down, y + side * across) for side in (_HEAD_WIDTH, -_HEAD_WIDTH))
    return QPolygonF([QPointF(*tip), *barbs])


def _distance_to_run(place: Place, start: Place, end: Place) -> float:
    along = (place[0] - start[0]) * (end[0] - start[0]) + (place[1] - start[1]) * (end[1] - start[1])
    return math.dist(place, _toward(start, end, max(0, along) / (math.dist(start, end) or 1)))


class NoteItem(Item):
    def __init__(self, key: ItemKey, note: Annotation) -> None:
        size = ink.metrics(12).boundingRect(QRectF(0, 0, _NOTE_WIDTH, 1e5), _NOTE_FLAGS, note.text)
        width, height = max(size.width(), 40) + 2 * _NOTE_MARGIN + 2, size.height() + 2 * _NOTE_MARGIN
        super().__init__(key, Box(note.x, note.y, note.x + width, note.y + height))
        self.text = note.text

    def paint(self, painter: QPainter, look: Look) -> None:
        theme = look.theme
        edge = look.line if look.selected or look.hovered else ink.blend(theme.warning_soft, theme.warning, 0.35)
        painter.setPen(ink.pen(edge, 2 if look.selected else 1))
        painter.setBrush(ink.colour(theme.warning_soft))
        painter.drawRoundedRect(self.rect, 3, 3)
        painter.setFont(ink.font(12))
        painter.setPen(ink.pen(theme.text))
        painter.drawText(self.rect.adjusted(_NOTE_MARGIN, _NOTE_MARGIN, -_NOTE_MARGIN, 0), _NOTE_FLAGS, self.text)
