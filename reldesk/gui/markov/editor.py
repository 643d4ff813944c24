"""The state diagram editor: what its tools, arrows and commands do."""

from functools import partial

from PySide6.QtGui import QPainter

from reldesk.formats.figures import typed
from reldesk.formats.typed_numbers import typed_number
from reldesk.gui.canvas.commands import group
from reldesk.gui.canvas.editor import CanvasEditor
from reldesk.gui.canvas.items import Item
from reldesk.gui.canvas.tools import NOTE, Spot, Tool
from reldesk.gui.commands import Command
from reldesk.gui.markov.items import TransitionItem, outline
from reldesk.gui.markov.scene import TRANSITIONS, StateScene
from reldesk.gui.markov.tables import HEADLINE_MEASURES
from reldesk.gui.workspace import Workspace
from reldesk.model.edits import states
from reldesk.model.items import ItemKey, paths_of
from reldesk.model.layout.drawn import STATE_SIZE
from reldesk.model.layout.geometry import Place
from reldesk.model.markov import MarkovModel
from reldesk.model.project import Project
from reldesk.model.values import set_at

_NEXT_COLUMN = 200


def _glyph(up: bool, painter: QPainter) -> None:
    painter.drawPath(outline(up, 13))


UP = Tool("Up state", "A state in which the system works.", partial(_glyph, True), STATE_SIZE)
DOWN = Tool("Down state", "A state in which the system has failed.", partial(_glyph, False), STATE_SIZE)


class StateEditor(CanvasEditor[MarkovModel]):
    scene_class = StateScene
    scene: StateScene
    tools = (UP, DOWN, NOTE)
    measures = (*HEADLINE_MEASURES, "steady_state", StateScene.value_measure)

    def __init__(self, workspace: Workspace, name: str) -> None:
        super().__init__(workspace, name)
        self.results.changed.connect(self._show_long_run)

    @staticmethod
    def new_model(name: str, project: Project) -> MarkovModel:
        return MarkovModel(name=name)

    def commands(self) -> list[Command]:
        state = group("Diagram", 30)
        return [
            *super().commands(),
            state(
                "System Is Up", self._flip, "", "U", enabled=lambda: bool(self.selected_names()), checked=self._are_up
            ),
            state(
                "Start Here",
                lambda: self.commit("Start here", states.start_in(self.model, self.selected_names()[0])),
                "ray-start",
                "I",
                tip="The system starts in this state, for certain.",
                enabled=lambda: len(self.selected_names()) == 1,
            ),
        ]

    def add_node(self, tool: Tool, spot: Spot) -> None:
        """With no place given, the state follows the selected one."""
        before = spot.linked or (next(iter(self.selected_names()), None) if spot.place is None else None)
        box = self.scene.nodes[self.key_of(before)].box if before else None
        place = spot.place or ((box.x + _NEXT_COLUMN, box.y) if box else self.free_place())
        model = states.add_state(self.model, tool is UP, place)
        name = model.states[-1].id
        if before:
            model = states.add_transition(model, *((before, name) if spot.outgoing else (name, before)))
        self.commit("Add state", model, [self.key_of(name)])

    def link_refusal(self, source: str, target: str) -> str | None:
        if ItemKey(TRANSITIONS, (source, target, 0)) in self.scene.arrows:
            return "That transition is there already. Double-click it to change its rate."
        return super().link_refusal(source, target)

    def link(self, source: str, target: str) -> None:
        if refusal := self.link_refusal(source, target):
            self.workspace.hinted.emit(refusal)
            return
        key, gesture = ItemKey(TRANSITIONS, (source, target, 0)), object()
        self.commit("Add transition", states.add_transition(self.model, source, target), [key], gesture)
        self._type_rate(key, "Add transition", gesture)

    def open_item(self, key: ItemKey) -> None:
        if key in self.scene.arrows:
            self._type_rate(key, "Change rate")
        else:
            super().open_item(key)

    def double_click(self, item: Item | None, place: Place) -> None:
        if item is not None and item.key in self.scene.nodes:
            self.rename(item.key)
        else:
            super().double_click(item, place)

    def _type_rate(self, key: ItemKey, label: str, gesture: object = None) -> None:
        def accept(text: str) -> None:
            for path in paths_of(self.model, [key]).values() if text.strip() else ():
                self.commit(label, set_at(self.model, (*path, "rate"), typed_number(text)), gesture=gesture)

        if isinstance(arrow := self.scene.arrows[key], TransitionItem):
            self.type_in_place(arrow.label, typed(arrow.transition.rate), accept)

    def _are_up(self) -> bool:
        chosen = set(self.selected_names())
        return bool(chosen) and all(state.up for state in self.model.states if state.id in chosen)

    def _flip(self) -> None:
        self.commit("Set up or down", states.set_up(self.model, set(self.selected_names()), not self._are_up()))

    def _show_long_run(self) -> None:
        """With no mission time, the states show their shares of the long run."""
        solution = self.results.solution_with("steady_state")
        is_long_run = solution is not None and solution.mission_time is None
        self.scene.value_label = "π" if is_long_run else "P"
        if solution is not None and is_long_run:
            self.scene.values = solution.answers["steady_state"].value
            self.scene.stale = self.results.is_stale("steady_state")
