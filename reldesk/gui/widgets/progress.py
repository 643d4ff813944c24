"""Shows how far a long task has come, with a button to stop it."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from reldesk.gui.runner import Runner
from reldesk.gui.widgets.controls import button
from reldesk.gui.widgets.layouts import row

_STEPS = 1000
_DELAY_MS = 400


class RunProgress(QWidget):
    """Appears only once the runner has been busy for a while."""

    def __init__(self, runner: Runner, stop: Callable[[], object] | None = None, text: str = "Cancel") -> None:
        super().__init__()
        self._bar = QProgressBar(textVisible=False, maximum=0)
        self._bar.setMinimumWidth(90)
        self.setLayout(row((self._bar, 1), button(text, stop or runner.cancel)))
        self._delay = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._delay.timeout.connect(self.show)
        runner.busy_changed.connect(self._follow)
        runner.progressed.connect(self._advance)
        self.hide()
        self._follow(runner.busy)

    def _follow(self, busy: bool) -> None:
        if busy:
            self._bar.setMaximum(0)
            self._delay.start()
        else:
            self._delay.stop()
            self.hide()

    def _advance(self, share: float) -> None:
        if share > 0:
            self._bar.setMaximum(_STEPS)
            self._bar.setValue(round(min(share, 1) * _STEPS))
