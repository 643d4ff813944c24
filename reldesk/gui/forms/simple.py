"""Editors for a switch, a choice, a line of text and a paragraph."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QCheckBox, QPlainTextEdit

from reldesk.gui.forms.binding import MIXED, Binding
from reldesk.gui.forms.editor import Editor, Remark
from reldesk.gui.widgets.controls import Choice, TextField
from reldesk.gui.widgets.layouts import column
from reldesk.model.errors import RelDeskError

Options = Sequence[tuple[str, object]]
_MOST_LINES = 24


class SwitchEditor(Editor):
    def __init__(self, binding: Binding, text: str = "") -> None:
        super().__init__(binding)
        self.box = QCheckBox(text)
        self.box.clicked.connect(self._flip)
        self.setLayout(column(self.box))
        self.setFocusProxy(self.box)

    def refresh(self) -> None:
        value = self.binding.value()
        self.box.setTristate(value is MIXED)
        states = Qt.CheckState
        self.box.setCheckState(
            states.PartiallyChecked if value is MIXED else states.Checked if value else states.Unchecked
        )

    def _flip(self) -> None:
        self.binding.set(self.binding.value() is not True)


class ChoiceEditor(Editor):
    def __init__(self, binding: Binding, options: Callable[[], Options]) -> None:
        super().__init__(binding)
        self._options = options
        self.choice = Choice()
        self.choice.chosen.connect(self._choose)
        self._remark = Remark()
        self.setLayout(column(self.choice, self._remark, spacing=2))
        self.setFocusProxy(self.choice)

    def refresh(self) -> None:
        value = self.binding.value()
        self.choice.set_options(self._options())
        self.choice.show_value(value, "several" if value is MIXED else str(value or "Choose…"))
        self._remark.show_problems(self.binding.problems())

    def _choose(self, value: object) -> None:
        self.binding.set(value)


class TextEditor(Editor):
    """`store` takes the text in place of the binding. It may refuse it with a RelDeskError."""

    def __init__(self, binding: Binding, store: Callable[[str], object] | None = None) -> None:
        super().__init__(binding)
        self._store = store or binding.set
        self.field = TextField()
        self.field.entered.connect(self._enter)
        self._remark = Remark()
        self.setLayout(column(self.field, self._remark, spacing=2))
        self.setFocusProxy(self.field)

    def refresh(self) -> None:
        value = self.binding.value()
        self.field.show_text(value if isinstance(value, str) else "")
        self._remark.show_problems(self.binding.problems())

    def _enter(self, text: str) -> None:
        try:
            self._store(text.strip())
        except RelDeskError as error:
            self.refresh()
            self._remark.show_error(str(error))


class _Paragraph(QPlainTextEdit):
    def __init__(self) -> None:
        super().__init__()
        # All that is typed in one visit is one undo step.
        self.visit = object()
        self.setTabChangesFocus(True)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.visit = object()
        super().focusInEvent(event)


class ParagraphEditor(Editor):
    wide = True

    def __init__(self, binding: Binding, placeholder: str = "", lines: int = 5) -> None:
        super().__init__(binding)
        self.field = _Paragraph()
        self.field.setPlaceholderText(placeholder)
        self._least_lines = lines
        self._fit_text()
        self.field.document().documentLayout().documentSizeChanged.connect(self._fit_text)
        self.field.textChanged.connect(self._type)
        self.setLayout(column(self.field))
        self.setFocusProxy(self.field)

    def refresh(self) -> None:
        value = self.binding.value()
        if (text := "" if value is MIXED else value) != self.field.toPlainText():
            self.field.blockSignals(True)
            self.field.setPlainText(text)
            self.field.blockSignals(False)

    def _fit_text(self) -> None:
        # A plain text document measures its height in lines.
        lines = min(_MOST_LINES, max(self._least_lines, round(self.field.document().size().height()) + 1))
        self.field.setFixedHeight(lines * self.fontMetrics().lineSpacing() + 14)

    def _type(self) -> None:
        self.binding.set(self.field.toPlainText(), self.field.visit)
