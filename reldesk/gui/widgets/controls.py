"""Buttons, choices and text fields."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QApplication,
    QButtonGroup,
    QComboBox,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QSizePolicy,
    QStyle,
    QStyleOptionComboBox,
    QStylePainter,
    QToolButton,
    QWidget,
)

from reldesk.gui.icons import set_icon
from reldesk.gui.widgets.layouts import row
from reldesk.gui.widgets.text import menu_text, tooltip

_FIELD_PADDING = 12


def button(text: str, action: Callable[[], object], icon: str = "", *, primary: bool = False) -> QPushButton:
    made = QPushButton(menu_text(text))
    made.setAutoDefault(False)
    made.setProperty("role", "primary" if primary else "")
    if icon:
        set_icon(made, icon)
    made.clicked.connect(lambda _checked: action())
    return made


def icon_button(icon: str, tip: str, action: Callable[[], object]) -> QToolButton:
    made = QToolButton()
    set_icon(made, icon)
    made.setAutoRaise(True)
    made.setToolTip(tooltip(tip))
    made.setAccessibleName(tip)
    made.clicked.connect(lambda _checked: action())
    return made


class Choice(QComboBox):
    """A drop-down list of (text, value). `chosen` is sent only when the user chooses."""

    chosen = Signal(object)

    def __init__(self, options: Sequence[tuple[str, object]] = ()) -> None:
        super().__init__()
        self._options: list[tuple[str, object]] = []
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(5)
        self.setMaxVisibleItems(20)
        self.set_options(options)
        self.activated.connect(self._choose)

    @property
    def value(self) -> object:
        return self._options[self.currentIndex()][1] if self.currentIndex() >= 0 else None

    def set_options(self, options: Sequence[tuple[str, object]]) -> None:
        """Keeps the value if it is still on offer."""
        if list(options) != self._options:
            kept = self.value
            self._options = list(options)
            self.clear()
            self.addItems([text for text, _ in options])
            self.show_value(kept)
            self.setCurrentIndex(max(0, self.currentIndex()))

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(400, self.view().sizeHintForColumn(0) + 24))
        super().showPopup()

    def show_value(self, value: object, otherwise: str = "") -> None:
        """`otherwise` is shown if the value is not on offer."""
        self.setPlaceholderText(otherwise)
        self.setCurrentIndex(next((at for at, option in enumerate(self._options) if option[1] == value), -1))

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.currentIndex() < 0:
            super().paintEvent(event)
            return
        # Qt would cut a long text off with no sign that there is more.
        option = QStyleOptionComboBox()
        self.initStyleOption(option)
        box, text = QStyle.ComplexControl.CC_ComboBox, QStyle.SubControl.SC_ComboBoxEditField
        room = self.style().subControlRect(box, option, text, self).width() - 2
        option.currentText = self.fontMetrics().elidedText(self.currentText(), Qt.TextElideMode.ElideRight, room)
        painter = QStylePainter(self)
        with painter:
            painter.drawComplexControl(box, option)
            painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling a form must not change the law that passes under the pointer.
        event.ignore()

    def _choose(self) -> None:
        self.chosen.emit(self.value)


class Segments(QWidget):
    """A few options side by side, of which one is on."""

    chosen = Signal(int)

    def __init__(self, options: Sequence[tuple[str, str]]) -> None:
        """Each option is a text and its tooltip."""
        super().__init__()
        self._group = QButtonGroup(self)
        for at, (text, tip) in enumerate(options):
            segment = QToolButton()
            segment.setText(menu_text(text))
            segment.setToolTip(tooltip(tip))
            segment.setCheckable(True)
            segment.setChecked(at == 0)
            segment.setProperty("role", "segment")
            self._group.addButton(segment, at)
        self.setLayout(row(*self._group.buttons(), spacing=2))
        self.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
        self._group.idClicked.connect(self.chosen)

    @property
    def index(self) -> int:
        return self._group.checkedId()

    def choose(self, index: int) -> None:
        self._group.button(index).click()


class TextField(QLineEdit):
    """`entered` is sent when the user has changed the text and is done with it."""

    entered = Signal(str)
    # Escape threw the typing away.
    abandoned = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._shown = ""
        self._touched = False
        self.setMinimumWidth(40)
        self.textEdited.connect(self._touch)
        self.editingFinished.connect(self.finish)

    def show_text(self, text: str) -> None:
        """Leaves alone what the user is still typing."""
        self._shown = text
        if not self._touched and text != self.text():
            self.setText(text)
            if not self.hasFocus():
                self.setCursorPosition(0)

    @property
    def is_clipped(self) -> bool:
        return self.fontMetrics().horizontalAdvance(self.text()) > self.width() - _FIELD_PADDING

    def finish(self) -> None:
        if self._touched:
            self._touched = False
            self.entered.emit(self.text())

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            # There is one history, the document's.
            if event.matches(QKeySequence.StandardKey.Undo) or event.matches(QKeySequence.StandardKey.Redo):
                self.finish()
                return False
            if event.key() == Qt.Key.Key_Escape:
                event.accept()
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._touched:
            self._touched = False
            self.setText(self._shown)
            self.abandoned.emit()
        else:
            super().keyPressEvent(event)

    def _touch(self) -> None:
        self._touched = True


def finish_typing() -> None:
    """Takes in what is being typed: in a field, in a table's cell or on the canvas."""
    field = QApplication.focusWidget()
    if isinstance(field, TextField):
        field.finish()
    elif isinstance(field, QLineEdit | QPlainTextEdit | QAbstractSpinBox):
        # These take in their text on losing the focus, and some then go.
        around = field.parentWidget()
        field.clearFocus()
        (field if field.isVisible() or around is None else around).setFocus()
