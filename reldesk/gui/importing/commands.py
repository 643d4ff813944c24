"""The ways into and out of a table. The preview and the readers load only when one is taken."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from reldesk.formats.opening import PRISM_SUFFIXES, TABLE_SUFFIXES, is_prism
from reldesk.formats.project_file import SUFFIX
from reldesk.formats.tables.reading import Source
from reldesk.gui.commands import Command
from reldesk.gui.importing.background import export_blocks, import_chain
from reldesk.gui.widgets.files import ask_open_path, ask_save_path
from reldesk.gui.workspace import Workspace
from reldesk.model.errors import RelDeskError
from reldesk.model.rbd import Diagram

_EXPORTS = {".xlsx": "Excel workbook", ".csv": "CSV table"}


def commands(workspace: Workspace) -> list[Command]:
    return [
        Command(
            "File",
            "Import…",
            partial(ask_and_import, workspace),
            ("Ctrl+I",),
            "table-arrow-left",
            "Blocks, parts, transitions, a matrix or life data, from CSV or Excel.",
            section=30,
        ),
        Command(
            "File",
            "Import from Clipboard…",
            lambda: paste_table(workspace, QGuiApplication.clipboard().text()),
            ("Ctrl+Shift+V",),
            "content-paste",
            "Cells that were copied in a spreadsheet.",
            section=30,
        ),
        Command(
            "File/Export",
            "Block Table…",
            partial(_export_blocks, workspace),
            icon="table-arrow-right",
            tip="The diagram as a table that can be edited in a spreadsheet, and imported again.",
            enabled=lambda: isinstance(workspace.model, Diagram),
            section=30,
        ),
    ]


def ask_and_import(workspace: Workspace, into: str | None = None) -> None:
    patterns = " ".join(f"*{suffix}" for suffix in TABLE_SUFFIXES + (() if into else PRISM_SUFFIXES))
    if path := ask_open_path(workspace.window, "Import", f"Tables ({patterns});;All files (*)"):
        import_file(workspace, path, into)


def import_file(workspace: Workspace, path: Path, into: str | None = None) -> None:
    """`into` names the model to update. Without it, the preview offers a new model first."""
    if path.suffix.lower() == SUFFIX:
        workspace.open_requested.emit(path)
    elif path.suffix.lower() == ".lab":
        packed = path.with_suffix(".tra.gz")
        import_chain(workspace, packed if packed.exists() else path.with_suffix(".tra"))
    elif is_prism(path):
        import_chain(workspace, path)
    else:
        _show_preview(workspace, Source(path), into)


def paste_table(workspace: Workspace, text: str, into: str | None = None) -> None:
    if not text.strip():
        raise RelDeskError("There is no table to paste. Copy its cells in a spreadsheet first.")
    _show_preview(workspace, Source(text=text), into)


def _show_preview(workspace: Workspace, source: Source, into: str | None) -> None:
    from reldesk.gui.importing.dialog import ImportDialog

    ImportDialog(workspace, source, into).open()


def _export_blocks(workspace: Workspace) -> None:
    if (model := workspace.model) and (path := ask_save_path(workspace.window, "Export blocks", model.name, _EXPORTS)):
        export_blocks(workspace, model.name, path)
