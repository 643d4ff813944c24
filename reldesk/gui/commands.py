"""Something that the user can do. The window makes each a menu entry, and perhaps a button and a shortcut."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from reldesk.gui.icons import set_icon
from reldesk.gui.widgets.text import in_capitals, menu_text

Shortcut = str | QKeySequence.StandardKey


def _always() -> bool:
    return True


@dataclass(frozen=True)
class Command:
    # File, Edit, View, Model, Diagram, Analysis or Help; "Diagram/Align" is a submenu.
    menu: str
    text: str
    # It may raise RelDeskError, whose message is then shown.
    run: Callable[[], object]
    shortcuts: tuple[Shortcut, ...] = ()
    icon: str = ""
    tip: str = ""
    # These are asked again after every edit and change of selection, so they must be quick.
    enabled: Callable[[], bool] = _always
    checked: Callable[[], bool] | None = None
    # Words that follow the text, as in "Undo Move".
    object_name: Callable[[], str | None] | None = None
    # A menu lists its sections in ascending order, with a line between them.
    section: int = 50
    in_toolbar: bool = False
    # Offered, while enabled, in a diagram's context menu.
    in_context_menu: bool = False
    # The shortcut acts only while the view has the focus, as Delete and Copy must.
    local: bool = False


class CommandAction(QAction):
    def __init__(self, command: Command, run: Callable[[Callable[[], object]], None], parent: QObject) -> None:
        super().__init__(command.text, parent)
        self.command = command
        self._run = run
        self.setShortcuts([keys for shortcut in command.shortcuts for keys in _key_sequences(shortcut)])
        if command.local:
            self.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        if command.icon:
            set_icon(self, command.icon)
        keys = self.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        self.setToolTip(self.iconText().removesuffix("…") + (f" ({keys})" if keys else ""))
        self.setStatusTip(command.tip)
        self.setCheckable(command.checked is not None)
        self.triggered.connect(self._trigger)

    def refresh(self) -> None:
        self.setEnabled(self.command.enabled())
        if self.command.checked is not None:
            self.setChecked(self.command.checked())
        if self.command.object_name is not None:
            words = menu_text(in_capitals(self.command.object_name() or ""))
            self.setText(f"{self.command.text} {words}".rstrip())

    def _trigger(self) -> None:
        self._run(self.command.run)


def _key_sequences(shortcut: Shortcut) -> list[QKeySequence]:
    return [QKeySequence(shortcut)] if isinstance(shortcut, str) else QKeySequence.keyBindings(shortcut)


def fill_menu(menu: QMenu, actions: Iterable[CommandAction]) -> dict[str, QMenu]:
    """Adds the actions in their sections and submenus, and returns the submenus."""
    submenus: dict[str, QMenu] = {}
    last_places: dict[str, tuple[str, int]] = {}
    for action in actions:
        top, _, inner = action.command.menu.partition("/")
        place = (top, action.command.section)
        if inner not in submenus:
            if last_places.get("", place) != place:
                menu.addSeparator()
            last_places[""] = place
        if inner and inner not in submenus:
            submenus[inner] = menu.addMenu(inner)
        elif inner and last_places[inner] != place:
            submenus[inner].addSeparator()
        last_places[inner] = place
        submenus.get(inner, menu).addAction(action)
    return submenus
