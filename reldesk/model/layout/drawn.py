"""What block diagrams and state diagrams have in common: nodes with a place and a size, and arrows between them."""

from collections.abc import Mapping
from typing import NamedTuple, TypeVar

from reldesk.model.base import MOST_COORDINATE, Coordinate, Point
from reldesk.model.layout.geometry import COLUMN_GAP, ROW_GAP, Box, Place, Size
from reldesk.model.markov import MarkovModel, State, Transition
from reldesk.model.rbd import END, START, Diagram, Junction, Link, Node
from reldesk.model.values import replace

Drawn = Diagram | MarkovModel
D = TypeVar("D", bound=Drawn)

BLOCK_SIZE = (120, 56)
JUNCTION_SIZE = (20, 20)
VOTE_SIZE = (40, 40)
TERMINAL_SIZE = (40, 40)
STATE_SIZE = (80, 80)


class Parts(NamedTuple):
    """The fields that hold a kind of model's parts, and the room that its nodes like."""

    nodes: str
    arrows: str
    terminals: tuple[str, ...]
    gaps: Size


_PARTS = {
    Diagram: Parts("nodes", "links", (START, END), (COLUMN_GAP, ROW_GAP)),
    MarkovModel: Parts("states", "transitions", (), (120, 80)),
}


def parts_of(model: Drawn) -> Parts:
    return _PARTS[type(model)]


def nodes_of(model: Drawn) -> tuple[Node | State, ...]:
    nodes: tuple[Node | State, ...] = getattr(model, parts_of(model).nodes)
    return nodes


def arrows_of(model: Drawn) -> tuple[Link | Transition, ...]:
    arrows: tuple[Link | Transition, ...] = getattr(model, parts_of(model).arrows)
    return arrows


def is_vote(node: object) -> bool:
    return type(node) is Junction and node.k != 1


def size_of(node: Node | State) -> Size:
    if type(node) is Junction:
        return VOTE_SIZE if is_vote(node) else JUNCTION_SIZE
    return STATE_SIZE if type(node) is State else BLOCK_SIZE


def sizes_of(model: Drawn) -> dict[str, Size]:
    sizes: dict[str, Size] = dict.fromkeys(parts_of(model).terminals, TERMINAL_SIZE)
    return sizes | {node.id: size_of(node) for node in nodes_of(model)}


def boxes_of(model: Drawn) -> dict[str, Box]:
    """The box of each node and terminal that has a place."""
    points = {name: getattr(model, name) for name in parts_of(model).terminals}
    boxes = {name: Box.around((point.x, point.y), TERMINAL_SIZE) for name, point in points.items() if point}
    for node in nodes_of(model):
        if node.x is not None and node.y is not None:
            boxes[node.id] = Box.around((node.x, node.y), size_of(node))
    return boxes


def coordinate(value: float) -> Coordinate:
    """The value as a file keeps it: within the canvas, and without a needless fraction."""
    if -MOST_COORDINATE <= value <= MOST_COORDINATE and value == (whole := int(value)):
        return whole
    value = max(-MOST_COORDINATE, min(MOST_COORDINATE, round(value, 2)))
    return int(value) if value == int(value) else value


def with_places(model: D, places: Mapping[str, Place]) -> D:
    """The model with the centres of some nodes and terminals changed."""
    if not places:
        return model
    parts = parts_of(model)
    kept = {name: (coordinate(x), coordinate(y)) for name, (x, y) in places.items()}
    nodes = (replace(node, x=at[0], y=at[1]) if (at := kept.get(node.id)) else node for node in nodes_of(model))
    terminals = {name: Point(*kept[name]) for name in parts.terminals if name in kept}
    return replace(model, **{parts.nodes: tuple(nodes)}, **terminals)
