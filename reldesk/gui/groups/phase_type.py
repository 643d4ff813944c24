"""Edits a phase-type law: a drawing in the inspector, and a window with the start vector and the generator."""

import math
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QSize, Qt
from PySide6.QtGui import QColor, QGuiApplication, QKeySequence, QShortcut

from reldesk.formats.figures import typed
from reldesk.formats.typed_numbers import typed_number
from reldesk.gui import theme
from reldesk.gui.forms.binding import Binding
from reldesk.gui.forms.editor import Editor, Remark
from reldesk.gui.groups import phase_edits
from reldesk.gui.groups.detail import DetailWindow, show_detail
from reldesk.gui.groups.phase_drawing import PhaseDrawing
from reldesk.gui.widgets.controls import button
from reldesk.gui.widgets.layouts import column, row
from reldesk.gui.widgets.tables import EXACT, ROOT, Index, Role, TableView
from reldesk.gui.widgets.text import Label, tooltip
from reldesk.model.errors import RelDeskError
from reldesk.model.laws import PhaseType
from reldesk.model.problems import Problem
from reldesk.model.values import set_at

_HELP = (
    "Start is the chance of beginning in a phase. The rest are rates, in 1/{unit}, from the row's phase to the "
    "column's. The diagonal is minus all the rates of leaving; typing a rate of absorption works it out for you."
)


def _places(binding: Binding) -> dict[tuple[Any, ...], Problem]:
    """Each problem by its path inside the law."""
    depth = len(binding.path) + 2 * bool(binding.keys)
    return {problem.path[depth:]: problem for problem in reversed(binding.problems())}


class _Drawn(Editor):
    wide = True

    def __init__(self, binding: Binding, height: int) -> None:
        super().__init__(binding)
        self.drawing = PhaseDrawing(height)
        self.remark = Remark()
        self.law: PhaseType | None = None

    def refresh(self) -> None:
        law = self.binding.value()
        self.law = phase_edits.squared(law) if isinstance(law, PhaseType) else None
        self.drawing.setHidden(self.law is None)
        if self.law is not None:
            wrong = {path[1] for path in _places(self.binding) if len(path) > 1}
            self.drawing.show_law(self.law, self.binding.parameters, wrong)
        self.remark.show_problems(self.binding.problems(), "" if self.law else "The selected blocks' phases differ.")


class PhaseTypeForm(_Drawn):
    def __init__(self, binding: Binding) -> None:
        super().__init__(binding, 124)
        self.edit = button("Edit the phases…", lambda: show_phases(binding), "matrix")
        self.setLayout(column(self.drawing, self.remark, self.edit, spacing=4))

    def refresh(self) -> None:
        super().refresh()
        self.edit.setEnabled(self.law is not None)


class PhaseSheet(_Drawn):
    def __init__(self, binding: Binding) -> None:
        super().__init__(binding, 190)
        self.table = TableView("Phases")
        self._cells = _Cells(binding, self.table)
        self.table.setModel(self._cells)
        self.table.setShowGrid(True)
        self.table.setTabKeyNavigation(True)
        self.table.verticalHeader().show()
        self.table.horizontalHeader().setDefaultSectionSize(self.fontMetrics().horizontalAdvance("-0.000123456") + 14)
        QShortcut(QKeySequence.StandardKey.Paste, self.table, self.paste, context=Qt.ShortcutContext.WidgetShortcut)
        buttons = row(
            button("Add a phase", self.add_phase, "plus"),
            button("Remove", self.remove_phases, "minus"),
            button("Paste a matrix", self.paste, "content-paste"),
            None,
            button("Close", lambda: self.window().close()),
        )
        self._help = Label(role="muted", wrap=True)
        self.setLayout(column(self.drawing, self._help, (self.table, 1), self.remark, buttons))

    def refresh(self) -> None:
        super().refresh()
        self._help.setText(_HELP.format(unit=self.binding.time_unit))
        if self.law is not None:
            self._cells.follow(self.law)
            self.table.viewport().update()

    def add_phase(self) -> None:
        self._change(phase_edits.with_phase_added)

    def remove_phases(self) -> None:
        """Those of the selected rows, or else the last."""
        chosen = {index.row() for index in self.table.selectedIndexes()}
        self._change(lambda law: phase_edits.without_phases(law, chosen or {len(law.initial) - 1}))

    def paste(self) -> None:
        self._change(lambda law: phase_edits.pasted(law, QGuiApplication.clipboard().text()))

    def _change(self, edit: Callable[[PhaseType], PhaseType]) -> None:
        try:
            self.binding.update(lambda law: edit(phase_edits.squared(law)))
        except RelDeskError as error:
            self.remark.show_error(str(error))


class _Cells(QAbstractTableModel):
    """A row for each phase: its start, its row of the generator, and its rate of absorption."""

    def __init__(self, binding: Binding, parent: TableView) -> None:
        super().__init__(parent)
        self._binding = binding
        self._law = PhaseType(initial=(), generator=())
        self._problems: dict[tuple[Any, ...], Problem] = {}

    def follow(self, law: PhaseType) -> None:
        resized = len(law.initial) != self.rowCount()
        if resized:
            self.beginResetModel()
        self._law, self._problems = law, _places(self._binding)
        if resized:
            self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self._law.initial)

    def columnCount(self, parent: Index = ROOT) -> int:
        return self.rowCount() + 2

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return f"Phase {section + 1}"
        return {0: "Start", self.rowCount() + 1: "Absorption"}.get(section, f"To {section}")

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        phase, other = index.row(), index.column() - 1
        if role in (Role.DisplayRole, Role.EditRole, EXACT):
            value = self._value(phase, other)
            return value if role == EXACT else typed(value)
        problem, colours = self._problem(phase, other), theme.current()
        if role == Role.BackgroundRole and (problem or other == phase):
            return QColor(colours.error_soft if problem else colours.grid)
        if role == Role.ForegroundRole and not problem and self._value(phase, other) == 0:
            return QColor(colours.faint)
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return tooltip(problem.message) if role == Role.ToolTipRole and problem else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        phase, other, number = index.row(), index.column() - 1, typed_number(value) or 0
        if number == self._value(phase, other):
            return True
        if other == self.rowCount():
            self._binding.set(phase_edits.with_exit_rate(self._law, phase, number))
        else:
            self._binding.set(
                set_at(self._law, ("initial", phase) if other < 0 else ("generator", phase, other), number)
            )
        return True

    def _value(self, phase: int, other: int) -> float | str:
        if other < self.rowCount():
            return self._law.initial[phase] if other < 0 else self._law.generator[phase][other]
        rate = phase_edits.exit_rate(phase_edits.plain_numbers(self._law.generator[phase], self._binding.parameters))
        return float(f"{rate:.12g}") if not math.isnan(rate) else ""

    def _problem(self, phase: int, other: int) -> Problem | None:
        if other < 0:
            return self._problems.get(("initial", phase)) or self._problems.get(("initial",))
        return self._problems.get(("generator", phase) if other == self.rowCount() else ("generator", phase, other))


def show_phases(binding: Binding) -> DetailWindow:
    return show_detail(binding, PhaseSheet, PhaseType, "Phase-type law", QSize(780, 540))
