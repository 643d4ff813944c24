"""Edits a list of like values as a table, a row for each."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QColor, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QFrame, QHeaderView, QMenu, QTableView

from reldesk.formats.figures import typed
from reldesk.formats.law_text import short_law
from reldesk.formats.typed_numbers import typed_number
from reldesk.gui import theme
from reldesk.gui.forms.binding import Binding
from reldesk.gui.forms.editor import Editor, Remark
from reldesk.gui.forms.law import LawEditor
from reldesk.gui.widgets.controls import icon_button
from reldesk.gui.widgets.layouts import column, discard, row
from reldesk.gui.widgets.tables import EXACT, ROOT, Index, Role, TableView
from reldesk.gui.widgets.text import tooltip
from reldesk.model.problems import Problem
from reldesk.model.values import TIME, Path, get_at, set_at


@dataclass(frozen=True)
class Column:
    # "{time}" stands for the project's time unit.
    heading: str
    # From the row's value to the cell's.
    path: Path
    holds: Literal["number", "text", "switch", "law", "optional law"] = "number"
    tip: str = ""
    editable: bool = True


class _Rows(QAbstractTableModel):
    def __init__(self, binding: Binding, columns: Sequence[Column], parent: QTableView) -> None:
        super().__init__(parent)
        self.binding, self.columns = binding, columns
        self.items: tuple[Any, ...] = ()
        self.problems: dict[int, list[Problem]] = {}

    def follow(self) -> None:
        items, old = self.binding.value(), len(self.items)
        items = items if isinstance(items, tuple) else ()
        self.problems = {}
        depth = len(self.binding.path) + 2 * bool(self.binding.keys)
        for problem in self.binding.problems():
            if len(problem.path) > depth:
                self.problems.setdefault(int(problem.path[depth]), []).append(problem)
        # Not a reset, which would lose the selection and any open editor.
        if len(items) > old:
            self.beginInsertRows(ROOT, old, len(items) - 1)
            self.items = items
            self.endInsertRows()
        elif len(items) < old:
            self.beginRemoveRows(ROOT, len(items), old - 1)
            self.items = items
            self.endRemoveRows()
        self.items = items

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.items)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return section + 1 if role == Role.DisplayRole else None
        if role == Role.DisplayRole:
            return self.columns[section].heading.replace(TIME, self.binding.time_unit)
        return tooltip(self.columns[section].tip) if role == Role.ToolTipRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        field, flags = self.columns[index.column()], Qt.ItemFlag
        usual = flags.ItemIsEnabled | flags.ItemIsSelectable
        if not field.editable or field.holds.endswith("law"):
            return usual
        return usual | (flags.ItemIsUserCheckable if field.holds == "switch" else flags.ItemIsEditable)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        field = self.columns[index.column()]
        if role in (Role.BackgroundRole, Role.ToolTipRole):
            return self._mark(index.row(), field, role)
        if role not in (Role.DisplayRole, Role.EditRole, Role.CheckStateRole, EXACT):
            return None
        try:
            value = get_at(self.items[index.row()], field.path)
        except KeyError:
            value = None
        if field.holds == "switch":
            state = Qt.CheckState.Checked if value else Qt.CheckState.Unchecked
            return state if role == Role.CheckStateRole else int(value) if role == EXACT else None
        if role == Role.CheckStateRole:
            return None
        if field.holds.endswith("law"):
            return short_law(value, self.binding.time_unit) if value else "—"
        return "" if value is None else value if role == EXACT else typed(value)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        field = self.columns[index.column()]
        if field.holds == "switch":
            new: object = Qt.CheckState(value) == Qt.CheckState.Checked
        else:
            new = typed_number(value) if field.holds == "number" else value.strip()
        # The last step may be a key that the row's dict does not have yet.
        *inner, last = field.path
        self.binding.at(index.row(), *inner).update(lambda old: set_at(old, (last,), new))
        return True

    def _mark(self, at: int, field: Column, role: int) -> Any:
        depth = len(self.binding.path) + 2 * bool(self.binding.keys) + 1
        for problem in self.problems.get(at, ()):
            if problem.path[depth : depth + len(field.path)] in (field.path, ()):
                colours = theme.current()
                colour = colours.warning_soft if problem.warning else colours.error_soft
                return QColor(colour) if role == Role.BackgroundRole else tooltip(problem.message)
        return None


class _View(TableView):
    def __init__(self, owner: "ValueTable") -> None:
        super().__init__(str(owner.binding.path[-1]).capitalize())
        self._owner = owner
        self.setTabKeyNavigation(True)
        self.setShowGrid(True)

    def fill_menu(self, menu: QMenu) -> None:
        super().fill_menu(menu)
        if self._owner.paste:
            menu.addAction("Paste", self._owner.paste_clipboard)
        if self._owner.new_row:
            menu.addSeparator()
            menu.addAction("Add Row", self._owner.add_row)
            menu.addAction("Remove Rows", self._owner.remove_rows)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self._owner.paste_clipboard()
        elif event.matches(QKeySequence.StandardKey.Delete) and self._owner.new_row:
            self._owner.remove_rows()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_F2) and self.state() != QTableView.State.EditingState:
            self._owner.edit_cell(self.currentIndex())
        else:
            super().keyPressEvent(event)


class ValueTable(Editor):
    """A law opens in a pop-up editor."""

    wide = True

    def __init__(
        self,
        binding: Binding,
        columns: Sequence[Column],
        new_row: Callable[[tuple[Any, ...]], object] | None = None,
        paste: Callable[[str], object] | None = None,
    ) -> None:
        """`new_row` makes a row, given those there are; without it their number is fixed. `paste` takes the text."""
        super().__init__(binding)
        self.new_row, self.paste = new_row, paste
        self.view = _View(self)
        self._rows = _Rows(binding, columns, self.view)
        self._law: LawEditor | None = None
        self._popup: QFrame | None = None
        self.view.setModel(self._rows)
        self.view.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.view.doubleClicked.connect(self.edit_cell)
        self._remark = Remark()
        # More buttons can be added here.
        self.buttons = row(spacing=2)
        if new_row:
            self.buttons.addWidget(icon_button("plus", "Add a row", self.add_row))
            self.buttons.addWidget(icon_button("minus", "Remove the selected rows", self.remove_rows))
        if paste:
            self.buttons.addWidget(icon_button("content-paste", "Paste from a spreadsheet", self.paste_clipboard))
        self.buttons.addStretch(1)
        self.setLayout(column((self.view, 1), self.buttons, self._remark, spacing=2))

    def set_columns(self, columns: Sequence[Column]) -> None:
        if list(columns) != list(self._rows.columns):
            self._rows.beginResetModel()
            self._rows.columns = columns
            self._rows.endResetModel()

    def refresh(self) -> None:
        self._rows.follow()
        self.view.viewport().update()
        self._remark.show_problems(self.binding.problems())
        if self._law and self._law.isVisible():
            self._law.refresh()

    def add_row(self) -> None:
        if new_row := self.new_row:
            self.binding.update(lambda items: (*items, new_row(items)))
            self.refresh()
            self.view.setCurrentIndex(self._rows.index(len(self._rows.items) - 1, 0))

    def remove_rows(self) -> None:
        gone = set(self.view.selected_rows())
        self.binding.update(lambda items: tuple(item for at, item in enumerate(items) if at not in gone))

    def paste_clipboard(self) -> None:
        if paste := self.paste:
            self.binding.workspace.attempt(lambda: paste(QGuiApplication.clipboard().text()))

    def edit_cell(self, index: Index) -> None:
        if not index.isValid():
            return
        field = self._rows.columns[index.column()]
        if self._rows.flags(index) & Qt.ItemFlag.ItemIsEditable:
            if self.view.state() != QTableView.State.EditingState:
                self.view.edit(index)
        elif field.editable and field.holds.endswith("law"):
            law = self.binding.at(index.row(), *field.path)
            self._law = LawEditor(law, field.heading, optional=field.holds != "law")
            self._pop_up(self._law, index)

    def _pop_up(self, editor: Editor, index: Index) -> None:
        discard(self._popup)
        frame = self._popup = QFrame(self, Qt.WindowType.Popup)
        frame.setProperty("role", "popup")
        editor.setFixedWidth(self.fontMetrics().averageCharWidth() * 44)
        lines = column(editor, margin=10)
        lines.setSizeConstraint(lines.SizeConstraint.SetFixedSize)
        frame.setLayout(lines)
        editor.refresh()
        corner = self.view.viewport().mapToGlobal(self.view.visualRect(index).bottomLeft())
        room, size = self.screen().availableGeometry(), frame.sizeHint()
        frame.move(min(corner.x(), room.right() - size.width()), min(corner.y(), room.bottom() - size.height() - 80))
        frame.show()
        editor.setFocus()
