"""Where the window keeps its settings, its log and its autosaves."""

import os
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths


def home() -> Path:
    """RELDESK_HOME if it is set, or else the user's own folder for application data."""
    usual = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)) / "RelDesk"
    return Path(os.environ.get("RELDESK_HOME") or usual)


def settings() -> QSettings:
    return QSettings(str(home() / "settings.ini"), QSettings.Format.IniFormat)
