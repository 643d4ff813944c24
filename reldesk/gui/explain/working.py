"""Shows the working: the matrices of the path-enumeration method, and its sum beside the main solver's answer."""

import math

from PySide6.QtGui import QGuiApplication

from reldesk.analysis.rbd.working_results import SHOW_WORKING, FailureEnumeration, Working, adjacency_of
from reldesk.formats.figures import figure
from reldesk.formats.working_tables import STEPS, Matrix
from reldesk.gui.canvas.overlay import Overlay
from reldesk.gui.explain.inquiry import Inquiry, sentence
from reldesk.gui.explain.panel import NO_MISSION, SOLVING, ExplainingPanel, table_buttons, time_text
from reldesk.gui.results.headline import Figure
from reldesk.gui.runner import Lane
from reldesk.gui.widgets.controls import Segments
from reldesk.gui.widgets.files import ask_save_path
from reldesk.gui.widgets.layouts import column, holder, row, scrolled
from reldesk.gui.widgets.tables import DataTable
from reldesk.gui.widgets.text import Label
from reldesk.gui.workspace import Workspace
from reldesk.model.wording import counted

_TASKS = "reldesk.formats.working_tables"
_AGREEMENT = 1e-9
_NARROW_COLUMN = 64


class _MatrixTable(DataTable):
    """A whole matrix may hold millions of cells, so the worker writes it out."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(digits=6)
        self.source: tuple[Working, int] | None = None
        self._workspace = workspace
        self._copying, self._exporting = workspace.runner(Lane.DETAIL, self), workspace.runner(Lane.STUDY, self)
        self._copying.finished.connect(self._put_on_clipboard)
        self._exporting.finished.connect(lambda _: workspace.hinted.emit("The matrix was exported."))
        for runner in (self._copying, self._exporting):
            runner.failed.connect(lambda message: workspace.notify(message, "error"))
        self.setSelectionMode(DataTable.SelectionMode.SingleSelection)
        self.horizontalHeader().setDefaultSectionSize(_NARROW_COLUMN)

    def copy(self) -> None:
        super().copy() if self.selected_rows() else self.copy_all()

    def copy_all(self) -> None:
        if self.source:
            self._copying.start(f"{_TASKS}:matrix_text", *self.source)

    def export(self) -> None:
        if (source := self.source) and (path := ask_save_path(self, "Export matrix", self.name, {".csv": "CSV table"})):
            self._exporting.start(f"{_TASKS}:export_matrix", *source, path)

    def _put_on_clipboard(self, text: str) -> None:
        QGuiApplication.clipboard().setText(text)
        self._workspace.hinted.emit("The matrix was copied.")


class WorkingPanel(ExplainingPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._inquiry = self.watched(Inquiry[Working](workspace, self))
        self._matrix: Matrix | None = None
        self.step = Segments([(f"{at}  {step.word}", f"{step.title}. {step.help}") for at, step in enumerate(STEPS, 1)])
        self.table = _MatrixTable(workspace)
        self.total, self.solver = Figure(), Figure("Main solver")
        self.verdict, self.meaning = Label(wrap=True), Label(role="muted", wrap=True)
        bar = row(self.step, None, self._inquiry.progress_bar(), table_buttons(self.table), margin=3)
        side = column(row(self.total, self.solver, spacing=14), self.verdict, self.meaning, None, margin=8)
        self.side_by_side(column(bar, (self.table, 1), spacing=0), scrolled(holder(side)), (71, 29))
        self.step.chosen.connect(self.outdate)
        self.table.row_selected.connect(self._light)

    def refresh(self) -> None:
        if (query := self.query()) is not None:
            self._inquiry.ask(SHOW_WORKING, query)
        # The adjacency matrix needs no solver, so it shows for a diagram of any size, finished or not.
        working = self._inquiry.current or Working(adjacency_of(self.diagram), reason=self._inquiry.refusal)
        source, step = self.table.source, STEPS[self.step.index]
        if source is None or source[0] is not working or source[1] != self.step.index:
            matrix = self._matrix = step.matrix(working)
            self.table.source, self.table.name = (working, self.step.index) if matrix else None, step.title
            if matrix is None:
                self.table.show_rows((), ())
            else:
                labels = matrix.row_labels
                self.table.show_cells(matrix.headings, len(labels), matrix.cell, row_labels=labels)
        self.meaning.setText(f"{step.title}. {step.help}")
        self._compare(working.enumeration, working.reason)
        self._light(next(iter(self.table.selected_rows()), -1))

    def _compare(self, found: FailureEnumeration | None, reason: str | None) -> None:
        self.total.caption.setText(f"Sum of {counted(len(found.distinct), 'row')}" if found else "Sum of the rows")
        if found is None:
            for shown in (self.total, self.solver):
                shown.show_figure("—", stale=True)
            self.verdict.say(sentence(reason) or SOLVING, "warning" if reason else "muted")
            return
        for shown, value in ((self.total, found.reliability), (self.solver, found.solver_reliability)):
            shown.show_figure(figure(value), figure(value, 15))
        agree = math.isclose(found.reliability, found.solver_reliability, rel_tol=_AGREEMENT, abs_tol=1e-300)
        outcome = "agree" if agree else f"differ by {figure(abs(found.reliability - found.solver_reliability), 2)}"
        text = f"The two methods {outcome} on R({time_text(found.time, self.workspace)})."
        self.verdict.say(
            f"{text} {NO_MISSION}" if self.diagram.mission_time is None else text, "" if agree else "error"
        )

    def _light(self, at: int) -> None:
        members = self._matrix.members(at) if self._matrix and at >= 0 else ()
        if not members:
            self.marks.clear()
            return
        originals, causes = self.diagram.originals(), self.diagram.common_causes
        lit = {originals.get(name, name) for name in members} - {cause.id for cause in causes}
        if self._matrix is not None and self._matrix.holds_states:
            lit -= {name for cause in causes if cause.id not in members for name in cause.members}
        self.marks.show(Overlay(lit=lit))
        self.marks.bring_into_view(lit)
