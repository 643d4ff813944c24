"""Work that the window puts off for a moment."""

import time
from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, QTimer

# A timer that is this late shows that the window has just been busy.
_LATE_SECONDS = 0.008
_REST_MS, _MOST_RESTS = 3, 4


class Chore(QObject):
    """Like a single-shot timer, but it never follows other long work at once: the user's input gets in between."""

    def __init__(
        self, parent: QObject, milliseconds: int, work: Callable[[], object], held_by: Callable[[], bool] = bool
    ) -> None:
        """It also waits for as long as `held_by` is true."""
        super().__init__(parent)
        self._milliseconds, self._work, self._is_held = milliseconds, work, held_by
        self._due, self._rests = 0.0, 0
        self._timer = QTimer(self, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._run)

    @property
    def is_waiting(self) -> bool:
        return self._timer.isActive()

    def start(self) -> None:
        self._rests = 0
        self._wait(self._milliseconds)

    def start_unless_waiting(self) -> None:
        if not self.is_waiting:
            self.start()

    def stop(self) -> None:
        self._timer.stop()

    def _wait(self, milliseconds: int) -> None:
        self._due = time.perf_counter() + milliseconds / 1000
        self._timer.start(milliseconds)

    def _run(self) -> None:
        if self._is_held():
            self._wait(_REST_MS)
        elif time.perf_counter() > self._due + _LATE_SECONDS and self._rests < _MOST_RESTS:
            self._rests += 1
            self._wait(_REST_MS)
        else:
            self._work()
