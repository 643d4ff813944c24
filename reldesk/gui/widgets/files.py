"""Asks for a file, starting in the folder that was last used."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from reldesk.gui.settings import settings

_FOLDER = "files/folder"


def ask_open_path(parent: QWidget, title: str, filters: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(settings().value(_FOLDER, "")), filters)
    return _remembered(Path(name)) if name else None


def ask_save_path(parent: QWidget, title: str, stem: str, kinds: Mapping[str, str]) -> Path | None:
    """`kinds` maps each suffix to its name, as {".csv": "CSV table"}. The path ends in one of them."""
    filters = {f"{name} (*{suffix})": suffix for suffix, name in kinds.items()}
    safe = "".join("_" if letter in '<>:"/\\|?*' or letter < " " else letter for letter in stem)
    start = Path(str(settings().value(_FOLDER, ""))) / f"{safe}{next(iter(kinds))}"
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(start), ";;".join(filters))
    if not name:
        return None
    path = Path(name)
    if path.suffix.lower() not in kinds:
        path = path.with_name(path.name + filters.get(chosen, start.suffix))
        # The dialog asked about the name without its suffix.
        if path.exists() and not _may_replace(parent, title):
            return None
    return _remembered(path)


def _may_replace(parent: QWidget, title: str) -> bool:
    answer = QMessageBox.question(parent, title, "A file of that name exists. Replace it?")
    return answer == QMessageBox.StandardButton.Yes


def _remembered(path: Path) -> Path:
    settings().setValue(_FOLDER, str(path.parent))
    return path
