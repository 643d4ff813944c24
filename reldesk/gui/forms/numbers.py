"""Fields for a number or an expression, and for a list of them."""

import re

from PySide6.QtCore import QTimer
from PySide6.QtGui import QResizeEvent

from reldesk.formats.figures import figure, typed
from reldesk.formats.typed_numbers import typed_number, typed_numbers
from reldesk.gui.forms.binding import MIXED, Binding
from reldesk.gui.forms.editor import Editor, Remark
from reldesk.gui.widgets.controls import TextField
from reldesk.gui.widgets.layouts import column, row
from reldesk.gui.widgets.text import Label, set_role
from reldesk.model.errors import RelDeskError
from reldesk.model.evaluation import checked_number
from reldesk.model.values import Number, Quantity
from reldesk.model.wording import after_a_number

# A pause this long in typing redraws the curves.
_PAUSE_MS = 350
_MOST_CHARACTERS = 4_000_000
_MOST_REPEATED = 120
_BARE_COMMAS = re.compile(r"[1-9][\d.]*(,[\d.]+)+")


class NumberEditor(Editor):
    """A bad entry is stored too, so that no curve passes for the result of what is on the screen."""

    def __init__(self, binding: Binding, quantity: Quantity, *, empty: object = "", placeholder: str = "") -> None:
        """`empty` is what an empty field stores."""
        super().__init__(binding)
        self.quantity = quantity
        self._empty = empty
        self._placeholder = placeholder
        self._gesture = object()
        self.field = TextField()
        self.field.setMaxLength(_MOST_CHARACTERS)
        self.unit = Label(role="muted")
        self.unit.setMinimumWidth(self.fontMetrics().horizontalAdvance("1/h "))
        self._remark = Remark()
        self.setLayout(column(row((self.field, 1), self.unit, spacing=4), self._remark, spacing=2))
        self.setFocusProxy(self.field)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._try_out)
        self.field.textEdited.connect(self._wait)
        self.field.entered.connect(self._enter)
        self.field.abandoned.connect(self._abandon)

    def refresh(self) -> None:
        value = self.binding.value()
        self.unit.setText(self.unit_text())
        self.field.setPlaceholderText("several values" if value is MIXED else self._placeholder)
        self.field.show_text("" if value is MIXED or value is None else self.text_of(value))
        problems = self.binding.problems()
        self._remark.show_problems(problems, f"{self._in_full()} {self._worked_out(value)}".strip())
        set_role(self.field, "error" if any(not problem.warning for problem in problems) else "")

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.refresh()

    def unit_text(self) -> str:
        return after_a_number(self.quantity.unit_in(self.binding.time_unit))

    def text_of(self, value: Number) -> str:
        return typed(value)

    def read(self, text: str) -> Number | tuple[Number, ...]:
        return typed_number(text)

    def store(self, value: object, gesture: object) -> None:
        self.binding.set(value, gesture)

    def _in_full(self) -> str:
        """What the field has no room for. Cut short, 1.2345678e-7 would pass for 1.2345678."""
        text = self.field.text() if self.field.is_clipped else ""
        return text if len(text) <= _MOST_REPEATED else f"{text[:_MOST_REPEATED]}…"

    def _worked_out(self, value: object) -> str:
        if not isinstance(value, str) or self.quantity.variables:
            return ""
        try:
            number = float(checked_number(value, self.quantity, self.binding.parameters))
        except RelDeskError:
            return ""
        return f"= {figure(number, 6)} {after_a_number(self.quantity.unit_in(self.binding.time_unit))}"

    def _wait(self) -> None:
        self._pause.start()

    def _try_out(self) -> None:
        if not self.field.isModified() or not self.field.text().strip():
            return
        value = self.read(self.field.text())
        try:
            for number in value if isinstance(value, tuple) else (value,):
                checked_number(number, self.quantity, self.binding.parameters)
        except RelDeskError as error:
            self._remark.show_error(str(error))
        else:
            self.store(value, self._gesture)

    def _abandon(self) -> None:
        self._pause.stop()
        self.binding.workspace.document.take_back(self._gesture)
        self.refresh()

    def _enter(self, text: str) -> None:
        self._pause.stop()
        gesture, self._gesture = self._gesture, object()
        if text.strip() or self.binding.value() is not MIXED:
            self.store(self.read(text) if text.strip() else self._empty, gesture)
        self.refresh()


class NumberListEditor(NumberEditor):
    def __init__(self, binding: Binding, quantity: Quantity, *, empty: object = (), placeholder: str = "") -> None:
        super().__init__(binding, quantity, empty=empty, placeholder=placeholder or "1; 2; 3")

    def text_of(self, value: Number | tuple[Number, ...]) -> str:
        return "; ".join(map(typed, value if isinstance(value, tuple) else (value,)))

    def read(self, text: str) -> tuple[Number, ...]:
        # It may be one number or several, so it stays as it is and is marked.
        return (text.strip(),) if _BARE_COMMAS.fullmatch(text.strip()) else typed_numbers(text)

    def refresh(self) -> None:
        super().refresh()
        if _BARE_COMMAS.fullmatch(self.field.text()):
            self._remark.show_error("Put semicolons between the values, and write decimals with a point.")
