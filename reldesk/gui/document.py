"""The open project, its file and its undo history."""

from collections.abc import Hashable
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from reldesk.model.kinds import Model
from reldesk.model.project import Project, with_model


@dataclass(frozen=True)
class _Step:
    label: str
    before: Project
    after: Project


class Document(QObject):
    # The project is another value now.
    changed = Signal()
    # Another project was opened in its place. `changed` follows.
    replaced = Signal()
    # Undo or redo changed the named model.
    revisited = Signal(str)
    # The path, or whether there are unsaved changes, may have changed.
    state_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = Project()
        self.path: Path | None = None
        self.title = "Untitled"
        self._saved: Project | None = self.project
        self._done: list[_Step] = []
        self._undone: list[_Step] = []
        self._gesture: Hashable = None

    @property
    def modified(self) -> bool:
        return self.project is not self._saved

    @property
    def undo_label(self) -> str | None:
        return self._done[-1].label if self._done else None

    @property
    def redo_label(self) -> str | None:
        return self._undone[-1].label if self._undone else None

    def open(self, project: Project, path: Path | None = None, *, title: str = "", modified: bool = False) -> None:
        """Starts again with another project. Without a path it is an unsaved copy."""
        self.project, self.path = project, path
        self.title = title or (path.stem if path else "Untitled")
        self._saved = None if modified else project
        self._done, self._undone, self._gesture = [], [], None
        self.replaced.emit()
        self._announce()

    def mark_saved(self, path: Path) -> None:
        self.path, self.title, self._saved, self._gesture = path, path.stem, self.project, None
        self.state_changed.emit()

    def edit(self, label: str, project: Project, gesture: Hashable = None) -> None:
        """One undo step. Successive edits with an equal `gesture`, as from a slider, share their step."""
        if project == self.project:
            return
        before = self._done.pop().before if gesture is not None and gesture == self._gesture else self.project
        if before is not self.project and project == before:
            self.project, self._gesture = before, None
        else:
            self._done.append(_Step(label, before, project))
            self.project, self._gesture = project, gesture
        self._undone.clear()
        self._announce()

    def edit_model(self, label: str, model: Model, gesture: Hashable = None) -> None:
        self.edit(label, with_model(self.project, model), gesture)

    def take_back(self, gesture: Hashable) -> None:
        """Forgets what a gesture has done so far, if it is the one under way."""
        if gesture is not None and gesture == self._gesture:
            self.edit("", self._done[-1].before, gesture)

    def undo(self) -> None:
        if self._done:
            self._undone.append(self._done.pop())
            self._revisit(self._undone[-1].before)

    def redo(self) -> None:
        if self._undone:
            self._done.append(self._undone.pop())
            self._revisit(self._done[-1].after)

    def _revisit(self, project: Project) -> None:
        old = {model.name: model for model in self.project.models}
        touched = [model.name for model in project.models if old.get(model.name) is not model]
        self.project, self._gesture = project, None
        self._announce()
        if len(touched) == 1:
            self.revisited.emit(touched[0])

    def _announce(self) -> None:
        self.changed.emit()
        self.state_changed.emit()
