"""The base of every editor, and the way in which editors are lined up."""

from collections.abc import Sequence
from typing import ClassVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QWidget

from reldesk.gui.forms.binding import Binding
from reldesk.gui.widgets.layouts import column, row
from reldesk.gui.widgets.text import Label, tooltip
from reldesk.model.problems import Problem
from reldesk.model.wording import capitalised


class Editor(QWidget):
    """It writes through its binding. Whoever holds it calls `refresh` once it is built, and after each change."""

    # Whether it brings its own heading, and takes the form's whole width.
    wide: ClassVar[bool] = False

    def __init__(self, binding: Binding) -> None:
        super().__init__()
        self.binding = binding

    def refresh(self) -> None:
        raise NotImplementedError


class Stack(Editor):
    """Editors one below another."""

    wide = True

    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self.editors: list[Editor] = []
        self.lines = column(spacing=5)
        self.setLayout(self.lines)

    def add(self, editor: Editor, label: str = "", tip: str = "", *, stretch: int = 0) -> None:
        self.editors.append(editor)
        if editor.wide or not label:
            self.lines.addWidget(editor, stretch)
        else:
            editor.setToolTip(tooltip(tip))
            (editor.focusProxy() or editor).setAccessibleName(label)
            self.lines.addLayout(labelled(Label(label, wrap=True), editor, tip))

    def refresh(self) -> None:
        for editor in self.editors:
            editor.refresh()


def labelled(label: QWidget, field: QWidget, tip: str = "") -> QLayout:
    """Every label has the same width, so that nested forms line up."""
    label.setFixedWidth(label.fontMetrics().horizontalAdvance("Downtime cost") + 12)
    label.setMinimumHeight(label.fontMetrics().height() + 10)
    label.setToolTip(tooltip(tip))
    line = row(label, (field, 1))
    line.setAlignment(label, Qt.AlignmentFlag.AlignTop)
    return line


class Remark(Label):
    """The line under a field: its first problem, or else a hint."""

    def __init__(self) -> None:
        super().__init__(wrap=True)
        self.hide()

    def show_problems(self, problems: Sequence[Problem], otherwise: str = "") -> None:
        if problem := min(problems, key=lambda problem: problem.warning, default=None):
            self.show_error(problem.message, problem.warning)
        else:
            self.say(otherwise, "muted")

    def show_error(self, message: str, warning: bool = False) -> None:
        self.say(capitalised(message), "warning" if warning else "error")
