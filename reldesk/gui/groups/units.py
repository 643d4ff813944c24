"""A group's units as a table, with the form of the current row below it, or beside it in a window of its own."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QHeaderView

from reldesk.formats.tables.reading import Destination, Reading, Source
from reldesk.gui.forms.binding import Binding
from reldesk.gui.forms.editor import Editor, Stack
from reldesk.gui.forms.form import Form
from reldesk.gui.forms.value_table import Column, ValueTable
from reldesk.gui.groups import readiness
from reldesk.gui.groups.detail import DetailWindow, show_detail
from reldesk.gui.runner import Lane
from reldesk.gui.widgets.controls import icon_button
from reldesk.gui.widgets.layouts import column, discard, holder, row, scrolled
from reldesk.gui.widgets.text import Label
from reldesk.model.law_defaults import USUAL_LIFE, default_law
from reldesk.model.laws import Exponential
from reldesk.model.rbd import Block
from reldesk.model.rbd.groups import StandbyUnit, Unit
from reldesk.model.values import replace

_COLUMNS = (
    Column("Count", ("count",), tip="How many like units the row stands for."),
    Column("Life", ("life",), "law"),
    Column("Dormant life", ("dormant_life",), "optional law", "While it waits. A cold spare has none."),
    Column("Repair", ("repair",), "optional law", "Each unit is repaired by itself."),
)
_FEWEST_ROWS, _MOST_ROWS = 2, 6
_PASTE_HINT = "A row for each unit, with the headings Name and one such as MTBF, Failure rate, or Shape and Scale."


class _Units(Editor):
    """The binding is at a group's `units`."""

    wide = True

    def __init__(self, binding: Binding, shown: int) -> None:
        super().__init__(binding)
        self._ordered = bool(binding.beside("switch").values())
        self._kind = StandbyUnit if self._ordered else Unit
        columns = [column for column in _COLUMNS if column.path[0] in self._kind.__struct_fields__]
        self._laws = [str(column.path[0]) for column in columns[1:]]
        self.table = ValueTable(binding, columns[:shown], self._new_row, self._paste)
        self.table.view.verticalHeader().show()
        self.table.view.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
        self.table.view.selectionModel().currentRowChanged.connect(self._show_row)
        self.table.view.model().rowsInserted.connect(self._go_to_new)
        if self._ordered:
            self.table.buttons.insertWidget(
                2, icon_button("arrow-up", "Use this row earlier", lambda: self.move_row(-1))
            )
            self.table.buttons.insertWidget(
                3, icon_button("arrow-down", "Use this row later", lambda: self.move_row(1))
            )
        self._heading = Label(role="heading")
        self._row_lines = column(self._heading, spacing=5)
        self._row = -1
        self.form: Editor | None = None
        self._reader = binding.workspace.runner(Lane.DETAIL, self)
        self._reader.finished.connect(self._add_pasted)

    def refresh(self) -> None:
        self.table.refresh()
        if self._units() and not self.table.view.currentIndex().isValid():
            self._go_to(0)
        self._show_row()

    def move_row(self, step: int) -> None:
        units, at = list(self._units()), self._row
        if at >= 0 and 0 <= at + step < len(units):
            units.insert(at + step, units.pop(at))
            self.binding.set(tuple(units))
            self._go_to(at + step)

    def _units(self) -> tuple[Unit, ...]:
        units = self.binding.value()
        return units if isinstance(units, tuple) else ()

    def _go_to(self, at: int) -> None:
        self.table.view.setCurrentIndex(self.table.view.model().index(at, 1))

    def _go_to_new(self, parent: object, first: int) -> None:
        self._go_to(first)

    def _show_row(self) -> None:
        at = min(self.table.view.currentIndex().row(), len(self._units()) - 1)
        if at != self._row:
            discard(self.form)
            self._row, self.form = at, self._row_form(self.binding.at(at)) if at >= 0 else None
            if self.form:
                self._row_lines.insertWidget(1, self.form)
        self._heading.say(f"Row {at + 1} of {len(self._units()):,}" if self.form else "")
        if self.form:
            self.form.refresh()

    def _row_form(self, unit: Binding) -> Editor:
        form = Stack(unit)
        form.add(Form(unit, self._kind, ("count",)))
        if self._ordered:
            form.add(readiness.ReadinessEditor(unit), "As a spare", readiness.TIP)
        form.add(Form(unit, self._kind, self._laws))
        return form

    def _new_row(self, units: Sequence[Unit]) -> Unit:
        return replace(units[-1], count=1) if units else self._kind(life=default_law(Exponential, USUAL_LIFE))

    def _paste(self, text: str) -> None:
        task, project = "reldesk.formats.tables.importing:preview", self.binding.workspace.project
        self._reader.start(task, Source(text=text), Destination(project), Reading())

    def _add_pasted(self, preview: Any) -> None:
        workspace, nodes = self.binding.workspace, getattr(preview.imported and preview.imported.model, "nodes", ())
        if not nodes or not all(isinstance(node, Block) for node in nodes):
            reason = preview.error if preview.wrong_cell else _PASTE_HINT
            workspace.notify(f"The clipboard holds no table of units. {reason}", "error")
            return
        self.binding.update(lambda units: (*units, *(self._kind(life=node.life, repair=node.repair) for node in nodes)))
        notes = preview.imported.notes
        said = f"Added {len(nodes):,} units, each with only its life and its repair."
        workspace.notify(" ".join([said, *notes]), "warning" if notes else "info")


class UnitsEditor(_Units):
    """For the inspector."""

    def __init__(self, binding: Binding) -> None:
        super().__init__(binding, shown=2)
        self.table.buttons.addWidget(icon_button("open-in-new", "Edit the units in a larger window", self._enlarge))
        self.setLayout(column(self.table, self._row_lines, spacing=4))

    def refresh(self) -> None:
        super().refresh()
        view = self.table.view
        rows = min(max(len(self._units()), _FEWEST_ROWS), _MOST_ROWS)
        height = view.horizontalHeader().sizeHint().height() + rows * view.verticalHeader().defaultSectionSize()
        view.setFixedHeight(height + 2 * view.frameWidth())

    def _enlarge(self) -> None:
        show_units(self.binding)


class UnitsSheet(_Units):
    def __init__(self, binding: Binding) -> None:
        super().__init__(binding, shown=len(_COLUMNS))
        self._row_lines.addStretch(1)
        self._row_lines.setContentsMargins(6, 0, 6, 0)
        side = scrolled(holder(self._row_lines))
        side.setFixedWidth(self.fontMetrics().averageCharWidth() * 46)
        hint = Label(f"To add many units, paste them from a spreadsheet. {_PASTE_HINT}", "muted", wrap=True)
        self.setLayout(row((column((self.table, 1), hint), 1), side))


def show_units(binding: Binding) -> DetailWindow:
    return show_detail(binding, UnitsSheet, tuple, "Units", QSize(920, 520))
