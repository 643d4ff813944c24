"""Where the window keeps its settings, its log and its autosaves."""

import os
from functools import lru_cache
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

_HOME = "RELDESK_HOME"


def home() -> Path:
    """RELDESK_HOME if it is set, or else the user's own folder for application data."""
    usual = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)) / "RelDesk"
    return Path(os.environ.get(_HOME) or usual)


def settings() -> QSettings:
    """It reads the file when it is made, and writes any change when it goes."""
    return QSettings(str(home() / "settings.ini"), QSettings.Format.IniFormat)


def known_settings() -> QSettings:
    """For reading alone, without going to the disk: the menus ask after every edit. It sees this process's changes."""
    return _kept_for(os.environ.get(_HOME))


@lru_cache(maxsize=1)
def _kept_for(folder: str | None) -> QSettings:
    return settings()
