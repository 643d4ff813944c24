"""Edits the selected items, or the diagram itself when there are none."""

from collections import Counter
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QWidget

from reldesk.gui.chores import Chore, Steps
from reldesk.gui.forms.binding import Binding
from reldesk.gui.forms.editor import Editor, Remark, Stack
from reldesk.gui.forms.form import form_for
from reldesk.gui.forms.simple import ParagraphEditor, TextEditor
from reldesk.gui.inspector.settings import SettingsForm
from reldesk.gui.kinds import kind_of
from reldesk.gui.widgets.controls import TextField
from reldesk.gui.widgets.layouts import column, discard, holder, scrolled
from reldesk.gui.widgets.text import ElidedLabel
from reldesk.gui.workspace import Workspace
from reldesk.model.base import Annotation
from reldesk.model.edits.naming import rename_item
from reldesk.model.items import ItemKey, paths_of
from reldesk.model.kinds import Model
from reldesk.model.values import Value, get_at

# A rubber band changes the selection at every move, and the form waits for it to settle.
_SETTLING_MS = 30


class Inspector(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._subject: object = None
        self.form: Editor | None = None
        self.title = ElidedLabel(role="title")
        self._remark = Remark()
        self._lines = column(self.title, self._remark, None, margin=10)
        self.setLayout(column(scrolled(holder(self._lines))))
        self._settling = Chore(self, _SETTLING_MS, self._refreshing, workspace.workers.has_answer_due)
        for signal in (workspace.selection_changed, workspace.problems_changed, workspace.document.changed):
            signal.connect(self._settling.start)

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().averageCharWidth() * 46, 400)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._workspace.view:
            self._workspace.view.setFocus()
        else:
            super().keyPressEvent(event)

    def focus_first_value(self) -> None:
        self.refresh()
        fields = self.form.findChildren(TextField) if self.form else []
        values = [field for field in fields if field.isVisibleTo(self) and field.accessibleName() != "Name"]
        if target := next(iter(values or fields), self.form):
            target.setFocus()
            if isinstance(target, TextField):
                target.selectAll()

    def refresh(self) -> None:
        self._settling.stop()
        for _ in self._refreshing():
            pass

    def _refreshing(self) -> Steps:
        model = self._workspace.model
        if model is None or not kind_of(model).is_diagram:
            self._replace(None, None)
            return
        kind, keys = _chief_kind(model, self._workspace.selection)
        if (subject := (model.name, kind, keys)) != self._subject:
            binding = Binding(self._workspace, model.name, keys)
            # It is made ready out of sight, and the old form serves meanwhile.
            form = self._item_form(binding, kind) if keys else SettingsForm(binding, type(model))
            yield
            form.refresh()
            yield
            self._replace(subject, form)
        assert self.form is not None
        self.title.setText(_title(kind, keys))
        self._remark.show_problems(self.form.binding.problems(inside=False) if keys else [])
        self.form.refresh()

    def _replace(self, subject: object, form: Editor | None) -> None:
        focused = QApplication.focusWidget()
        had_focus = focused is not None and self.isAncestorOf(focused)
        # Cleared first, or Qt would hand the focus to some other field as this one goes.
        if focused is not None and had_focus:
            focused.clearFocus()
        discard(self.form)
        self._subject, self.form = subject, form
        if form is not None:
            self._lines.insertWidget(2, form)
        if had_focus and self._workspace.view:
            self._workspace.view.setFocus()

    def _item_form(self, binding: Binding, kind: type[Value]) -> Editor:
        form = Stack(binding)
        if len(binding.keys) == 1 and "id" in kind.__struct_fields__:
            form.add(TextEditor(binding.at("id"), partial(self._rename, binding)), "Name")
        form.add(ParagraphEditor(binding.at("text"), lines=8) if kind is Annotation else form_for(binding, kind))
        return form

    def _rename(self, binding: Binding, name: str) -> None:
        (key,), model = binding.keys, binding.model
        if model is not None and binding.values() and name != key.name:
            was_selected = self._workspace.selection == (key,)
            self._workspace.document.edit_model("Rename", rename_item(model, str(key.name), name))
            if was_selected:
                self._workspace.select([ItemKey(key.field, name)])


def _chief_kind(model: Model, selection: tuple[ItemKey, ...]) -> tuple[type[Value], tuple[ItemKey, ...]]:
    """The commonest kind of selected item, and its keys. Arrows and notes count only when nothing else is selected."""
    kinds = {key: type(get_at(model, path)) for key, path in paths_of(model, selection).items()}
    counts = Counter(kinds.values())
    chief = max(counts, key=lambda kind: ("id" in kind.__struct_fields__, counts[kind]), default=type(model))
    return chief, tuple(key for key, kind in kinds.items() if kind is chief)


def _title(kind: type[Value], keys: tuple[ItemKey, ...]) -> str:
    label = "Note" if kind is Annotation else getattr(kind, "label", kind.__name__)
    if len(keys) > 1:
        return f"{len(keys):,} {label.lower()}s"
    return f"{label}: {keys[0].name[0]} → {keys[0].name[1]}" if keys and isinstance(keys[0].name, tuple) else label
