"""Qt aborts when it cannot start. This gets a word in first."""

import logging
from collections.abc import Callable
from typing import NoReturn

from PySide6.QtCore import QMessageLogContext, QtMsgType, qInstallMessageHandler
from PySide6.QtGui import QGuiApplication

_log = logging.getLogger("reldesk.qt")


def on_failure_to_start(give_up: Callable[[str], NoReturn]) -> None:
    """`give_up` gets all that Qt has said. Once there is a screen, what Qt says goes to the log."""
    said: list[str] = []

    def hear(kind: QtMsgType, context: QMessageLogContext, message: str) -> None:
        if QGuiApplication.primaryScreen() is not None:
            _log.warning("%s", message)
            return
        said.append(message)
        if kind == QtMsgType.QtFatalMsg:
            give_up("\n".join(said))

    qInstallMessageHandler(hear)
