"""Measures of the model in front that are solved only while a panel shows them."""

from PySide6.QtCore import QObject, Signal

from reldesk.gui.live import LiveResults
from reldesk.gui.runner import Lane
from reldesk.gui.view import ModelView
from reldesk.gui.workspace import Workspace


class OnDemand(QObject):
    changed = Signal()

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._own: LiveResults | None = None
        self._view: ModelView | None = None

    def results_for(self, measures: tuple[str, ...]) -> LiveResults:
        """The view's own results if they hold these measures, or else a run beside them that never delays them."""
        view = self._workspace.view
        assert view is not None
        if view.measures is not None and set(measures) <= set(view.measures):
            self.rest()
            return view.results
        if self._own is None or (self._view, self._own.measures) != (view, measures):
            if self._own is not None:
                self._own.pause()
                self._own.deleteLater()
            self._own = LiveResults(self._workspace.workers, Lane.DETAIL, view.name, self)
            self._own.measures, self._view = measures, view
            self._own.changed.connect(self.changed)
        self._own.follow_like(view.results)
        return self._own

    def rest(self) -> None:
        if self._own is not None:
            self._own.pause()
