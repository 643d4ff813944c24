"""The table as it was read: its cells, under a role and a unit for each column."""

import math
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QHeaderView, QTableView, QTableWidget, QWidget

from reldesk.formats.figures import typed
from reldesk.formats.tables.importing import PREVIEW_COLUMNS, Preview
from reldesk.formats.tables.kinds import TABLE_KINDS
from reldesk.formats.tables.reading import Column, Reading
from reldesk.formats.tables.roles import ROLES
from reldesk.formats.tables.sheet import Row, column_letter, text_of
from reldesk.gui import theme
from reldesk.gui.widgets.controls import Choice
from reldesk.gui.widgets.layouts import column, holder
from reldesk.gui.widgets.tables import ROOT, Index, Role
from reldesk.gui.widgets.text import tooltip
from reldesk.model.rounding import to_digits
from reldesk.model.time_units import USUAL_UNITS, hours_in
from reldesk.model.values import PER_TIME, TIME
from reldesk.model.wording import after_a_number

_NOT_READ = "Not read"


class _Cells(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.preview = Preview(Reading())
        self.width = 0
        self.time_unit = ""

    def show_preview(self, preview: Preview, time_unit: str) -> None:
        self.beginResetModel()
        self.preview, self.time_unit = preview, time_unit
        self.width = min(PREVIEW_COLUMNS, max((len(row.cells) for row in preview.rows), default=0))
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.preview.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return self.width

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Vertical:
            return None
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return str(self.preview.rows[section].number) if role == Role.DisplayRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, at, colours = self.preview.rows[index.row()], index.column(), theme.current()
        is_heading = row.number == self.preview.reading.heading_row
        is_wrong = (row.number, at) == self.preview.wrong_cell
        if role == Role.DisplayRole:
            return self._text(row, at)
        if role == Role.ToolTipRole:
            return tooltip(self.preview.error if is_wrong else self._text(row, at))
        if role == Role.BackgroundRole and (is_wrong or is_heading):
            return QColor(colours.error_soft if is_wrong else colours.accent_soft)
        if role == Role.ForegroundRole:
            is_read = self.preview.reading.columns.get(at, Column()).role and (is_heading or self._is_data(row))
            return QColor(colours.error if is_wrong else colours.text if is_read else colours.muted)
        if role == Role.FontRole:
            font = QFont()
            font.setBold(is_heading or is_wrong)
            font.setItalic(not (is_heading or self._is_data(row)))
            return font
        return None

    def _is_data(self, row: Row) -> bool:
        return row.number >= self.preview.first_data_row

    def _text(self, row: Row, at: int) -> str:
        """With the number that it was read as, where that is not plain to see."""
        text, value = text_of(row.at(at))[:200], self.preview.values.get((row.number, at))
        if value is None or isinstance(value, str):
            return text
        try:
            is_plain = math.isclose(float(text), value)
        except ValueError:
            is_plain = False
        unit = after_a_number(ROLES[self.preview.reading.columns[at].role].dimension.replace(TIME, self.time_unit))
        return text if is_plain else f"{text}  →  {typed(to_digits(value, 6))} {unit}"


class PreviewGrid(QWidget):
    # A column's position, and how the user wants it read.
    column_chosen = Signal(int, object)

    def __init__(self) -> None:
        super().__init__()
        self.cells = _Cells(self)
        self.table = QTableView()
        self.table.setModel(self.cells)
        self.table.horizontalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.table.setWordWrap(False)
        self._choosers = QTableWidget(2, 0)
        self._choosers.setVerticalHeaderLabels(["Read as", "Unit"])
        self._choosers.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._choosers.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._choosers.setShowGrid(False)
        height = Choice().sizeHint().height() + 6
        self._choosers.verticalHeader().setDefaultSectionSize(height)
        self._choosers.horizontalHeader().setFixedHeight(height - 6)
        self._choosers.setFixedHeight(3 * height - 3)
        for view in (self.table, self._choosers):
            view.setSelectionMode(QTableView.SelectionMode.NoSelection)
            view.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
            view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            view.setTabKeyNavigation(False)
            view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
            view.verticalHeader().setFixedWidth(self.fontMetrics().horizontalAdvance("1048576") + 16)
            view.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.table.horizontalScrollBar().valueChanged.connect(self._choosers.horizontalScrollBar().setValue)
        self._choosers.horizontalScrollBar().valueChanged.connect(self.table.horizontalScrollBar().setValue)
        self._choosers.horizontalHeader().sectionResized.connect(
            lambda at, _, size: self.table.setColumnWidth(at, size)
        )
        self.roles: list[Choice] = []
        self.units: list[Choice] = []
        self.setLayout(column(self._choosers, (self.table, 1), spacing=0))

    def show_preview(self, preview: Preview, time_unit: str) -> None:
        self.cells.show_preview(preview, time_unit)
        self._fit_choosers(self.cells.width)
        roles = TABLE_KINDS[preview.reading.kind].roles if preview.reading.kind else ()
        for at, (role, unit) in enumerate(zip(self.roles, self.units, strict=True)):
            read = preview.reading.columns.get(at, Column())
            role.set_options([(_NOT_READ, ""), *((ROLES[key].label, key) for key in roles)])
            role.show_value(read.role)
            role.setEnabled(bool(roles))
            unit.set_options(options := _unit_options(read, time_unit))
            unit.show_value(read.unit)
            unit.setVisible(bool(options))
            least = self.fontMetrics().horizontalAdvance(max(role.currentText(), "Failure rate", key=len)) + 48
            width = min(300, max(least, self.table.sizeHintForColumn(at) + 12))
            self._choosers.setColumnWidth(at, width)
            self.table.setColumnWidth(at, width)
        number, wrong_column = preview.wrong_cell or (0, 0)
        for place in (place for place, row in enumerate(preview.rows) if row.number == number):
            self.table.scrollTo(self.cells.index(place, wrong_column))

    def _fit_choosers(self, width: int) -> None:
        del self.roles[width:], self.units[width:]
        self._choosers.setColumnCount(width)
        self._choosers.setHorizontalHeaderLabels([column_letter(at) for at in range(width)])
        for at in range(len(self.roles), width):
            for line, (choices, name) in enumerate(((self.roles, "Role"), (self.units, "Unit"))):
                choices.append(choice := Choice())
                choice.setAccessibleName(f"{name} of column {column_letter(at)}")
                choice.chosen.connect(partial(self._choose, at, choices is self.units))
                self._choosers.setCellWidget(line, at, holder(column(choice, margin=2)))

    def _choose(self, at: int, is_unit: bool, value: str) -> None:
        old = self.cells.preview.reading.columns.get(at, Column())
        if is_unit:
            self.column_chosen.emit(at, Column(old.role, value))
            return
        # MTBF (years) keeps its unit as MTTR, but not as a rate.
        alike = old.role and value and not ROLES[value].unit and ROLES[old.role].dimension == ROLES[value].dimension
        self.column_chosen.emit(at, Column(value, old.unit if alike else ""))


def _unit_options(read: Column, time_unit: str) -> list[tuple[str, str]]:
    """The project's own unit is "", and comes first. None for a column of text or of counts."""
    role = ROLES.get(read.role)
    if role is None or not (role.dimension or read.role in ("reliability", "initial")):
        return []
    if role.unit:
        return [(read.unit, read.unit)]
    own, others = "0 to 1", ["%"]
    if role.dimension:
        own = role.dimension.replace(TIME, time_unit)
        convertible = [unit for unit in USUAL_UNITS if hours_in(unit) and hours_in(time_unit)]
        others = [role.dimension.replace(TIME, unit) for unit in convertible]
        others += ["FPMH", "FIT"] if convertible and role.dimension == PER_TIME else []
    first = (own, read.unit if read.unit == own else "")
    return [first, *((unit, unit) for unit in dict.fromkeys([*others, read.unit]) if unit not in ("", own))]
