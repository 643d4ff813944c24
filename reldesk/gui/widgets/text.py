"""Labels and tooltips that show text as it is. Qt would take a name such as <b>P&ID</b> for markup."""

import html
from typing import Literal

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QSizePolicy, QWidget

# The style sheet gives each its look.
Role = Literal["", "muted", "heading", "title", "figure", "error", "warning"]
_SMALL_WORDS = {"a", "as", "by", "for", "from", "in", "into", "of", "or", "the", "to", "with"}


def tooltip(text: str) -> str:
    return f'<p style="white-space: pre-wrap">{html.escape(text)}</p>' if text else ""


def menu_text(text: str) -> str:
    """For menus, tabs and buttons, where & marks a shortcut letter."""
    return " ".join(text.replace("&", "&&").split())


def in_capitals(text: str) -> str:
    """As menus are written: "Add in Series"."""
    words = text.split()
    return " ".join(w if (at and w in _SMALL_WORDS) or "-" in w else w[0].upper() + w[1:] for at, w in enumerate(words))


def set_role(widget: QWidget, role: str) -> None:
    if (widget.property("role") or "") != role:
        widget.setProperty("role", role)
        if widget.testAttribute(Qt.WidgetAttribute.WA_WState_Polished):
            widget.style().unpolish(widget)
            widget.style().polish(widget)


class Label(QLabel):
    def __init__(self, text: str = "", role: Role = "", *, wrap: bool = False) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText(text)
        self.setWordWrap(wrap)
        self.setProperty("role", role)
        if wrap:
            # One long word must not widen the column.
            self.setMinimumWidth(40)

    def say(self, text: str, role: Role | None = None) -> None:
        """Shows the text, or hides the label if there is none."""
        self.setText(text)
        if role is not None:
            set_role(self, role)
        self.setHidden(not text)


class ElidedLabel(Label):
    """One line that ends in … where it has no room."""

    def __init__(self, text: str = "", role: Role = "") -> None:
        super().__init__(text, role)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def minimumSizeHint(self) -> QSize:
        return QSize(20, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        area = self.contentsRect()
        shown = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, area.width() + 1)
        with QPainter(self) as painter:
            painter.drawText(area, self.alignment() | Qt.TextFlag.TextSingleLine, shown)
