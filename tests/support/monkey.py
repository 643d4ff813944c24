"""Uses a window at random, as a hurried user might."""

import random

from PySide6.QtCore import QEvent, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLineEdit, QTabBar, QTableView

from reldesk.formats.project_file import decode_project, encode_project
from reldesk.gui.widgets.controls import Choice, TextField
from reldesk.model.items import ItemKey, names_of

# These close the project, leave the program, or change it for the tests that follow.
AVOIDED = ("Quit", "About", "Close Project", "New Project", "Manual", "Tutorial", "Presentation", "Theme", "Open")
DRAWN = ("nodes", "links", "states", "transitions", "annotations")
TEXTS = ("", "0", "1", "2", "3", "0,5", "1,000", "-1", "1e-3", "250", "9^9^9^9", "p1", "<b>P&ID</b>", "펌프 " * 30)


class Monkey:
    def __init__(self, desk, seed):
        self.desk = desk
        self.random = random.Random(seed)
        self.moves = (
            *[self.run_command] * 5,
            *[self.select] * 3,
            *[self.type] * 2,
            self.choose,
            self.click,
            self.edit_cell,
            self.change_tab,
            self.show_model,
            self.travel,
            self.pause,
        )

    def play(self, steps):
        for _ in range(steps):
            move = self.random.choice(self.moves)
            # pytest shows this trail when the test fails.
            print(move.__name__, move())
            QApplication.processEvents()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            if (popup := QApplication.activeModalWidget() or QApplication.activePopupWidget()) is not None:
                self._answer(popup)

    def run_command(self):
        menus = self.desk.window.menus
        menus.action("Undo")
        menus.refresh()
        offered = [a for a in menus.actions if a.isEnabled() and not any(w in self._path(a) for w in AVOIDED)]
        action = self.random.choice(offered)
        path = self._path(action)
        action.trigger()
        return path

    def select(self):
        keys = [ItemKey(field, name) for field in DRAWN for name in names_of(getattr(self.desk.model, field, ()))]
        self.desk.select(*self.random.sample(keys, min(len(keys), self.random.choice((0, 1, 1, 1, 2, 3)))))
        return self.desk.workspace.selection

    def type(self):
        if field := self._any(TextField):
            done = field.accessibleName(), self.random.choice(TEXTS)
            self.desk.type(field, done[1])
            return done
        return None

    def choose(self):
        if (choice := self._any(Choice)) and choice.count():
            text = choice.itemText(self.random.randrange(choice.count()))
            self.desk.choose(choice, text)
            return text
        return None

    def click(self):
        if (button := self._any(QAbstractButton)) and not getattr(button, "defaultAction", bool)():
            name = button.text() or button.accessibleName()
            if not getattr(button, "menu", bool)():
                button.click()
            return name
        return None

    def edit_cell(self):
        if (table := self._any(QTableView)) is None or not (cells := table.model()) or not cells.rowCount():
            return None
        at = self.random.randrange(cells.rowCount()), self.random.randrange(max(1, cells.columnCount()))
        table.setCurrentIndex(cells.index(*at))
        QTest.keyClick(table, Qt.Key.Key_F2)
        text = self.random.choice(TEXTS)
        for field in [field for field in table.findChildren(QLineEdit) if field.isVisible()]:
            self.desk.type(field, text)
        return at, text

    def change_tab(self):
        if (bar := self._any(QTabBar)) and bar.count():
            bar.setCurrentIndex(self.random.randrange(bar.count()))
            return bar.tabText(bar.currentIndex())
        return None

    def show_model(self):
        if names := self.desk.document.project.names():
            self.desk.workspace.show_model(name := self.random.choice(names))
            return name
        return None

    def travel(self):
        way = self.random.choice((self.desk.document.undo, self.desk.document.undo, self.desk.document.redo))
        for _ in range(self.random.randint(1, 4)):
            way()
        return way.__name__

    def pause(self):
        self.desk.qtbot.wait(self.random.choice((10, 60, 200)))

    def check_file(self):
        project = self.desk.document.project
        assert decode_project(encode_project(project)) == project

    def _answer(self, popup):
        QTest.keyClick(popup.focusWidget() or popup, self.random.choice((Qt.Key.Key_Return, Qt.Key.Key_Escape)))
        popup.close()

    def _any(self, kind):
        found = [widget for widget in self.desk.window.findChildren(kind) if widget.isVisible() and widget.isEnabled()]
        return self.random.choice(found) if found else None

    @staticmethod
    def _path(action):
        return f"{action.command.menu}/{action.command.text}".replace("&", "")
