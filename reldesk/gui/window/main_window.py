"""The window: it puts the parts together, and does none of their work."""

from functools import cached_property, partial
from pathlib import Path
from pkgutil import resolve_name

from PySide6.QtCore import QByteArray, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QSplitter

from reldesk.gui.commands import Command
from reldesk.gui.kinds import FEATURES
from reldesk.gui.manual.window import ManualWindow
from reldesk.gui.results.pane import ResultsPane
from reldesk.gui.settings import settings
from reldesk.gui.start.page import StartPage
from reldesk.gui.widgets.controls import finish_typing
from reldesk.gui.widgets.layouts import column, holder
from reldesk.gui.window.autosave import Autosave
from reldesk.gui.window.commands import result_commands, window_commands
from reldesk.gui.window.docks import Docks
from reldesk.gui.window.faults import show_fault
from reldesk.gui.window.filing import Filing
from reldesk.gui.window.guide import Guide
from reldesk.gui.window.menus import Menus
from reldesk.gui.window.notices import Notices
from reldesk.gui.window.presentation import Presentation
from reldesk.gui.window.tabs import ViewTabs
from reldesk.gui.workspace import Workspace
from reldesk.worker.pool import Pool

_HINT_MS = 6000
_USUAL_SIZE = QSize(1500, 950)


class MainWindow(QMainWindow):
    def __init__(self, pool: Pool) -> None:
        super().__init__()
        workspace = self.workspace = Workspace(pool, self)
        self.results = ResultsPane(workspace)
        self.tabs = ViewTabs(workspace)
        self.notices = Notices(workspace)
        self.docks = Docks(self, workspace)
        self.filing = Filing(workspace)
        self.autosave = Autosave(workspace, self.filing.may_leave)
        self.menus = Menus(self, workspace, self._commands)
        self.guide = Guide(self, workspace)
        self.presentation = Presentation(self)
        self.start_page = StartPage(workspace, self.filing, self.show_manual)
        self.manual: ManualWindow | None = None
        self.splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self.splitter.addWidget(self.tabs)
        self.splitter.addWidget(self.results)
        self.setCentralWidget(holder(column(self.notices, (self.start_page, 1), (self.splitter, 1), spacing=0)))
        self.statusBar().setSizeGripEnabled(False)
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self._usual_layout = self.saveState()
        self._connect()
        self._restore_layout()
        self._show_title()
        self.menus.rebuild()

    def open_file(self, path: Path) -> None:
        self.workspace.attempt(partial(self.filing.open, path))

    def show_manual(self, page: str) -> None:
        self.manual = self.manual or ManualWindow(self)
        self.manual.show_page(page)

    def arrange(self) -> None:
        """Shows the start page or the project, with the panels that belong around it."""
        has_project = self.filing.has_project
        is_bare = self.presentation.is_on or not has_project
        self.start_page.setVisible(not has_project)
        self.splitter.setVisible(has_project)
        self.docks.hide_all(is_bare)
        self.guide.set_aside(is_bare)
        if not has_project:
            self.start_page.setFocus()
        elif self.workspace.view:
            self.workspace.view.setFocus()

    def reset_layout(self) -> None:
        self.presentation.leave()
        self.restoreState(self._usual_layout)
        self.splitter.setSizes([1000, 900])
        self.docks.reset()
        self.arrange()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]:
            event.acceptProposedAction()
            # Later, so that the program that the file came from does not wait on a prompt here.
            QTimer.singleShot(0, self, partial(self.open_file, paths[0]))

    def closeEvent(self, event: QCloseEvent) -> None:
        finish_typing()
        if not self.filing.may_leave():
            event.ignore()
            return
        self.presentation.leave()
        if self.manual:
            self.manual.close()
        kept = settings()
        kept.setValue("window/geometry", self.saveGeometry())
        kept.setValue("window/docks", self.saveState())
        if self.results.isVisible():
            kept.setValue("window/split", self.splitter.saveState())
        self.autosave.close()
        self.workspace.workers.close()
        event.accept()

    def _commands(self) -> list[Command]:
        return [*self.filing.commands(), *result_commands(self), *self._lasting_commands]

    @cached_property
    def _lasting_commands(self) -> list[Command]:
        parts = (self.docks, self.docks.models, self.docks.parameters, self.guide, self.presentation)
        features = [command for feature in FEATURES for command in resolve_name(feature)(self.workspace)]
        return [*(command for part in parts for command in part.commands()), *window_commands(self), *features]

    def _connect(self) -> None:
        workspace = self.workspace
        workspace.document.state_changed.connect(self._follow_document)
        workspace.open_requested.connect(self.open_file)
        workspace.hinted.connect(self._hint)
        workspace.workers.restarted.connect(self._tell_of_restart)
        workspace.workers.crashed.connect(partial(show_fault, workspace))
        self.filing.recent_changed.connect(self.menus.outdate)
        self.filing.demo_opened.connect(self._show_demo)
        self.filing.succeeded.connect(self.notices.clear)

    def _restore_layout(self) -> None:
        room = self.screen().availableGeometry()
        self.resize(_USUAL_SIZE.boundedTo(room.size() * 0.92))
        if self.size() != _USUAL_SIZE:
            self.setWindowState(Qt.WindowState.WindowMaximized)
        self.splitter.setSizes([1000, 900])
        restorers = {"geometry": self.restoreGeometry, "docks": self.restoreState, "split": self.splitter.restoreState}
        for name, restore in restorers.items():
            if isinstance(kept := settings().value(f"window/{name}"), QByteArray):
                restore(kept)
        self.arrange()

    def _show_demo(self) -> None:
        self.guide.offer(True)
        # Once the note has taken its room.
        QTimer.singleShot(0, self, self.docks.favour_parameters)

    def _follow_document(self) -> None:
        self._show_title()
        if self.start_page.isHidden() != self.filing.has_project:
            self.arrange()
            if self.filing.has_project and not settings().contains("window/docks"):
                QTimer.singleShot(0, self, self.docks.favour_parameters)

    def _show_title(self) -> None:
        document = self.workspace.document
        title = f"{document.title.replace('[*]', '[*][*]')}[*] – RelDesk"
        self.setWindowTitle(title if self.filing.has_project else "RelDesk[*]")
        self.setWindowModified(document.modified)

    def _hint(self, text: str) -> None:
        self.statusBar().showMessage(text, _HINT_MS)

    def _tell_of_restart(self) -> None:
        self.workspace.notify("The solver stopped unexpectedly and was restarted. Your work is unharmed.", "warning")
