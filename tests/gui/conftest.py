import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from reldesk.gui import theme
from reldesk.gui.window.main_window import MainWindow
from reldesk.gui.window.style import apply_theme
from reldesk.worker.pool import Pool
from tests.support.window import Desk


@pytest.fixture(scope="session")
def pool():
    """The real worker processes. They are shared, as starting them takes longer than most tests."""
    processes = Pool()
    yield processes
    processes.close()


@pytest.fixture
def desk(qtbot, pool):
    """A main window with no project, and short ways to drive it."""
    apply_theme(theme.LIGHT)
    window = MainWindow(pool)
    crashes = []
    window.workspace.workers.crashed.connect(crashes.append)
    window.showNormal()
    window.resize(1366, 740)
    window.activateWindow()
    qtbot.waitActive(window)
    yield Desk(window, qtbot)
    window.filing.may_leave = lambda: True
    window.close()
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not crashes
    assert not [widget for widget in QApplication.topLevelWidgets() if widget.isVisible()]
