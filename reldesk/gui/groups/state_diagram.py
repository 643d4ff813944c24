"""Has the worker build one group's Markov chain, and opens it."""

from PySide6.QtCore import QObject

from reldesk.gui.runner import Lane, Runner
from reldesk.gui.workspace import Workspace
from reldesk.model.items import ItemKey
from reldesk.model.markov import MarkovModel


class GroupChainRunner(Runner):
    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(workspace.workers, Lane.STUDY, parent)
        self._workspace = workspace
        self.finished.connect(self._open)
        workspace.document.replaced.connect(self.cancel)

    def show_group(self, key: ItemKey) -> None:
        workspace = self._workspace
        if workspace.view is not None:
            task = "reldesk.analysis.chains.drawing:state_diagram"
            self.start(task, workspace.project, workspace.view.name, key.name)

    def _open(self, model: MarkovModel) -> None:
        self._workspace.add_model("Show as State Diagram", model)
        self._workspace.panel_requested.emit("Generator")
