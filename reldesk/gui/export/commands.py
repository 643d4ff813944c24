"""The menu's ways out: reports, workbooks and pictures."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from PySide6.QtCore import QObject, QUrl
from PySide6.QtGui import QDesktopServices, QGuiApplication, QImage
from PySide6.QtWidgets import QMainWindow

from reldesk.gui.commands import Command
from reldesk.gui.runner import Lane, Runner
from reldesk.gui.widgets.files import ask_save_path
from reldesk.gui.widgets.progress import RunProgress
from reldesk.gui.workspace import Workspace

if TYPE_CHECKING:
    from reldesk.formats.report.findings import Order, Outcome
    from reldesk.gui.canvas.editor import CanvasEditor
    from reldesk.gui.canvas.overlay import Overlay

_REPORTS = {".pdf": "PDF report", ".html": "Web page"}
_SPREADSHEETS = {".xlsx": "Excel workbook", ".csv": "CSV table"}
_PICTURES = {".svg": "SVG drawing", ".png": "PNG image", ".pdf": "PDF drawing"}
_TASKS = "reldesk.gui.export.tasks"
# A larger diagram is drawn in a worker, as the window would pause for it.
_MOST_NODES_AT_ONCE = 60


def commands(workspace: Workspace) -> list[Command]:
    export = partial(Command, "File/Export", section=29)

    def has_models() -> bool:
        return bool(workspace.project.models)

    def shows_diagram() -> bool:
        return _editor(workspace) is not None

    return [
        export(
            "Report…",
            partial(_report, workspace, whole=True),
            ("Ctrl+P",),
            icon="file-document-outline",
            tip="A PDF or HTML report of every model: inputs, assumptions, results and methods.",
            enabled=has_models,
            in_toolbar=True,
        ),
        export(
            "Report of This Model…",
            partial(_report, workspace, whole=False),
            tip="A PDF or HTML report of the model in front, and of those that it is built from.",
            enabled=lambda: workspace.view is not None,
        ),
        export(
            "Workbook…",
            partial(_workbook, workspace),
            tip="The inputs and results of every model, as XLSX or CSV.",
            enabled=has_models,
        ),
        export(
            "Picture of Diagram…",
            partial(_picture, workspace),
            tip="The whole diagram, with the values that it shows now, as SVG, PNG or PDF.",
            enabled=shows_diagram,
        ),
        Command(
            "Edit",
            "Copy as Picture",
            partial(_copy_picture, workspace),
            ("Ctrl+Shift+C",),
            tip="Copies the whole diagram, to paste into a document.",
            enabled=shows_diagram,
            section=25,
        ),
    ]


def _editor(workspace: Workspace) -> CanvasEditor[Any] | None:
    # Known by its scene, as importing the class would slow the start.
    return cast("CanvasEditor[Any]", workspace.view) if hasattr(workspace.view, "scene_class") else None


def _order(workspace: Workspace, title: str, kinds: Mapping[str, str], model: str | None) -> Order | None:
    from reldesk.formats.report.findings import Order

    document = workspace.document
    name = document.path.stem if document.path else document.title
    path = ask_save_path(workspace.window, title, model or name, kinds)
    return None if path is None else Order(workspace.project, path, name, model)


def _report(workspace: Workspace, *, whole: bool) -> None:
    model = None if whole or workspace.view is None else workspace.view.name
    if order := _order(workspace, "Export report", _REPORTS, model):
        _Export(workspace).write(f"{_TASKS}:export_report", order)


def _workbook(workspace: Workspace) -> None:
    if order := _order(workspace, "Export workbook", _SPREADSHEETS, None):
        _Export(workspace).write("reldesk.worker.exports:export_spreadsheet", order)


def _as_seen(editor: CanvasEditor[Any]) -> Overlay:
    """Values that an edit has outdated are left off."""
    scene = editor.scene
    overlay = replace(scene.overlay, on_click=None)
    if overlay.values is not None or scene.stale:
        return overlay
    return replace(overlay, values=dict(scene.values), value_label=scene.value_label)


def _picture(workspace: Workspace) -> None:
    editor = _editor(workspace)
    if editor is not None and (order := _order(workspace, "Export picture", _PICTURES, editor.name)):
        _Export(workspace).write(f"{_TASKS}:export_picture", order, _as_seen(editor))


def _copy_picture(workspace: Workspace) -> None:
    from reldesk.gui.canvas.picture import Picture

    editor = _editor(workspace)
    if editor is None:
        return

    def put(image: QImage) -> None:
        QGuiApplication.clipboard().setImage(image)
        workspace.hinted.emit("The diagram was copied as a picture.")

    if len(editor.scene.nodes) <= _MOST_NODES_AT_ONCE:
        put(Picture(workspace.project, editor.name, overlay=_as_seen(editor)).image())
    else:
        runner = _Export(workspace).runner
        runner.finished.connect(lambda data: put(QImage.fromData(data)))
        runner.start(f"{_TASKS}:picture_bytes", workspace.project, editor.name, ".png", _as_seen(editor))


class _Export(QObject):
    """One export, with its progress and its Cancel button in the status bar. Several may run at once."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self.runner: Runner = workspace.runner(Lane.STUDY, self)
        self.runner.failed.connect(lambda message: workspace.notify(message, "error"))
        self.runner.busy_changed.connect(self._follow)
        self._progress = RunProgress(self.runner, text="Cancel export")
        self._progress.setMaximumWidth(340)
        if isinstance(workspace.window, QMainWindow):
            workspace.window.statusBar().addPermanentWidget(self._progress)

    def write(self, task: str, order: Order, *more: object) -> None:
        self._workspace.hinted.emit(f"Writing {order.path.name}…")
        self.runner.finished.connect(partial(self._tell, order.path))
        self.runner.start(task, order, *more)

    def _follow(self, busy: bool) -> None:
        if not busy:
            self._progress.deleteLater()
            self.deleteLater()

    def _tell(self, path: Path, outcome: Outcome) -> None:
        self._workspace.hinted.emit("")
        remarks = [*outcome.refusals, *outcome.warnings]
        more = f" (and {len(remarks) - 1} more)" * (len(remarks) > 1)
        text = f"{path.name} is written." + (f" {remarks[0]}{more}" if remarks else "")
        opening = partial(QDesktopServices.openUrl, QUrl.fromLocalFile(str(path.absolute())))
        self._workspace.notify(text, "warning" if remarks else "info", ("Open", opening))
