import time

from PySide6.QtCore import QObject, QTimer

from reldesk.gui.chores import Chore


def test_other_events_get_in_between_long_chores(qtbot):
    parent, done = QObject(), []

    def work():
        time.sleep(0.02)
        done.append("chore")
        QTimer.singleShot(0, parent, lambda: done.append("event"))

    chores = [Chore(parent, 0, work) for _ in range(3)]
    for chore in chores:
        chore.start()
    chores[2].stop()
    qtbot.waitUntil(lambda: len(done) == 4)
    assert done == ["chore", "event", "chore", "event"]


def test_a_chore_waits_while_it_is_held(qtbot):
    parent, done, asked = QObject(), [], []

    def is_held():
        asked.append(len(done))
        return len(asked) < 5

    chore = Chore(parent, 0, lambda: done.append("chore"), is_held)
    chore.start()
    qtbot.waitUntil(lambda: bool(done))
    assert asked[:5] == [0] * 5
