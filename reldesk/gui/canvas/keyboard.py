"""Moves about a diagram without the mouse."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt

from reldesk.model.edits.arranging import move
from reldesk.model.items import ItemKey
from reldesk.model.layout.geometry import GRID, Box, Place

if TYPE_CHECKING:
    from reldesk.gui.canvas.editor import CanvasEditor

DIRECTIONS: dict[int, Place] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


def press_arrow(editor: CanvasEditor[Any], direction: Place, keys: Qt.KeyboardModifier) -> None:
    """Selects the next item that way. Shift adds it to the selection, and Ctrl moves the selection instead."""
    if not keys & Qt.KeyboardModifier.ControlModifier:
        if (key := _next_item(editor, direction)) is not None:
            kept = editor.selection if keys & Qt.KeyboardModifier.ShiftModifier else ()
            editor.select([*(other for other in kept if other != key), key], show=True)
    elif editor.selection:
        moved = move(editor.model, editor.selection, GRID * direction[0], GRID * direction[1])
        editor.commit("Move", moved, editor.selection, gesture=("nudge", editor.name, editor.selection))


def _next_item(editor: CanvasEditor[Any], direction: Place) -> ItemKey | None:
    boxes = {item.key: item.box for item in (*editor.scene.nodes.values(), *editor.scene.notes.values())}
    if (here := editor.scene.bounds(editor.selection[-1:])) is None:
        return min(boxes, key=lambda key: boxes[key].x, default=None)

    def offset(box: Box) -> Place:
        across, down = box.x - here.x, box.y - here.y
        return across * direction[0] + down * direction[1], abs(across * direction[1]) + abs(down * direction[0])

    offsets = {key: offset(box) for key, box in boxes.items()}
    costs = {key: along + 2 * aside for key, (along, aside) in offsets.items() if along > 0}
    return min(costs, key=costs.__getitem__, default=None)


class ArrowStepper:
    """Selects each arrow of a node in turn."""

    def __init__(self, editor: CanvasEditor[Any]) -> None:
        self._editor = editor
        self._node: object = None

    def step(self) -> None:
        editor, last = self._editor, self._editor.selection[-1]
        if last in editor.scene.nodes:
            self._node = last.name
        elif isinstance(last.name, tuple) and self._node not in last.name[:2]:
            self._node = last.name[0]
        keys = [key for key in editor.scene.arrows if isinstance(key.name, tuple) and self._node in key.name[:2]]
        if keys:
            editor.select([keys[(keys.index(last) + 1) % len(keys) if last in keys else 0]], show=True)
