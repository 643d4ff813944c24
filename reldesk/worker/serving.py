"""The inside of a worker process: it runs one request at a time, and ends when the window does."""

import gc
import os
import signal
import threading
import time
import traceback
from importlib import import_module
from pkgutil import resolve_name
from queue import SimpleQueue
from typing import Protocol

from reldesk.analysis.context import Cache, Context
from reldesk.analysis.job import NO_ANSWER
from reldesk.analysis.kinds import MODULES
from reldesk.analysis.query import Query
from reldesk.model.errors import RelDeskError
from reldesk.model.project import Project
from reldesk.worker.messages import Cancel, News, Reply, Request, pack, unpack

_PROGRESS_SECONDS = 0.1
# Partial results may take this share of a task's time.
_PUBLISHING_SHARE = 0.15


class Pipe(Protocol):
    def send_bytes(self, buf: bytes) -> None: ...
    def recv_bytes(self) -> bytes: ...


class _Cancelled(BaseException):
    """Not an Exception, so that no task catches it by accident."""


def serve(pipe: Pipe) -> None:
    # Ctrl+C in a terminal reaches every process, and only the window should answer it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    server = _Server(pipe)
    threading.Thread(target=server.listen, daemon=True).start()
    gc.disable()
    import_module(MODULES["rbd"])
    gc.freeze()
    gc.enable()
    while True:
        server.answer(server.requests.get())


class _Server:
    def __init__(self, pipe: Pipe) -> None:
        self.requests: SimpleQueue[Request] = SimpleQueue()
        self.cancelled = -1
        self._pipe = pipe
        self._sending = threading.Lock()
        self._cache = Cache()

    def listen(self) -> None:
        try:
            while True:
                message = unpack(self._pipe.recv_bytes())
                if isinstance(message, Cancel):
                    self.cancelled = message.id
                else:
                    self.requests.put(message)
        except (EOFError, OSError):
            os._exit(0)

    def send(self, reply: Reply) -> None:
        data = pack(reply)
        with self._sending:
            try:
                self._pipe.send_bytes(data)
            except OSError:
                os._exit(0)

    def answer(self, request: Request) -> None:
        run = _Run(self, request.id)
        try:
            task = resolve_name(request.task)
            self.send(Reply(request.id, News.STARTED))
            run.progress(0)
            arguments = unpack(request.arguments)
            # A side job, such as a law's preview, must not age what was kept for the project's models.
            cache = self._cache if any(isinstance(each, Query | Project) for each in arguments) else Cache()
            result = task(Context(run.progress, run.publish, cache), *arguments)
            self.send(Reply(request.id, News.FINISHED, result))
            cache.end_round()
        except _Cancelled:
            self.send(Reply(request.id, News.CANCELLED))
        except (RelDeskError, *NO_ANSWER) as refusal:
            self.send(Reply(request.id, News.REFUSED, str(refusal)))
        except MemoryError:
            self.send(Reply(request.id, News.REFUSED, "There is not enough memory for this."))
        except Exception:
            self.send(Reply(request.id, News.CRASHED, traceback.format_exc()))


class _Run:
    """Passes on a task's progress and partial results, no more often than is useful."""

    def __init__(self, server: _Server, request_id: int) -> None:
        self._server = server
        self._id = request_id
        self._next_progress = time.monotonic() + _PROGRESS_SECONDS
        self._next_partial = 0.0
        self._unsent: list[object] = []

    def progress(self, share: float) -> None:
        self._attend()
        if time.monotonic() >= self._next_progress:
            self._next_progress = time.monotonic() + _PROGRESS_SECONDS
            self._server.send(Reply(self._id, News.PROGRESS, float(share)))

    def publish(self, partial: object) -> None:
        self._unsent = [partial]
        self._attend()

    def _attend(self) -> None:
        if self._server.cancelled == self._id:
            raise _Cancelled
        if self._unsent and (began := time.monotonic()) >= self._next_partial:
            unsent, self._unsent = self._unsent, []
            for partial in unsent:
                self._server.send(Reply(self._id, News.PARTIAL, partial))
            self._next_partial = began + (time.monotonic() - began) / _PUBLISHING_SHARE
