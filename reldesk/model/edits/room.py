"""Moves nodes aside for a newcomer, and closes up after one that has gone."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

from reldesk.model.edits.arranging import move, node_keys
from reldesk.model.layout.drawn import boxes_of, coordinate
from reldesk.model.layout.geometry import COLUMN_GAP, ROW_GAP, Box, BoxIndex, snapped, snapped_up
from reldesk.model.rbd import END, Diagram
from reldesk.model.values import replace


def shift_from(diagram: Diagram, edge: float, across: float) -> Diagram:
    """Shifts all that is centred at or right of the edge, so that the columns stay in line."""
    if not across:
        return diagram

    def shifted(part: Any) -> Any:
        return part if part.x < edge else replace(part, x=coordinate(part.x + across))

    nodes, notes = tuple(map(shifted, diagram.nodes)), tuple(map(shifted, diagram.annotations))
    return replace(diagram, nodes=nodes, annotations=notes, start=shifted(diagram.start), end=shifted(diagram.end))


def open_column(diagram: Diagram, box: Box, followers: Collection[str]) -> Diagram:
    """Shifts the followers, and all beyond them, until they are a gap to the right of the box."""
    boxes = boxes_of(diagram)
    if not (ahead := [boxes[name] for name in followers]):
        return diagram
    short = box.right + COLUMN_GAP - min(other.left for other in ahead)
    shifted = shift_from(diagram, min(other.x for other in ahead), across := max(0, snapped(short)))
    if END in followers or shifted.end == diagram.end:
        return shifted
    # Where end has room to spare, it gives that up first.
    spare = boxes[END].left - COLUMN_GAP - max(other.right for name, other in boxes.items() if name != END)
    return move(shifted, node_keys(shifted, [END]), -max(0, min(across, snapped(spare))), 0)


def clear_area(diagram: Diagram, area: Box, fixed: Collection[str] = ()) -> Diagram:
    """Pushes down the nodes in the area, with the rest of their branches and whatever those then run into."""
    index = BoxIndex({name: box for name, box in boxes_of(diagram).items() if name not in fixed})
    if not (pushed := index.meeting(area.with_room())):
        return diagram
    top = min(index.boxes[name].top for name in pushed)
    level = min(index.boxes[name].y for name in pushed)
    down = snapped_up(area.bottom + ROW_GAP - top)
    neighbours = defaultdict(set)
    for link in diagram.links:
        neighbours[link.source].add(link.target)
        neighbours[link.target].add(link.source)
    waiting = list(pushed)
    while waiting:
        name = waiting.pop()
        branch = {other for other in neighbours[name] if (box := index.boxes.get(other)) and box.y >= level}
        branch = {other for other in branch if index.boxes[other].top >= top}
        new = (branch | index.meeting(index.boxes[name].shifted(0, down).with_room())) - pushed
        pushed |= new
        waiting += new
    return move(diagram, node_keys(diagram, pushed), 0, down)


def close_column(diagram: Diagram, emptied: Box) -> Diagram:
    """Pulls in what lies to the right of a box that has gone, as far as nothing else stands in its column."""
    boxes = boxes_of(diagram).values()
    left = [box.right for box in boxes if box.x < emptied.x]
    right = [box.left for box in boxes if box.x >= emptied.x]
    if not left or not right:
        return diagram
    spare = min(min(right) - max(left) - COLUMN_GAP, emptied.width + COLUMN_GAP)
    return shift_from(diagram, emptied.x, -max(0, snapped(spare - 1)))
