"""Tabs whose pages are built when they are first shown."""

from collections.abc import Callable
from functools import partial
from pkgutil import resolve_name

from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from reldesk.gui.chores import Chore, Steps
from reldesk.gui.kinds import PROBLEMS, Pages
from reldesk.gui.results.problems import problems_in_view
from reldesk.gui.widgets.layouts import column
from reldesk.gui.workspace import Workspace


class _Page(QWidget):
    """The empty page is painted first. The content is then built in steps, so that nothing stalls."""

    def __init__(self, make: Callable[[], QWidget]) -> None:
        super().__init__()
        self._make = make
        self._content: QWidget | None = None
        self._lines = column()
        self.setLayout(self._lines)
        self._filling = Chore(self, 1, self._fill)

    def content(self) -> QWidget:
        """It is built and shown at once."""
        self._filling.stop()
        for _ in self._fill():
            pass
        assert self._content is not None
        return self._content

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._content is None:
            self._filling.start_unless_waiting()

    def _fill(self) -> Steps:
        if self._content is None:
            self._content = self._make()
            self._content.hide()
            yield
        if not self._lines.count():
            self._lines.addWidget(self._content)
            self._content.ensurePolished()
            yield
        if self._content.isHidden():
            self._content.setUpdatesEnabled(False)
            self._content.show()
            yield
        self._content.setUpdatesEnabled(True)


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
            self.add_page(title, _Page(partial(self._make_panel, panel)))
        self._count_problems()

    def titles(self) -> list[str]:
        return list(self._pages)

    def show_page(self, title: str) -> QWidget:
        page = self._pages[title]
        self.setCurrentWidget(page)
        return page.content() if isinstance(page, _Page) else page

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
