"""Moves part of a block diagram into a subdiagram, which never changes the answer."""

from collections.abc import Collection

from reldesk.model.base import unique_name
from reldesk.model.edits.arranging import node_keys, remove
from reldesk.model.edits.naming import ids_of
from reldesk.model.edits.room import close_column, open_column
from reldesk.model.edits.wiring import Boundary, acts_as_one, add, relinked, sources_of, targets_of
from reldesk.model.errors import RelDeskError, quoted
from reldesk.model.layout import placed
from reldesk.model.layout.drawn import BLOCK_SIZE, boxes_of
from reldesk.model.layout.geometry import Box, snapped
from reldesk.model.project import Project, with_model
from reldesk.model.rbd import END, START, Diagram, Link, Mirror, SparePool, Subdiagram
from reldesk.model.values import replace


def contains(project: Project, outer: str, inner: str) -> bool:
    """Whether one model is the other, or is built from it at any depth."""
    return inner in used_by(project, [outer])


def used_by(project: Project, names: Collection[str]) -> list[str]:
    """These names, and those of all the models that they are built from."""
    models = {model.name: model for model in project.models}
    found = list(names)
    for name in found:
        found += sorted(models[name].uses().difference(found)) if name in models else []
    return found


def pools_used(diagram: Diagram, names: Collection[str]) -> tuple[SparePool, ...]:
    """The pools of spares that the named nodes draw on."""
    used = {getattr(node, "spare", None) for node in diagram.nodes if node.id in names}
    return tuple(pool for pool in diagram.spares if pool.id in used)


def move_into_subdiagram(project: Project, diagram: Diagram, names: Collection[str]) -> tuple[Project, str]:
    """The project with the named nodes in a diagram of their own, and the name of both it and its block."""
    inside = set(names) - {START, END}
    entries, exits = Boundary.of(diagram, inside)
    _refuse_shared_hardware(diagram, inside)
    _refuse_leaks(diagram, entries, exits)
    name = unique_name("Subsystem 1", {*project.names(), *ids_of(diagram)})
    within = [link for link in diagram.links if link.source in inside and link.target in inside]
    causes = tuple(cause for cause in diagram.common_causes if inside.intersection(cause.members))
    inner = Diagram(
        name=name,
        mission_time=diagram.mission_time,
        nodes=tuple(node for node in diagram.nodes if node.id in inside),
        links=(*(Link(START, n) for n in targets_of(entries)), *within, *(Link(n, END) for n in sources_of(exits))),
        common_causes=causes,
        # The outer diagram's pool takes the place of its namesake here, so the stock stays shared.
        spares=pools_used(diagram, inside),
    )
    outer = _with_stand_in(diagram, inside, Subdiagram(id=name, model=name), targets_of(exits))
    outer = relinked(
        outer, (), [*(Link(n, name) for n in sources_of(entries)), *(Link(name, n) for n in targets_of(exits))]
    )
    outer = replace(outer, common_causes=tuple(cause for cause in diagram.common_causes if cause not in causes))
    return with_model(with_model(project, outer), placed(inner)), name


def _with_stand_in(diagram: Diagram, inside: set[str], node: Subdiagram, followers: list[str]) -> Diagram:
    boxes = boxes_of(diagram)
    whole = Box.holding(boxes[name] for name in inside)
    box = Box.around((snapped(whole.left + BLOCK_SIZE[0] / 2), snapped(whole.y)), BLOCK_SIZE)
    ahead = [name for name in followers if boxes[name].left >= whole.right]
    diagram = add(open_column(remove(diagram, node_keys(diagram, inside)), box, ahead), node, (box.x, box.y))
    return (
        close_column(diagram, Box(box.right, box.top, whole.right, box.bottom)) if whole.right > box.right else diagram
    )


def _refuse_shared_hardware(diagram: Diagram, inside: set[str]) -> None:
    for node in diagram.nodes:
        if isinstance(node, Mirror) and (node.id in inside) != (node.of in inside):
            pair = f"{quoted(node.id)} and {quoted(node.of)}"
            raise RelDeskError(f"{pair} are the same hardware, and a subdiagram's is its own. Select both or neither.")
    for cause in diagram.common_causes:
        if inside.intersection(cause.members) and not inside.issuperset(cause.members):
            raise RelDeskError(f"The {cause.title()} would be split. Select all of its members, or none.")


def _refuse_leaks(diagram: Diagram, entries: list[Link], exits: list[Link]) -> None:
    if not entries or not exits:
        raise RelDeskError("Select blocks that have a link leading in and a link leading out.")
    for link in (*entries, *exits):
        if link.two_way and link.source != START and link.target != END:
            raise RelDeskError(f"A subdiagram works one way, and the {link.title()} would cross its edge.")
    for links, way in ((entries, "in"), (exits, "out")):
        if not acts_as_one(diagram, links):
            raise RelDeskError(
                f"A subdiagram has one way {way}. The links that lead {way} here join different blocks, or count "
                "apart in a vote, so the answer would change. Select a part with one way in and one way out."
            )
