"""Redundant copies of part of a block diagram, and the common causes that defeat them."""

from collections.abc import Collection

from reldesk.model.edits.deleting import without_members
from reldesk.model.edits.naming import fresh_ids, ids_of
from reldesk.model.edits.room import clear_area
from reldesk.model.edits.wiring import Boundary, add_in_series, parallel_boundary, relinked, room_below, sources_of
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.laws import Exponential
from reldesk.model.layout.drawn import boxes_of, coordinate
from reldesk.model.layout.geometry import ROW_GAP, Box, snapped_up
from reldesk.model.rbd import Block, CommonCause, Diagram, Junction, Link, Node
from reldesk.model.values import ITEM_ID, rename_references, replace

MOST_COPIED_NODES = 5000
USUAL_BETA = 0.1


def make_redundant(diagram: Diagram, names: Collection[str], count: int, needed: int = 1) -> Diagram:
    """Repeats the named nodes until `count` stand in parallel, with a vote after them if more than one is needed.

    A copy of a common cause's member joins that cause.
    """
    parallel_boundary(diagram, names)
    if not 1 <= needed <= count:
        raise RelDeskError(f"From 1 to {count} of the copies can be needed, not {needed}.")
    if (count - 1) * len(names) > MOST_COPIED_NODES:
        raise RelDeskError(f"That is over {MOST_COPIED_NODES:,} new blocks. Use a k-out-of-n group, or a subdiagram.")
    inside = set(names)
    if needed > 1:
        joint, vote = fresh_ids(["J1", "Vote 1"], ids_of(diagram))
        # Each copy must cast one vote, however many ways lead out of it.
        if len(inside) > 1 and len(sources_of(Boundary.of(diagram, inside).exits)) != 1:
            diagram = add_in_series(diagram, inside, Junction(id=joint))
            inside.add(joint)
        diagram = add_in_series(diagram, inside, Junction(id=vote, k=needed))
    return _repeated(diagram, inside, count - 1) if count > 1 else diagram


def _repeated(diagram: Diagram, inside: set[str], copies: int) -> Diagram:
    boxes = boxes_of(diagram)
    pitch = snapped_up(Box.holding(boxes[name] for name in inside).height + ROW_GAP)
    diagram, top = room_below(diagram, inside, copies * pitch)
    boxes = boxes_of(diagram)
    own = Box.holding(boxes[name] for name in inside)
    first = snapped_up(top - own.top)
    originals = [node for node in diagram.nodes if node.id in inside]
    touching = [link for link in diagram.links if link.source in inside or link.target in inside]
    fresh = iter(fresh_ids([node.id for node in originals] * copies, ids_of(diagram)))
    renamings = [{node.id: next(fresh) for node in originals} for _ in range(copies)]
    nodes: list[Node] = []
    links: list[Link] = []
    for row, renaming in enumerate(renamings):
        lowered = (replace(node, y=coordinate(boxes[node.id].y + first + row * pitch)) for node in originals)
        nodes += (rename_references(node, ITEM_ID, renaming) for node in lowered)
        links += (rename_references(link, ITEM_ID, renaming) for link in touching)
    causes = (
        replace(cause, members=(*cause.members, *(new[m] for new in renamings for m in cause.members if m in new)))
        for cause in diagram.common_causes
    )
    area = Box(own.left, own.top + first, own.right, own.bottom + first + (copies - 1) * pitch)
    diagram = clear_area(diagram, area)
    return relinked(replace(diagram, nodes=(*diagram.nodes, *nodes), common_causes=tuple(causes)), (), links)


def group_common_cause(diagram: Diagram, names: Collection[str]) -> Diagram:
    """Makes the blocks the members of a new common cause, listed last. They leave any that they were in."""
    originals, nodes = diagram.originals(), {node.id: node for node in diagram.nodes}
    hardware = {originals.get(name, name) for name in names}
    members = [node for name, node in nodes.items() if name in hardware and not isinstance(node, Junction)]
    if len(members) < 2:
        raise RelDeskError("Select two or more blocks that can fail from one cause.")
    for member in members:
        if not isinstance(member, Block) or not isinstance(member.life, Exponential):
            raise RelDeskError(
                f"The beta factor needs blocks with exponential lives, and {quoted(member.id)} is not one."
            )
    (name,) = fresh_ids(["CC1"], ids_of(diagram))
    cause = CommonCause(id=name, members=tuple(member.id for member in members), beta=USUAL_BETA)
    return replace(diagram, common_causes=(*without_members(diagram.common_causes, hardware), cause))


def ungroup_common_cause(diagram: Diagram, names: Collection[str]) -> Diagram:
    originals = diagram.originals()
    hardware = {originals.get(name, name) for name in names}
    return replace(diagram, common_causes=without_members(diagram.common_causes, hardware))
