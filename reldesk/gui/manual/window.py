"""The manual's window: the contents, a find box, and the page."""

from pathlib import Path

from PySide6.QtCore import QPoint, QSize, Qt, QTimer, QUrl
from PySide6.QtGui import QColor, QDesktopServices, QKeySequence, QResizeEvent, QShortcut, QTextCursor
from PySide6.QtWidgets import QFrame, QLineEdit, QListWidget, QListWidgetItem, QTextBrowser, QTextEdit, QWidget

from reldesk.gui import theme
from reldesk.gui.manual.pages import INDEX, contents, manual_folder
from reldesk.gui.manual.typesetting import MARGIN, typeset
from reldesk.gui.widgets.controls import icon_button
from reldesk.gui.widgets.layouts import column, holder, row
from reldesk.gui.widgets.text import Label

_USUAL_SIZE = QSize(1100, 820)
_MOST_MARKED = 500


class ManualWindow(QWidget):
    def __init__(self, parent: QWidget) -> None:
        folder = manual_folder()
        super().__init__(parent, Qt.WindowType.Window)
        self._folder = folder
        self._entries = contents(folder)
        self.page = folder / INDEX
        # Each page that was left, and how far it was scrolled.
        self._trail: list[tuple[Path, int]] = []
        self.text = QTextBrowser(openLinks=False)
        self.text.setFrameShape(QFrame.Shape.NoFrame)
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 1.12)
        self.text.document().setDefaultFont(font)
        self.find_box = QLineEdit(placeholderText="Find in the manual", clearButtonEnabled=True)
        self.found = Label(role="muted", wrap=True)
        self.found.hide()
        self.list = self._contents_list()
        self._back = icon_button("arrow-left", "Back (Alt+Left)", self.go_back)
        self._back.setEnabled(False)
        side = holder(column(row(self._back, self.find_box), self.found, self.list, margin=8))
        side.setFixedWidth(self.fontMetrics().averageCharWidth() * 36)
        self.setLayout(row(side, (self.text, 1), spacing=0))
        self.setWindowTitle("RelDesk Manual")
        self.resize(_USUAL_SIZE.boundedTo(self.screen().availableSize() * 0.9))
        self._resetting = QTimer(self, singleShot=True, interval=100)
        self._connect()
        self.find_box.setFocus()

    def show_page(self, name: str) -> None:
        self.show()
        self.go_to(self._folder / name)
        self.raise_()
        self.activateWindow()

    def go_to(self, page: Path, anchor: str = "") -> None:
        if page != self.page or anchor:
            self._trail.append((self.page, self.text.verticalScrollBar().value()))
        self._set(page, 0)
        if anchor:
            self.text.scrollToAnchor(anchor)

    def go_back(self) -> None:
        if self._trail:
            self._set(*self._trail.pop())

    def follow(self, link: QUrl) -> None:
        target = (self.page.parent / link.path()).resolve() if link.path() else self.page
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
        elif target.suffix == ".md" and target.is_file():
            self.go_to(target, link.fragment())
        else:
            self.found.say(f"{Path(link.path()).name} is in RelDesk’s source code, and not in the manual.")

    def find_next(self) -> None:
        """Goes on to the next page that has the words, once this one has no more."""
        pages = [page for page in self._pages_with_words() if page != self.page]
        if self.text.find(self.find_box.text()):
            return
        order = [page for _, page in self._entries]
        here = order.index(self.page) if self.page in order else -1
        self.go_to(next((page for page in pages if order.index(page) > here), pages[0] if pages else self.page))
        self.text.find(self.find_box.text())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._resetting.start()

    def _contents_list(self) -> QListWidget:
        listed = QListWidget()
        listed.setProperty("role", "side")
        listed.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        bold = self.font()
        bold.setBold(True)
        for title, page in self._entries:
            item = QListWidgetItem(title, listed)
            item.setSizeHint(QSize(0, self.fontMetrics().height() + (6 if page else 14)))
            if page is None:
                item.setFlags(Qt.ItemFlag.NoItemFlags)
                item.setFont(bold)
                item.setTextAlignment(Qt.AlignmentFlag.AlignBottom)
        return listed

    def _connect(self) -> None:
        self.text.anchorClicked.connect(self.follow)
        self.list.currentRowChanged.connect(self._choose)
        self.find_box.textChanged.connect(self._search)
        self.find_box.returnPressed.connect(self.find_next)
        self._resetting.timeout.connect(self._set_again)
        theme.changes.changed.connect(self._set_again)
        keys = QKeySequence.StandardKey
        actions = {keys.Find: self.find_box.setFocus, keys.FindNext: self.find_next, keys.Back: self.go_back}
        for key, action in (*actions.items(), (keys.Cancel, self.close), (keys.Close, self.close)):
            QShortcut(key, self).activated.connect(action)

    def _choose(self, at: int) -> None:
        if page := self._entries[at][1]:
            self.go_to(page)
            self.text.find(self.find_box.text())

    def _set(self, page: Path, scroll: int) -> None:
        self.page = page
        width = self.text.maximumViewportSize().width() - 2 * MARGIN - 16
        typeset(self.text.document(), page, width, self.devicePixelRatioF())
        self.text.moveCursor(QTextCursor.MoveOperation.Start)
        # Asking for the size lays the whole page out, so that it can be scrolled to its end.
        self.text.document().size()
        self.text.verticalScrollBar().setValue(scroll)
        self._back.setEnabled(bool(self._trail))
        self.list.blockSignals(True)
        self.list.setCurrentRow(next((at for at, entry in enumerate(self._entries) if entry[1] == page), -1))
        self.list.blockSignals(False)
        self._mark_words()

    def _set_again(self) -> None:
        self._set(self.page, self.text.verticalScrollBar().value())

    def _pages_with_words(self) -> list[Path]:
        words = self.find_box.text().casefold()
        pages = (page for _, page in self._entries if page is not None)
        return [page for page in pages if words in " ".join(page.read_text(encoding="utf-8").casefold().split())]

    def _search(self, words: str) -> None:
        pages = self._pages_with_words()
        self.list.blockSignals(True)
        for at, (_, page) in enumerate(self._entries):
            self.list.setRowHidden(at, bool(words) and page not in pages)
        self.list.blockSignals(False)
        count = f"On {len(pages)} {'page' if len(pages) == 1 else 'pages'}. Enter finds the next."
        self.found.say("" if not words else count if pages else "No page has these words.")
        self._mark_words()
        if marks := self.text.extraSelections():
            self.text.setTextCursor(marks[0].cursor)
        else:
            self.text.setTextCursor(self.text.cursorForPosition(QPoint(MARGIN, MARGIN)))

    def _mark_words(self) -> None:
        document = self.text.document()
        marks: list[QTextEdit.ExtraSelection] = []
        cursor = document.find(self.find_box.text())
        while not cursor.isNull() and len(marks) < _MOST_MARKED:
            mark = QTextEdit.ExtraSelection()
            mark.cursor = cursor
            mark.format.setBackground(QColor(theme.current().warning))
            mark.format.setForeground(QColor(theme.current().on_accent))
            marks.append(mark)
            cursor = document.find(self.find_box.text(), cursor)
        self.text.setExtraSelections(marks)
