"""The small things that open over a canvas: a searchable list, and a field for typing in place."""

from collections.abc import Callable, Sequence
from itertools import islice
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPoint, QRect, QSize, Qt
from PySide6.QtGui import QFocusEvent, QIcon, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QFrame, QLineEdit, QListWidget, QListWidgetItem, QPlainTextEdit, QVBoxLayout, QWidget

from reldesk.gui import theme
from reldesk.gui.canvas import ink

_MOST_LISTED, _ROWS_SHOWN, _ROW_HEIGHT = 200, 10, 28
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)

Attempt = Callable[[Callable[[], object]], None]


class Choice(NamedTuple):
    text: str
    run: Callable[[], object]
    icon: QIcon | None = None
    # Further words that find it.
    keywords: str = ""


def _claims_shortcut(event: QEvent) -> bool:
    """The editor's own shortcuts, such as Enter and Delete, must not act on the diagram while the user types."""
    if claimed := event.type() == QEvent.Type.ShortcutOverride:
        event.accept()
    return claimed


class Popup(QFrame):
    """A small question that Escape or a click elsewhere dismisses. Enter hands the chosen action to `attempt`."""

    def __init__(self, parent: QWidget, attempt: Attempt) -> None:
        super().__init__(parent, Qt.WindowType.Popup)
        self._attempt = attempt
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setObjectName("popup")
        colours = theme.current()
        self.setStyleSheet(
            f"#popup {{ background: {colours.surface}; border: 1px solid {colours.faint}; }}"
            "QListWidget { border: none; background: transparent; outline: none; }"
            f"QListWidget::item:selected {{ background: {colours.accent_soft}; color: {colours.text}; }}"
        )

    def chosen(self) -> Callable[[], object] | None:
        raise NotImplementedError

    def open_at(self, point: QPoint) -> None:
        self.adjustSize()
        screen = self.screen().availableGeometry()
        x, y = min(point.x(), screen.right() - self.width()), min(point.y(), screen.bottom() - self.height())
        self.move(max(x, screen.left()), max(y, screen.top()))
        self.show()

    def take(self) -> None:
        if action := self.chosen():
            self.close()
            self._attempt(action)

    def event(self, event: QEvent) -> bool:
        return _claims_shortcut(event) or super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ENTER:
            self.take()
        else:
            super().keyPressEvent(event)


class Chooser(Popup):
    """A list that typing narrows."""

    def __init__(self, parent: QWidget, prompt: str, choices: Sequence[Choice], attempt: Attempt) -> None:
        super().__init__(parent, attempt)
        self._choices = choices
        self._listed: list[Choice] = []
        self.search = QLineEdit(self, placeholderText=prompt)
        self.list = QListWidget(self)
        self.list.setIconSize(QSize(32, 22))
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setFixedSize(240, _ROW_HEIGHT * min(max(len(choices), 1), _ROWS_SHOWN) + 6)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 6, 6, 4)
        layout.setSpacing(4)
        layout.addWidget(self.search)
        layout.addWidget(self.list)
        self.search.textChanged.connect(self._narrow)
        self.list.itemClicked.connect(self.take)
        self.search.setFocus()
        self._narrow("")

    def chosen(self) -> Callable[[], object] | None:
        return self._listed[self.list.currentRow()].run if self._listed else None

    def keyPressEvent(self, event: QKeyEvent) -> None:
        steps: dict[int, int] = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}
        if event.key() in steps and self._listed:
            self.list.setCurrentRow((self.list.currentRow() + steps[event.key()]) % len(self._listed))
        else:
            super().keyPressEvent(event)

    def _narrow(self, text: str) -> None:
        wanted = text.strip().casefold()

        def rank(choice: Choice) -> tuple[bool, ...]:
            name = choice.text.casefold()
            return name != wanted, not name.startswith(wanted), wanted not in name

        found = (choice for choice in self._choices if wanted in f"{choice.text} {choice.keywords}".casefold())
        self._listed = list(islice(sorted(found, key=rank), _MOST_LISTED))
        self.list.clear()
        for choice in self._listed:
            row = QListWidgetItem(choice.icon or QIcon(), choice.text, self.list)
            row.setSizeHint(QSize(0, _ROW_HEIGHT))
        if self._listed:
            self.list.setCurrentRow(0)
        else:
            QListWidgetItem("Nothing matches", self.list).setFlags(Qt.ItemFlag.NoItemFlags)


class InPlaceField(QPlainTextEdit):
    """Enter or a click elsewhere accepts the text, and Escape drops it. Shift+Enter breaks a line, if it may."""

    def __init__(
        self, canvas: QWidget, area: QRect, text: str, accept: Callable[[str], object], *, many_lines: bool = False
    ) -> None:
        super().__init__(text, canvas)
        self._canvas, self._many_lines = canvas, many_lines
        self._accept: Callable[[str], object] | None = accept
        colours = theme.current()
        self.setStyleSheet(
            f"QPlainTextEdit {{ background: {colours.warning_soft if many_lines else colours.surface}; padding: 0;"
            f" color: {colours.text}; border: 2px solid {colours.accent}; border-radius: 4px; }}"
        )
        self.setFont(ink.font(12, not many_lines))
        self.setTabChangesFocus(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        if not many_lines:
            self.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
            self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        x, y = min(area.x(), canvas.width() - area.width()), min(area.y(), canvas.height() - area.height())
        self.setGeometry(max(0, x), max(0, y), area.width(), area.height())
        self.selectAll()
        self.show()
        self.setFocus()

    def finish(self, *, accepted: bool = True) -> None:
        accept, self._accept = self._accept, None
        if accept is None:
            return
        if self.hasFocus():
            self._canvas.setFocus()
        self.hide()
        self.deleteLater()
        if accepted:
            accept(self.toPlainText() if self._many_lines else " ".join(self.toPlainText().splitlines()))

    def event(self, event: QEvent) -> bool:
        is_shortcut = event.type() == QEvent.Type.ShortcutOverride
        if is_shortcut and isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.Save):
            # What is being typed is saved too.
            self.finish()
            event.ignore()
            return True
        return _claims_shortcut(event) or super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        breaks_line = self._many_lines and event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        if event.key() == Qt.Key.Key_Escape:
            self.finish(accepted=False)
        elif event.key() not in _ENTER:
            super().keyPressEvent(event)
            event.accept()
        elif breaks_line:
            self.insertPlainText("\n")
        else:
            self.finish()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self.finish()
