"""Plays a scenario in the window. A timer beats in the event loop, and a gap between its beats is a stall."""

import json
import os
import time
import traceback
from collections.abc import Callable, Generator
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from reldesk.gui.window.main_window import MainWindow

T = TypeVar("T")
# A scenario yields a condition to wait for, and returns what it has measured.
Steps = Generator[Callable[[], object], None, T]

_BEAT_MS = 2
_PATIENCE_SECONDS = 180


class Paints(QObject):
    """Whether a widget has been painted while a condition held. At the next beat that paint is on the screen."""

    def __init__(self, widget: QWidget, condition: Callable[[], object] = lambda: True) -> None:
        super().__init__()
        self._condition, self._seen = condition, False
        widget.installEventFilter(self)

    def __call__(self) -> bool:
        return self._seen

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Paint and self._condition():
            self._seen = True
        return False


class Player:
    def __init__(self, launched: float, cpu: bool, **settings: Any) -> None:
        self.launched, self.settings = launched, settings
        self.window: Any = next(each for each in QApplication.topLevelWidgets() if isinstance(each, MainWindow))
        self.workspace = self.window.workspace
        # For the work of the window's own thread.
        self.clock = time.thread_time if cpu else time.perf_counter
        # What the scenario is doing, and the longest stall during each such thing.
        self.doing = ""
        self.stalls: dict[str, float] = {}
        self._timer = QTimer(self.window, interval=_BEAT_MS, timerType=Qt.TimerType.PreciseTimer)

    def play(self, steps: Steps[Any], report: Path) -> None:
        self._steps, self._report = steps, report
        self._ready: Callable[[], object] = lambda: True
        self._beaten, self._deadline = self.clock(), time.monotonic() + _PATIENCE_SECONDS
        self._timer.timeout.connect(self._beat)
        self._timer.start()

    def _beat(self) -> None:
        before, self._beaten = self._beaten, self.clock()
        self.stalls[self.doing] = max(self.stalls.get(self.doing, 0), self._beaten - before)
        try:
            if self._ready():
                self._ready, self._deadline = next(self._steps), time.monotonic() + _PATIENCE_SECONDS
            elif time.monotonic() > self._deadline:
                self._steps.throw(TimeoutError("The window never got there."))
        except StopIteration as end:
            self._finish(end.value)
        except Exception:
            traceback.print_exc()
            os._exit(1)

    def _finish(self, measured: object) -> None:
        self._timer.stop()
        self.report(measured)
        self.workspace.document.mark_saved(self._report)
        self.window.close()

    def report(self, measured: object) -> None:
        if errors := [notice.text for notice in self.window.notices.shown if notice.level != "info"]:
            measured = {"errors": errors}
        self._report.write_text(json.dumps(measured), encoding="utf-8")

    def command(self, text: str) -> None:
        """Chooses a menu entry."""
        action = self.window.menus.action(text)
        if not action.isEnabled():
            raise AssertionError(f"{text} is not enabled.")
        action.trigger()

    def pause(self, seconds: float) -> Callable[[], bool]:
        end = time.monotonic() + seconds
        return lambda: time.monotonic() >= end

    def is_idle(self) -> bool:
        return not self.workspace.workers.busy

    def curves(self, page: str = "Reliability", unlike: object = None) -> Paints:
        """The next paint of the page's plot that shows the present model's curve, in another chart than `unlike`."""
        panel = self.window.results.pane.tabs.show_page(page)
        plot = panel.plot

        def is_present() -> bool:
            return plot.chart is not unlike and bool(plot.chart.series) and not plot.stale and _is_answered(panel)

        if is_present():
            plot.view.viewport().update()
        return Paints(plot.view.viewport(), is_present)


def _is_answered(panel: Any) -> bool:
    """Whether what the panel has drawn is of the newest solution. For a moment it keeps an older one undimmed."""
    name, view = panel.measure.name, panel.workspace.view
    results = view.results if name in view.measures else panel._extra._own
    return results.solution is not None and panel._drawn[0] is results.solution.answers.get(name)
