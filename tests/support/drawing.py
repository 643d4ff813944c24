"""Small diagrams written as text, and slow, obvious answers about them."""

from itertools import combinations, pairwise, product

from reldesk.model.items import ItemKey
from reldesk.model.laws import Exponential
from reldesk.model.layout import placed
from reldesk.model.layout.drawn import boxes_of
from reldesk.model.rbd import Block, Diagram, Junction, Link, Mirror, Subdiagram


def block(name, rate=0.001):
    return Block(id=name, life=Exponential(rate=rate))


def drawn(chains, *special, name="System", **fields):
    """From chains such as "start A B,C end; B=C": commas join parallel nodes, and = is a two-way link."""
    links = []
    for chain in filter(None, map(str.strip, chains.split(";"))):
        if "=" in chain:
            links += [Link(a, b, two_way=True) for a, b in pairwise(chain.split("="))]
        else:
            stages = [stage.split(",") for stage in chain.split()]
            links += [Link(a, b) for before, after in pairwise(stages) for a in before for b in after]
    names = dict.fromkeys(end for link in links for end in (link.source, link.target) if end not in ("start", "end"))
    nodes = {name: block(name) for name in names} | {node.id: node for node in special}
    return placed(Diagram(name=name, nodes=tuple(nodes.values()), links=tuple(links), **fields))


def keys(*names):
    return [ItemKey("nodes", name) for name in names]


def arcs(diagram):
    both = {(link.target, link.source) for link in diagram.links if link.two_way}
    return {(link.source, link.target) for link in diagram.links} | both


def overlaps(model):
    return [(a, b) for (a, one), (b, other) in combinations(boxes_of(model).items(), 2) if one.meets(other)]


def works(diagram, working, project=None):
    """By the least fixed point. A subdiagram's blocks go by their own ids."""
    nodes, found, all_arcs = {node.id: node for node in diagram.nodes}, {"start"}, arcs(diagram)

    def is_up(node):
        if isinstance(node, Mirror):
            return is_up(nodes[node.of])
        if isinstance(node, Subdiagram):
            return works(project.model(node.model), working, project)
        return node is None or isinstance(node, Junction) or node.id in working

    def is_fed(name):
        return sum((source, name) in all_arcs for source in found) >= getattr(nodes.get(name), "k", 1)

    while new := {name for name in (*nodes, "end") if name not in found and is_fed(name) and is_up(nodes.get(name))}:
        found |= new
    return "end" in found


def truth_table(diagram, names, project=None):
    states = product([False, True], repeat=len(names))
    return [works(diagram, {n for n, up in zip(names, state, strict=True) if up}, project) for state in states]


def random_diagram(rng, size):
    """Has junctions, votes, mirrors, two-way links and loops, each in some of its draws."""
    names = [f"N{number}" for number in range(size)]
    nodes = [block(names[0])]
    for name in names[1:]:
        others = [Junction(id=name), Junction(id=name, k=2), Mirror(id=name, of=names[0])]
        nodes.append(rng.choice([block(name)] * 8 + others))
    line, links = ["start", *names, "end"], {}
    for at in range(1, size + 1):
        pairs = [(line[rng.randint(max(0, at - 2), at - 1)], line[at])]
        pairs.append((line[at], line[rng.randint(at + 1, min(size + 1, at + 2))]))
        if at > 1 and rng.random() < 0.1:
            pairs.append((line[at], line[rng.randint(1, at - 1)]))
        for a, b in pairs:
            links[frozenset((a, b))] = Link(a, b, rng.random() < 0.08 and a != "start" and b != "end")
    return placed(Diagram(name="System", nodes=tuple(nodes), links=tuple(links.values())))
