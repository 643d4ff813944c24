"""The table of every subsystem's parts, with a column for each resource."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any, cast

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QInputDialog

from reldesk.gui.commands import Command
from reldesk.gui.forms.binding import Binding
from reldesk.gui.forms.value_table import Column, ValueTable
from reldesk.gui.importing.commands import ask_and_import, paste_table
from reldesk.gui.widgets.controls import button, icon_button
from reldesk.model.problems import Problem
from reldesk.model.studies import allocation_parts as edits
from reldesk.model.studies.allocation import Allocation
from reldesk.model.values import Path, get_at, set_at

_COLUMNS = (
    Column(
        "Subsystem", ("subsystem",), "text", "Subsystems are in series. Type another's name to move the part there."
    ),
    Column("k", ("k",), tip="How many of the subsystem's units must work."),
    Column("Max units", ("max_units",), tip="The most units that the subsystem can hold."),
    Column("Part", ("option", "id"), "text"),
    Column("Life", ("option", "life"), "law", "Double-click a cell to change the law."),
)


def _places(study: Allocation) -> list[Path]:
    """Each row's option in the study."""
    return [
        ("subsystems", at, "options", place)
        for at, each in enumerate(study.subsystems)
        for place in range(len(each.options))
    ]


class _Rows(Binding):
    """The flat list of parts, or a place in one of its rows. A life is edited where it really is."""

    @property
    def study(self) -> Allocation:
        return cast(Allocation, self.model)

    def at(self, *steps: str | int) -> Binding:
        path = (*self.path, *steps)
        if path[2:4] == ("option", "life"):
            return Binding(self.workspace, self.model_name).at(*_places(self.study)[int(path[1])], *path[3:])
        inner = _Rows(self.workspace, self.model_name)
        inner.path = path
        return inner

    def values(self) -> list[Any]:
        return [get_at(edits.parts_of(self.study), self.path[1:])] if self.model else []

    def update(self, change: Callable[[Any], object], gesture: Hashable = None) -> None:
        parts = set_at(edits.parts_of(self.study), self.path[1:], change(self.value()))

        def edit() -> None:
            rows = [int(step) for step in self.path[1:2]]
            study = edits.with_row(self.study, rows[0], parts[rows[0]]) if rows else edits.with_parts(self.study, parts)
            self.workspace.document.edit_model("Change Parts", study, gesture)

        self.workspace.attempt(edit)

    def problems(self, *, inside: bool = True) -> list[Problem]:
        rows = {place[1::2]: at for at, place in enumerate(_places(self.study))}
        moved = []
        for problem in Binding(self.workspace, self.model_name).at("subsystems").problems():
            path = problem.path
            in_option = len(path) > 3
            if (at := rows.get((*path[1:2], path[3] if in_option else 0))) is not None:
                path = ("parts", at, *(("option", *path[4:]) if in_option else path[2:]))
            moved.append(replace(problem, path=path if at is not None else ()))
        return moved


class PartsTable(ValueTable):
    def __init__(self, binding: Binding) -> None:
        workspace, name = binding.workspace, binding.model_name
        rows = _Rows(workspace, name).at("parts")
        super().__init__(rows, _COLUMNS, lambda parts: parts[-1], lambda text: paste_table(workspace, text, name))
        self.buttons.insertWidget(3, icon_button("table-arrow-left", "Take the parts from a file", self._import))
        self.buttons.addWidget(button("Subsystem", self.add_subsystem, "plus"))
        self.buttons.addWidget(button("Resource", self.add_resource, "plus"))
        self.view.horizontalHeader().sectionDoubleClicked.connect(self._rename_column)
        self.view.selectionModel().selectionChanged.connect(workspace.commands_outdated)

    def commands(self) -> list[Command]:
        def has_resource() -> bool:
            return self._resource_at(self.view.currentIndex().column()) is not None

        def has_rows() -> bool:
            return bool(self.view.selected_rows())

        def rename() -> None:
            self._rename_column(self.view.currentIndex().column())

        return [
            Command("Edit", "Add Part", self.add_row, icon="plus"),
            Command("Edit", "Add Subsystem", self.add_subsystem),
            Command("Edit", "Remove Parts", self.remove_rows, icon="minus", enabled=has_rows),
            Command("Edit", "Paste Parts…", self.paste_clipboard, icon="content-paste"),
            Command("Edit", "Take Parts from File…", self._import, icon="table-arrow-left"),
            Command("Edit", "Add Resource…", self.add_resource, section=51),
            Command("Edit", "Rename Resource…", rename, enabled=has_resource, section=51),
            Command("Edit", "Remove Resource", self._remove_resource, enabled=has_resource, section=51),
        ]

    def refresh(self) -> None:
        tip = "What one unit uses. Double-click to rename the resource."
        resources = [Column(name, ("option", "uses", name), tip=tip) for name in self._study().resources()]
        self.set_columns([*_COLUMNS, *resources])
        super().refresh()
        header = self.view.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        header.setMaximumSectionSize(170)
        header.setMinimumSectionSize(28)
        for at in range(header.count()):
            header.resizeSection(at, max(self.view.sizeHintForColumn(at) + 8, header.sectionSizeHint(at)))

    def add_row(self) -> None:
        last = len(edits.parts_of(self._study())) - 1
        like = max(self.view.selected_rows(), default=last)
        self._edit("Add Part", edits.with_new_part(self._study(), like), like + 1, 3)

    def add_subsystem(self) -> None:
        self._edit("Add Subsystem", edits.with_new_subsystem(self._study()), len(edits.parts_of(self._study())), 0)

    def add_resource(self) -> None:
        self._ask_name("Add Resource", None)

    def _study(self) -> Allocation:
        return cast(Allocation, self.binding.model)

    def _edit(self, label: str, study: Allocation, row: int, column: int) -> None:
        self.binding.workspace.document.edit_model(label, study)
        self.view.setCurrentIndex(self.view.model().index(row, column))
        self.view.setFocus()

    def _import(self) -> None:
        ask_and_import(self.binding.workspace, self.binding.model_name)

    def _resource_at(self, column: int) -> str | None:
        return dict(enumerate(self._study().resources(), len(_COLUMNS))).get(column)

    def _rename_column(self, column: int) -> None:
        if (name := self._resource_at(column)) is not None:
            self._ask_name("Rename Resource", name)

    def _remove_resource(self) -> None:
        name = self._resource_at(self.view.currentIndex().column())
        self.binding.workspace.document.edit_model("Remove Resource", edits.with_resource(self._study(), name, None))

    def _ask_name(self, title: str, old: str | None) -> None:
        workspace = self.binding.workspace

        def store(name: str) -> None:
            study = edits.with_resource(self._study(), old, name.strip())
            self._edit(title, study, 0, len(_COLUMNS) + [*study.resources(), name.strip()].index(name.strip()))

        dialog = QInputDialog(self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle(title)
        dialog.setLabelText("The resource's name, such as volume or power:")
        dialog.setTextValue(old or "")
        dialog.textValueSelected.connect(lambda name: workspace.attempt(lambda: store(name)))
        dialog.open()
