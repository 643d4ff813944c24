"""Uses the real window and the real workers as a user would, and raises RelDeskError at the first thing amiss."""

import sys
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEventLoop, QTimer

from reldesk.formats.demos import DEMOS, Demo
from reldesk.formats.project_file import read_project
from reldesk.formats.report.findings import Order, Outcome
from reldesk.gui.application import Application
from reldesk.gui.manual.pages import manual_folder
from reldesk.gui.runner import Lane
from reldesk.gui.window.main_window import MainWindow
from reldesk.gui.workspace import Notice
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.wording import counted
from reldesk.worker.modules import load_all
from reldesk.worker.pool import Pool

_TASKS = "reldesk.worker.self_test"
_DRAWN = "reldesk.gui.export.tasks:export_report"
# The task that writes each form, and how its file begins.
_REPORTS = {
    ".pdf": (_DRAWN, b"%PDF-"),
    ".html": (_DRAWN, b"<!"),
    ".xlsx": ("reldesk.worker.exports:export_spreadsheet", b"PK"),
}
_PATIENCE_SECONDS = 600
_GLANCE_MS = 60


def check_installation(pool: Pool, folder: Path, say: Callable[[str], object]) -> None:
    """`folder` is for the reports, and `say` gets a line for each step."""
    application = Application()
    test = SelfTest(MainWindow(pool))
    # Qt hands an exception in a slot to this hook, and carries on.
    sys.excepthook = lambda kind, error, trace: test.faults.append("".join(traceback.format_exception(error)))
    try:
        test.open_window()
        say(f"Opened the window ({application.platformName()}).")
        say(f"Loaded {test.load_modules()} modules.")
        say(f"Found the manual, in {manual_folder()}.")
        for demo in DEMOS:
            say(f"Solved the demo {quoted(demo.title)}: {test.solve(demo)}.")
        how = "compiled just now" if test.run_task(f"{_TASKS}:run_kernel") else "loaded from the cache"
        say(f"Ran a compiled kernel, {how}.")
        for suffix in _REPORTS:
            say(f"Wrote a {suffix} report, of {test.write_report(folder / f'report{suffix}'):,} bytes.")
    finally:
        sys.excepthook = sys.__excepthook__
        test.window.close()


class SelfTest:
    def __init__(self, window: MainWindow) -> None:
        self.window = window
        self.faults: list[str] = []
        self._workspace = window.workspace
        self._workspace.workers.crashed.connect(self.faults.append)
        self._workspace.noticed.connect(self._hear)

    def open_window(self) -> None:
        self.window.show()
        self._wait_until(self.window.windowHandle().isExposed)

    def load_modules(self) -> int:
        return load_all("gui") + int(self.run_task(f"{_TASKS}:load_solvers"))

    def solve(self, demo: Demo) -> str:
        """Brings each model to the front in turn, and says how much was solved."""
        self.window.filing.open_demo(demo)
        counts = [self._solve_model(name) for name in self._workspace.project.names()]
        return f"{sum(counts)} measures of {counted(len(counts), 'model')}"

    def write_report(self, path: Path) -> int:
        """Reports on the first demo, and returns the size of the file."""
        task, beginning = _REPORTS[path.suffix]
        outcome: Outcome = self.run_task(task, Order(read_project(DEMOS[0].path), path, DEMOS[0].title))
        if outcome.refusals or not path.read_bytes().startswith(beginning):
            raise RelDeskError(f"The {path.suffix} report is faulty. {' '.join(outcome.refusals)}")
        return path.stat().st_size

    def run_task(self, task: str, *arguments: object) -> Any:
        results: list[object] = []
        runner = self._workspace.runner(Lane.STUDY, self.window)
        runner.finished.connect(results.append)
        runner.failed.connect(self.faults.append)
        runner.start(task, *arguments)
        self._wait_until(lambda: bool(results))
        return results[0]

    def _solve_model(self, name: str) -> int:
        self._workspace.show_model(name)
        self._wait_until(lambda: not self._workspace.workers.busy)
        results = self.window.tabs.views[name].results
        if results.solution is None or not results.solution.answers:
            raise RelDeskError(f"The model {quoted(name)} was not solved. {results.refusal or 'It has no answers.'}")
        return len(results.solution.answers)

    def _hear(self, notice: Notice) -> None:
        if notice.level != "info":
            self.faults.append(notice.text)

    def _wait_until(self, done: Callable[[], bool]) -> None:
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while time.monotonic() < deadline:
            loop = QEventLoop()
            QTimer.singleShot(_GLANCE_MS, loop.quit)
            loop.exec()
            if self.faults:
                raise RelDeskError("\n".join(self.faults))
            if done():
                return
        raise RelDeskError(f"A step took more than {_PATIENCE_SECONDS} seconds.")
