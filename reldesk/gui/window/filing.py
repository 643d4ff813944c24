"""New, open and save, with the prompt for unsaved changes and the list of recent files."""

from functools import partial
from pathlib import Path
from pkgutil import resolve_name

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMessageBox

from reldesk.formats.demos import DEMOS, Demo
from reldesk.formats.opening import PRISM_SUFFIXES, TABLE_SUFFIXES, is_prism, is_table
from reldesk.formats.project_file import SUFFIX, read_project, write_project
from reldesk.gui.commands import Command
from reldesk.gui.kinds import VIEWS
from reldesk.gui.settings import settings
from reldesk.gui.widgets.files import ask_open_path, ask_save_path
from reldesk.gui.widgets.text import menu_text
from reldesk.gui.workspace import Workspace
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.project import Project

_RECENT = "files/recent"
_MOST_RECENT = 10
_IMPORTED = (*TABLE_SUFFIXES, *PRISM_SUFFIXES)
# A function of the Workspace and the path.
_IMPORT = "reldesk.gui.importing.commands:import_file"
_FILTERS = f"RelDesk projects (*{SUFFIX});;Tables and chains (*{' *'.join(_IMPORTED)});;All files (*)"


def recent_files() -> list[Path]:
    names = settings().value(_RECENT) or []
    # One name alone is read back as text.
    return [Path(name) for name in (names if isinstance(names, list) else [str(names)])]


class Filing(QObject):
    recent_changed = Signal()
    # A project was opened or saved, so that any complaint about an earlier try is out of date.
    succeeded = Signal()
    demo_opened = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._document = workspace.document

    @property
    def has_project(self) -> bool:
        document = self._document
        return bool(document.project.models or document.path or document.modified)

    def commands(self) -> list[Command]:
        keys = QKeySequence.StandardKey
        file = partial(Command, "File", section=10, in_toolbar=True)
        recent = [
            Command("File/Open Recent", menu_text(path.name), partial(self.open, path), tip=str(path), section=10)
            for path in recent_files()
        ]
        demos = [
            Command("File/Open Demo", demo.title, partial(self.open_demo, demo), tip=demo.summary, section=10)
            for demo in DEMOS
        ]
        project = partial(Command, "File", enabled=lambda: self.has_project, section=12)
        return [
            file("&New Project", self.new, (keys.New,), "file-outline"),
            file("&Open…", self.ask_and_open, (keys.Open,), "folder-open-outline"),
            *recent,
            *demos,
            project("&Save", self.save, (keys.Save,), "content-save-outline", in_toolbar=True),
            project("Save &As…", self.save_as, ("Ctrl+Shift+S",)),
            project("&Close Project", self.close, ("Ctrl+Shift+W",)),
        ]

    def new(self, kind: str = "rbd") -> None:
        self._open_unsaved(Project(models=(VIEWS[kind].view_class().new_model("System", Project()),)))

    def close(self) -> None:
        self._open_unsaved(Project())

    def open_demo(self, demo: Demo) -> None:
        if self._open_unsaved(read_project(demo.path), demo.title):
            self.demo_opened.emit()

    def ask_and_open(self) -> None:
        if path := ask_open_path(self._workspace.window, "Open", _FILTERS):
            self.open(path)

    def open(self, path: Path) -> None:
        if is_table(path) or is_prism(path) or path.suffix.lower() == ".lab":
            resolve_name(_IMPORT)(self._workspace, path)
            return
        path = path.absolute()
        # Read before the prompt, so that a bad file costs nothing, and again if the prompt saved over it.
        project, was_modified = read_project(path), self._document.modified
        if self.may_leave():
            self._document.open(read_project(path) if was_modified else project, path)
            self._remember(path)

    def save(self) -> bool:
        return self._write(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        path = ask_save_path(self._workspace.window, "Save As", self._document.title, {SUFFIX: "RelDesk project"})
        return path is not None and self._write(path)

    def may_leave(self) -> bool:
        """Offers to save any changes. False if the user would rather stay, or the save failed."""
        if not self._document.modified:
            return True
        buttons = QMessageBox.StandardButton
        text = f"Save the changes to {quoted(self._document.title)}?"
        choices = buttons.Save | buttons.Discard | buttons.Cancel
        box = QMessageBox(QMessageBox.Icon.Question, "Unsaved changes", text, choices, self._workspace.window)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setDefaultButton(buttons.Save)
        answer = box.exec()
        box.deleteLater()
        return self.save() if answer == buttons.Save else answer == buttons.Discard

    def _open_unsaved(self, project: Project, title: str = "") -> bool:
        if not self.may_leave():
            return False
        self._document.open(project, title=title)
        self.succeeded.emit()
        return True

    def _write(self, path: Path) -> bool:
        try:
            write_project(self._document.project, path)
        except RelDeskError as error:
            self._workspace.notify(f"{error} Your work is still here.", "error", ("Save as…", self.save_as))
            return False
        self._document.mark_saved(path)
        self._remember(path)
        self._workspace.hinted.emit(f"Saved {path}")
        return True

    def _remember(self, path: Path) -> None:
        if (paths := list(dict.fromkeys([path, *(before := recent_files())]))[:_MOST_RECENT]) != before:
            settings().setValue(_RECENT, list(map(str, paths)))
            self.recent_changed.emit()
        self.succeeded.emit()
