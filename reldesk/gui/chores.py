"""Work that the window puts off for a moment."""

import time
from collections.abc import Callable, Generator
from typing import ClassVar

from PySide6.QtCore import QObject, Qt, QTimer

# Long work yields wherever the window may attend to other things.
Steps = Generator[None, None, None]

# Work of this length, or a timer that is this late, shows that the window has just been busy.
_BUSY_SECONDS = 0.01
_REST_MS, _MOST_RESTS = 3, 4


class Chore(QObject):
    """Like a single-shot timer, but it never follows other long work at once: the user's input gets in between."""

    _resting_until: ClassVar[float] = 0.0

    def __init__(
        self, parent: QObject, milliseconds: int, work: Callable[[], object], held_by: Callable[[], bool] = bool
    ) -> None:
        """`work` may give Steps. The chore also waits for as long as `held_by` is true."""
        super().__init__(parent)
        self._milliseconds, self._work, self._is_held = milliseconds, work, held_by
        self._due, self._rests = 0.0, 0
        self._steps: Steps | None = None
        self._timer = QTimer(self, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._run)

    @property
    def is_waiting(self) -> bool:
        return self._timer.isActive()

    def start(self) -> None:
        """Any steps that are left from before are given up."""
        self._steps, self._rests = None, 0
        self._wait(self._milliseconds)

    def start_unless_waiting(self) -> None:
        if not self.is_waiting:
            self.start()

    def stop(self) -> None:
        self._steps = None
        self._timer.stop()

    def _wait(self, milliseconds: int) -> None:
        self._due = time.perf_counter() + milliseconds / 1000
        self._timer.start(milliseconds)

    def _run(self) -> None:
        started = time.perf_counter()
        if self._is_held() or started < Chore._resting_until:
            self._wait(_REST_MS)
        elif started > self._due + _BUSY_SECONDS and self._rests < _MOST_RESTS:
            self._rests += 1
            self._wait(_REST_MS)
        else:
            self._take_a_step()
            if (ended := time.perf_counter()) > started + _BUSY_SECONDS:
                Chore._resting_until = ended + _REST_MS / 2000

    def _take_a_step(self) -> None:
        if self._steps is None and isinstance(steps := self._work(), Generator):
            self._steps = steps
        # A step may itself start or stop the chore.
        if (running := self._steps) is not None:
            is_over = next(running, True)
            if running is self._steps:
                self._steps, self._rests = None if is_over else running, 0
                if not is_over:
                    self._wait(1)
