"""What one panel has laid over the canvas."""

from collections.abc import Iterable
from typing import Any

import shiboken6

from reldesk.gui.canvas.editor import CanvasEditor
from reldesk.gui.canvas.overlay import Overlay
from reldesk.gui.workspace import Workspace


class Marks:
    """It remembers which editor has them, as another may be in front by the time they come off."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._editor: CanvasEditor[Any] | None = None

    def show(self, overlay: Overlay | None) -> None:
        self.clear()
        if overlay is not None and isinstance(view := self._workspace.view, CanvasEditor):
            self._editor = view
            view.set_overlay(self, overlay)

    def clear(self) -> None:
        if self._editor is not None and shiboken6.isValid(self._editor):
            self._editor.set_overlay(self, None)
        self._editor = None

    def bring_into_view(self, names: Iterable[str]) -> None:
        if (editor := self._editor) is None:
            return
        wanted, scene = set(names), editor.scene
        if box := scene.bounds(key for key, node in scene.nodes.items() if scene.is_among(node.name, wanted)):
            editor.canvas.bring_into_view(box)
