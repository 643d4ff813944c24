"""Turns a network into a structure: prunes it, reduces it, splits it, and sweeps what is left."""

from reldesk.engine.arrays import Progress, no_progress
from reldesk.engine.structure.band import band_sweep
from reldesk.engine.structure.coarsening import coarsened
from reldesk.engine.structure.diagram import Diagram
from reldesk.engine.structure.gates import PARALLEL, SERIES
from reldesk.engine.structure.graph import Graph
from reldesk.engine.structure.modules import Modules
from reldesk.engine.structure.network import NEVER_FAILS, Network
from reldesk.engine.structure.pieces import Piece, drop_needless_arcs, split, stretches
from reldesk.engine.structure.reduction import reduce_graph
from reldesk.engine.structure.structure import Structure
from reldesk.engine.structure.sweep import MOST_NODES, sweep


def compile_structure(network: Network, progress: Progress = no_progress) -> Structure:
    """Raises TooLargeError for a diagram that is too entangled."""
    modules = Modules(network.component_count)
    graph = Graph(coarsened(network, modules))
    while True:
        reduce_graph(graph, modules, progress)
        if graph.prune():
            continue
        if not graph.inputs[graph.end]:
            return Structure(modules, modules.add(PARALLEL, []))
        found = stretches(graph)
        if not drop_needless_arcs(graph, found):
            break
    in_series, pieces = split(graph, found)
    root = modules.series(in_series + _swept(pieces, modules, progress))
    if root not in modules.made:
        root = modules.add(SERIES, [] if root == NEVER_FAILS else [root])
    return Structure(modules, root)


def _swept(pieces: list[tuple[Piece, list[int]]], modules: Modules, progress: Progress) -> list[int]:
    diagrams: dict[Piece, tuple[list[int], Diagram]] = {}
    nodes_left = MOST_NODES
    made = []
    for index, (piece, items) in enumerate(pieces):
        if piece not in diagrams:

            def part(share: float, done: int = index) -> None:
                progress((done + share) / len(pieces))

            variables, layers = band_sweep(piece, part, nodes_left) or sweep(piece, part, nodes_left)
            diagrams[piece] = (variables, Diagram(layers))
            nodes_left -= diagrams[piece][1].size
        variables, diagram = diagrams[piece]
        if variables:
            made.append(modules.add(diagram, [items[variable] for variable in variables]))
    return made
