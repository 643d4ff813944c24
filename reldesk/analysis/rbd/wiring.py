"""Turns a diagram's nodes and links into the engine's network."""

from typing import NamedTuple, cast

import numpy as np

from reldesk.engine.structure.network import NEVER_FAILS, Network
from reldesk.model.laws import Exponential
from reldesk.model.rbd import END, START, Block, Diagram, Junction, Link, Mirror, Node
from reldesk.model.values import replace


class Wiring(NamedTuple):
    network: Network
    # The node of each component. A mirror goes under its original, and a common cause is a block with its id.
    hardware: list[Node]
    # Each node's vertex.
    vertices: dict[str, int]


def wiring_of(diagram: Diagram) -> Wiring:
    diagram = with_causes_as_blocks(diagram)
    nodes = diagram.nodes
    vertices = {node.id: at for at, node in enumerate(nodes)} | {START: len(nodes), END: len(nodes) + 1}
    own = [at for at, node in enumerate(nodes) if type(node) not in (Junction, Mirror)]
    component = np.full(len(vertices), NEVER_FAILS, dtype=np.int64)
    component[own] = np.arange(len(own))
    for mirror, original in diagram.originals().items():
        component[vertices[mirror]] = component[vertices[original]]
    threshold = np.array([*(node.k if type(node) is Junction else 1 for node in nodes), 1, 1], dtype=np.int64)
    tails = np.array([vertices[link.source] for link in diagram.links], dtype=np.int64)
    heads = np.array([vertices[link.target] for link in diagram.links], dtype=np.int64)
    two_way = np.array([link.two_way for link in diagram.links], dtype=np.bool_)
    tails, heads = np.append(tails, heads[two_way]), np.append(heads, tails[two_way])
    network = Network(component, threshold, tails, heads, vertices[START], vertices[END], len(own))
    return Wiring(network, [nodes[at] for at in own], vertices)


def with_causes_as_blocks(diagram: Diagram) -> Diagram:
    """The same evaluated diagram, with each common cause as a block that is mirrored in front of every member."""
    if not diagram.common_causes:
        return diagram
    nodes = {node.id: node for node in diagram.nodes}
    cause_of: dict[str, str] = {}
    for cause in diagram.common_causes:
        members = [cast(Block, nodes[name]) for name in cause.members]
        rate, beta = cast(Exponential, members[0].life).evaluated_rate(), float(cause.beta)
        nodes |= {member.id: replace(member, life=Exponential(rate=(1 - beta) * rate)) for member in members}
        nodes[cause.id] = Block(id=cause.id, life=Exponential(rate=beta * rate), repair=members[0].repair)
        cause_of |= dict.fromkeys(cause.members, cause.id)
    cause_of |= {mirror: cause_of[name] for mirror, name in diagram.originals().items() if name in cause_of}
    # No other id is as long as this prefix makes these.
    prefix = "#" * max(map(len, [*nodes, START]))
    gates = {name: Mirror(id=prefix + name, of=cause) for name, cause in cause_of.items()}
    arcs = [(link.source, link.target) for link in diagram.links]
    arcs += [(link.target, link.source) for link in diagram.links if link.two_way]
    links = [Link(source, gates[target].id if target in gates else target) for source, target in arcs]
    links += [Link(gate.id, name) for name, gate in gates.items()]
    return replace(diagram, nodes=(*nodes.values(), *gates.values()), links=tuple(links), common_causes=())
