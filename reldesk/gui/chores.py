"""Work that the window puts off for a moment."""

import time
from collections.abc import Callable
from typing import ClassVar

from PySide6.QtCore import QObject, QTimer

# After a chore that took this long, the others wait this long.
_LONG_SECONDS, _REST_MS = 0.015, 3


class Chore(QObject):
    """Like a single-shot timer. But timers that are all overdue run back to back, and long chores take turns."""

    _are_resting: ClassVar[bool] = False

    def __init__(self, parent: QObject, milliseconds: int, work: Callable[[], object]) -> None:
        super().__init__(parent)
        self._milliseconds, self._work = milliseconds, work
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._run)

    @property
    def is_waiting(self) -> bool:
        return self._timer.isActive()

    def start(self) -> None:
        self._timer.start(self._milliseconds)

    def stop(self) -> None:
        self._timer.stop()

    def _run(self) -> None:
        if Chore._are_resting:
            self._timer.start(_REST_MS)
            return
        started = time.perf_counter()
        self._work()
        if time.perf_counter() - started > _LONG_SECONDS:
            Chore._are_resting = True
            QTimer.singleShot(_REST_MS, Chore._end_rest)

    @staticmethod
    def _end_rest() -> None:
        Chore._are_resting = False
