"""Collects Python's cyclic garbage between events, on the window's thread.

Left to itself, Python walks every item of a large diagram in the middle of an edit, which then takes twice as long.
It may also do so on a background thread, where a Qt object must not be destroyed.
"""

import gc

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QGuiApplication

from reldesk.gui.chores import Chore

_INTERVAL_MS = 200
_FEW_NEW_OBJECTS = 700
# Walking more old objects than this would hold the window. So those that last are set aside, until the user goes to
# another program.
_MOST_WALKED = 40_000


class Collector(QObject):
    def __init__(self, parent: QGuiApplication) -> None:
        super().__init__(parent)
        gc.freeze()
        gc.disable()
        self._next = Chore(self, _INTERVAL_MS, self.collect)
        self._next.start()
        parent.applicationStateChanged.connect(self._follow_state)

    def collect(self) -> None:
        if gc.get_count()[0] > _FEW_NEW_OBJECTS:
            is_full = _old_objects() > _MOST_WALKED
            gc.collect(2 if is_full else 1)
            if _old_objects() > _MOST_WALKED * (0.5 if is_full else 1.5):
                gc.freeze()
        self._next.start()

    def _follow_state(self, state: Qt.ApplicationState) -> None:
        if state != Qt.ApplicationState.ApplicationActive:
            gc.unfreeze()
            gc.collect()
            gc.freeze()


def _old_objects() -> int:
    return len(gc.get_objects(2))
