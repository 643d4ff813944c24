"""Tabs whose pages are built when they are first shown."""

from collections.abc import Callable
from functools import partial
from pkgutil import resolve_name

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from reldesk.gui.kinds import PROBLEMS, Pages
from reldesk.gui.results.problems import problems_in_view
from reldesk.gui.widgets.layouts import column
from reldesk.gui.workspace import Workspace


class _Page(QWidget):
    def __init__(self, make: Callable[[], QWidget], *, is_first: bool) -> None:
        super().__init__()
        self._make, self._is_first = make, is_first
        self._content: QWidget | None = None
        self._lines = column()
        self.setLayout(self._lines)

    def content(self) -> QWidget:
        if self._content is None:
            self._content = self._make()
            self._lines.addWidget(self._content)
        return self._content

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._content is None and not self._is_first:
            QTimer.singleShot(1, self, self._build)
        else:
            self.content().show()

    def _build(self) -> None:
        """Building and showing each take a turn of their own, so that the window does not stall."""
        if self._content is None:
            self.content().hide()
            QTimer.singleShot(1, self, self.content().show)


class PageTabs(QTabWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._pages: dict[str, QWidget] = {}
        self.setDocumentMode(True)
        self.tabBar().setExpanding(False)
        workspace.problems_changed.connect(self._count_problems)
        workspace.results_changed.connect(self._count_problems)
        workspace.panel_requested.connect(self._show_if_seen)

    def add_page(self, title: str, page: QWidget) -> None:
        self._pages[title] = page
        self.addTab(page, title)

    def add_panels(self, pages: Pages) -> None:
        for title, panel in pages:
            self.add_page(title, _Page(partial(self._make_panel, panel), is_first=not self._pages))
        self._count_problems()

    def titles(self) -> list[str]:
        return list(self._pages)

    def show_page(self, title: str) -> QWidget:
        page = self._pages[title]
        self.setCurrentWidget(page)
        if isinstance(page, _Page):
            page = page.content()
            page.show()
        return page

    def _make_panel(self, panel: str) -> QWidget:
        made: QWidget = resolve_name(panel)(self._workspace)
        return made

    def _show_if_seen(self, title: str) -> None:
        if self.isVisible() and title in self._pages:
            self.show_page(title)

    def _count_problems(self) -> None:
        title, _ = PROBLEMS
        if title in self._pages:
            count = len(problems_in_view(self._workspace))
            self.setTabText(self.indexOf(self._pages[title]), f"{title} ({count:,})" if count else title)
