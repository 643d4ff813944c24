"""The base of the tab that shows one model, and of the panels beside or below it."""

from typing import ClassVar

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from reldesk.gui.commands import Command
from reldesk.gui.live import LiveResults
from reldesk.gui.runner import Lane
from reldesk.gui.workspace import Workspace
from reldesk.model.items import ItemKey
from reldesk.model.kinds import Model
from reldesk.model.project import Project
from reldesk.model.values import Path


class ModelView(QWidget):
    """It holds a model's name and no data: an edit goes to the document, and comes back through `refresh`."""

    lane: ClassVar[Lane] = Lane.LIVE
    # What is solved at every edit, cheapest first. None asks for the usual measures.
    measures: ClassVar[tuple[str, ...] | None] = None

    def __init__(self, workspace: Workspace, name: str) -> None:
        super().__init__()
        self.workspace = workspace
        self.name = name
        # Set through `workspace.select`.
        self.selection: tuple[ItemKey, ...] = ()
        self.results = LiveResults(workspace.workers, self.lane, name, self)
        self.results.measures = self.measures

    @staticmethod
    def new_model(name: str, project: Project) -> Model:
        """What the user gets on asking for a new model of this kind."""
        raise NotImplementedError

    def refresh(self) -> None:
        """Called on coming to the front, and after each change to the project while there."""

    def leave(self) -> None:
        """Called on leaving the front. The model may be gone by then."""
        if self.lane is Lane.LIVE:
            self.results.pause()

    def reveal(self, path: Path) -> None:
        """Selects and shows the part of the model at the path."""

    def commands(self) -> list[Command]:
        """What the menus offer while this view is in front."""
        return []

    def palette_widget(self) -> QWidget | None:
        """What the Palette dock shows while this view is in front. It is asked for once."""
        return None


class Panel(QWidget):
    """A page that works only while it is seen. Connect `outdate` to whatever it depends on."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self._outdated = True

    def refresh(self) -> None:
        """Brings the page up to date. A view is in front when this is called."""
        raise NotImplementedError

    def rest(self) -> None:
        """Called on going out of sight, to cancel work and to take marks off the canvas."""

    def outdate(self) -> None:
        self._outdated = True
        self._catch_up()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._catch_up()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        if not event.spontaneous():
            self._outdated = True
            self.rest()

    def _catch_up(self) -> None:
        if self._outdated and self.isVisible() and self.workspace.view is not None:
            self._outdated = False
            self.refresh()
