"""Models as they stood when the user pinned them. They last until another project is opened."""

from dataclasses import dataclass

from PySide6.QtCore import QObject, QRect, Qt, Signal
from PySide6.QtWidgets import QWidget

from reldesk.analysis.query import Query
from reldesk.gui.canvas.popups import InPlaceField
from reldesk.gui.workspace import Workspace
from reldesk.model.base import unique_name
from reldesk.model.errors import RelDeskError, quoted

CURVES_TOGETHER = "reldesk.analysis.several:curves_together"
FIGURES_TOGETHER = "reldesk.analysis.several:figures_together"


@dataclass(eq=False)
class Baseline:
    """It holds the question and not the curves, so that it has every measure, at any time."""

    name: str
    # The present name of the model that it was taken from.
    model: str
    query: Query
    shown: bool = True


class Baselines(QObject):
    changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._all: list[Baseline] = []
        self._names = workspace.project.names()
        workspace.document.replaced.connect(self._forget)
        workspace.document.changed.connect(self._follow_renaming)

    @classmethod
    def of(cls, workspace: Workspace) -> "Baselines":
        return workspace.findChild(cls, options=Qt.FindChildOption.FindDirectChildrenOnly) or cls(workspace)

    def in_front(self) -> list[Baseline]:
        """Those of the model in front, the newest last."""
        view = self._workspace.view
        return [baseline for baseline in self._all if view and baseline.model == view.name]

    def shown(self) -> list[Baseline]:
        return [baseline for baseline in self.in_front() if baseline.shown]

    def pin(self) -> Baseline:
        view = self._workspace.view
        if view is None or view.results.query is None:
            raise RelDeskError("A model with an error has no curves to pin. See Problems.")
        name = unique_name("Baseline 1", [baseline.name for baseline in self.in_front()])
        self._all.append(Baseline(name, view.name, view.results.query))
        self.changed.emit()
        return self._all[-1]

    def pin_and_name(self, over: QWidget) -> None:
        self.ask_name(self.pin(), over)

    def ask_name(self, baseline: Baseline, over: QWidget) -> None:
        def accept(text: str) -> None:
            self._workspace.attempt(lambda: self.rename(baseline, text))

        InPlaceField(over, QRect(over.width() - 230, 8, 220, 28), baseline.name, accept, many_lines=False)
        self._workspace.hinted.emit("Type a name for the baseline, and press Enter.")

    def rename(self, baseline: Baseline, text: str) -> None:
        name = text.strip() or baseline.name
        if any(other is not baseline and (other.model, other.name) == (baseline.model, name) for other in self._all):
            raise RelDeskError(f"There is a baseline {quoted(name)} already. Choose another name.")
        baseline.name = name
        self.changed.emit()

    def set_shown(self, baseline: Baseline, shown: bool) -> None:
        baseline.shown = shown
        self.changed.emit()

    def remove(self, baseline: Baseline) -> None:
        self._all.remove(baseline)
        self.changed.emit()

    def _forget(self) -> None:
        self._all, self._names = [], []

    def _follow_renaming(self) -> None:
        old, self._names = self._names, self._workspace.project.names()
        gone, come = set(old) - set(self._names), set(self._names) - set(old)
        if len(gone) == len(come) == 1:
            for baseline in self._all:
                baseline.model = next(iter(come)) if baseline.model in gone else baseline.model
            self.changed.emit()
