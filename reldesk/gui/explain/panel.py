"""What the explaining panels share."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QBoxLayout, QSplitter, QWidget

from reldesk.analysis.query import Query
from reldesk.formats.figures import figure
from reldesk.gui.explain.inquiry import Inquiry
from reldesk.gui.explain.marks import Marks
from reldesk.gui.view import Panel
from reldesk.gui.widgets.controls import Choice, icon_button
from reldesk.gui.widgets.layouts import column, holder, row
from reldesk.gui.widgets.tables import DataTable, TableView
from reldesk.gui.widgets.text import tooltip
from reldesk.gui.workspace import Workspace
from reldesk.model.errors import RelDeskError
from reldesk.model.rbd import Diagram

T = TypeVar("T")

_LEAST_WIDTH = 400
SOLVING = "Solving…"
NO_MISSION = "No mission time is set, so this is halfway along the curves."


def time_text(time: float, workspace: Workspace) -> str:
    return f"{figure(float(time), 6)} {workspace.project.time_unit}"


def counted_roughly(count: int, noun: str) -> str:
    """A count of sets may have hundreds of digits."""
    return f"{figure(count)} {noun}{'s' * (count != 1)}"


def table_buttons(table: TableView) -> QBoxLayout:
    def if_current(action: Callable[[], object]) -> None:
        if not table.isEnabled() or not table.model().rowCount():
            raise RelDeskError("The table has no up-to-date figures yet.")
        action()

    copy = icon_button("content-copy", "Copy this table", lambda: if_current(table.copy_all))
    export = icon_button("export-variant", "Export this table as CSV", lambda: if_current(table.export))
    return row(copy, export, spacing=2)


def sorted_table(name: str) -> DataTable:
    """At first by its second column, the highest at the top."""
    table = DataTable(name, sortable=True)
    table.setSelectionMode(DataTable.SelectionMode.SingleSelection)
    table.horizontalHeader().setSortIndicator(1, Qt.SortOrder.DescendingOrder)
    return table


class When(Choice):
    """At one time, or in the long run."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__([("At the mission", False), ("In the long run", True)])
        self._workspace = workspace
        self.setMinimumContentsLength(11)
        self.setToolTip(tooltip("At one time, no block is repaired. The long run uses the blocks' availabilities."))

    @property
    def long_run(self) -> bool:
        return bool(self.value)

    def flip(self) -> None:
        self.setCurrentIndex(1 - self.currentIndex())
        self.chosen.emit(self.value)

    def show_time(self, time: float | None) -> None:
        self.setItemText(0, "At the mission" if time is None else f"At {time_text(time, self._workspace)}")


class ExplainingPanel(Panel):
    """Its inquiries run, and its marks stay on the canvas, only while it is seen."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.marks = Marks(workspace)
        workspace.query_changed.connect(self._follow_query)

    @property
    def diagram(self) -> Diagram:
        model = self.workspace.model
        assert isinstance(model, Diagram)
        return model

    def watched(self, inquiry: Inquiry[T]) -> Inquiry[T]:
        inquiry.changed.connect(self.outdate)
        return inquiry

    def query(self) -> Query | None:
        """The question about the model in front. If it has an error, every inquiry is refused with that."""
        assert self.workspace.view is not None
        results = self.workspace.view.results
        for inquiry in self.findChildren(Inquiry) if results.query is None else ():
            inquiry.drop(results.refusal)
        return results.query

    def side_by_side(self, left: QWidget | QBoxLayout, right: QWidget | QBoxLayout, shares: tuple[int, int]) -> None:
        sides = QSplitter(childrenCollapsible=False)
        for side in (left, right):
            sides.addWidget(side if isinstance(side, QWidget) else holder(side))
        sides.setSizes([100 * share for share in shares])
        # Or else a panel that was once seen would keep the window from being made narrow.
        sides.setMinimumWidth(_LEAST_WIDTH)
        self.setLayout(column(sides))

    def rest(self) -> None:
        self.marks.clear()
        for inquiry in self.findChildren(Inquiry):
            inquiry.pause()

    def _follow_query(self) -> None:
        for inquiry in self.findChildren(Inquiry):
            inquiry.allow_retry()
        self.outdate()
