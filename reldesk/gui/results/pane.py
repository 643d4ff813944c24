"""The headline figures and the pages below a diagram."""

from PySide6.QtWidgets import QStackedWidget, QWidget

from reldesk.gui.kinds import Kind, kind_of
from reldesk.gui.results.headline import Headline
from reldesk.gui.results.pages import PageTabs
from reldesk.gui.widgets.layouts import column
from reldesk.gui.workspace import Workspace


class _KindPane(QWidget):
    def __init__(self, workspace: Workspace, kind: Kind) -> None:
        super().__init__()
        self.headline = Headline(workspace, kind.headline)
        self.tabs = PageTabs(workspace)
        self.tabs.add_panels(kind.pages)
        self.setLayout(column(self.headline, (self.tabs, 1), spacing=0))


class ResultsPane(QStackedWidget):
    """Diagrams of one kind share their pages, so that the same plot stays up as the user goes between them."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._panes: dict[Kind, _KindPane] = {}
        self.pane: _KindPane | None = None
        self.hide()
        workspace.view_changed.connect(self._follow_view)
        workspace.results_changed.connect(self._refresh)

    def _follow_view(self) -> None:
        model = self._workspace.model
        # Hidden first, so that no page of one kind is asked to show a model of another.
        self.hide()
        self.pane = None
        if model is None or not (kind := kind_of(model)).is_diagram:
            return
        if kind not in self._panes:
            self._panes[kind] = _KindPane(self._workspace, kind)
            self.addWidget(self._panes[kind])
        self.pane = self._panes[kind]
        self.setCurrentWidget(self.pane)
        self.show()

    def _refresh(self) -> None:
        if self.pane is not None:
            self.pane.headline.refresh()
