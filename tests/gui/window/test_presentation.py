import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDockWidget, QToolBar

from tests.support.window import PATIENCE_MS


def frame(desk):
    """What is in sight around the view, how large, and in what type."""
    desk.qtbot.wait(50)
    window = desk.window
    parts = [window.menuBar(), window.statusBar(), *window.findChildren(QDockWidget), *window.findChildren(QToolBar)]
    sizes = {part.objectName() or type(part).__name__: part.size().toTuple() for part in parts if part.isVisible()}
    return sizes, window.isFullScreen(), QApplication.font().pointSizeF()


@pytest.mark.parametrize(
    ("demo", "key"), [("Path enumeration", Qt.Key.Key_Escape), ("Pumps on a pipeline", Qt.Key.Key_F11)]
)
def test_leaving_puts_everything_back(desk, demo, key):
    desk.run(demo)
    desk.run("Parameters")
    desk.settle()
    before = frame(desk)
    desk.run("Presentation Mode")
    parts, is_full, size = frame(desk)
    assert (parts, is_full) == ({}, True)
    assert size > 1.3 * before[2]
    desk.qtbot.keyClick(QApplication.focusWidget(), key)

    def is_restored():
        assert frame(desk) == before

    desk.qtbot.waitUntil(is_restored, timeout=PATIENCE_MS // 10)


def test_a_study_hides_its_inputs_whenever_it_comes_to_the_front(desk):
    desk.run("Pumps on a pipeline")
    study = desk.view
    desk.workspace.show_model("Pipeline")
    desk.run("Presentation Mode")
    desk.run("Next Tab")
    assert study.tabs.isVisible()
    assert not study.inputs.isVisible()
    desk.run("Presentation Mode")
    assert study.inputs.isVisible()


def test_closing_a_tab_or_the_project_is_safe(desk):
    desk.run("Path enumeration")
    desk.run("Presentation Mode")
    desk.run("Close Tab")
    desk.qtbot.wait(1)
    desk.run("Close Project")
    assert not desk.window.isFullScreen()
    assert desk.window.start_page.isVisible()
