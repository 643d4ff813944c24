"""What the parts of the window share: the document, the workers, the model in view and the selection."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path as FilePath
from typing import TYPE_CHECKING, Literal

from PySide6.QtCore import QObject, QPoint, Signal
from PySide6.QtWidgets import QWidget

from reldesk.gui.chores import Chore
from reldesk.gui.document import Document
from reldesk.gui.runner import Lane, Runner, Workers
from reldesk.model.base import unique_name
from reldesk.model.errors import RelDeskError
from reldesk.model.items import ItemKey, paths_of
from reldesk.model.kinds import Model
from reldesk.model.problems import Problem
from reldesk.model.project import Project
from reldesk.model.values import Value, get_at, replace
from reldesk.worker.pool import Pool

if TYPE_CHECKING:
    from reldesk.gui.view import ModelView

Level = Literal["info", "warning", "error"]

# An edit to a larger diagram is drawn first, and checked a moment later, so that neither holds the window for long.
_MOST_NODES_CHECKED_AT_ONCE = 1500


@dataclass(frozen=True)
class Notice:
    text: str
    level: Level = "info"
    # The text and the action of each button beside it.
    choices: tuple[tuple[str, Callable[[], object]], ...] = ()


class Workspace(QObject):
    view_changed = Signal()
    selection_changed = Signal()
    # These three follow the LiveResults of the view in front, and are also sent when another view comes there.
    results_changed = Signal()
    problems_changed = Signal()
    query_changed = Signal()

    # Requests that the window carries out.
    model_requested = Signal(str)
    panel_requested = Signal(str)
    context_menu_requested = Signal(QPoint)
    inspector_requested = Signal()
    open_requested = Signal(FilePath)
    commands_outdated = Signal()
    noticed = Signal(Notice)
    # A passing line for the status bar.
    hinted = Signal(str)

    def __init__(self, pool: Pool, window: QWidget) -> None:
        super().__init__(window)
        # The parent for dialogs.
        self.window = window
        self.document = Document(self)
        self.workers = Workers(pool, self)
        self.view: ModelView | None = None
        self._checking = Chore(self, 1, self._follow_results)
        self.document.changed.connect(self._follow_document)

    @property
    def project(self) -> Project:
        return self.document.project

    @property
    def model(self) -> Model | None:
        """The model in front."""
        return self.project.model(self.view.name) if self.view else None

    @property
    def selection(self) -> tuple[ItemKey, ...]:
        return self.view.selection if self.view else ()

    def select(self, keys: Iterable[ItemKey]) -> None:
        chosen = tuple(dict.fromkeys(keys))
        if self.view and chosen != self.view.selection:
            self.view.selection = chosen
            self.selection_changed.emit()

    def selected_items(self) -> list[Value]:
        model = self.model
        return [get_at(model, path) for path in paths_of(model, self.selection).values()] if model else []

    def runner(self, lane: Lane, parent: QObject) -> Runner:
        return Runner(self.workers, lane, parent)

    def show_model(self, name: str) -> None:
        self.model_requested.emit(name)

    def add_model(self, label: str, model: Model) -> None:
        """Adds the model, under a free name like its own, and shows it."""
        model = replace(model, name=unique_name(model.name, self.project.names()))
        self.document.edit_model(label, model)
        self.show_model(model.name)

    def reveal(self, problem: Problem) -> None:
        """Shows the item that has the problem."""
        if problem.model in self.project.names():
            self.show_model(problem.model)
            if self.view:
                self.view.reveal(problem.path)

    def notify(self, text: str, level: Level = "info", *choices: tuple[str, Callable[[], object]]) -> None:
        """Shows a line above the views, which interrupts nothing."""
        self.noticed.emit(Notice(text, level, choices))

    def attempt(self, action: Callable[[], object]) -> None:
        """Runs the action, and shows its refusal if it has one."""
        try:
            action()
        except RelDeskError as error:
            self.notify(str(error), "error")
        self.commands_outdated.emit()

    def set_view(self, view: ModelView | None) -> None:
        if view is self.view:
            return
        if self.view is not None:
            self.view.results.changed.disconnect(self.results_changed)
            self.view.results.problems_changed.disconnect(self.problems_changed)
            self.view.results.query_changed.disconnect(self.query_changed)
            self.view.leave()
        self.view = view
        if view is not None:
            self._bring_up_to_date(view)
            self._follow_results() if view.results.has_followed else self._follow_results_in_turn()
            view.results.changed.connect(self.results_changed)
            view.results.problems_changed.connect(self.problems_changed)
            view.results.query_changed.connect(self.query_changed)
        self.view_changed.emit()
        for signal in (self.selection_changed, self.problems_changed, self.query_changed, self.results_changed):
            signal.emit()

    def _follow_document(self) -> None:
        # This is the first to hear of a change, so the others never see a view whose model has gone.
        if self.view is not None and self.view.name not in self.project.names():
            self.set_view(None)
        if self.view is None:
            return
        self._bring_up_to_date(self.view)
        self._follow_results_in_turn()

    def _follow_results_in_turn(self) -> None:
        if sum(len(getattr(model, "nodes", ())) for model in self._models_behind_view()) <= _MOST_NODES_CHECKED_AT_ONCE:
            self._follow_results()
        else:
            self._checking.start_unless_waiting()

    def _models_behind_view(self) -> list[Model]:
        front = self.model
        names = {front.name, *front.uses()} if front else set()
        return [model for model in self.project.models if model.name in names]

    def _follow_results(self) -> None:
        if self.view is not None:
            self.view.results.follow(self.project)

    def _bring_up_to_date(self, view: ModelView) -> None:
        kept = tuple(paths_of(self.project.model(view.name), view.selection))
        lost, view.selection = kept != view.selection, kept
        view.refresh()
        if lost:
            self.selection_changed.emit()
