"""Keeps a copy of unsaved work, and offers the copies that a killed RelDesk left behind.

Each window holds a lock beside its copy. A copy whose lock can be taken has no window any more.
"""

import contextlib
import json
import secrets
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from reldesk.formats.disk import write_atomically
from reldesk.formats.project_file import SUFFIX, read_project, write_project
from reldesk.gui.settings import home
from reldesk.gui.workspace import Workspace
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.project import Project

DELAY_MS = 1500


class _Copy:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._origin = path.with_suffix(".origin")
        self.lock = QLockFile(str(path.with_suffix(".lock")))
        # Stale only once its process is gone, however old it is.
        self.lock.setStaleLockTime(0)

    def write(self, project: Project, title: str, origin: Path | None) -> None:
        write_atomically(self._origin, json.dumps([title, origin and str(origin)]).encode("ascii"))
        write_project(project, self.path)

    def origin(self) -> tuple[str, Path | None]:
        try:
            title, path = json.loads(self._origin.read_bytes())
            return str(title), Path(path) if path else None
        except (OSError, ValueError, TypeError):
            return "Untitled", None

    def remove(self) -> None:
        for path in (self.path, self._origin):
            with contextlib.suppress(OSError):
                path.unlink()


class Autosave(QObject):
    _failed = Signal(str)

    def __init__(self, workspace: Workspace, may_leave: Callable[[], bool]) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._may_leave = may_leave
        self._folder = home() / "autosave"
        with contextlib.suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
        self._copy = _Copy(self._folder / f"{secrets.token_hex(8)}{SUFFIX}")
        self._copy.lock.tryLock(0)
        self._has_complained = False
        self._closed = False
        # One thread, so that writes and removals keep their order and never hold up the window.
        self._writer = ThreadPoolExecutor(1)
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self.save_now)
        self._failed.connect(self._complain)
        workspace.document.state_changed.connect(self._schedule)

    def save_now(self) -> None:
        self._timer.stop()
        document = self._workspace.document
        if self._closed:
            return
        if document.modified:
            self._writer.submit(self._write, document.project, document.title, document.path)
        else:
            self._writer.submit(self._copy.remove)

    def close(self) -> None:
        self._closed = True
        self._writer.shutdown()
        self._copy.remove()
        self._copy.lock.unlock()

    def offer_recovery(self) -> None:
        """Offers the newest copy that has no window."""
        with contextlib.suppress(OSError):
            for path in sorted(self._folder.glob(f"*{SUFFIX}"), key=lambda path: -path.stat().st_mtime):
                if path != self._copy.path and (copy := _Copy(path)).lock.tryLock(0):
                    when = time.strftime("%Y-%m-%d at %H:%M", time.localtime(path.stat().st_mtime))
                    text = f"RelDesk was stopped with unsaved changes to {quoted(copy.origin()[0])}, on {when}."
                    choices = (("Recover", partial(self._recover, copy)), ("Discard", partial(self._discard, copy)))
                    self._workspace.notify(text, "warning", *choices)
                    return

    def _recover(self, copy: _Copy) -> None:
        project, (title, origin) = read_project(copy.path), copy.origin()
        if self._may_leave():
            self._workspace.document.open(project, origin, title=title, modified=True)
            # The old copy goes only once the new one is on the disk.
            if self._writer.submit(self._write, project, title, origin).result():
                copy.remove()
        copy.lock.unlock()
        self.offer_recovery()

    def _discard(self, copy: _Copy) -> None:
        copy.remove()
        copy.lock.unlock()
        self.offer_recovery()

    def _schedule(self) -> None:
        if not self._workspace.document.modified:
            self.save_now()
        elif not self._timer.isActive():
            self._timer.start()

    def _write(self, project: Project, title: str, origin: Path | None) -> bool:
        try:
            self._copy.write(project, title, origin)
        except RelDeskError as error:
            self._failed.emit(str(error))
            return False
        return True

    def _complain(self, reason: str) -> None:
        if not self._has_complained:
            self._has_complained = True
            self._workspace.notify(f"Autosave is not working, so save often. {reason}", "warning")
