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


def test_events_get_in_between_steps_and_a_new_start_gives_up_those_left(qtbot):
    parent, done = QObject(), []

    def work():
        done.append("first")
        QTimer.singleShot(0, parent, lambda: done.append("event"))
        yield
        done.append("second")
        if done.count("second") == 1:
            chore.start()
        yield
        done.append("third")

    chore = Chore(parent, 0, work)
    chore.start()
    qtbot.waitUntil(lambda: "third" in done)
    assert done == ["first", "event", "second", "first", "event", "second", "third"]
    assert not chore.is_waiting
