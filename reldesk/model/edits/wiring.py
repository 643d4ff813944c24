"""Adds nodes and links to a block diagram whose nodes all have places. A new node's id must be free."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from reldesk.model.edits.arranging import move, node_keys
from reldesk.model.edits.room import clear_area, open_column
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.layout.drawn import boxes_of, coordinate, is_vote, size_of
from reldesk.model.layout.geometry import COLUMN_GAP, ROW_GAP, Box, BoxIndex, Place, snapped, snapped_up
from reldesk.model.rbd import END, START, Diagram, Link, Node
from reldesk.model.values import replace


class Boundary(NamedTuple):
    """The links into and out of a set of nodes."""

    entries: list[Link]
    exits: list[Link]

    @classmethod
    def of(cls, diagram: Diagram, names: Collection[str]) -> "Boundary":
        inside = set(names)
        crossing = [link for link in diagram.links if (link.source in inside) != (link.target in inside)]
        return cls([k for k in crossing if k.target in inside], [k for k in crossing if k.source in inside])


def sources_of(links: Iterable[Link]) -> list[str]:
    return list(dict.fromkeys(link.source for link in links))


def targets_of(links: Iterable[Link]) -> list[str]:
    return list(dict.fromkeys(link.target for link in links))


def acts_as_one(diagram: Diagram, links: Collection[Link]) -> bool:
    """Whether the links could pass through one point: each source feeds each target, and no vote counts them apart."""
    sources, targets = sources_of(links), set(targets_of(links))
    if len({(link.source, link.target) for link in links}) != len(sources) * len(targets):
        return False
    return len(sources) < 2 or not any(node.id in targets and is_vote(node) for node in diagram.nodes)


def relinked(diagram: Diagram, without: Iterable[Link], added: Iterable[Link]) -> Diagram:
    gone = set(without)
    kept = [link for link in diagram.links if link not in gone]
    present = set(kept)
    return replace(diagram, links=(*kept, *(link for link in dict.fromkeys(added) if link not in present)))


def link_refusal(diagram: Diagram, source: str, target: str) -> str | None:
    if source == target:
        return "A link needs two different ends."
    if target == START or source == END:
        return "Links lead away from start, and into end."
    for link in diagram.links:
        if (link.source, link.target) == (source, target) or link == Link(target, source, two_way=True):
            return f"{quoted(source)} is already linked to {quoted(target)}."
    return None


def connect(diagram: Diagram, source: str, target: str) -> Diagram:
    """Links two nodes. If a link runs the other way, it becomes two-way."""
    if refusal := link_refusal(diagram, source, target):
        raise RelDeskError(refusal)
    if (opposite := Link(target, source)) in diagram.links:
        return set_two_way(diagram, [opposite], True)
    return relinked(diagram, (), [Link(source, target)])


def set_two_way(diagram: Diagram, links: Collection[Link], two_way: bool) -> Diagram:
    return replace(diagram, links=tuple(replace(k, two_way=two_way) if k in links else k for k in diagram.links))


def reverse(diagram: Diagram, links: Collection[Link]) -> Diagram:
    if any(link.source == START or link.target == END for link in links):
        raise RelDeskError("Links lead away from start, and into end.")
    return relinked(diagram, links, (Link(link.target, link.source, link.two_way) for link in links))


def _with_node(diagram: Diagram, node: Node, centre: Place) -> Diagram:
    return replace(diagram, nodes=(*diagram.nodes, replace(node, x=coordinate(centre[0]), y=coordinate(centre[1]))))


def add(diagram: Diagram, node: Node, centre: Place) -> Diagram:
    """Adds a node with no links, at the centre or at the first free place below it."""
    drop = BoxIndex(boxes_of(diagram)).drop_to_clear(Box.around(centre, size_of(node)))
    return _with_node(diagram, node, (centre[0], centre[1] + drop))


def splice(diagram: Diagram, links: Collection[Link], node: Node, near: Place | None = None) -> Diagram:
    """Puts the node into a link, or into several that act as one, as near to a given place as is tidy."""
    sources, targets = sources_of(links), targets_of(links)
    two_way = any(link.two_way for link in links)
    added = [Link(name, node.id, two_way) for name in sources] + [Link(node.id, name, two_way) for name in targets]
    return relinked(_put_between(diagram, sources, targets, node, near), links, added)


def _put_between(diagram: Diagram, sources: list[str], targets: list[str], node: Node, near: Place | None) -> Diagram:
    boxes, size = boxes_of(diagram), size_of(node)
    before = Box.holding(boxes[name] for name in sources)
    ahead = [name for name in targets if boxes[name].left >= before.right]
    if near is not None and not ahead:
        return add(diagram, node, near)
    after = Box.holding([boxes[name] for name in ahead] or [before])
    x = snapped(before.right + COLUMN_GAP + size[0] / 2)
    if near is not None:
        x = max(x, min(snapped(near[0]), snapped(after.left - COLUMN_GAP - size[0] / 2)))
    # On a branch of a fan the node belongs in that branch's row; otherwise it stays level with what feeds it.
    branches = any(link.source in sources and link.target not in targets for link in diagram.links)
    centre = (x, after.y if branches else before.y)
    box = Box.around(centre, size)
    diagram = clear_area(open_column(diagram, box, ahead), box)
    return _with_node(diagram, node, centre)


def add_in_series(diagram: Diagram, names: Collection[str], node: Node) -> Diagram:
    """Adds the node after the named ones. With none named, or only end, it goes last."""
    names = [name for name in names if name != END]
    links = Boundary.of(diagram, names).exits if names else Boundary.of(diagram, [END]).entries
    if not acts_as_one(diagram, links):
        raise RelDeskError("These blocks lead to different places, or into a vote. Select one block, or a link.")
    if links:
        return splice(diagram, links, node)
    feeding = {link.source for link in diagram.links}
    loose = [name for name in names if name not in feeding]
    if not diagram.nodes:
        return splice(diagram, [Link(START, END)], node)
    if not loose:
        raise RelDeskError("Select the block that the new one is to follow.")
    boxes = boxes_of(diagram)
    last = max(boxes[name].x for name in loose)
    diagram = _put_between(diagram, loose, [END] if boxes[END].x > last else [], node, None)
    return relinked(diagram, (), (Link(name, node.id) for name in loose))


def add_in_parallel(diagram: Diagram, names: Collection[str], node: Node) -> Diagram:
    """Adds the node as another way round all the named ones."""
    entries, exits = parallel_boundary(diagram, names)
    boxes = boxes_of(diagram)
    diagram, top = room_below(diagram, names, snapped_up(size_of(node)[1] + ROW_GAP))
    centre = (snapped(Box.holding(boxes[name] for name in names).x), snapped_up(top + size_of(node)[1] / 2))
    box = Box.around(centre, size_of(node))
    added = [replace(link, target=node.id) for link in entries] + [replace(link, source=node.id) for link in exits]
    return relinked(_with_node(clear_area(diagram, box), node, centre), (), added)


def parallel_boundary(diagram: Diagram, names: Collection[str]) -> Boundary:
    if not names or START in names or END in names:
        raise RelDeskError("Select the blocks to go round, without start and end.")
    return Boundary.of(diagram, names)


def room_below(diagram: Diagram, names: Collection[str], height: float) -> tuple[Diagram, float]:
    """Where a branch of this height starts, below the named nodes and any already in parallel with them.

    They rise by half its height if they can, so that the whole stays centred on its line.
    """
    boxes, group = boxes_of(diagram), {*names, *_siblings(diagram, names)}
    own = Box.holding(boxes[name] for name in names)
    group = {name for name in group if own.left <= boxes[name].x <= own.right}
    whole, rise = Box.holding(boxes[name] for name in group), snapped(height / 2)
    swept = Box(whole.left, whole.top - rise, whole.right, whole.bottom).with_room()
    if any(box.meets(swept) for name, box in boxes.items() if name not in group):
        return diagram, whole.bottom + ROW_GAP
    return move(diagram, node_keys(diagram, group), 0, -rise), whole.bottom - rise + ROW_GAP


def _siblings(diagram: Diagram, names: Collection[str]) -> set[str]:
    entries, exits = Boundary.of(diagram, names)
    sources, targets = set(sources_of(entries)), set(targets_of(exits))
    fed = {link.target for link in diagram.links if link.source in sources}
    return fed & {link.source for link in diagram.links if link.target in targets}
