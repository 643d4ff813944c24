"""Starts Qt and opens the window."""

import signal
import sys
from pathlib import Path

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from reldesk.gui.chores import Chore
from reldesk.gui.collector import Collector
from reldesk.gui.kinds import load_views
from reldesk.gui.window.faults import catch_faults, start_log
from reldesk.gui.window.main_window import MainWindow
from reldesk.gui.window.style import apply_chosen_theme, program_icon
from reldesk.version import VERSION
from reldesk.worker.pool import Pool

# Each call to Qt lets another thread in, such as the autosave's, and then waits this long to get Python back.
_TURN_SECONDS = 0.0002
_LOADING_DELAY_MS = 400


class Application(QApplication):
    # macOS opens files this way, and not through the command line.
    file_opened = Signal(Path)

    def __init__(self) -> None:
        super().__init__(["reldesk"])
        self.setApplicationName("RelDesk")
        self.setApplicationVersion(VERSION)
        self.setDesktopFileName("reldesk")
        self.setWindowIcon(program_icon())
        apply_chosen_theme()
        self.styleHints().colorSchemeChanged.connect(apply_chosen_theme)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self.file_opened.emit(Path(event.file()))
        return super().event(event)


def open_window(pool: Pool, path: Path | None) -> MainWindow:
    window = MainWindow(pool)
    catch_faults(window.workspace, window.autosave.save_now)
    if path is not None:
        window.open_file(path)
    window.show()
    window.autosave.offer_recovery()
    return window


def run(pool: Pool, path: Path | None) -> int:
    # Python's own handler would wait for Qt to return. The autosave keeps the work.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.setswitchinterval(_TURN_SECONDS)
    start_log()
    application = Application()
    window = open_window(pool, path)
    application.file_opened.connect(window.open_file)
    Collector(application)
    Chore(application, _LOADING_DELAY_MS, load_views, window.workspace.workers.has_answer_due).start()
    return application.exec()
