"""Carries fragments of diagrams over the system's clipboard, so that they reach other windows too."""

import atexit
import os

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication
from shiboken6 import isValid

from reldesk.gui.document import Document
from reldesk.model.edits.fragments import Fragment

MIME_TYPE = "application/x-reldesk-fragment"


def origin_of(document: Document) -> str:
    return f"{os.getpid()} {id(document)} {document.path or document.title}"


def put(fragment: Fragment) -> None:
    data = QMimeData()
    data.setData(MIME_TYPE, fragment.encode())
    QGuiApplication.clipboard().setMimeData(data)
    atexit.unregister(_withdraw)
    atexit.register(_withdraw, data)


def _withdraw(data: QMimeData) -> None:
    # Qt would destroy the data after Python has gone, and that can crash.
    if isValid(data) and QGuiApplication.instance() is not None:
        QGuiApplication.clipboard().clear()


def holds_fragment() -> bool:
    data = QGuiApplication.clipboard().mimeData()
    return data is not None and data.hasFormat(MIME_TYPE)


def take() -> Fragment | None:
    return (
        Fragment.decode(bytes(QGuiApplication.clipboard().mimeData().data(MIME_TYPE).data()))
        if holds_fragment()
        else None
    )
