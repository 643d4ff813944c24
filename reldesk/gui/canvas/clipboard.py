"""Carries fragments of diagrams over the system's clipboard, so that they reach other windows too."""

import os

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from reldesk.gui.document import Document
from reldesk.model.edits.fragments import Fragment

MIME_TYPE = "application/x-reldesk-fragment"


def origin_of(document: Document) -> str:
    return f"{os.getpid()} {id(document)} {document.path or document.title}"


def put(fragment: Fragment) -> None:
    data = QMimeData()
    data.setData(MIME_TYPE, fragment.encode())
    QGuiApplication.clipboard().setMimeData(data)


def holds_fragment() -> bool:
    data = QGuiApplication.clipboard().mimeData()
    return data is not None and data.hasFormat(MIME_TYPE)


def take() -> Fragment | None:
    return (
        Fragment.decode(bytes(QGuiApplication.clipboard().mimeData().data(MIME_TYPE).data()))
        if holds_fragment()
        else None
    )
