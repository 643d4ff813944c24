"""A demo's note, in a band across the window: what the model in front shows, and things to try."""

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QApplication, QFrame, QMainWindow, QSizePolicy, QToolBar

from reldesk.gui.commands import Command
from reldesk.gui.widgets.controls import icon_button
from reldesk.gui.widgets.layouts import column, row
from reldesk.gui.widgets.text import Label
from reldesk.gui.workspace import Workspace

# In a model's notes, this line comes between what it shows and the things to try.
TRY_HEADING = "\n\nTry:\n"
_LEAST_LINES = 3
_MOST_CHARACTERS = 600


class Guide(QToolBar):
    """A toolbar, as only that spans the docks too. Its usual height suits every demo, so the canvas stays put."""

    def __init__(self, window: QMainWindow, workspace: Workspace) -> None:
        super().__init__("Notes", window)
        self.setObjectName("Guide")
        self._workspace = workspace
        self._wanted = self._set_aside = False
        self.about, self.tries = Label(wrap=True), Label(wrap=True)
        for label in (self.about, self.tries):
            label.setAlignment(Qt.AlignmentFlag.AlignTop)
            label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._heading = Label("Try", "heading")
        close = icon_button("close", "Hide the note. View ▸ Panels ▸ Note brings it back.", self._flip)
        close.setFixedSize(close.sizeHint())
        parts = ((self.about, 10), column(self._heading, None), (self.tries, 11), column(close, None))
        line = row(*parts, spacing=14)
        line.setContentsMargins(14, 8, 8, 7)
        frame = QFrame()
        frame.setLayout(line)
        self.addWidget(frame)
        # The margins of the style sheet, which Qt would otherwise take up only at a change of theme.
        self.ensurePolished()
        QApplication.sendEvent(self, QEvent(QEvent.Type.StyleChange))
        self.setMovable(False)
        self._fitting = QTimer(self, singleShot=True, interval=0)
        self._fitting.timeout.connect(self._fit_text)
        self._fit_text()
        window.addToolBarBreak()
        window.addToolBar(self)
        workspace.document.replaced.connect(lambda: self.offer(False))
        workspace.document.changed.connect(self.refresh)
        workspace.view_changed.connect(self.refresh)

    def commands(self) -> list[Command]:
        return [Command("View/Panels", "Note", self._flip, checked=lambda: self._wanted, section=70)]

    def offer(self, wanted: bool) -> None:
        self._wanted = wanted
        self.refresh()
        self._workspace.commands_outdated.emit()

    def set_aside(self, aside: bool) -> None:
        self._set_aside = aside
        self.refresh()

    def refresh(self) -> None:
        model = self._workspace.model
        about, _, tries = (model.notes if model else "").partition(TRY_HEADING)
        self.about.setText(about[:_MOST_CHARACTERS] or "This model has no notes.")
        self.tries.say(tries[:_MOST_CHARACTERS])
        self._heading.setVisible(bool(tries))
        self.setVisible(self._wanted and not self._set_aside)
        self._fitting.start()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fitting.start()

    def _fit_text(self) -> None:
        if self._set_aside:
            return
        metrics, labels = self.fontMetrics(), (self.about, self.tries)
        heights = [
            metrics.boundingRect(0, 0, label.width(), 0, Qt.TextFlag.TextWordWrap, label.text()).height()
            for label in labels
            if label.isVisible()
        ]
        for label in labels:
            label.setFixedHeight(max([_LEAST_LINES * metrics.lineSpacing(), *heights]) + 2)

    def _flip(self) -> None:
        self.offer(not self._wanted)
