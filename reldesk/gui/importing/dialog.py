"""The preview of an import. The worker reads the table again at each choice, so a large file freezes nothing."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialog, QFrame

from reldesk.formats.tables.importing import PREVIEW_COLUMNS, Preview
from reldesk.formats.tables.kinds import TABLE_KINDS, kind_that_updates
from reldesk.formats.tables.reading import Column, Destination, Reading, Source
from reldesk.gui.importing.grid import PreviewGrid
from reldesk.gui.importing.options import ReadingOptions
from reldesk.gui.runner import Lane
from reldesk.gui.widgets.controls import Choice, button
from reldesk.gui.widgets.layouts import column, row
from reldesk.gui.widgets.progress import RunProgress
from reldesk.gui.widgets.text import ElidedLabel, Label, set_role
from reldesk.gui.workspace import Workspace
from reldesk.model import values
from reldesk.model.base import unique_name
from reldesk.model.errors import quoted
from reldesk.model.project import Project, with_model
from reldesk.model.rbd import Diagram

_TASK = "reldesk.formats.tables.importing:preview"
# After one of these changes, the columns are others, and the choices made for the old ones mean nothing.
_RESHAPING = ("kind", "sheet", "separator", "heading_row")
_MOST_DRAWN_UNASKED = 10_000


class ImportDialog(QDialog):
    def __init__(self, workspace: Workspace, source: Source, into: str | None = None) -> None:
        super().__init__(workspace.window)
        self._workspace, self._source, self._into = workspace, source, into
        self._choices = Reading()
        # How the columns were last read.
        self._columns: dict[int, Column] = {}
        # None while the table is being read.
        self.preview: Preview | None = None
        self._runner = workspace.runner(Lane.DETAIL, self)
        self._runner.finished.connect(self._show)
        self._runner.failed.connect(lambda message: self._show(Preview(self._choices, error=message)))
        self.options, self.grid, self.target = ReadingOptions(), PreviewGrid(), Choice()
        self.options.chosen.connect(self._choose)
        self.grid.column_chosen.connect(self._choose_column)
        self.target.chosen.connect(self._choose_target)
        self.verdict, self.notes, self._extent = Label(wrap=True), Label(wrap=True), ElidedLabel(role="muted")
        self._banner = QFrame()
        self.import_button = button("Import", self.accept, primary=True)
        self._lay_out()
        self._read()

    def accept(self) -> None:
        if self.preview is None or (imported := self.preview.imported) is None:
            return
        project, model = self._workspace.project, imported.model
        if self._into is None:
            model = values.replace(model, name=unique_name(model.name, project.names()))
        project = with_model(values.replace(project, time_unit=imported.time_unit), model)
        super().accept()
        self._workspace.document.edit("Import Table", project)
        done, show = (
            f"Imported into {quoted(model.name)}: {imported.summary}.",
            partial(self._workspace.show_model, model.name),
        )
        if isinstance(model, Diagram) and len(model.nodes) > _MOST_DRAWN_UNASKED:
            self._workspace.notify(f"{done} So large a diagram takes a while to draw.", "info", ("Show", show))
        else:
            show()
            self._workspace.hinted.emit(done)

    def _lay_out(self) -> None:
        self.setWindowTitle(f"Import {self._source.path.name}" if self._source.path else "Import pasted table")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.finished.connect(self._runner.cancel)
        self.import_button.setDefault(True)
        self.target.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.target.setMaximumWidth(380)
        self.target.setAccessibleName("Import as")
        self.target.hide()
        self.verdict.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        said = column(self.verdict, self.notes, spacing=4)
        self._banner.setLayout(row((said, 1), RunProgress(self._runner, self.reject, "Stop"), margin=10))
        ending = row(self.target, (self._extent, 1), button("Cancel", self.reject), self.import_button, spacing=8)
        self.setLayout(column(self.options, (self.grid, 1), self._banner, ending, margin=14, spacing=10))
        self.resize(940, 580)

    def _destination(self) -> Destination:
        """Only what the reader needs is sent to the worker. An untouched project takes the table's own unit."""
        project = self._workspace.project
        is_blank = all(isinstance(model, Diagram) and not model.nodes for model in project.models)
        if is_blank and not self._into and values.replace(project, models=()) == Project():
            return Destination()
        return Destination(
            values.replace(project, models=(project.model(self._into),) if self._into else ()), self._into
        )

    def _read(self) -> None:
        self.preview = None
        self.import_button.setEnabled(False)
        self._say("info", "Reading the table…")
        self._runner.start(_TASK, self._source, self._destination(), self._choices)

    def _choose(self, field: str, value: Any) -> None:
        self._choices = replace(self._choices, **{field: value})
        if field in _RESHAPING:
            self._choices = replace(self._choices, columns={}, from_rows=None)
        if field == "sheet":
            self._choices = replace(self._choices, kind=None, heading_row=None)
        if field == "kind":
            self._into = self._into if self._into in self._updatable(value) else None
        self._read()

    def _choose_column(self, at: int, read: Column) -> None:
        # A matrix has one unit.
        alike = [c for c, old in self._columns.items() if old.role == read.role == self._columns[at].role == "rates"]
        self._choices = replace(self._choices, columns=self._choices.columns | dict.fromkeys([at, *alike], read))
        self._read()

    def _choose_target(self, into: str | None) -> None:
        self._into = into
        self._read()

    def _updatable(self, kind: str | None) -> list[str]:
        return [model.name for model in self._workspace.project.models if kind and kind_that_updates(model) == kind]

    def _show(self, preview: Preview) -> None:
        self.preview, imported = preview, preview.imported
        self.options.show_preview(preview)
        self.grid.show_preview(preview, imported.time_unit if imported else self._workspace.project.time_unit)
        kind = TABLE_KINDS.get(preview.reading.kind or "")
        new = (f"Make a new {kind.product if kind else 'model'}", None)
        updates = [
            (kind.update_label.format(quoted(name)), name) for name in self._updatable(preview.reading.kind) if kind
        ]
        self.target.set_options([new, *updates])
        self.target.show_value(self._into)
        self.target.setVisible(kind is not None)
        is_cut = preview.row_count > len(preview.rows) or len(preview.reading.columns) > PREVIEW_COLUMNS
        self._extent.setText(f"{preview.row_count:,} rows are read; only the start is shown." if is_cut else "")
        self.import_button.setEnabled(imported is not None)
        if not self._columns:
            self.import_button.setFocus()
        self._columns = preview.reading.columns
        if imported is None:
            self._say("error", preview.error)
        else:
            self._say("warning" if imported.notes else "info", f"Ready to import: {imported.summary}.", imported.notes)

    def _say(self, level: str, verdict: str, notes: tuple[str, ...] = ()) -> None:
        set_role(self._banner, level)
        self.verdict.setText(verdict)
        self.notes.say("\n".join(f"•  {note}" for note in notes))
