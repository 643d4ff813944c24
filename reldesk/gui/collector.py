"""Collects Python's cyclic garbage between events, on the window's thread.

Left to itself, Python walks every item of a large diagram in the middle of an edit, which then takes twice as long.
It may also do so on a background thread, where a Qt object must not be destroyed.
"""

import gc
import time

from PySide6.QtCore import QObject

from reldesk.gui.chores import Chore

_INTERVAL_MS = 200
# The window is resting if it has worked for less than this share of an interval.
_RESTING_SHARE = 0.1
# After so many collections of new objects, all are walked: at the next rest, and at the latest.
_FULL_AT_REST, _FULL_AT_LATEST = 10, 150
_FEW_NEW_OBJECTS = 700


class Collector(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        # What is loaded by now stays, so no collection need walk it.
        gc.freeze()
        gc.disable()
        self._since_full = 0
        self._worked = time.thread_time()
        self._next = Chore(self, _INTERVAL_MS, self.collect)
        self._next.start()

    def collect(self) -> None:
        is_resting = time.thread_time() - self._worked < _RESTING_SHARE * _INTERVAL_MS / 1000
        if self._since_full >= (_FULL_AT_REST if is_resting else _FULL_AT_LATEST):
            gc.collect()
            self._since_full = 0
        elif gc.get_count()[0] > _FEW_NEW_OBJECTS:
            gc.collect(1)
            self._since_full += 1
        self._worked = time.thread_time()
        self._next.start()
