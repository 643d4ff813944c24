"""The open views, a tab for each."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy, QStackedWidget, QTabBar, QWidget

from reldesk.gui import theme
from reldesk.gui.icons import icon
from reldesk.gui.kinds import kind_of
from reldesk.gui.view import ModelView
from reldesk.gui.widgets.layouts import column, holder, row
from reldesk.gui.widgets.text import Label, menu_text, tooltip
from reldesk.gui.workspace import Workspace

_WIDEST_NAME = 220


class ViewTabs(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.views: dict[str, ModelView] = {}
        self._names: list[str] = []
        self.bar = QTabBar(tabsClosable=True, movable=True, expanding=False, elideMode=Qt.TextElideMode.ElideNone)
        self.bar.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._stack = QStackedWidget()
        hint = Label("Choose a model in the list, or add one with Model ▸ New.", "muted")
        self._blank = holder(row(None, hint, None))
        self._stack.addWidget(self._blank)
        self.top = row((self.bar, 1))
        self.setLayout(column(self.top, (self._stack, 1), spacing=0))
        self.bar.currentChanged.connect(self._bring_forward)
        self.bar.tabCloseRequested.connect(self.close_tab)
        workspace.model_requested.connect(self.show_model)
        workspace.document.replaced.connect(self.close_all)
        workspace.document.changed.connect(self._follow_project)
        workspace.document.revisited.connect(self.show_model)
        theme.changes.changed.connect(self._dress_tabs)

    def show_model(self, name: str) -> None:
        if name not in self.views:
            self._open(name, self.bar.count())
        self.bar.setCurrentIndex(self._open_names().index(name))
        self._bring_forward()

    def close_tab(self, at: int) -> None:
        if 0 <= at < self.bar.count():
            self._close(at)
            self._bring_forward()

    def close_all(self) -> None:
        while self.bar.count():
            self._close(0)
        self._names = []

    def step(self, by: int) -> None:
        self.bar.setCurrentIndex((self.bar.currentIndex() + by) % max(1, self.bar.count()))

    def _open_names(self) -> list[str]:
        return [self.bar.tabData(at) for at in range(self.bar.count())]

    def _open(self, name: str, at: int) -> None:
        model = self._workspace.project.model(name)
        self.views[name] = kind_of(model).view_class(model)(self._workspace, name)
        self._stack.addWidget(self.views[name])
        shown = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, _WIDEST_NAME)
        self.bar.blockSignals(True)
        self.bar.setTabData(self.bar.insertTab(at, menu_text(shown)), name)
        self.bar.setTabToolTip(at, tooltip(name))
        self.bar.blockSignals(False)
        self._dress_tabs()

    def _close(self, at: int) -> None:
        view = self.views.pop(self.bar.tabData(at))
        if view is self._stack.currentWidget():
            self._stack.setCurrentWidget(self._blank)
        if view is self._workspace.view:
            self._workspace.set_view(None)
        view.results.runner.cancel()
        self.bar.blockSignals(True)
        self.bar.removeTab(at)
        self.bar.blockSignals(False)
        self._stack.removeWidget(view)
        view.deleteLater()

    def _bring_forward(self) -> None:
        view = self.views.get(self.bar.tabData(self.bar.currentIndex()))
        if view is not self._workspace.view:
            # Nothing is in sight meanwhile, so that no panel of one view is asked to show another's model.
            self._stack.setCurrentWidget(self._blank)
            self._workspace.set_view(view)
            self._stack.setCurrentWidget(view or self._blank)
            for other in self.views.values():
                # Otherwise a tall study, out of sight, would squeeze the results below a diagram.
                policy = QSizePolicy.Policy.Preferred if other is view else QSizePolicy.Policy.Ignored
                other.setSizePolicy(policy, policy)

    def _follow_project(self) -> None:
        old, self._names = self._names, self._workspace.project.names()
        if old == self._names:
            return
        # A renamed model keeps its place in the list.
        renamed = dict(zip(old, self._names, strict=True)) if len(old) == len(self._names) else {}
        front = self.bar.tabData(self.bar.currentIndex())
        for at, name in reversed(list(enumerate(self._open_names()))):
            if name not in self._names:
                self._close(at)
                if name in renamed and renamed[name] not in self.views:
                    self._open(renamed[name], at)
        front = front if front in self.views else renamed.get(front)
        if front is not None or (self._names and not self.views):
            self.show_model(front or self._names[0])
        self._bring_forward()

    def _dress_tabs(self) -> None:
        models = {model.name: model for model in self._workspace.project.models}
        for at, name in enumerate(self._open_names()):
            if name in models:
                self.bar.setTabIcon(at, icon(kind_of(models[name]).icon))
