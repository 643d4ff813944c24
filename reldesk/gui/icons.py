"""Icons from the Material Design set, in the colours of the theme.

Only QtAwesome's font is used. Importing the package loads every class of Qt, which would take a quarter of the start.
"""

import json
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QAction, QColor, QFont, QFontDatabase, QIcon, QIconEngine, QPainter, QPixmap
from PySide6.QtWidgets import QAbstractButton, QApplication

from reldesk.gui import theme

_NAME = "reldesk_icon"
_GLYPH_SHARE = 0.875


def icon(name: str, colour: str | None = None) -> QIcon:
    """`name` is as in the set, such as "content-save-outline"."""
    return _icon(name, colour or theme.current().icon, theme.current().faint)


def glyph(name: str, size: int) -> tuple[QFont, str]:
    """The font of this many pixels, and the character that draws the icon."""
    family, codes = _typeface()
    font = QFont(family)
    font.setPixelSize(max(1, size))
    return font, chr(int(codes[name], 16))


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


@cache
def _typeface() -> tuple[str, dict[str, str]]:
    package = find_spec("qtawesome")
    assert package is not None
    assert package.submodule_search_locations is not None
    folder = Path(next(iter(package.submodule_search_locations)), "fonts")
    font, codes = (next(folder.glob(f"materialdesignicons6*.{suffix}")).read_bytes() for suffix in ("ttf", "json"))
    families = QFontDatabase.applicationFontFamilies(QFontDatabase.addApplicationFontFromData(font))
    return next(iter(families), ""), json.loads(codes)


@cache
def _icon(name: str, colour: str, disabled: str) -> QIcon:
    if name not in _typeface()[1]:
        raise KeyError(f"There is no icon {name}.")
    return QIcon(_Engine(name, colour, disabled))


class _Engine(QIconEngine):
    def __init__(self, name: str, colour: str, disabled: str) -> None:
        super().__init__()
        self._name, self._colour, self._disabled = name, colour, disabled

    def paint(self, painter: QPainter, area: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        _paint(painter, area, self._name, self._colour_in(mode))

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        return _pixmap(size.width(), size.height(), self._name, self._colour_in(mode))

    def _colour_in(self, mode: QIcon.Mode) -> str:
        return self._disabled if mode == QIcon.Mode.Disabled else self._colour


def _paint(painter: QPainter, area: QRect, name: str, colour: str) -> None:
    font, character = glyph(name, round(_GLYPH_SHARE * area.height()))
    painter.save()
    painter.setPen(QColor(colour))
    painter.setFont(font)
    painter.drawText(area, Qt.AlignmentFlag.AlignCenter, character)
    painter.restore()


@lru_cache(maxsize=512)
def _pixmap(width: int, height: int, name: str, colour: str) -> QPixmap:
    pixmap = QPixmap(width, height)
    if not pixmap.isNull():
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            _paint(painter, pixmap.rect(), name, colour)
    return pixmap
