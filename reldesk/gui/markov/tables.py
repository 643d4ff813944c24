"""A chain that is too large to draw, as tables of its states and its transitions."""

from collections.abc import Mapping

from PySide6.QtWidgets import QSplitter

from reldesk.gui.view import ModelView
from reldesk.gui.widgets.layouts import column
from reldesk.gui.widgets.tables import DataTable
from reldesk.gui.widgets.text import ElidedLabel
from reldesk.gui.workspace import Workspace
from reldesk.model.items import ItemKey, key_at
from reldesk.model.markov import MarkovModel
from reldesk.model.values import Path

HEADLINE_MEASURES = (
    "steady_availability",
    "steady_unavailability",
    "failure_frequency",
    "mean_up_time",
    "mean_down_time",
    "mttf",
    "availability",
    "unavailability",
    "reliability",
    "unreliability",
)


class ChainTables(ModelView):
    """Selecting a row puts it in the inspector, where it can be edited."""

    measures = (*HEADLINE_MEASURES[:5], "steady_state", *HEADLINE_MEASURES[5:])

    def __init__(self, workspace: Workspace, name: str) -> None:
        super().__init__(workspace, name)
        self._model = MarkovModel(name=name)
        self._long_run: Mapping[str, float] = {}
        self.summary = ElidedLabel(role="muted")
        self.states, self.transitions = DataTable("States"), DataTable("Transitions")
        sides = QSplitter(childrenCollapsible=False)
        sides.addWidget(self.states)
        sides.addWidget(self.transitions)
        sides.setSizes([3000, 2000])
        self.setLayout(column(self.summary, (sides, 1), margin=8))
        self.states.row_selected.connect(self._select_state)
        self.transitions.row_selected.connect(self._select_transition)
        self.results.changed.connect(self._show_long_run)

    def refresh(self) -> None:
        model, old = self.workspace.project.model(self.name), self._model
        assert isinstance(model, MarkovModel)
        self._model, sizes = model, (len(model.states), len(model.transitions))
        if sizes != (len(old.states), len(old.transitions)):
            self.summary.setText("{:,} states and {:,} transitions are too many to draw.".format(*sizes))
            headings = ("State", "Up", "Initial", "Cost rate", "Long-run probability")
            self.states.show_cells(headings, sizes[0], self._state_cell)
            self.transitions.show_cells(("From", "To", "Rate", "Cost"), sizes[1], self._transition_cell)
        self.transitions.viewport().update()
        self.states.viewport().update()

    def reveal(self, path: Path) -> None:
        if len(path) > 1 and isinstance(path[1], int):
            (self.states if path[0] == "states" else self.transitions).select_row(path[1])

    def _state_cell(self, at: int, column: int) -> object:
        state = self._model.states[at]
        cells = (state.id, "up" if state.up else "down", state.initial, state.cost_rate, self._long_run.get(state.id))
        return cells[column]

    def _transition_cell(self, at: int, column: int) -> object:
        arrow = self._model.transitions[at]
        return (arrow.source, arrow.target, arrow.rate, arrow.cost)[column]

    def _select_state(self, at: int) -> None:
        self.workspace.select([ItemKey("states", self._model.states[at].id)] if at >= 0 else [])

    def _select_transition(self, at: int) -> None:
        self.workspace.select(filter(None, [key_at(self._model, ("transitions", at))]) if at >= 0 else [])

    def _show_long_run(self) -> None:
        answer = self.results.answer("steady_state")
        self._long_run = answer.value if answer and not self.results.is_stale("steady_state") else {}
        self.states.viewport().update()
