"""New, open, the recent files and the gallery of demos. It loads no editor and no plot, so it is up at once."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QAbstractButton, QBoxLayout, QLabel, QPushButton, QSizePolicy, QWidget

from reldesk.formats.demos import DEMOS
from reldesk.gui.kinds import VIEWS
from reldesk.gui.start.card import DemoCard
from reldesk.gui.widgets.controls import button
from reldesk.gui.widgets.layouts import column, discard, holder, row, scrolled
from reldesk.gui.widgets.text import Label, tooltip
from reldesk.gui.window.filing import Filing, recent_files
from reldesk.gui.window.style import program_icon
from reldesk.gui.workspace import Workspace

_LARGEST = QSize(1560, 860)
_MOST_RECENT = 6


class StartPage(QWidget):
    def __init__(self, workspace: Workspace, filing: Filing, show_manual: Callable[[str], None]) -> None:
        super().__init__()
        self._workspace, self._filing = workspace, filing
        self._recent = column(spacing=0)
        self._recent_entries: list[QWidget] = []
        self._side = holder(
            column(
                self._name(),
                self._beginnings(),
                column(Label("Recent", "title"), self._recent),
                None,
                column(
                    self._entry("Ten-minute tutorial", partial(show_manual, "tutorial.md"), "school-outline"),
                    self._entry("Manual", partial(show_manual, "index.md"), "book-open-outline"),
                    spacing=0,
                ),
                spacing=22,
            )
        )
        self._side.setFixedWidth(self.fontMetrics().averageCharWidth() * 34)
        gallery = column(
            (self._shelf("Systems", "with illustrative data", from_papers=False), 6),
            (self._shelf("Published methods", "beside the papers’ own results", from_papers=True), 5),
            spacing=20,
        )
        content = holder(row(self._side, (gallery, 1), margin=28, spacing=32))
        content.setMaximumSize(_LARGEST)
        self.setLayout(column(scrolled(holder(column(None, (row(None, (content, 1000), None), 1000), None)))))
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._list_recent_files()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        focused = self.focusWidget()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and isinstance(focused, QAbstractButton):
            focused.click()
        else:
            super().keyPressEvent(event)

    def _name(self) -> QBoxLayout:
        picture = QLabel()
        picture.setPixmap(program_icon().pixmap(QSize(48, 48), self.devicePixelRatioF()))
        name = Label("RelDesk")
        name.setProperty("role", "banner")
        purpose = Label("Reliability block diagrams and Markov models, solved as you draw them.", "muted", wrap=True)
        return column(row(picture, (name, 1), spacing=10), purpose, spacing=8)

    def _beginnings(self) -> QBoxLayout:
        return column(
            self._entry("New block diagram", self._filing.new, VIEWS["rbd"].icon, "start"),
            self._entry("New state diagram", partial(self._filing.new, "markov"), VIEWS["markov"].icon, "start"),
            self._entry("Open or import…", self._filing.ask_and_open, "folder-open-outline", "start"),
        )

    def _entry(self, text: str, action: Callable[[], object], icon: str, role: str = "entry") -> QPushButton:
        made = button(text, partial(self._workspace.attempt, action), icon)
        # Qt leaves no gap after an icon.
        made.setText(f"  {made.text()}")
        made.setAccessibleName(text)
        made.setProperty("role", role)
        made.setIconSize(QSize(20, 20) if role == "start" else QSize(16, 16))
        made.setCursor(Qt.CursorShape.PointingHandCursor)
        made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        made.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        return made

    def _shelf(self, title: str, remark: str, *, from_papers: bool) -> QBoxLayout:
        cards = row(spacing=10)
        for demo in DEMOS:
            if demo.from_a_paper == from_papers:
                card = DemoCard(demo)
                card.clicked.connect(lambda _, demo=demo: self._workspace.attempt(lambda: self._filing.open_demo(demo)))
                cards.addWidget(card, 1)
        return column(row(Label(title, "title"), Label(remark, "muted"), None, spacing=10), (cards, 1), spacing=8)

    def _list_recent_files(self) -> None:
        while self._recent_entries:
            discard(self._recent_entries.pop())
        for path in recent_files()[:_MOST_RECENT]:
            name = self.fontMetrics().elidedText(path.stem, Qt.TextElideMode.ElideMiddle, self._side.width() - 50)
            entry = self._entry(name, partial(self._filing.open, path), "file-outline")
            entry.setToolTip(tooltip(str(path)))
            self._recent_entries.append(entry)
        if not self._recent_entries:
            self._recent_entries.append(Label("Projects that you open or save are listed here.", "muted", wrap=True))
        for widget in self._recent_entries:
            self._recent.addWidget(widget)
