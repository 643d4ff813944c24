"""The generator matrix. Selecting a cell selects its arrow, and a cell of the diagonal its state."""

from reldesk.analysis.generator import GeneratorMatrix
from reldesk.gui.runner import Lane
from reldesk.gui.view import Panel
from reldesk.gui.widgets.controls import button
from reldesk.gui.widgets.layouts import column, row
from reldesk.gui.widgets.tables import DataTable
from reldesk.gui.widgets.text import ElidedLabel
from reldesk.gui.workspace import Workspace
from reldesk.model.items import ItemKey, paths_of


class GeneratorPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._matrix: GeneratorMatrix | None = None
        self.table = DataTable("Generator", by_row=False, digits=6)
        self.caption = ElidedLabel(role="muted")
        copy, export = button("Copy", self.table.copy_all), button("Export…", self.table.export)
        self.setLayout(column(row((self.caption, 1), copy, export), (self.table, 1), margin=6, spacing=4))
        self._runner = workspace.runner(Lane.DETAIL, self)
        self._runner.finished.connect(self._show)
        self._runner.failed.connect(self._refuse)
        self.table.cell_selected.connect(self._select)
        workspace.query_changed.connect(self.outdate)

    def refresh(self) -> None:
        assert self.workspace.view is not None
        results = self.workspace.view.results
        if results.query is None:
            self._runner.cancel()
            self._refuse(results.refusal or "")
        else:
            self._runner.start("reldesk.analysis.generator:generator_matrix", results.query)

    def rest(self) -> None:
        self._runner.cancel()

    def _show(self, matrix: GeneratorMatrix) -> None:
        self._matrix = matrix
        self.caption.setText(f"The rate from each row's state to each column's, per {self.workspace.project.time_unit}")
        self.table.show_cells(matrix.ids, len(matrix.ids), lambda *at: matrix.rate(*at) or 0, row_labels=matrix.ids)

    def _refuse(self, message: str) -> None:
        self._matrix = None
        self.caption.setText(message)
        self.table.show_rows((), ())

    def _select(self, at: int, column: int) -> None:
        view, model = self.workspace.view, self.workspace.model
        if self._matrix is None or view is None or model is None:
            return
        source, target = self._matrix.ids[at], self._matrix.ids[column]
        key = ItemKey("states", source) if at == column else ItemKey("transitions", (source, target, 0))
        if path := paths_of(model, [key]).get(key):
            view.reveal(path)
        else:
            self.workspace.select([])
