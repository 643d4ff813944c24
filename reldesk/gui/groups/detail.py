"""A roomy window beside the main one, for what does not fit the inspector. It blocks nothing, and follows each edit."""

from collections.abc import Callable
from functools import partial
from types import UnionType

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QDialog

from reldesk.gui.forms.binding import Binding
from reldesk.gui.forms.editor import Editor
from reldesk.gui.widgets.layouts import column

MakeEditor = Callable[[Binding], Editor]
# Those of the main window that act here too.
_MAIN_SHORTCUTS = ("Ctrl+Z", "Ctrl+Shift+Z", "Ctrl+Y", "Ctrl+S")


class DetailWindow(QDialog):
    """It closes once its place no longer holds a value of the `kind`, or another model comes to the front."""

    def __init__(self, binding: Binding, make: MakeEditor, kind: type | UnionType, title: str, size: QSize) -> None:
        workspace = binding.workspace
        super().__init__(workspace.window)
        self.subject = _subject(binding, make)
        self._kind = kind
        self.editor = make(binding)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(f"{title} – {_place(binding)}")
        self.setLayout(column(self.editor, margin=12))
        self.resize(size)
        for keys in map(QKeySequence, _MAIN_SHORTCUTS):
            QShortcut(keys, self, partial(self._pass_on, keys))
        self._settling = QTimer(self, singleShot=True, interval=0)
        self._settling.timeout.connect(self.refresh)
        for signal in (workspace.document.changed, workspace.problems_changed, workspace.view_changed):
            signal.connect(self._settling.start)
        workspace.document.replaced.connect(self.close)

    def refresh(self) -> None:
        binding = self.editor.binding
        in_front = binding.workspace.view is not None and binding.workspace.view.name == binding.model_name
        if in_front and isinstance(binding.value(), self._kind):
            self.editor.refresh()
        else:
            self.close()

    def _pass_on(self, keys: QKeySequence) -> None:
        for action in self.editor.binding.workspace.window.actions():
            if keys in action.shortcuts():
                action.trigger()
                return


def show_detail(binding: Binding, make: MakeEditor, kind: type | UnionType, title: str, size: QSize) -> DetailWindow:
    """Opens the window, or brings it forward if it is open."""
    # A pop-up that holds the button would keep the mouse from the new window.
    if popup := QApplication.activePopupWidget():
        popup.close()
    others = binding.workspace.window.findChildren(DetailWindow)
    window = next((other for other in others if other.isVisible() and other.subject == _subject(binding, make)), None)
    window = window or DetailWindow(binding, make, kind, title, size)
    window.show()
    window.raise_()
    window.activateWindow()
    window.refresh()
    return window


def _subject(binding: Binding, make: MakeEditor) -> object:
    return make, binding.model_name, tuple(binding.keys), binding.path


def _place(binding: Binding) -> str:
    names = [str(key.name) for key in binding.keys] or [binding.model_name]
    steps = [f"row {step + 1}" if isinstance(step, int) else step.replace("_", " ") for step in binding.path]
    return ", ".join([names[0] if len(names) == 1 else f"{len(names):,} blocks", *(s for s in steps if s != "units")])
