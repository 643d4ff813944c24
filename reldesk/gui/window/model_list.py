"""The list of the project's models, and the commands that add and remove them."""

from functools import partial

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QMenu

from reldesk.gui import theme
from reldesk.gui.commands import Command
from reldesk.gui.icons import icon
from reldesk.gui.kinds import VIEWS, kind_of
from reldesk.gui.widgets.text import tooltip
from reldesk.gui.workspace import Workspace
from reldesk.model.base import unique_name
from reldesk.model.errors import quoted
from reldesk.model.kinds import KINDS
from reldesk.model.project import rename_model, without_model


def add_new_model(workspace: Workspace, tag: str) -> None:
    name = unique_name(KINDS[tag].label, workspace.project.names())
    workspace.add_model(f"New {KINDS[tag].label}", VIEWS[tag].view_class().new_model(name, workspace.project))
    if workspace.view:
        workspace.view.setFocus()


class ModelList(QListWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._listed: object = None
        self.setProperty("role", "side")
        # As wide as the palette, so that the docks stay put when it comes and goes.
        self.setMinimumWidth(212)
        self.setIconSize(QSize(18, 18))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._offer_menu)
        self.currentRowChanged.connect(self._show)
        self.itemClicked.connect(lambda item: self._show(self.row(item)))
        # Queued, as the renaming rebuilds the list that is sending this.
        self.itemDelegate().closeEditor.connect(self._rename, Qt.ConnectionType.QueuedConnection)
        for signal in (workspace.document.changed, workspace.view_changed, theme.changes.changed):
            signal.connect(self._refresh)

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().averageCharWidth() * 30, self.fontMetrics().height() * 7)

    def commands(self) -> list[Command]:
        def has_model() -> bool:
            return self._workspace.view is not None

        new = [
            Command(
                "Model/New",
                KINDS[tag].label,
                partial(add_new_model, self._workspace, tag),
                icon=kind.icon,
                section=10 if kind.is_diagram else 11,
            )
            for tag, kind in VIEWS.items()
        ]
        return [
            *new,
            Command("Model", "Rename Model", self._start_renaming, enabled=has_model, section=20),
            Command("Model", "Duplicate Model", self._duplicate, enabled=has_model, section=20),
            Command("Model", "Delete Model", self._delete, enabled=has_model, section=20),
        ]

    def _refresh(self) -> None:
        project, view = self._workspace.project, self._workspace.view
        listed = [(model.name, kind_of(model).icon, model.label, theme.current()) for model in project.models]
        self.blockSignals(True)
        if listed != self._listed:
            self._listed = listed
            self.clear()
            for name, picture, label, _ in listed:
                item = QListWidgetItem(icon(picture), name, self)
                item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
                item.setToolTip(tooltip(f"{name}\n{label}"))
        self.setCurrentRow(project.names().index(view.name) if view else -1)
        self.blockSignals(False)

    def _show(self, at: int) -> None:
        if at >= 0:
            self._workspace.show_model(self._workspace.project.names()[at])

    def _start_renaming(self) -> None:
        if dock := self.parentWidget():
            dock.show()
        self.editItem(self.currentItem())

    def _rename(self) -> None:
        workspace, typed = self._workspace, [self.item(at).text() for at in range(self.count())]
        changes = [(old, new) for old, new in zip(workspace.project.names(), typed, strict=False) if old != new]
        for old, new in changes:
            self._listed = None
            workspace.attempt(partial(self._rename_model, old, new.strip()))
        self._refresh()

    def _rename_model(self, old: str, new: str) -> None:
        self._workspace.document.edit("Rename Model", rename_model(self._workspace.project, old, new))

    def _duplicate(self) -> None:
        if model := self._workspace.model:
            self._workspace.add_model("Duplicate Model", model)

    def _delete(self) -> None:
        workspace = self._workspace
        if (model := workspace.model) is None:
            return
        users = [other.name for other in workspace.project.models if model.name in other.uses() and other is not model]
        workspace.document.edit("Delete Model", without_model(workspace.project, model.name))
        if users:
            workspace.notify(f"{quoted(users[0])} still uses {quoted(model.name)}. Undo brings it back.", "warning")

    def _offer_menu(self, point: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        new = menu.addMenu("New")
        for command in self.commands():
            action = (new if "/" in command.menu else menu).addAction(command.text)
            action.setEnabled(command.enabled())
            action.triggered.connect(lambda _, run=command.run: self._workspace.attempt(run))
        menu.popup(self.mapToGlobal(point))
