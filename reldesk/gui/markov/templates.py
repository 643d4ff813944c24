"""The form of a template, beside the figures of the chains that it would add."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFormLayout

from reldesk.analysis import measures
from reldesk.analysis.query import Query
from reldesk.analysis.solution import Solution
from reldesk.formats.figures import typed
from reldesk.formats.typed_numbers import typed_number
from reldesk.gui.forms.editor import Remark
from reldesk.gui.runner import Lane
from reldesk.gui.widgets.controls import TextField, button
from reldesk.gui.widgets.layouts import column, row
from reldesk.gui.widgets.tables import DataTable
from reldesk.gui.widgets.text import Label, tooltip
from reldesk.gui.workspace import Workspace
from reldesk.model.errors import RelDeskError
from reldesk.model.project import Project
from reldesk.model.templates import Template, add_template
from reldesk.model.values import quantities_of
from reldesk.model.wording import after_a_number

_FIGURES = (
    measures.STEADY_AVAILABILITY,
    measures.STEADY_UNAVAILABILITY,
    measures.MEAN_UP_TIME,
    measures.MEAN_DOWN_TIME,
    measures.MTTF,
)


class TemplateDialog(QDialog):
    def __init__(self, workspace: Workspace, kind: type[Template]) -> None:
        super().__init__(workspace.window)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(kind.label)
        self._workspace, self._kind = workspace, kind
        self.fields: dict[str, TextField] = {}
        self.table = DataTable(kind.label, digits=6)
        self.table.setMinimumSize(self.fontMetrics().averageCharWidth() * 106, self.fontMetrics().height() * 11)
        self.remark = Remark()
        self.add = button("Add to project", self._add, primary=True)
        self.add.setDefault(True)
        body = row(column(self._form(), None), (self.table, 1), spacing=16)
        buttons = row((self.remark, 1), None, button("Cancel", self.reject), self.add)
        self.setLayout(column(Label(kind.help, wrap=True), (body, 1), buttons, margin=14, spacing=12))
        self._runner = workspace.runner(Lane.DETAIL, self)
        self._runner.finished.connect(self._show)
        self._runner.failed.connect(self._refuse)
        self._solve()

    def _form(self) -> QFormLayout:
        form, usual = QFormLayout(), self._kind()
        for name, quantity in quantities_of(self._kind).items():
            field = self.fields[name] = TextField()
            field.show_text(typed(getattr(usual, name)))
            field.setFixedWidth(self.fontMetrics().averageCharWidth() * 15)
            field.setToolTip(tooltip(quantity.help))
            field.setAccessibleName(quantity.label)
            field.textChanged.connect(self._solve)
            unit = Label(after_a_number(quantity.unit_in(self._workspace.project.time_unit)), "muted")
            form.addRow(Label(quantity.label), row(field, unit, None))
        return form

    def _added(self) -> tuple[Project, list[str]]:
        template = self._kind(**{name: typed_number(field.text()) for name, field in self.fields.items()})
        return add_template(self._workspace.project, template)

    def _solve(self) -> None:
        try:
            project, names = self._added()
        except RelDeskError as error:
            self._runner.cancel()
            self._refuse(str(error))
            return
        self.remark.hide()
        self.add.setEnabled(True)
        wanted = tuple(measure.name for measure in _FIGURES)
        self._runner.start("reldesk.analysis.several:solve_several", [Query(project, name, wanted) for name in names])

    def _show(self, solutions: list[Solution]) -> None:
        def cell(at: int, column: int) -> object:
            answer = solutions[column].answers.get(_FIGURES[at].name)
            return answer.value if answer else None

        labels = [measure.heading(self._workspace.project.time_unit) for measure in _FIGURES]
        self.table.setEnabled(True)
        self.table.show_cells([solution.model for solution in solutions], len(_FIGURES), cell, row_labels=labels)

    def _refuse(self, message: str) -> None:
        self.remark.show_error(message)
        self.table.setEnabled(False)
        self.add.setEnabled(False)

    def _add(self) -> None:
        project, names = self._added()
        self._workspace.document.edit(f"New {self._kind.label}", project)
        for name in names:
            self._workspace.show_model(name)
        self.accept()
