"""What a drag does. Each gesture changes the project once, when it finishes, so cancelling one leaves no trace."""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING, Any, ClassVar

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from reldesk.gui import theme
from reldesk.gui.canvas import ink
from reldesk.gui.canvas.items import Item, NodeItem
from reldesk.gui.canvas.tools import Spot, Tool
from reldesk.model.edits.arranging import move
from reldesk.model.items import ItemKey
from reldesk.model.layout.geometry import Box, Place, snapped

if TYPE_CHECKING:
    from reldesk.gui.canvas.editor import CanvasEditor

Keys = Qt.KeyboardModifier
ADDING_KEYS = Keys.ShiftModifier | Keys.ControlModifier
# More items than this are dragged as outlines, and their arrows follow when they are dropped.
_MOST_MOVED_LIVE = 80


def clicked(selection: tuple[ItemKey, ...], key: ItemKey, adding: bool) -> list[ItemKey]:
    """The selection after a click on an item."""
    others = [other for other in selection if other != key] if adding else []
    return others if adding and key in selection else [*others, key]


class Gesture:
    cursor: ClassVar[Qt.CursorShape] = Qt.CursorShape.ArrowCursor
    scrolls_at_edges: ClassVar[bool] = True

    def __init__(self, editor: CanvasEditor[Any], start: Place) -> None:
        self.editor, self.canvas, self.scene = editor, editor.canvas, editor.scene
        self.start = self.place = start

    def drag(self, place: Place, keys: Keys) -> None:
        self.place = place

    def finish(self) -> None:
        """The button was released after a drag."""

    def click(self) -> None:
        """The button was released without one."""

    def cancel(self) -> None:
        """Undoes whatever `drag` has shown."""

    def paint(self, painter: QPainter) -> None:
        """Paints over the scene, in canvas units."""


class Pan(Gesture):
    cursor = Qt.CursorShape.ClosedHandCursor
    scrolls_at_edges = False

    def drag(self, place: Place, keys: Keys) -> None:
        self.canvas.pan((QPointF(*place) - QPointF(*self.start)) * self.canvas.zoom)


class RubberBand(Gesture):
    def __init__(self, editor: CanvasEditor[Any], start: Place, keys: Keys) -> None:
        super().__init__(editor, start)
        self._kept = editor.selection if keys & ADDING_KEYS else ()
        self._chosen = self._kept

    def drag(self, place: Place, keys: Keys) -> None:
        super().drag(place, keys)
        band = Box.through((self.start, place))
        touched: list[Item] = [*self.scene.nodes.meeting(band), *self.scene.notes.meeting(band)]
        # Arrows go with their nodes, so a band takes them only when it holds nothing else.
        touched = touched or [
            arrow
            for arrow in self.scene.arrows.meeting(band)
            if any(band.meets(Box.through(run)) for run in pairwise(arrow.points))
        ]
        self._chosen = (*self._kept, *(item.key for item in touched))
        self.scene.selected = set(self._chosen)

    def finish(self) -> None:
        self.editor.select(self._chosen)

    click = finish

    def cancel(self) -> None:
        self.editor.refresh()

    def paint(self, painter: QPainter) -> None:
        painter.setPen(ink.pen(theme.current().accent, 0))
        painter.setBrush(ink.colour(theme.current().accent, 0.1))
        painter.drawRect(ink.rect(Box.through((self.start, self.place))))


class Move(Gesture):
    """A press on an item: it selects, and a drag moves the selection."""

    cursor = Qt.CursorShape.SizeAllCursor

    def __init__(self, editor: CanvasEditor[Any], start: Place, item: Item, keys: Keys) -> None:
        super().__init__(editor, start)
        self._item, self._adding = item, bool(keys & ADDING_KEYS)
        self._before = editor.selection
        if item.key not in self._before:
            self.click()
        self._keys = editor.selection
        self._moving = [found for key in self._keys if key not in self.scene.arrows and (found := self.scene.item(key))]
        self._shift: Place = (0, 0)

    def drag(self, place: Place, keys: Keys) -> None:
        super().drag(place, keys)
        box = self._item.box
        x, y = (box.x, box.y) if isinstance(self._item, NodeItem) else (box.left, box.top)
        snap = round if keys & Keys.AltModifier else snapped
        shift = (snap(x + place[0] - self.start[0]) - x, snap(y + place[1] - self.start[1]) - y)
        if shift == self._shift or not self._moving:
            return
        self._shift = shift
        if len(self._moving) <= _MOST_MOVED_LIVE:
            self.editor.preview(move(self.editor.model, self._keys, *shift))
        if len(self._moving) == 1 and isinstance(self._item, NodeItem):
            self.canvas.aim(*self.editor.target_of_move(self._item.name, (x + shift[0], y + shift[1])))

    def finish(self) -> None:
        if (target := self.scene.target) is not None:
            centre = (self._item.box.x + self._shift[0], self._item.box.y + self._shift[1])
            self.editor.drop_node(str(self._item.key.name), Spot(centre, onto=target))
        elif self._shift != (0, 0):
            self.editor.commit("Move", move(self.editor.model, self._keys, *self._shift), self._keys)
        self.editor.refresh()

    def click(self) -> None:
        self.editor.select(clicked(self._before, self._item.key, self._adding))

    def cancel(self) -> None:
        self.editor.refresh()

    def paint(self, painter: QPainter) -> None:
        if len(self._moving) > _MOST_MOVED_LIVE:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            painter.translate(*self._shift)
            painter.setPen(ink.pen(theme.current().accent, 0))
            painter.setBrush(ink.colour(theme.current().accent, 0.15))
            painter.drawRects([item.rect for item in self._moving])


class Drop(Gesture):
    """Carries a tool from the palette."""

    def __init__(self, editor: CanvasEditor[Any], tool: Tool) -> None:
        super().__init__(editor, (0, 0))
        self._tool = tool
        self._over_canvas = False

    def drag(self, place: Place, keys: Keys) -> None:
        super().drag((snapped(place[0]), snapped(place[1])), keys)
        self._over_canvas = self.canvas.in_view().meets(Box(*place, *place))
        self.canvas.aim(*(self.editor.target_of_tool(self._tool, place) if self._over_canvas else (None, "")))

    def finish(self) -> None:
        if self._over_canvas:
            self.editor.use_tool(self._tool, Spot(self.place, onto=self.scene.target))

    def paint(self, painter: QPainter) -> None:
        if not self._over_canvas:
            return
        # Over a node, it is shown where it would go: just below.
        node = self.scene.nodes.get(self.scene.target) if self.scene.target else None
        centre = (node.box.x, node.box.bottom + 8 + self._tool.size[1] / 2) if node else self.place
        colours, outline = theme.current(), ink.rect(Box.around(centre, self._tool.size))
        radius = outline.width() / 2 if outline.width() == outline.height() else 7
        painter.setPen(ink.pen(colours.good if self.scene.target else colours.accent, 1.5, dashed=True))
        painter.setBrush(ink.colour(colours.surface, 0.7))
        painter.drawRoundedRect(outline, radius, radius)
        self._tool.paint(painter, centre, min(1, outline.width() / 50), colours.accent)
