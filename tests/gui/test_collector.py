import gc
import weakref

import pytest
import shiboken6
from PySide6.QtCore import Qt

from reldesk.gui.collector import Collector


class Ring:
    def __init__(self):
        self.itself = self


@pytest.fixture
def collector(qapp):
    was_enabled, made = gc.isenabled(), Collector(qapp)
    yield made
    shiboken6.delete(made)
    gc.unfreeze()
    if was_enabled:
        gc.enable()


def test_new_garbage_goes_at_once_and_old_garbage_later(collector):
    old, young = Ring(), [weakref.ref(Ring()) for _ in range(5000)]
    assert all(ring() for ring in young)
    collector.collect()
    assert not any(ring() for ring in young)
    old = weakref.ref(old)
    for _ in range(50):
        lasting_a_while = [Ring() for _ in range(1000)]
        collector.collect()
    assert old() is None
    assert len(gc.get_objects()) < 50 * len(lasting_a_while)


def test_a_crowd_of_lasting_objects_is_set_aside_until_the_user_leaves(collector, qapp):
    crowd = [Ring() for _ in range(100_000)]
    one = weakref.ref(crowd[0])
    collector.collect()
    assert len(gc.get_objects()) < 1000
    del crowd
    gc.collect()
    assert one() is not None
    qapp.applicationStateChanged.emit(Qt.ApplicationState.ApplicationInactive)
    assert one() is None
