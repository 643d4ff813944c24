"""An unexpected exception is logged and shown, and the work survives it."""

import contextlib
import logging
import sys
import traceback
from collections.abc import Callable
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtGui import QGuiApplication

from reldesk.gui.settings import home
from reldesk.gui.workspace import Workspace
from reldesk.model.errors import RelDeskError
from reldesk.version import VERSION

_log = logging.getLogger("reldesk")


def log_path() -> Path:
    return home() / "reldesk.log"


def start_log() -> None:
    with contextlib.suppress(OSError):
        home().mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log_path(), maxBytes=1_000_000, backupCount=1, encoding="utf-8")
        handler.setFormatter(logging.Formatter(f"%(asctime)s RelDesk {VERSION} %(levelname)s %(message)s"))
        _log.addHandler(handler)


def show_fault(workspace: Workspace, details: str) -> None:
    cause = details.strip().splitlines()[-1][:200]
    text = f"RelDesk met a fault of its own ({cause}). Your work is unharmed. The details are in {log_path()}."
    workspace.notify(text, "error", ("Copy details", lambda: QGuiApplication.clipboard().setText(details)))


def catch_faults(workspace: Workspace, rescue: Callable[[], None]) -> None:
    """`rescue` puts the work somewhere safe."""

    def handle(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if isinstance(error, RelDeskError):
            workspace.notify(str(error), "error")
            return
        details = "".join(traceback.format_exception(kind, error, trace))
        _log.error("Unexpected exception.\n%s", details)
        rescue()
        # A fault in painting would otherwise repeat for ever, as each notice paints again.
        if details not in seen:
            seen.add(details)
            show_fault(workspace, details)

    seen: set[str] = set()
    sys.excepthook = handle
