"""The generator matrix. Selecting a cell selects its arrow, and a cell of the diagonal its state."""

from reldesk.analysis.generator import GeneratorMatrix
from reldesk.gui.explain.inquiry import Inquiry
from reldesk.gui.explain.panel import SOLVING, ExplainingPanel, table_buttons
from reldesk.gui.widgets.layouts import column, row
from reldesk.gui.widgets.tables import DataTable
from reldesk.gui.widgets.text import ElidedLabel
from reldesk.gui.workspace import Workspace
from reldesk.model.items import ItemKey, paths_of


class GeneratorPanel(ExplainingPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._inquiry = self.watched(Inquiry[GeneratorMatrix](workspace, self))
        self._matrix: GeneratorMatrix | None = None
        self.table = DataTable("Generator", by_row=False, digits=6)
        self.caption = ElidedLabel(role="muted")
        top = row((self.caption, 1), table_buttons(self.table))
        self.setLayout(column(top, (self.table, 1), margin=6, spacing=4))
        self.table.cell_selected.connect(self._select)

    def refresh(self) -> None:
        if (query := self.query()) is not None:
            self._inquiry.ask("reldesk.analysis.generator:generator_matrix", query)
        matrix = self._inquiry.result
        self.table.setEnabled(not self._inquiry.is_stale)
        meaning = f"The rate from each row's state to each column's, per {self.workspace.project.time_unit}"
        self.caption.setText(meaning if matrix else self._inquiry.refusal or SOLVING)
        if matrix is None:
            self.table.show_rows((), ())
        elif matrix is not self._matrix:
            self.table.show_cells(matrix.ids, len(matrix.ids), lambda *at: matrix.rate(*at) or 0, row_labels=matrix.ids)
        self._matrix = matrix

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
