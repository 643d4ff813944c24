"""Works a diagram editor's canvas with Qt's own events, in canvas units."""

from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from reldesk.gui.canvas.palette import Palette
from reldesk.gui.canvas.popups import InPlaceField

LEFT, NO_KEYS = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


class Hand:
    """A `where` is a node's id, or a place."""

    def __init__(self, desk):
        self.desk = desk

    @property
    def canvas(self):
        return self.desk.view.canvas

    def item(self, name):
        return self.desk.view.scene.nodes[self.desk.view.key_of(name)]

    def centre(self, name):
        return self.item(name).box.x, self.item(name).box.y

    def port(self, name, outgoing=True):
        return next(port.place for port in self.item(name).ports() if port.outgoing == outgoing)

    def on_arrow(self, source, target, share=0.5):
        """A place on the longest straight run of an arrow."""
        points = next(a.points for key, a in self.desk.view.scene.arrows.items() if key.name[:2] == (source, target))
        runs = pairwise(points)
        start, end = max(runs, key=lambda run: abs(run[0][0] - run[1][0]) + abs(run[0][1] - run[1][1]))
        return tuple(a + share * (b - a) for a, b in zip(start, end, strict=True))

    def point(self, where):
        return self.canvas.to_widget(self.centre(where) if isinstance(where, str) else where).toPoint()

    def click(self, where, keys=NO_KEYS):
        QTest.mouseClick(self.canvas, LEFT, keys, self.point(where))

    def double_click(self, where):
        self.click(where)
        QTest.mouseDClick(self.canvas, LEFT, NO_KEYS, self.point(where))

    def drag(self, start, end, *, button=LEFT, keys=NO_KEYS, escape=False):
        self._drag(self.canvas, self.point(start), self.point(end), button, keys, escape)

    def drop(self, tool, where, *, escape=False):
        """Drags from the palette."""
        tile = next(p for p in self.desk.window.findChildren(Palette) if p.isVisible()).tiles[tool]
        end = tile.mapFromGlobal(self.canvas.mapToGlobal(self.point(where)))
        self._drag(tile, tile.rect().center(), end, LEFT, NO_KEYS, escape)

    def _drag(self, widget, start, end, button, keys, escape):
        QTest.mousePress(widget, button, keys, start)
        for point in ((start + end) / 2, end):
            QTest.mouseMove(widget, point)
        self.canvas.repaint()
        if escape:
            self.press("Esc")
        QTest.mouseRelease(widget, button, keys, end)

    def _focus(self):
        QApplication.processEvents()
        popup = QApplication.activePopupWidget()
        return popup.focusWidget() if popup else self.desk.window.focusWidget()

    def press(self, *shortcuts):
        for shortcut in shortcuts:
            QTest.keySequence(self._focus(), shortcut)

    def type(self, text):
        """Types into whatever has the focus, and presses Enter."""
        QTest.keyClicks(self._focus(), text)
        self.press("Return")

    def is_typing(self):
        return isinstance(self._focus(), InPlaceField)
