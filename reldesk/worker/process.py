"""One worker process, as the window sees it. Two threads carry its messages, so that no caller waits on the pipe."""

import contextlib
import multiprocessing
import sys
import threading
from collections.abc import Callable
from pkgutil import resolve_name
from queue import SimpleQueue
from typing import Any

import psutil

from reldesk.worker.messages import Cancel, Reply, Request, pack, unpack

if sys.platform == "win32":
    # Windows favours the program in front by itself.
    _USUAL_PRIORITY, _LOW_PRIORITY = psutil.NORMAL_PRIORITY_CLASS, psutil.BELOW_NORMAL_PRIORITY_CLASS
else:
    # The window comes first where there are fewer cores than busy processes.
    _USUAL_PRIORITY, _LOW_PRIORITY = 4, 12


def _serve(pipe: Any) -> None:
    # Named as text, so that the window's process never loads the engine.
    resolve_name("reldesk.worker.serving:serve")(pipe)


class WorkerProcess:
    """The callbacks run on a background thread."""

    def __init__(
        self, on_reply: Callable[["WorkerProcess", Reply], None], on_end: Callable[["WorkerProcess"], None]
    ) -> None:
        spawn = multiprocessing.get_context("spawn")
        self._pipe, far_end = spawn.Pipe()
        self._process = spawn.Process(target=_serve, args=(far_end,), name="RelDesk worker", daemon=True)
        self._process.start()
        far_end.close()
        self.pid = self._process.pid
        self._set_priority(_USUAL_PRIORITY)
        self._outbox: SimpleQueue[bytes | None] = SimpleQueue()
        self._writer = threading.Thread(target=self._write, daemon=True)
        self._reader = threading.Thread(target=self._read, args=(on_reply, on_end), daemon=True)
        self._writer.start()
        self._reader.start()

    def send(self, message: Request | Cancel) -> None:
        self._outbox.put(pack(message))

    def yield_to_others(self) -> None:
        """Lowers its priority, so that a run on every core leaves the window smooth."""
        self._set_priority(_LOW_PRIORITY)

    def kill(self) -> None:
        self._process.kill()

    def wait(self) -> None:
        self._reader.join(5)

    def _set_priority(self, priority: int) -> None:
        with contextlib.suppress(psutil.Error, OSError):
            psutil.Process(self.pid).nice(priority)

    def _write(self) -> None:
        with contextlib.suppress(OSError):
            while (data := self._outbox.get()) is not None:
                self._pipe.send_bytes(data)

    def _read(
        self, on_reply: Callable[["WorkerProcess", Reply], None], on_end: Callable[["WorkerProcess"], None]
    ) -> None:
        try:
            with contextlib.suppress(EOFError, OSError):
                while True:
                    on_reply(self, unpack(self._pipe.recv_bytes()))
        finally:
            self._process.kill()
            self._process.join()
            self._outbox.put(None)
            self._writer.join()
            self._pipe.close()
            on_end(self)
