"""Icons from the Material Design set, in the colours of the theme."""

from functools import cache

import qtawesome
from PySide6.QtGui import QAction, QIcon
from PySide6.QtWidgets import QAbstractButton, QApplication

from reldesk.gui import theme

_NAME = "reldesk_icon"


def icon(name: str, colour: str | None = None) -> QIcon:
    """`name` is as in the set, such as "content-save-outline"."""
    return _icon(name, colour or theme.current().icon, theme.current().faint)


@cache
def _icon(name: str, colour: str, disabled: str) -> QIcon:
    made: QIcon = qtawesome.icon(f"mdi6.{name}", color=colour, color_active=colour, color_disabled=disabled)
    return made


def set_icon(target: QAction | QAbstractButton, name: str) -> None:
    """Gives an action or a button an icon that follows the theme."""
    target.setProperty(_NAME, name)
    target.setIcon(icon(name))


def recolour_icons() -> None:
    for window in QApplication.topLevelWidgets():
        targets: list[QAction | QAbstractButton] = [
            *window.findChildren(QAction),
            *window.findChildren(QAbstractButton),
        ]
        for target in targets:
            if name := target.property(_NAME):
                set_icon(target, name)
