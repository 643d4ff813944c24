"""Runs tasks in the worker processes, and brings their results to the window's thread."""

import logging
import time
from functools import partial

import shiboken6
from PySide6.QtCore import QObject, Qt, Signal

from reldesk.worker.messages import News, Reply
from reldesk.worker.pool import Lane, Pool

__all__ = ["Lane", "Runner", "Workers"]

_log = logging.getLogger(__name__)
# An answer that takes longer than this is no longer felt as the edit's own.
_PROMPT_SECONDS = 0.15


class Workers(QObject):
    restarted = Signal()
    # A task raised something unexpected; this carries the traceback.
    crashed = Signal(str)
    _arrived = Signal(object)

    def __init__(self, pool: Pool, parent: QObject) -> None:
        super().__init__(parent)
        self.pool = pool
        self._runners: dict[int, Runner] = {}
        self._prompt_until: dict[int, float] = {}
        self._arrived.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        pool.on_reply = self._arrived.emit
        pool.on_restart = self.restarted.emit

    @property
    def busy(self) -> bool:
        return bool(self._runners)

    def has_answer_due(self) -> bool:
        """Whether curves may come at any moment. Long work that can wait should let them be drawn first."""
        now = time.monotonic()
        return any(request in self._runners and now < until for request, until in self._prompt_until.items())

    def submit(self, runner: "Runner", task: str, arguments: tuple[object, ...]) -> int:
        request_id = self.pool.submit(runner.lane, task, *arguments, client=id(runner))
        self._runners[request_id] = runner
        if runner.lane is not Lane.STUDY:
            self._prompt_until = {key: until for key, until in self._prompt_until.items() if key in self._runners}
            self._prompt_until[request_id] = time.monotonic() + _PROMPT_SECONDS
        return request_id

    def cancel(self, request_id: int) -> None:
        self._runners.pop(request_id, None)
        self.pool.cancel(request_id)

    def close(self) -> None:
        """Cancels every task, and lets go of the pool."""
        for request_id in list(self._runners):
            self.cancel(request_id)
        self.pool.on_reply = lambda reply: None
        self.pool.on_restart = lambda: None

    def _deliver(self, reply: Reply) -> None:
        runner = self._runners.pop(reply.id, None) if reply.news.is_last else self._runners.get(reply.id)
        if reply.news is News.CRASHED:
            _log.error("A task failed in the worker.\n%s", reply.content)
            self.crashed.emit(reply.content)
        if runner is not None and shiboken6.isValid(runner):
            runner.receive(reply)


class Runner(QObject):
    """One task at a time: a new one cancels the last, whose results are dropped. Deleting it cancels too."""

    progressed = Signal(float)
    partial = Signal(object)
    finished = Signal(object)
    # A message for the user.
    failed = Signal(str)
    busy_changed = Signal(bool)

    def __init__(self, workers: Workers, lane: Lane, parent: QObject) -> None:
        super().__init__(parent)
        self.lane = lane
        self._workers = workers
        # Holds the running request's id. A list, so that it can be read once this object is gone.
        self._running: list[int] = []
        self.destroyed.connect(partial(_cancel, workers, self._running))

    @property
    def busy(self) -> bool:
        return bool(self._running)

    def start(self, task: str, *arguments: object) -> None:
        """`task` is "module:function". The function takes a Context and then the arguments."""
        was_busy = self.busy
        _cancel(self._workers, self._running)
        self._running.append(self._workers.submit(self, task, arguments))
        if not was_busy:
            self.busy_changed.emit(True)

    def cancel(self) -> None:
        if self.busy:
            _cancel(self._workers, self._running)
            self.busy_changed.emit(False)

    def receive(self, reply: Reply) -> None:
        if reply.news.is_last:
            self._running.clear()
        if reply.news is News.CRASHED:
            self.failed.emit(f"RelDesk met a fault of its own: {reply.content.strip().splitlines()[-1]}")
        elif signal := _SIGNALS.get(reply.news):
            getattr(self, signal).emit(reply.content)
        if reply.news.is_last and not self.busy:
            self.busy_changed.emit(False)


_SIGNALS = {News.PROGRESS: "progressed", News.PARTIAL: "partial", News.FINISHED: "finished", News.REFUSED: "failed"}


def _cancel(workers: Workers, running: list[int], *_: object) -> None:
    while running:
        workers.cancel(running.pop())
