"""Tables that can be copied and exported, and stay quick when large."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelectionRange,
    QModelIndex,
    QPersistentModelIndex,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QContextMenuEvent, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QMenu, QTableView

from reldesk.formats.delimited import delimited_text
from reldesk.formats.disk import write_atomically
from reldesk.formats.figures import figure
from reldesk.gui.widgets.files import ask_save_path
from reldesk.gui.widgets.text import tooltip
from reldesk.model.errors import RelDeskError

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
Role = Qt.ItemDataRole
# Gives a cell's full value, where the display rounds it.
EXACT = Role.UserRole
MOST_CELLS_WRITTEN = 2_000_000
_SIZED_COLUMNS = 30
_MEASURED = 20
_WIDEST_LABEL = 220


class _Header(QHeaderView):
    """Qt's own measures two hundred sections, several times over, whenever the table changes."""

    def __init__(self, orientation: Qt.Orientation) -> None:
        super().__init__(orientation)
        self.setSectionsClickable(True)
        self.setHighlightSections(orientation == Qt.Orientation.Vertical)
        self.setResizeContentsPrecision(_MEASURED)

    def sizeHint(self) -> QSize:
        sections = range(self.count())
        sizes = map(self.sectionSizeFromContents, {*sections[:_MEASURED], *sections[-1:]})
        return reduce(QSize.expandedTo, sizes, QSize(0, 0))


class TableView(QTableView):
    """The common look, with Copy and Export, for any table model."""

    def __init__(self, name: str = "Table") -> None:
        super().__init__()
        # The file name offered on export.
        self.name = name
        self.setHorizontalHeader(_Header(Qt.Orientation.Horizontal))
        self.setVerticalHeader(_Header(Qt.Orientation.Vertical))
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setMaximumSectionSize(2000)

    def selected_rows(self) -> list[int]:
        return sorted({at for span in self._spans() for at in range(span.top(), span.bottom() + 1)})

    def copy(self) -> None:
        """Copies the selection; with none, the whole table with its headings."""
        rows = self.selected_rows()
        columns = sorted({at for span in self._spans() for at in range(span.left(), span.right() + 1)})
        _refuse_too_many(len(rows) * len(columns))
        cells = ([self._exact(at, column) for column in columns] for at in rows) if rows else self._everything()
        QGuiApplication.clipboard().setText(delimited_text(cells, "\t"))

    def copy_all(self) -> None:
        QGuiApplication.clipboard().setText(delimited_text(self._everything(), "\t"))

    def export(self) -> None:
        if path := ask_save_path(self, "Export table", self.name, {".csv": "CSV table"}):
            write_atomically(path, delimited_text(self._everything()).encode("utf-8-sig"))

    def fill_menu(self, menu: QMenu) -> None:
        menu.addAction("Copy", self.copy)
        menu.addAction("Copy Table", self.copy_all)
        menu.addAction("Export as CSV…", self.export)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.fill_menu(menu)
        menu.popup(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def _spans(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [selection.at(at) for at in range(selection.count())]

    def _exact(self, row: int, column: int) -> object:
        index = self.model().index(row, column)
        exact = index.data(EXACT)
        return (index.data() or "") if exact is None else exact

    def _everything(self) -> Iterator[list[object]]:
        model, labelled = self.model(), not self.verticalHeader().isHidden()
        columns = range(model.columnCount())
        _refuse_too_many(model.rowCount() * len(columns))
        yield [""] * labelled + [model.headerData(column, Qt.Orientation.Horizontal) for column in columns]
        for at in range(model.rowCount()):
            label = [model.headerData(at, Qt.Orientation.Vertical)] if labelled else []
            yield [*label, *(self._exact(at, column) for column in columns)]


def _refuse_too_many(cells: int) -> None:
    if cells > MOST_CELLS_WRITTEN:
        raise RelDeskError(f"That is {cells:,} cells, and at most {MOST_CELLS_WRITTEN:,} can be copied or exported.")


class _Cells(QAbstractTableModel):
    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.headings: Sequence[str] = ()
        self.tips: Sequence[str] = ()
        self.row_labels: Sequence[str] = ()
        self.order: Sequence[int] = ()
        self.cell: Callable[[int, int], object] = lambda row, column: None
        self.digits = 4

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.order)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            label = self.row_labels[self.order[section]] if self.row_labels else ""
            return label if role == Role.DisplayRole else tooltip(label) if role == Role.ToolTipRole else None
        if role == Role.ToolTipRole:
            return tooltip((self.tips or self.headings)[section])
        if role == Role.TextAlignmentRole and self.order:
            return _alignment(self.cell(0, section))
        return self.headings[section] if role == Role.DisplayRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in (Role.DisplayRole, Role.TextAlignmentRole, Role.ToolTipRole, EXACT):
            return None
        value = self.cell(self.order[index.row()], index.column())
        if role == Role.TextAlignmentRole:
            return _alignment(value)
        if not isinstance(value, int | float):
            text = "" if value is None else str(value)
            return (tooltip(text) if len(text) > 30 else None) if role == Role.ToolTipRole else text
        if role == EXACT:
            return float(value) if isinstance(value, float) else value if abs(value) < 2**63 else str(value)
        return figure(value, self.digits) if role == Role.DisplayRole else None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        if not 0 <= column < len(self.headings):
            return
        descending = order == Qt.SortOrder.DescendingOrder

        def rank(at: int) -> tuple[bool, float, str]:
            value = self.cell(at, column)
            if isinstance(value, int | float) and not math.isnan(value):
                return descending, value, ""
            return not descending, 0, str(value).casefold()

        self.beginResetModel()
        self.order = sorted(range(len(self.order)), key=rank, reverse=descending)
        self.endResetModel()


def _alignment(value: object) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if isinstance(value, int | float) else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter


class DataTable(TableView):
    """Shows text and numbers. The signals count rows as they were given, however the table is sorted."""

    # -1 when nothing is selected.
    row_selected = Signal(int)
    cell_selected = Signal(int, int)

    def __init__(self, name: str = "Table", *, sortable: bool = False, by_row: bool = True, digits: int = 4) -> None:
        super().__init__(name)
        self._cells = _Cells(self)
        self._cells.digits = digits
        self.setModel(self._cells)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.DescendingOrder)
        self.setSortingEnabled(sortable)
        # The arrow would lie on a heading that stands to the right.
        self.horizontalHeader().setProperty("role", "sortable" if sortable else "")
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.verticalHeader().setMaximumWidth(_WIDEST_LABEL)
        if by_row:
            self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.selectionModel().selectionChanged.connect(self._announce)

    def show_rows(self, headings: Sequence[str], rows: Sequence[Sequence[object]], tips: Sequence[str] = ()) -> None:
        """`tips` explain the headings."""
        self.show_cells(headings, len(rows), lambda at, column: rows[at][column], tips=tips)

    def show_cells(
        self,
        headings: Sequence[str],
        row_count: int,
        cell: Callable[[int, int], object],
        *,
        row_labels: Sequence[str] = (),
        tips: Sequence[str] = (),
    ) -> None:
        """Asks for a cell only when it is seen."""
        cells, header = self._cells, self.horizontalHeader()
        is_new = list(headings) != list(cells.headings) or not cells.order
        cells.beginResetModel()
        cells.headings, cells.tips, cells.row_labels = headings, tips, row_labels
        cells.order, cells.cell = range(row_count), cell
        cells.endResetModel()
        if self.isSortingEnabled():
            cells.sort(header.sortIndicatorSection(), header.sortIndicatorOrder())
        self.verticalHeader().setVisible(bool(row_labels))
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        for column in range(len(headings) if len(headings) <= _SIZED_COLUMNS else 0):
            needed = min(
                400, max(self.sizeHintForColumn(column) + 4, min(_WIDEST_LABEL, header.sectionSizeHint(column)))
            )
            if is_new or needed > header.sectionSize(column):
                header.resizeSection(column, needed)

    def select_row(self, row: int) -> None:
        self.selectRow(self._cells.order.index(row))

    def _announce(self) -> None:
        spans = self.selectionModel().selection()
        if spans.isEmpty():
            self.row_selected.emit(-1)
            return
        row = self._cells.order[spans.first().top()]
        self.row_selected.emit(row)
        self.cell_selected.emit(row, spans.first().left())
