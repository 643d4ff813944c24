"""The table of parameters, a slider for the selected one, and the project's time unit."""

from bisect import bisect_left

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QBrush, QColor
from PySide6.QtWidgets import QHeaderView, QSlider, QTableWidget, QTableWidgetItem, QWidget

from reldesk.formats.figures import figure, typed
from reldesk.formats.typed_numbers import typed_number
from reldesk.gui import theme
from reldesk.gui.commands import Command
from reldesk.gui.forms.editor import Remark
from reldesk.gui.widgets.controls import TextField, icon_button
from reldesk.gui.widgets.layouts import column, row
from reldesk.gui.widgets.text import Label, tooltip
from reldesk.gui.workspace import Workspace
from reldesk.model.base import unique_name
from reldesk.model.errors import RelDeskError
from reldesk.model.parameter_ranges import values_around
from reldesk.model.parameters import evaluate_parameters
from reldesk.model.project import rename_parameter
from reldesk.model.values import Number, replace

_SLIDER_STEPS = 201


class ParameterTable(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._shown: object = None
        self._stops: list[float] = []
        self._slid: object = None
        self._drag = object()
        self.table = QTableWidget(0, 2)
        self.table.setHorizontalHeaderLabels(["Name", "Value"])
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.horizontalHeader().setHighlightSections(False)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.table.setWordWrap(False)
        self.table.setMinimumHeight(3 * self.table.verticalHeader().defaultSectionSize())
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setEnabled(False)
        self.slider.setToolTip("Select a parameter, and slide to move the curves.")
        self.remark = Remark()
        self.time_unit = TextField()
        self.time_unit.setToolTip("The unit of every time and rate. Changing it converts no number.")
        add = icon_button("plus", "Add a parameter", self.add)
        self._remove = icon_button("minus", "Remove the selected parameter", self.remove)
        tools, unit = row(add, self._remove, (self.slider, 1), spacing=2), row(Label("Time unit"), self.time_unit)
        self.setLayout(column((self.table, 1), self.remark, tools, unit, spacing=3))
        self.setContentsMargins(8, 0, 8, 6)
        self.table.cellChanged.connect(self._change_cell)
        self.table.currentCellChanged.connect(self._follow_row)
        self.slider.sliderPressed.connect(self._begin_drag)
        self.slider.valueChanged.connect(self._slide)
        self.time_unit.entered.connect(self._change_unit)
        workspace.document.changed.connect(self._refresh)
        theme.changes.changed.connect(self._refresh)

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().averageCharWidth() * 30, self.fontMetrics().height() * 12)

    def commands(self) -> list[Command]:
        return [Command("Model", "Add Parameter", self.add, icon="variable", section=30)]

    def add(self) -> None:
        parameters = self._workspace.project.parameters
        self._store("Add Parameter", {**parameters, unique_name("p1", parameters): 1})
        if dock := self.parentWidget():
            dock.show()
        self.table.setCurrentCell(len(parameters), 0)
        self.table.setFocus()
        self.table.edit(self.table.currentIndex())

    def remove(self) -> None:
        parameters, gone = self._workspace.project.parameters, self._selected()
        self._store("Remove Parameter", {name: value for name, value in parameters.items() if name != gone})

    def _selected(self) -> str | None:
        names, at = list(self._workspace.project.parameters), self.table.currentRow()
        return names[at] if 0 <= at < len(names) else None

    def _store(self, label: str, parameters: dict[str, Number], gesture: object = None) -> None:
        self._workspace.document.edit(label, replace(self._workspace.project, parameters=parameters), gesture)

    def _refresh(self) -> None:
        project = self._workspace.project
        self.time_unit.show_text(project.time_unit)
        if (shown := (list(project.parameters.items()), theme.current())) == self._shown:
            return
        self._shown = shown
        values, reasons = evaluate_parameters(project.parameters)
        self.table.blockSignals(True)
        self.table.setRowCount(len(project.parameters))
        for at, (name, value) in enumerate(project.parameters.items()):
            for place, text in enumerate((name, typed(value))):
                if (item := self.table.item(at, place)) is None:
                    self.table.setItem(at, place, item := QTableWidgetItem())
                item.setText(text)
                item.setToolTip(tooltip(reasons.get(name) or f"{name} = {figure(values[name], 10)}"))
                item.setBackground(QColor(theme.current().error_soft) if name in reasons else QBrush())
        self.table.blockSignals(False)
        self._follow_row()

    def _follow_row(self) -> None:
        project, name = self._workspace.project, self._selected()
        values, reasons = evaluate_parameters(project.parameters)
        self._remove.setEnabled(name is not None)
        self.slider.setEnabled(name in values)
        if reasons:
            wrong = name if name in reasons else next(iter(reasons))
            self.remark.say(f"{wrong}: {reasons[str(wrong)]}", "error")
        else:
            is_expression = name is not None and isinstance(project.parameters[name], str)
            self.remark.say(f"{name} = {figure(values[str(name)], 6)}" if is_expression else "", "muted")
        # The range stays while the slider itself is the cause of the change.
        if name is not None and name in values and (name, values[name]) != self._slid:
            self._slid, self._drag = (name, values[name]), object()
            self._stops = values_around(project, name, values[name], _SLIDER_STEPS, 10)
            self.slider.blockSignals(True)
            self.slider.setRange(0, len(self._stops) - 1)
            self.slider.setValue(bisect_left(self._stops, values[name]))
            self.slider.blockSignals(False)

    def _begin_drag(self) -> None:
        self._drag = object()

    def _slide(self, at: int) -> None:
        if (name := self._selected()) is not None:
            self._slid = (name, self._stops[at])
            self._store("Slide Parameter", {**self._workspace.project.parameters, name: self._stops[at]}, self._drag)

    def _change_cell(self, at: int, place: int) -> None:
        project, item = self._workspace.project, self.table.item(at, place)
        name, text = list(project.parameters)[at], item.text().strip() if item else ""
        self._shown = None
        try:
            if place == 0:
                self._workspace.document.edit("Rename Parameter", rename_parameter(project, name, text))
            else:
                self._store("Change Parameter", {**project.parameters, name: typed_number(text)})
        except RelDeskError as error:
            self._refresh()
            self.remark.show_error(str(error))
        else:
            self._refresh()

    def _change_unit(self, text: str) -> None:
        if text.strip():
            self._workspace.document.edit("Change Time Unit", replace(self._workspace.project, time_unit=text.strip()))
        self._refresh()
