"""Gives a fitted law to blocks that the user picks from all of the project's diagrams."""

from typing import NamedTuple

from PySide6.QtCore import QSortFilterProxyModel, QStringListModel, Qt
from PySide6.QtWidgets import QDialog, QLineEdit, QListView

from reldesk.formats.law_text import short_law
from reldesk.gui.widgets.controls import button
from reldesk.gui.widgets.layouts import column, row
from reldesk.gui.widgets.text import Label
from reldesk.gui.workspace import Workspace
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.laws import Law
from reldesk.model.project import Project
from reldesk.model.rbd import Block, Consecutive, Diagram, KOutOfN, Standby
from reldesk.model.values import replace, set_at


class _Target(NamedTuple):
    # Positions in the project's models, in the diagram's nodes, and in a group's units.
    model: int
    node: int
    unit: int | None
    title: str


def choose_blocks(workspace: Workspace, law: Law) -> None:
    if not (targets := _targets(workspace.project)):
        raise RelDeskError("The project has no block to give the law to. Draw or import a block diagram first.")
    BlockChooser(workspace, law, targets).open()


def _targets(project: Project) -> list[_Target]:
    targets = []
    for place, model in enumerate(project.models):
        for at, node in enumerate(model.nodes if isinstance(model, Diagram) else ()):
            title = f"{model.name}  ›  {node.id}"
            if isinstance(node, Block | Consecutive):
                targets.append(_Target(place, at, None, title))
            for unit in range(len(node.units)) if isinstance(node, KOutOfN | Standby) else ():
                targets.append(_Target(place, at, unit, f"{title}  ›  unit {unit + 1}"))
    return targets


def _with_life(project: Project, targets: list[_Target], law: Law) -> Project:
    nodes = {place: list(model.nodes) for place, model in enumerate(project.models) if isinstance(model, Diagram)}
    for place, at, unit, _ in targets:
        nodes[place][at] = set_at(nodes[place][at], ("life",) if unit is None else ("units", unit, "life"), law)
    for place in {target.model for target in targets}:
        project = set_at(project, ("models", place), replace(project.models[place], nodes=tuple(nodes[place])))
    return project


class BlockChooser(QDialog):
    def __init__(self, workspace: Workspace, law: Law, targets: list[_Target]) -> None:
        super().__init__(workspace.window)
        self._workspace, self._law, self._targets = workspace, law, targets
        self.setWindowTitle("Use for block")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._found = QSortFilterProxyModel(self)
        self._found.setSourceModel(QStringListModel([target.title for target in targets], self))
        self._found.setFilterCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.search = QLineEdit(placeholderText="Find a block", clearButtonEnabled=True)
        self.search.textChanged.connect(self._found.setFilterFixedString)
        self.blocks = QListView()
        self.blocks.setModel(self._found)
        self.blocks.setUniformItemSizes(True)
        self.blocks.setSpacing(2)
        self.blocks.setSelectionMode(QListView.SelectionMode.ExtendedSelection)
        self.blocks.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.blocks.doubleClicked.connect(self.accept)
        self._use = button("Use", self.accept, primary=True)
        self._use.setDefault(True)
        self._use.setEnabled(False)
        self.blocks.selectionModel().selectionChanged.connect(lambda: self._use.setEnabled(bool(self._chosen())))
        words = f"Which blocks take this {law.label} law as their life?\n{short_law(law, workspace.project.time_unit)}"
        ending = row(None, button("Cancel", self.reject), self._use)
        self.setLayout(column(Label(words, wrap=True), self.search, (self.blocks, 1), ending, margin=14, spacing=8))
        self.resize(420, 420)

    def accept(self) -> None:
        if not (chosen := self._chosen()):
            return
        workspace = self._workspace
        super().accept()
        workspace.document.edit("Use Fitted Law", _with_life(workspace.project, chosen, self._law))
        diagram = workspace.project.models[chosen[0].model].name
        blocks = quoted(chosen[0].title) if len(chosen) == 1 else f"{len(chosen):,} blocks"
        workspace.notify(
            f"The fitted law is now the life of {blocks}.", "info", ("Show", lambda: workspace.show_model(diagram))
        )

    def _chosen(self) -> list[_Target]:
        return [self._targets[self._found.mapToSource(index).row()] for index in self.blocks.selectedIndexes()]
