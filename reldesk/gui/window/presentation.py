"""Presentation mode: the whole screen, in large type, for the canvas and the plots alone."""

from __future__ import annotations

from contextlib import ExitStack
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QByteArray, QEvent, QObject, QSize, Qt, QTimer
from PySide6.QtGui import QFont, QKeyEvent
from PySide6.QtWidgets import QApplication, QDockWidget, QSplitter, QTableView, QWidget

from reldesk.gui.commands import Command
from reldesk.gui.kinds import kind_of
from reldesk.gui.widgets.controls import button
from reldesk.gui.window.style import apply_chosen_theme

if TYPE_CHECKING:
    from reldesk.gui.window.main_window import MainWindow

_TYPE_SCALE = 1.4
# The canvas reads this property of its window, and otherwise never enlarges a diagram to fit.
_FITTING_ZOOM = "most_fitting_zoom"


class _Panes(NamedTuple):
    window_size: QSize
    docks: dict[QDockWidget, QSize]
    split: QByteArray


class Presentation(QObject):
    """Each change is entered with its undoing, so that leaving puts everything back."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window, self._workspace = window, window.workspace
        self.is_on = False
        self._window_changes, self._view_changes = ExitStack(), ExitStack()
        self._way_out = button("Leave (Esc)", self.leave, "fullscreen-exit")
        self._way_out.setProperty("role", "entry")
        self._way_out.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        window.tabs.top.addWidget(self._way_out)
        self._way_out.hide()
        self._panes: _Panes | None = None
        self._settling = QTimer(self, singleShot=True, interval=0)
        self._settling.timeout.connect(self._restore_panes)
        window.installEventFilter(self)
        self._workspace.view_changed.connect(self._follow_view)
        self._workspace.document.replaced.connect(self.leave)

    def commands(self) -> list[Command]:
        return [
            Command(
                "View",
                "Presentation Mode",
                lambda: self.leave() if self.is_on else self.enter(),
                ("F11",),
                "presentation",
                "Full screen, in large type, with only the canvas and the plots",
                enabled=lambda: self.is_on or self._workspace.view is not None,
                checked=lambda: self.is_on,
                section=65,
                in_toolbar=True,
            )
        ]

    def enter(self) -> None:
        window, later = self._window, self._window_changes.callback
        self.is_on = True
        self._panes = _Panes(window.size(), window.docks.sizes(), window.splitter.saveState())
        later(self._settling.start)
        later(window.setWindowState, window.windowState())
        for bar in (window.menuBar(), window.menus.toolbar, window.statusBar()):
            bar.hide()
            later(bar.show)
        window.setProperty(_FITTING_ZOOM, 2.5)
        later(window.setProperty, _FITTING_ZOOM, None)
        self._way_out.show()
        later(self._way_out.hide)
        later(window.arrange)
        later(_set_font, window, QApplication.font())
        window.arrange()
        large = QApplication.font()
        large.setPointSizeF(large.pointSizeF() * _TYPE_SCALE)
        _set_font(window, large)
        window.showFullScreen()
        self._follow_view()

    def leave(self) -> None:
        self.is_on = False
        self._view_changes.close()
        self._window_changes.close()
        self._workspace.commands_outdated.emit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and self._panes is not None:
            self._settling.start()
        is_escape = (
            isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() == Qt.Key.Key_Escape
        )
        # In the middle of a drag, Escape still cancels the drag.
        if self.is_on and is_escape and getattr(watched, "gesture", None) is None:
            self.leave()
            return True
        return False

    def _restore_panes(self) -> None:
        """Only once the window has its old size again, which the desktop may take a while over."""
        window, panes = self._window, self._panes
        if not self.is_on and panes is not None and panes.window_size == window.size():
            self._panes = None
            window.docks.set_sizes(panes.docks)
            window.splitter.restoreState(panes.split)

    def _follow_view(self) -> None:
        self._view_changes.close()
        view, model, later = self._workspace.view, self._workspace.model, self._view_changes.callback
        if not self.is_on or view is None or model is None:
            return
        # Not at the top, so that the start page need not load the canvas.
        from reldesk.gui.canvas.zoom_bar import ZoomBar

        # A canvas keeps Escape to itself. From anywhere else it reaches the window.
        if canvas := view.focusProxy():
            canvas.installEventFilter(self)
            later(canvas.removeEventFilter, self)
        if controls := view.findChild(ZoomBar) if kind_of(model).is_diagram else _inputs_of(view):
            controls.hide()
            later(controls.show)
        view.setFocus()


def _inputs_of(study: QWidget) -> QWidget | None:
    splitter = study.findChild(QSplitter, options=Qt.FindChildOption.FindDirectChildrenOnly)
    return splitter.widget(0) if splitter else None


def _set_font(window: QWidget, font: QFont) -> None:
    """Tables have been fitted to the old type, so their rows and columns grow or shrink with it."""
    ratio = font.pointSizeF() / QApplication.font().pointSizeF()
    tables = [
        (table, table.verticalHeader().defaultSectionSize(), _column_widths(table))
        for table in window.findChildren(QTableView)
    ]
    QApplication.setFont(font)
    apply_chosen_theme()
    for table, row_height, widths in tables:
        table.verticalHeader().setDefaultSectionSize(round(row_height * ratio))
        for at, width in enumerate(widths):
            table.setColumnWidth(at, round(width * ratio))


def _column_widths(table: QTableView) -> list[int]:
    return [table.columnWidth(at) for at in range(table.horizontalHeader().count())]
