"""Drives a main window in the test's own process."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QWidget

from reldesk.gui.results.pages import PageTabs
from reldesk.model.project import Project
from tests.support.files import project_of

# Only a broken test waits this long.
PATIENCE_MS = 90_000


class Desk:
    def __init__(self, window, qtbot):
        self.window = window
        self.workspace = window.workspace
        self.document = window.workspace.document
        self.qtbot = qtbot

    @property
    def view(self):
        return self.workspace.view

    @property
    def model(self):
        return self.workspace.model

    @property
    def notices(self):
        return [notice.text for notice in self.window.notices.shown]

    def open(self, *models, parameters=None):
        """Each model is a model value, or a dict as in the file. The first comes to the front."""
        if all(isinstance(model, dict) for model in models):
            self.document.open(project_of(*models, parameters=parameters or {}))
        else:
            self.document.open(Project(parameters=parameters or {}, models=models))
        self.window.docks.inspector.refresh()
        QApplication.processEvents()

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def settle(self):
        """Waits until no task is running, and its results are shown."""
        self.qtbot.wait(1)
        while self.workspace.workers.busy:
            self.wait(lambda: not self.workspace.workers.busy)
            self.qtbot.wait(1)

    def run(self, text):
        """Chooses the menu entry with this text."""
        action = self.window.menus.action(text)
        action.refresh()
        assert action.isEnabled()
        action.trigger()

    def select(self, *keys):
        self.workspace.select(keys)
        self.window.docks.inspector.refresh()
        QApplication.processEvents()

    def page(self, title):
        """Shows the page of results with this title, and returns it."""
        pane = self.window.results.pane
        page = (pane.tabs if pane else self.view.findChild(PageTabs)).show_page(title)
        QApplication.processEvents()
        return page

    def field(self, label, at=0):
        """The visible field with this label."""

        def fields():
            return [w for w in self.window.findChildren(QWidget) if w.accessibleName() == label and w.isVisible()]

        self.window.docks.inspector.refresh()
        QApplication.processEvents()
        self.wait(lambda: len(fields()) > at)
        return fields()[at]

    def type(self, field, text):
        field = self.field(field) if isinstance(field, str) else field
        field.setFocus()
        field.selectAll()
        field.del_()
        field.insert(text)
        self.qtbot.keyClick(field, Qt.Key.Key_Return)

    def choose(self, choice, text):
        choice = self.field(choice) if isinstance(choice, str) else choice
        at = choice.findText(text)
        assert at >= 0
        choice.setCurrentIndex(at)
        choice.activated.emit(at)

    def figure(self, measure):
        """The headline figure, once it is solved."""
        self.settle()
        return self.window.results.pane.headline.figures[measure].number.text()
