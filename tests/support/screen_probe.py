"""Runs the program, and answers tests.support.screen's questions about what it shows. It changes nothing itself."""

import json
import sys
from pathlib import Path

from PySide6.QtCore import QObject, QSocketNotifier, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from reldesk.formats.project_file import encode_project
from reldesk.gui.application import Application, open_window
from reldesk.worker.pool import Pool

# Long enough for the inspector to follow a new selection.
_CATCHING_UP_MS = 180


class Probe(QObject):
    def __init__(self, window):
        super().__init__(window)
        self._window, self._workspace = window, window.workspace
        QSocketNotifier(sys.stdin.fileno(), QSocketNotifier.Type.Read, self).activated.connect(self._hear)

    def _hear(self):
        if not (line := sys.stdin.readline()):
            QApplication.exit()
            return
        question, *arguments = json.loads(line)
        # After this round trip to the X server, the events that xdotool sent before are in Qt's queue.
        QApplication.sync()
        QTimer.singleShot(_CATCHING_UP_MS if question == "catch_up" else 0, lambda: self._answer(question, arguments))

    def _answer(self, question, arguments):
        try:
            reply = {"answer": getattr(self, question)(*arguments)}
        except Exception as error:
            reply = {"error": repr(error)}
        print(json.dumps(reply), flush=True)

    def catch_up(self):
        QApplication.processEvents()

    def window(self):
        return self._window.windowHandle().isExposed() and self._window.winId()

    def widget(self, name):
        for widget in self._window.findChildren(QWidget):
            if name in (widget.accessibleName(), widget.objectName()) and widget.isVisible():
                return widget.mapToGlobal(widget.rect().center()).toTuple()
        return None

    def place(self, x, y):
        canvas = self._workspace.view.canvas
        return canvas.mapToGlobal(canvas.to_widget((x, y)).toPoint()).toTuple()

    def _item(self, name):
        return self._workspace.view.scene.nodes.get(self._workspace.view.key_of(name))

    def node(self, name):
        return (item := self._item(name)) and self.place(item.box.x, item.box.y)

    def port(self, name):
        return (item := self._item(name)) and self.place(*next(port.place for port in item.ports() if port.outgoing))

    def figure(self, measure):
        """Its caption, and its number unless that is out of date."""
        figure = self._window.results.pane.headline.figures[measure]
        return figure.caption.text(), figure.number.isEnabled() and figure.number.text()

    def project(self):
        return json.loads(encode_project(self._workspace.project))

    def notices(self):
        return [notice.text for notice in self._window.notices.shown]


if __name__ == "__main__":
    pool, application = Pool(), Application()
    main_window = open_window(pool, Path(sys.argv[1]) if sys.argv[1:] else None)
    Probe(main_window)
    application.exec()
