"""Reads and writes in the worker those files that need no preview."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QInputDialog

from reldesk.gui.runner import Lane
from reldesk.gui.workspace import Workspace
from reldesk.model.project import Project

# The reader's message offers the command line's option, where the window offers a button.
_UP_OPTION = " (with --up)"


def export_blocks(workspace: Workspace, name: str, path: Path) -> None:
    def tell(warnings: list[str]) -> None:
        workspace.notify(" ".join([f"Saved {path.name}.", *warnings]), "warning" if warnings else "info")

    def refuse(message: str) -> None:
        workspace.notify(message, "error")

    _run(
        workspace, tell, refuse, "reldesk.formats.tables.block_export:export_block_table", workspace.project, name, path
    )


def import_chain(workspace: Workspace, path: Path, up: str = "up") -> None:
    """A PRISM file. Its rates are taken to be in the project's unit."""

    def add(project: Project) -> None:
        workspace.add_model("Import Chain", project.models[0])
        workspace.hinted.emit(f"Imported {path.name}.")

    def ask_label() -> None:
        label, given = QInputDialog.getText(workspace.window, "Import", "The label of the up states:", text=up)
        if given:
            import_chain(workspace, path, label.strip())

    def refuse(message: str) -> None:
        choices = [("Choose Label…", ask_label)] if _UP_OPTION in message else []
        workspace.notify(message.replace(_UP_OPTION, ""), "error", *choices)

    workspace.hinted.emit(f"Reading {path.name}…")
    _run(workspace, add, refuse, "reldesk.formats.opening:open_in_worker", path, up)


def _run(
    workspace: Workspace, finish: Callable[[Any], None], refuse: Callable[[str], None], task: str, *arguments: object
) -> None:
    runner = workspace.runner(Lane.STUDY, workspace)
    for signal, slot in ((runner.finished, finish), (runner.failed, refuse)):
        signal.connect(slot)
        signal.connect(runner.deleteLater)
    runner.start(task, *arguments)
