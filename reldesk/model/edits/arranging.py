"""Edits that any drawn model has: moving, lining up, notes, and removing items. Nodes must have places."""

from collections.abc import Callable, Collection, Iterable
from typing import cast

from reldesk.model.base import Annotation
from reldesk.model.items import ItemKey, names_of, paths_of
from reldesk.model.layout.drawn import D, Drawn, arrows_of, boxes_of, coordinate, nodes_of, parts_of, with_places
from reldesk.model.layout.geometry import COLUMN_GAP, ROW_GAP, Box, BoxIndex, Place, snapped, snapped_up
from reldesk.model.values import get_at, replace, set_at

NOTES = "annotations"

# For each way to line up, the centre that a box gets within the box that holds them all.
ALIGNMENTS: dict[str, Callable[[Box, Box], Place]] = {
    "left": lambda box, whole: (whole.left + box.width / 2, box.y),
    "centre": lambda box, whole: (snapped(whole.x), box.y),
    "right": lambda box, whole: (whole.right - box.width / 2, box.y),
    "top": lambda box, whole: (box.x, whole.top + box.height / 2),
    "middle": lambda box, whole: (box.x, snapped(whole.y)),
    "bottom": lambda box, whole: (box.x, whole.bottom - box.height / 2),
}


def node_names(model: Drawn, keys: Iterable[ItemKey]) -> list[str]:
    """The ids of the nodes among the keys. A terminal's key is that of a node."""
    field = parts_of(model).nodes
    return [str(key.name) for key in keys if key.field == field]


def node_keys(model: Drawn, names: Iterable[str]) -> list[ItemKey]:
    return [ItemKey(parts_of(model).nodes, name) for name in names]


def move(model: D, keys: Collection[ItemKey], across: float, down: float) -> D:
    names = set(node_names(model, keys))
    points = [(node.id, node) for node in nodes_of(model) if node.id in names]
    points += [(name, getattr(model, name)) for name in parts_of(model).terminals if name in names]
    model = with_places(model, {name: ((at.x or 0) + across, (at.y or 0) + down) for name, at in points})
    if not (chosen := {key.name for key in keys if key.field == NOTES}):
        return model
    notes = (shifted_note(note, across, down) if at in chosen else note for at, note in enumerate(model.annotations))
    return replace(model, annotations=tuple(notes))


def shifted_note(note: Annotation, across: float, down: float) -> Annotation:
    return replace(note, x=coordinate(note.x + across), y=coordinate(note.y + down))


def align(model: D, names: Collection[str], alignment: str) -> D:
    """Lines the nodes up. Those that would then collide move on along the line."""
    boxes = boxes_of(model)
    whole = Box.holding(boxes[name] for name in names)
    in_a_row = alignment in ("top", "middle", "bottom")
    index = BoxIndex({name: box for name, box in boxes.items() if name not in names})
    for name in sorted(names, key=lambda name: (boxes[name].x if in_a_row else boxes[name].y, name)):
        box = Box.around(ALIGNMENTS[alignment](boxes[name], whole), (boxes[name].width, boxes[name].height))
        while blocking := index.meeting(box):
            other = Box.holding(index.boxes[each] for each in blocking)
            across, down = other.right + COLUMN_GAP - box.left, other.bottom + ROW_GAP - box.top
            box = box.shifted(snapped_up(across), 0) if in_a_row else box.shifted(0, snapped_up(down))
        index.put(name, box)
    return with_places(model, {name: (index.boxes[name].x, index.boxes[name].y) for name in names})


def distribute(model: D, names: Collection[str], *, across: bool) -> D:
    """Spaces the nodes' centres evenly between the two outermost."""
    boxes = boxes_of(model)
    centres = sorted((boxes[name].x if across else boxes[name].y, name) for name in names)
    step = (centres[-1][0] - centres[0][0]) / max(1, len(centres) - 1)
    spaced = {name: round(centres[0][0] + at * step) for at, (_, name) in enumerate(centres)}
    places = {name: (at, boxes[name].y) if across else (boxes[name].x, at) for name, at in spaced.items()}
    return with_places(model, places)


def reattach(model: D, key: ItemKey, source: str, target: str) -> D:
    """Gives an arrow other ends, and keeps the rest of it."""
    path = paths_of(model, [key])[key]
    return cast(D, set_at(model, path, replace(get_at(model, path), source=source, target=target)))


def add_note(model: D, text: str, corner: Place) -> D:
    note = Annotation(text=text, x=coordinate(corner[0]), y=coordinate(corner[1]))
    return replace(model, annotations=(*model.annotations, note))


def reword_note(model: D, at: int, text: str) -> D:
    """A note with no text left is removed."""
    reworded = (replace(model.annotations[at], text=text),) if text.strip() else ()
    return replace(model, annotations=(*model.annotations[:at], *reworded, *model.annotations[at + 1 :]))


def remove(model: D, keys: Collection[ItemKey]) -> D:
    """The model without these items, nor the arrows of the nodes among them. Terminals stay."""
    parts, chosen = parts_of(model), set(keys)
    gone = set(node_names(model, keys)) - set(parts.terminals)
    arrows = (
        arrow
        for name, arrow in zip(names_of(arrows_of(model)), arrows_of(model), strict=True)
        if (parts.arrows, name) not in chosen and arrow.source not in gone and arrow.target not in gone
    )
    notes = (note for at, note in enumerate(model.annotations) if (NOTES, at) not in chosen)
    nodes = (node for node in nodes_of(model) if node.id not in gone)
    return replace(model, **{parts.nodes: tuple(nodes), parts.arrows: tuple(arrows), NOTES: tuple(notes)})
