"""The gestures that draw an arrow, and that move one of its ends."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, cast

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from reldesk.gui import theme
from reldesk.gui.canvas.gestures import ADDING_KEYS, Gesture, Keys, clicked
from reldesk.gui.canvas.items import ArrowItem, Look, NodeItem
from reldesk.gui.canvas.tools import Spot
from reldesk.model.edits.arranging import reattach
from reldesk.model.layout.geometry import Box, Place

if TYPE_CHECKING:
    from reldesk.gui.canvas.editor import CanvasEditor


class Connect(Gesture):
    """Drags an arrow out of a port, to a node or to a place for a new one."""

    cursor = Qt.CursorShape.CrossCursor
    hint = "Release on another item to link to it, or on the empty canvas to add one."

    def __init__(self, editor: CanvasEditor[Any], start: Place, node: NodeItem, outgoing: bool) -> None:
        super().__init__(editor, start)
        self._node, self._outgoing = node, outgoing
        self._other: NodeItem | None = None
        self._refusal: str | None = None

    def _ends(self, other: str) -> tuple[str, str]:
        return (self._node.name, other) if self._outgoing else (other, self._node.name)

    def drag(self, place: Place, keys: Keys) -> None:
        super().drag(place, keys)
        near = self.scene.nodes.meeting(Box(*place, *place).grown(14, 8))
        self._other = min(near, key=lambda node: node.distance(place), default=None)
        if self._other is None:
            self.canvas.aim(None, self.hint)
            return
        self._refusal = self.editor.link_refusal(*self._ends(self._other.name))
        self.canvas.aim(None if self._refusal else self._other.key, self._refusal or "Release to link them.")

    def finish(self) -> None:
        if self._other is None:
            self.editor.quick_add(Spot(self.place, linked=self._node.name, outgoing=self._outgoing))
        elif self._refusal is None:
            self.editor.link(*self._ends(self._other.name))
        elif self._other is not self._node:
            self.editor.workspace.hinted.emit(self._refusal)

    def click(self) -> None:
        self.editor.select([self._node.key])

    def paint(self, painter: QPainter) -> None:
        lands = self._other is not None and self._refusal is None
        loose = self._other.box if self._other and lands else Box(*self.place, *self.place)
        arrow = self.scene.draft(*((self._node.box, loose) if self._outgoing else (loose, self._node.box)))
        colours = theme.current()
        arrow.paint(painter, Look(colours, emphasis=colours.good if lands else colours.accent))


class Reattach(Connect):
    """A press on an arrow: it selects, and a drag takes the nearer end to another node."""

    hint = "Release on another item to move this end of the arrow there."

    def __init__(self, editor: CanvasEditor[Any], start: Place, arrow: ArrowItem, keys: Keys) -> None:
        source, target, _ = cast(tuple[str, str, int], arrow.key.name)
        at_head = math.dist(start, arrow.points[-1]) <= math.dist(start, arrow.points[0])
        super().__init__(editor, start, editor.scene.nodes[editor.key_of(source if at_head else target)], at_head)
        self._key, self._adding = arrow.key, bool(keys & ADDING_KEYS)

    def drag(self, place: Place, keys: Keys) -> None:
        self.editor.select([self._key])
        super().drag(place, keys)

    def finish(self) -> None:
        if self._other is not None and self._refusal is None:
            self.editor.commit("Move arrow", reattach(self.editor.model, self._key, *self._ends(self._other.name)), [])

    def click(self) -> None:
        self.editor.select(clicked(self.editor.selection, self._key, self._adding))
