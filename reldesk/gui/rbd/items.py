"""How the nodes of a block diagram look."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPainter

from reldesk.formats.figures import typed
from reldesk.formats.law_text import short_law
from reldesk.gui.canvas import ink
from reldesk.gui.canvas.items import Item, Look, NodeItem, Port
from reldesk.gui.canvas.tools import Tool
from reldesk.gui.rbd import tools
from reldesk.model.base import Point
from reldesk.model.items import ItemKey
from reldesk.model.layout.drawn import TERMINAL_SIZE, is_vote, size_of
from reldesk.model.layout.geometry import Box
from reldesk.model.rbd import START, Block, Consecutive, Junction, KOutOfN, Mirror, Node, Standby, Subdiagram

CAUSES = "common_causes"


class Face(NamedTuple):
    """All that a node's picture depends on."""

    node: Node
    time_unit: str
    # What a mirror stands for; otherwise the node itself.
    hardware: Node
    is_mirrored: bool
    # The id of its common cause, and that cause's place in the list.
    cause: tuple[str, int] | None
    # Counted only for a vote.
    inputs: int


def _unit_count(group: KOutOfN | Standby) -> str:
    numbers = [unit.count for unit in group.units if not isinstance(unit.count, str)]
    expressions = [unit.count for unit in group.units if isinstance(unit.count, str)]
    return "+".join([*expressions, *([typed(sum(numbers))] if numbers or not expressions else [])])


def _group(group: KOutOfN | Standby, unit: str) -> str:
    lives = {member.life for member in group.units}
    return f"{typed(group.k)} of {_unit_count(group)} · {short_law(lives.pop(), unit) if len(lives) == 1 else 'unlike'}"


def _consecutive(group: Consecutive, unit: str) -> str:
    return f"{typed(group.k)} in {typed(group.n)} · {short_law(group.life, unit)}"


# For each sort of block, the tool whose glyph it wears and its second line.
_SORTS: dict[type[Node], tuple[Tool | None, Callable[[Any, str], str]]] = {
    Block: (None, lambda block, unit: short_law(block.life, unit)),
    Mirror: (tools.MIRROR, lambda mirror, unit: f"same as {mirror.of}"),
    Subdiagram: (tools.SUBDIAGRAM, lambda inner, unit: "subdiagram" if inner.model == inner.id else inner.model),
    KOutOfN: (tools.K_OUT_OF_N, _group),
    Standby: (tools.STANDBY, _group),
    Consecutive: (tools.CONSECUTIVE, _consecutive),
}


def node_item(key: ItemKey, source: Face | Point) -> NodeItem:
    if isinstance(source, Point):
        return TerminalItem(key, Box.around((source.x, source.y), TERMINAL_SIZE))
    return (JunctionItem if isinstance(source.node, Junction) else BlockItem)(key, source)


class CauseTag(Item):
    """The tag that each member of a common cause paints on itself. A click on it selects the cause."""

    def __init__(self, name: str, block: Box) -> None:
        width = min(ink.metrics(9, True).horizontalAdvance(name) + 12, 70)
        box = Box(block.right - 14 - width, block.top - 8, block.right - 14, block.top + 5)
        super().__init__(ItemKey(CAUSES, name), box)

    def tip(self) -> str:
        return f"Common cause: {self.key.name}\nClick to see its members and its beta factor."


class _FacedItem(NodeItem):
    def __init__(self, key: ItemKey, face: Face) -> None:
        super().__init__(key, Box.around((face.node.x or 0, face.node.y or 0), size_of(face.node)))
        self.face = face


class BlockItem(_FacedItem):
    @cached_property
    def _summary(self) -> str:
        return _SORTS[type(self.face.node)][1](self.face.node, self.face.time_unit)

    @cached_property
    def _badges(self) -> dict[str, str]:
        """The symbols in the corner, and what each means."""
        hardware, badges = self.face.hardware, {}
        repairs = {part.repair for part in getattr(hardware, "units", [hardware]) if getattr(part, "repair", None)}
        if repairs:
            laws = sorted(short_law(law, self.face.time_unit) for law in repairs)
            badges["wrench"] = f"Repair: {'; '.join(laws[:3])}"
        if preventive := getattr(hardware, "preventive", None):
            badges["calendar-clock"] = preventive.label
        if proof_test := getattr(hardware, "proof_test", None):
            badges["eye-off"] = proof_test.label
        if self.face.is_mirrored:
            badges["flip-horizontal"] = "Also drawn as a mirror"
        return badges

    def tip(self) -> str:
        cause = [f"Common cause: {self.face.cause[0]}"] if self.face.cause else []
        return "\n".join(
            [f"{self.name} ({self.face.node.label.lower()})", self._summary, *self._badges.values(), *cause]
        )

    def paint(self, painter: QPainter, look: Look) -> None:
        box, colours, node = self.box, look.theme, self.face.node
        if not isinstance(node, Block | Mirror):
            # A second card behind says that there is more inside.
            painter.setPen(ink.pen(look.line, 1, opacity=0.6))
            painter.setBrush(ink.colour(look.face))
            painter.drawRoundedRect(self.rect.adjusted(5, 4, -5, 4), self.radius, self.radius)
        self.paint_body(painter, look, dashed=isinstance(node, Mirror))
        text = look.text(colours.text)
        if look.detailed:
            self._paint_details(painter, look)
        else:
            ink.write(painter, self.name, box.x, box.y, box.width - 8, text, 20, centred=True)
        if look.failed:
            painter.setPen(ink.pen(colours.error, 2, opacity=0.45))
            inner = self.rect.adjusted(4, 4, -4, -4)
            painter.drawLines(
                [QLineF(inner.topLeft(), inner.bottomRight()), QLineF(inner.bottomLeft(), inner.topRight())]
            )

    def _paint_details(self, painter: QPainter, look: Look) -> None:
        box, colours, tool = self.box, look.theme, _SORTS[type(self.face.node)][0]
        left, width, muted = box.left + 8, box.width - 15, look.text(colours.muted)
        top = box.top + (5 if look.value is None else 0)
        ink.write(painter, self.name, left, top + 13, width, look.text(colours.text), 12, bold=True)
        ink.write(painter, self._summary, left, top + 29, width, muted, 10)
        right, y = box.right - 7, box.bottom - (10 if look.value is None else 12)
        if tool is not None:
            tool.paint(painter, (right - 10, y), 0.46, muted)
            right -= 24
        for name in self._badges:
            ink.symbol(painter, name, right - 5, y, 10, muted)
            right -= 14
        value = look.text(colours.faint if look.stale else colours.accent)
        ink.write(painter, look.value or "", left, y, right - left, value, 11)
        if self.face.cause:
            self._paint_cause(painter, look, *self.face.cause)

    def _paint_cause(self, painter: QPainter, look: Look, name: str, number: int) -> None:
        pill = CauseTag(name, self.box).rect
        painter.setPen(ink.NO_PEN)
        painter.setBrush(ink.colour(look.theme.colour(number + 3)))
        painter.drawRoundedRect(pill, 6.5, 6.5)
        centre = pill.center()
        ink.write(
            painter, name, centre.x(), centre.y(), pill.width() - 8, look.theme.on_accent, 9, bold=True, centred=True
        )


class JunctionItem(_FacedItem):
    @property
    def _k(self) -> str:
        return typed(getattr(self.face.node, "k", 1))

    def tip(self) -> str:
        vote = f"{self.name} (vote)\nNeeds {self._k} of its {self.face.inputs} inputs"
        return vote if is_vote(self.face.node) else f"{self.name} (junction)"

    def paint(self, painter: QPainter, look: Look) -> None:
        box, colours = self.box, look.theme
        self.radius = box.width / 2
        self.paint_body(painter, look)
        if is_vote(self.face.node):
            label = f"{self._k}/{self.face.inputs}"
            ink.write(painter, label, box.x, box.y, box.width - 4, colours.text, 12, bold=True, centred=True)
        else:
            painter.setPen(ink.NO_PEN)
            painter.setBrush(ink.colour(look.line))
            painter.drawEllipse(QPointF(box.x, box.y), 4.5, 4.5)
        if look.detailed:
            ink.write(painter, self.name, box.x, box.bottom + 11, 64, colours.muted, 10, centred=True)


class TerminalItem(NodeItem):
    radius = TERMINAL_SIZE[0] / 2

    def ports(self) -> list[Port]:
        return [port for port in super().ports() if port.outgoing == (self.name == START)]

    def tip(self) -> str:
        return "The system works while a route of working blocks leads from start to end."

    def paint(self, painter: QPainter, look: Look) -> None:
        colours = look.theme
        self.paint_body(painter, look._replace(tint=look.emphasis or colours.icon))
        ink.write(painter, self.name, self.box.x, self.box.y, 36, colours.canvas, 11, bold=True, centred=True)
