"""The scene of a state diagram."""

import math
from collections import defaultdict
from collections.abc import Set
from typing import cast

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from reldesk.gui import theme
from reldesk.gui.canvas import ink
from reldesk.gui.canvas.items import ArrowItem, Look
from reldesk.gui.canvas.scene import Scene
from reldesk.gui.markov.arcs import RADIUS, arc, clear_arc, label_places
from reldesk.gui.markov.items import StateItem, TransitionItem
from reldesk.model.items import ItemKey, names_of
from reldesk.model.layout.geometry import Box, BoxIndex, Place
from reldesk.model.markov import MarkovModel, Transition
from reldesk.model.project import Project

STATES, TRANSITIONS = "states", "transitions"
# Up to this many transitions are steered round states, and their labels kept apart, after each edit.
_MOST_TIDIED = 300
_DENSE = 24
_LABEL_ZOOM = 0.45
_MOST_LABELS = 600


class StateScene(Scene[MarkovModel]):
    OVERHANG = 64
    value_measure = "state_probabilities"
    value_label = ""

    def __init__(self) -> None:
        super().__init__()
        self._states = BoxIndex({})
        self._ends: defaultdict[str, list[Place]] = defaultdict(list)

    def show(self, model: MarkovModel, project: Project, *, passing: bool = False) -> None:
        super().show(model, project)
        for key in self.nodes.follow({ItemKey(STATES, state.id): state for state in model.states}, StateItem):
            name = str(key.name)
            self._states.put(name, self.nodes[key].box) if key in self.nodes else self._states.discard(name)
        boxes, is_tidy = self._states.boxes, not passing and len(model.transitions) <= _MOST_TIDIED
        sources = {
            ItemKey(TRANSITIONS, name): (arrow, boxes[arrow.source], boxes[arrow.target])
            for name, arrow in zip(names_of(model.transitions), model.transitions, strict=True)
        }
        if is_tidy:
            self._ends.clear()
            self.arrows.follow({}, self._plain_arrow)
        self.arrows.follow(sources, self._clear_arrow if is_tidy else self._plain_arrow)
        if is_tidy:
            self._spread_labels()

    def draft(self, source: Box, target: Box) -> ArrowItem:
        return ArrowItem(ItemKey("", None), arc(source, target))

    def standing_out(self) -> Set[ItemKey] | None:
        """In a dense chain, selecting one state picks out its transitions and the states at their other ends."""
        chosen = next(iter(self.selected)) if len(self.selected) == 1 else None
        if self.overlay.lit is not None or chosen is None or chosen not in self.nodes or len(self.arrows) < _DENSE:
            return super().standing_out()
        near = {chosen}
        for arrow in self.transitions():
            if chosen.name in (ends := (arrow.transition.source, arrow.transition.target)):
                near |= {arrow.key, *(ItemKey(STATES, name) for name in ends)}
        return near

    def transitions(self) -> list[TransitionItem]:
        return cast(list[TransitionItem], list(self.arrows.values()))

    def paint(self, painter: QPainter, area: Box, zoom: float) -> None:
        super().paint(painter, area, zoom)
        # After all the lines, so that none runs through a label.
        seen = [arrow for arrow in self.transitions() if arrow.label.meets(area)] if zoom >= _LABEL_ZOOM else []
        if (standing_out := self.standing_out()) is not None:
            seen = [arrow for arrow in seen if arrow.key in standing_out]
        for arrow in seen if len(seen) <= _MOST_LABELS else ():
            look = Look(theme.current(), selected=arrow.key in self.selected, hovered=arrow.key == self.hovered)
            arrow.paint_label(painter, look)

    def paint_invitation(self, painter: QPainter) -> None:
        if self.nodes or self.notes:
            return
        colours = theme.current()
        painter.setPen(ink.pen(colours.accent, 1.5, dashed=True))
        painter.setBrush(ink.colour(colours.accent, 0.07))
        painter.drawEllipse(QPointF(0, -30), RADIUS, RADIUS)
        line = "Then drag from a dot on its rim to draw a transition. Model ▸ New has templates too."
        ink.write(painter, "Drag a state here from the palette", 0, 44, 600, colours.text, 16, bold=True, centred=True)
        ink.write(painter, line, 0, 70, 640, colours.muted, 12, centred=True)

    def _plain_arrow(self, key: ItemKey, source: tuple[Transition, Box, Box]) -> ArrowItem:
        return TransitionItem(key, source[0], arc(*source[1:], _twins_before(key)))

    def _clear_arrow(self, key: ItemKey, source: tuple[Transition, Box, Box]) -> ArrowItem:
        arrow, ends = source[0], self._ends
        points = clear_arc(*source[1:], _twins_before(key), self._states, ends[arrow.source] + ends[arrow.target])
        ends[arrow.source].append(points[0])
        ends[arrow.target].append(points[-1])
        return TransitionItem(key, arrow, points)

    def _spread_labels(self) -> None:
        taken = BoxIndex({f"state {name}": box.grown(-4, -4) for name, box in self._states.boxes.items()})
        # Short arrows have the least choice, so they choose first.
        for at, arrow in enumerate(sorted(self.transitions(), key=lambda a: math.dist(a.points[0], a.points[-1]))):
            choices = map(arrow.label_at, label_places(arrow.points))
            arrow.label = next((label for label in choices if not taken.meeting(label)), arrow.label)
            taken.put(f"label {at}", arrow.label)


def _twins_before(key: ItemKey) -> int:
    return cast(tuple[str, str, int], key.name)[2]
