"""Deletes from a block diagram, and mends what is left: chains, mirrors and common causes."""

from collections.abc import Collection, Iterable, Mapping

from reldesk.model.edits.arranging import node_names, remove
from reldesk.model.edits.naming import fresh_ids, ids_of
from reldesk.model.edits.room import close_column
from reldesk.model.edits.wiring import relinked
from reldesk.model.items import ItemKey
from reldesk.model.layout.drawn import boxes_of, is_vote
from reldesk.model.rbd import END, START, CommonCause, Diagram, Junction, Link, Mirror, Node
from reldesk.model.rbd.routes import Routes
from reldesk.model.values import replace

# Closing up costs a pass over the diagram for each column, and after a clear-out nobody looks for it.
_MOST_COLUMNS_CLOSED = 4


def delete(diagram: Diagram, keys: Collection[ItemKey]) -> Diagram:
    """Removes the items. A chain is joined up again; a parallel branch just goes, and leaves no short cut."""
    chosen = set(node_names(diagram, keys))
    doomed = [node for node in diagram.nodes if node.id in chosen]
    gone = {node.id for node in doomed}
    # A link that was selected along with its node must not stop the chain from closing.
    keys = [key for key in keys if not (isinstance(key.name, tuple) and gone.intersection(key.name[:2]))]
    diagram = remove(diagram, [key for key in keys if key.field != "nodes"])
    causes = tuple(cause for cause in diagram.common_causes if ("common_causes", cause.id) not in keys)
    diagram = replace(diagram, common_causes=causes)
    bridges, joints = _bridges(diagram, doomed)
    boxes = boxes_of(replace(diagram, nodes=tuple(doomed)))
    left = remove(_handed_on(diagram, gone), [key for key in keys if key.field == "nodes"])
    left = replace(left, nodes=(*left.nodes, *joints))
    if not left.nodes:
        return left
    columns = {boxes[name].x: boxes[name] for name in sorted(gone)}
    if bridges and len(columns) <= _MOST_COLUMNS_CLOSED:
        for x in sorted(columns, reverse=True):
            left = close_column(left, columns[x])
    return relinked(left, (), bridges)


def _bridges(diagram: Diagram, doomed: list[Node]) -> tuple[list[Link], list[Junction]]:
    """The links that close the gaps, and the junctions left where links alone would be a tangle or upset a vote."""
    routes = Routes((node.id for node in diagram.nodes), diagram.links)
    inputs, outputs = routes.inputs, routes.outputs
    votes = {node.id for node in diagram.nodes if is_vote(node)}
    added: set[tuple[str, str]] = set()
    joints: list[Junction] = []
    gone = {node.id for node in doomed}
    names = fresh_ids(["J1"] * len(doomed), ids_of(diagram))
    for node in doomed:
        in_chain = _is_in_chain(routes, node.id)
        sources, targets = inputs.pop(node.id), outputs.pop(node.id)
        for source in sources:
            outputs[source].discard(node.id)
        for target in targets:
            inputs[target].discard(node.id)
        arcs = [(source, target) for source in sources for target in targets if source != target] if in_chain else []
        merges = len(sources) > 1 and len(sources | targets) > 2 and (len(targets) > 1 or bool(targets & votes))
        if arcs and merges and not isinstance(node, Junction) and gone.isdisjoint(sources | targets):
            joints.append(joint := Junction(id=names[len(joints)], x=node.x, y=node.y))
            inputs[joint.id], outputs[joint.id] = set(), set()
            arcs = [*((source, joint.id) for source in sources), *((joint.id, target) for target in targets)]
        added.update(arc for arc in arcs if arc[1] not in outputs[arc[0]])
        for source, target in arcs:
            outputs[source].add(target)
            inputs[target].add(source)
    lasting = {arc for arc in added if gone.isdisjoint(arc) and arc[0] != END and arc[1] != START}
    return _as_links(lasting), joints


def _is_in_chain(routes: Routes, name: str) -> bool:
    inputs, outputs = routes.inputs, routes.outputs
    if all(len(outputs[source]) == 1 for source in inputs[name]) or all(len(inputs[t]) == 1 for t in outputs[name]):
        return True
    # Along two-way links, inputs and outputs cannot be told apart.
    neighbours = inputs[name] | outputs[name]
    if len(neighbours) != 2 or inputs[name].isdisjoint(outputs[name]):
        return False
    return any(len(inputs[other] | outputs[other]) == 2 for other in neighbours - {START, END})


def _as_links(arcs: set[tuple[str, str]]) -> list[Link]:
    return [Link(a, b, (b, a) in arcs) for a, b in sorted(arcs) if (b, a) not in arcs or a < b]


def _handed_on(diagram: Diagram, gone: set[str]) -> Diagram:
    """Hardware that is also drawn as a mirror lives on there."""
    originals = {node.id: node for node in diagram.nodes if node.id in gone}
    resolved = diagram.originals()
    staying = (
        replace(node, of=resolved[node.id]) if isinstance(node, Mirror) and node.of in gone else node
        for node in diagram.nodes
        if node.id not in gone
    )
    nodes, heirs = promote_mirrors(staying, originals)
    causes = (replace(c, members=tuple(heirs.get(name, name) for name in c.members)) for c in diagram.common_causes)
    return replace(diagram, nodes=nodes, common_causes=without_members(causes, gone))


def promote_mirrors(nodes: Iterable[Node], originals: Mapping[str, Node]) -> tuple[tuple[Node, ...], dict[str, str]]:
    """The nodes, with the first mirror of each of the absent originals made the real thing; and those heirs' ids."""
    heirs: dict[str, str] = {}

    def promoted(node: Node) -> Node:
        if not isinstance(node, Mirror) or node.of not in originals:
            return node
        if node.of in heirs:
            return replace(node, of=heirs[node.of])
        heirs[node.of] = node.id
        return replace(originals[node.of], id=node.id, x=node.x, y=node.y)

    return tuple(map(promoted, nodes)), heirs


def without_members(causes: Iterable[CommonCause], names: Collection[str]) -> tuple[CommonCause, ...]:
    """The causes without these members. One that is thereby left with fewer than two goes."""
    pairs = ((cause, tuple(member for member in cause.members if member not in names)) for cause in causes)
    return tuple(replace(cause, members=left) for cause, left in pairs if len(left) > 1 or left == cause.members)
