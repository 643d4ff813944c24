"""The ways to a state diagram, from a template or from a block diagram, and out to PRISM."""

from functools import partial

from PySide6.QtCore import QObject

from reldesk.gui.commands import Command
from reldesk.gui.runner import Lane
from reldesk.gui.widgets.files import ask_save_path
from reldesk.gui.workspace import Workspace
from reldesk.model.markov import MarkovModel
from reldesk.model.rbd import Diagram
from reldesk.model.templates import TEMPLATES, Template


def commands(workspace: Workspace) -> list[Command]:
    chains = _Chains(workspace)
    templates = [
        Command("Model/New", f"{kind.label}…", partial(_open_template, workspace, kind), tip=kind.help, section=12)
        for kind in TEMPLATES
    ]
    return [
        *templates,
        Command(
            "Diagram",
            "Show as State Diagram",
            chains.generate,
            icon="state-machine",
            tip="Adds the diagram's Markov chain as a new model. It needs exponential or phase-type laws.",
            enabled=lambda: isinstance(workspace.model, Diagram),
            section=70,
            in_toolbar=True,
        ),
        Command(
            "File/Export",
            "PRISM Chain…",
            chains.export,
            tip="The state diagram as a .tra and a .lab file.",
            enabled=lambda: isinstance(workspace.model, MarkovModel),
            section=30,
        ),
    ]


def _open_template(workspace: Workspace, kind: type[Template]) -> None:
    from reldesk.gui.markov.templates import TemplateDialog

    TemplateDialog(workspace, kind).open()


class _Chains(QObject):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._generating, self._exporting = workspace.runner(Lane.STUDY, self), workspace.runner(Lane.STUDY, self)
        self._generating.finished.connect(self._add)
        self._exporting.finished.connect(self._report)
        for runner in (self._generating, self._exporting):
            runner.failed.connect(self._refuse)
        workspace.document.replaced.connect(self._generating.cancel)

    def generate(self) -> None:
        if model := self._workspace.model:
            self._workspace.hinted.emit("Building the state diagram…")
            self._generating.start("reldesk.analysis.chains.drawing:state_diagram", self._workspace.project, model.name)

    def export(self) -> None:
        workspace, model = self._workspace, self._workspace.model
        if model and (path := ask_save_path(workspace.window, "Export chain", model.name, {".tra": "PRISM chain"})):
            self._exporting.start("reldesk.worker.exports:export_prism", workspace.project, model.name, path)

    def _add(self, model: MarkovModel) -> None:
        self._workspace.add_model("Show as State Diagram", model)
        self._workspace.hinted.emit(f"{len(model.states):,} states and {len(model.transitions):,} transitions")

    def _report(self, notes: list[str]) -> None:
        self._workspace.notify(" ".join(["The chain was exported.", *notes]), "warning" if notes else "info")

    def _refuse(self, message: str) -> None:
        self._workspace.hinted.emit("")
        self._workspace.notify(message, "error")
