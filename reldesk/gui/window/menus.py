"""Builds the menus and the toolbar from the commands of the window and of the view in front."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QObject, QPoint, QSize, Qt, QTimer
from PySide6.QtWidgets import QMainWindow, QMenu, QToolButton

from reldesk.gui.chores import Chore
from reldesk.gui.commands import Command, CommandAction, fill_menu
from reldesk.gui.icons import set_icon
from reldesk.gui.widgets.controls import finish_typing
from reldesk.gui.workspace import Workspace

_TITLES = ("File", "Edit", "View", "Model", "Diagram", "Analysis", "Help")


def _top(action: CommandAction) -> str:
    return action.command.menu.partition("/")[0]


class Menus(QObject):
    def __init__(self, window: QMainWindow, workspace: Workspace, commands: Callable[[], Sequence[Command]]) -> None:
        super().__init__(window)
        self._window, self._workspace, self._commands = window, workspace, commands
        self.actions: list[CommandAction] = []
        self._menus = {title: window.menuBar().addMenu(f"&{title}") for title in _TITLES}
        self.toolbar = window.addToolBar("Toolbar")
        self.toolbar.setObjectName("Toolbar")
        self.toolbar.setMovable(False)
        self.toolbar.setIconSize(QSize(20, 20))
        self._retired: list[CommandAction] = []
        self._rebuilding = QTimer(self, singleShot=True, interval=0)
        self._rebuilding.timeout.connect(self._renew_actions)
        self._filling = Chore(self, 1, self._fill_menus)
        workspace.view_changed.connect(self.outdate)
        workspace.context_menu_requested.connect(self._offer_context_menu)
        for signal in (
            workspace.selection_changed,
            workspace.results_changed,
            workspace.commands_outdated,
            workspace.document.state_changed,
        ):
            signal.connect(self.refresh)

    def outdate(self) -> None:
        # Later, because the action that caused this may still be running.
        self._rebuilding.start()

    def action(self, text: str) -> CommandAction:
        """The action whose command has this text, without its & and its …."""
        if self._rebuilding.isActive():
            self.rebuild()
        return next(a for a in self.actions if a.command.text.replace("&", "").removesuffix("…") == text)

    def rebuild(self) -> None:
        self._renew_actions()
        self._fill_menus()

    def _renew_actions(self) -> None:
        """The shortcuts work from here on. The menus and the toolbar follow in a turn of their own."""
        self._rebuilding.stop()
        view = self._workspace.view
        commands = [*self._commands(), *(view.commands() if view else ())]
        # Most commands are the very same as before, and keep their actions.
        before = {id(action.command): action for action in self.actions}
        self.actions = [before.pop(id(c)) if id(c) in before else CommandAction(c, self._run, self) for c in commands]
        self.actions.sort(key=lambda action: (_TITLES.index(_top(action)), action.command.section))
        for old in before.values():
            old.setShortcuts([])
            old.blockSignals(True)
            self._retired.append(old)
        for action in self.actions:
            # On the window too, so that shortcuts work while the menu bar is hidden.
            (view if view and action.command.local else self._window).addAction(action)
        self.refresh()
        self._filling.start()

    def _fill_menus(self) -> None:
        self._filling.stop()
        submenus: dict[str, QMenu] = {}
        for title, menu in self._menus.items():
            menu.clear()
            for submenu in menu.findChildren(QMenu):
                submenu.deleteLater()
            submenus |= fill_menu(menu, [action for action in self.actions if _top(action) == title])
            menu.menuAction().setVisible(not menu.isEmpty())
        self._fill_toolbar(submenus["New"])
        while self._retired:
            self._retired.pop().deleteLater()

    def refresh(self) -> None:
        if not self._rebuilding.isActive():
            for action in self.actions:
                action.refresh()

    def _run(self, action: Callable[[], object]) -> None:
        finish_typing()
        self._workspace.attempt(action)

    def _fill_toolbar(self, new_models: QMenu) -> None:
        for old in self.toolbar.actions():
            self.toolbar.removeAction(old)
            if not isinstance(old, CommandAction):
                old.deleteLater()
        for title in _TITLES:
            if title == "Model":
                self.toolbar.addWidget(self._new_model_button(new_models))
            shown = [action for action in self.actions if action.command.in_toolbar and _top(action) == title]
            self.toolbar.addActions(shown)
            if shown or title == "Model":
                self.toolbar.addSeparator()
        self.toolbar.actions()[-1].setVisible(False)

    def _new_model_button(self, menu: QMenu) -> QToolButton:
        button = QToolButton()
        button.setText("New model")
        set_icon(button, "plus-box-outline")
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        button.setMenu(menu)
        return button

    def _offer_context_menu(self, point: QPoint) -> None:
        self.refresh()
        menu = QMenu(self._window)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        fill_menu(menu, [action for action in self.actions if action.command.in_context_menu and action.isEnabled()])
        menu.popup(point)
