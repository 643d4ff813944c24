"""The commands that belong to the window as a whole."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMessageBox

from reldesk.gui.commands import Command
from reldesk.gui.results.pages import PageTabs
from reldesk.gui.window import style
from reldesk.model.errors import RelDeskError
from reldesk.version import VERSION

if TYPE_CHECKING:
    from reldesk.gui.plots.plot import Plot
    from reldesk.gui.window.main_window import MainWindow

_Keys = QKeySequence.StandardKey
_THEMES = {"system": "As the System", "light": "Light", "dark": "Dark"}
_ABOUT = (
    f"<h3>RelDesk {VERSION}</h3>"
    "<p>Reliability block diagrams and Markov models, solved exactly as you draw them.</p>"
    "<p>Free, under the MIT licence. It uses Qt through PySide6, under the GNU LGPL version 3.</p>"
)


def window_commands(window: MainWindow) -> list[Command]:
    return [
        Command("File", "&Quit", window.close, ("Ctrl+Q",), section=99),
        *_history_commands(window),
        *_view_commands(window),
        Command("Help", "Manual", partial(window.show_manual, "index.md"), ("F1",), "book-open-outline"),
        Command("Help", "Tutorial", partial(window.show_manual, "tutorial.md"), icon="school-outline"),
        Command("Help", "About RelDesk", partial(QMessageBox.about, window, "About RelDesk", _ABOUT), section=99),
    ]


def _history_commands(window: MainWindow) -> list[Command]:
    document = window.workspace.document
    edit = partial(Command, "Edit", section=0, in_toolbar=True)
    return [
        edit(
            "&Undo",
            document.undo,
            (_Keys.Undo,),
            "undo",
            enabled=lambda: document.undo_label is not None,
            object_name=lambda: document.undo_label,
        ),
        edit(
            "&Redo",
            document.redo,
            ("Ctrl+Shift+Z", "Ctrl+Y"),
            "redo",
            enabled=lambda: document.redo_label is not None,
            object_name=lambda: document.redo_label,
        ),
    ]


def _view_commands(window: MainWindow) -> list[Command]:
    tabs = window.tabs
    tab = partial(Command, "View", enabled=lambda: tabs.bar.count() > 0, section=60)
    themes = [
        Command(
            "View/Theme", text, partial(style.choose_theme, choice), checked=partial(_is_chosen, choice), section=70
        )
        for choice, text in _THEMES.items()
    ]
    return [
        tab("Next Tab", partial(tabs.step, 1), (_Keys.NextChild,)),
        tab("Previous Tab", partial(tabs.step, -1), ("Ctrl+Shift+Tab", _Keys.PreviousChild)),
        tab("Close Tab", lambda: tabs.close_tab(tabs.bar.currentIndex()), ("Ctrl+W",)),
        *themes,
        Command("View", "Reset Layout", window.reset_layout, section=70),
    ]


def _is_chosen(choice: str) -> bool:
    return style.chosen_theme() == choice


def result_commands(window: MainWindow) -> list[Command]:
    """They depend on the view in front."""
    workspace, pane = window.workspace, window.results.pane
    if workspace.view is None:
        return []
    pages = pane.tabs if pane else workspace.view.findChild(PageTabs)
    shown = [
        Command(
            "Analysis",
            title,
            partial(workspace.panel_requested.emit, title),
            (f"Alt+{at % 10}",) * (at <= 10),
            section=10,
        )
        for at, title in enumerate(pages.titles() if pages else (), 1)
    ]
    results = workspace.view.results
    solving = [
        Command("Analysis", "Stop Solving", results.stop, ("Ctrl+.",), section=80),
        Command("Analysis", "Solve Again", results.restart, ("F5",), section=80),
    ]
    # A simulation has its own way to do these, under the same keys.
    taken = {command.shortcuts for command in workspace.view.commands()}
    return [
        *shown,
        *(command for command in solving if command.shortcuts not in taken),
        Command("Analysis", "Copy Plot", lambda: _plot_in_sight(window).copy_picture(), section=90),
        Command("Analysis", "Copy Plot Data", lambda: _plot_in_sight(window).copy_data(), section=90),
        Command("Analysis", "Export Plot…", lambda: _plot_in_sight(window).export(), section=90),
    ]


def _plot_in_sight(window: MainWindow) -> Plot:
    # Not at the top: the plots take long to load, and the start page has none.
    from reldesk.gui.plots.plot import Plot

    for plot in window.findChildren(Plot):
        if plot.isVisible() and plot.can_export:
            return plot
    raise RelDeskError("No up-to-date plot is in sight.")
