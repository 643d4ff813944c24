import gc
import weakref

import pytest
from PySide6.QtCore import QObject

from reldesk.gui.collector import Collector


class Ring:
    def __init__(self):
        self.itself = self


@pytest.fixture
def collector(qapp):
    parent = QObject()
    yield Collector(parent)
    gc.unfreeze()
    gc.enable()


def test_new_garbage_goes_at_once_and_old_garbage_later(collector):
    old, young = Ring(), [weakref.ref(Ring()) for _ in range(5000)]
    assert all(ring() for ring in young)
    collector.collect()
    assert not any(ring() for ring in young)
    old = weakref.ref(old)
    for _ in range(200):
        for _ in range(1000):
            Ring()
        collector.collect()
    assert old() is None
