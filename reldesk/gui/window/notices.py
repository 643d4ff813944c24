"""Lines of news above the views."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QWidget

from reldesk.gui.widgets.controls import button, icon_button
from reldesk.gui.widgets.layouts import column, discard, row
from reldesk.gui.widgets.text import Label
from reldesk.gui.workspace import Notice, Workspace

_INFO_MS = 10_000
_MOST_CHARACTERS = 600
_MOST_SHOWN = 3


class Notices(QWidget):
    """One that offers a choice stays until it is answered or closed. Any other gives way to the next."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._frames: dict[Notice, QFrame] = {}
        self._lines = column(margin=6, spacing=4)
        self.setLayout(self._lines)
        self.hide()
        workspace.noticed.connect(self.add)

    @property
    def shown(self) -> list[Notice]:
        return list(self._frames)

    def add(self, notice: Notice) -> None:
        self.clear()
        for old in [old for old in self._frames if old.text == notice.text] or self.shown[: 1 - _MOST_SHOWN]:
            self._remove(old)
        cut = "…" if len(notice.text) > _MOST_CHARACTERS else ""
        text = Label(notice.text[:_MOST_CHARACTERS] + cut, wrap=True)
        text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        buttons = [button(words, partial(self._answer, notice, action)) for words, action in notice.choices]
        line = row((text, 1), *buttons, icon_button("close", "Close", partial(self._remove, notice)), margin=4)
        line.insertSpacing(0, 6)
        frame = self._frames[notice] = QFrame()
        frame.setProperty("role", notice.level)
        frame.setLayout(line)
        self._lines.addWidget(frame)
        self.show()
        if notice.level == "info" and not notice.choices:
            QTimer.singleShot(_INFO_MS, frame, partial(self._remove, notice))

    def clear(self) -> None:
        for notice in self.shown:
            if not notice.choices:
                self._remove(notice)

    def _answer(self, notice: Notice, action: Callable[[], object]) -> None:
        self._remove(notice)
        self._workspace.attempt(action)

    def _remove(self, notice: Notice) -> None:
        discard(self._frames.pop(notice, None))
        self.setHidden(not self._frames)
