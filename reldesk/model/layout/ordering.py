"""Orders the nodes within each column so that few arrows cross. Every edge reaches just the next column."""

from collections import defaultdict
from itertools import groupby, pairwise

Neighbours = list[list[int]]
# fast-sugiyama recurses, and a far larger graph would overflow the stack and kill the process.
_MOST_EDGES_FOR_LIBRARY = 2500
_MOST_EDGES_TRANSPOSED = 400


def ordered_layers(columns: list[int], before: Neighbours, after: Neighbours) -> list[list[int]]:
    layers: list[list[int]] = [[] for _ in range(max(columns) + 1)]
    for node, column in enumerate(columns):
        layers[column].append(node)
    # Nothing can cross at a column of one node, so the stretches between those are ordered apart.
    for is_wide, group in groupby(layers, key=lambda layer: len(layer) > 1):
        stretch = list(group)
        if is_wide and len(stretch) > 1:
            edges = sorted((source, node) for layer in stretch for node in layer for source in before[node])
            if len(edges) <= _MOST_EDGES_FOR_LIBRARY:
                _order_by_library(stretch, edges)
            else:
                _order_by_inputs(stretch, before)
            _sort_twins(stretch, before, after)
    return layers


def _order_by_library(layers: list[list[int]], edges: list[tuple[int, int]]) -> None:
    # Imported late: most diagrams never need it.
    from fast_sugiyama import from_edges

    transpose = len(edges) <= _MOST_EDGES_TRANSPOSED
    layouts = from_edges(edges, ranking_type="up", transpose=transpose, check_layout=False) if edges else []
    rank = {node: across for places, *_ in layouts for node, (across, _) in places}
    # The mirror image is as good, so choose the one that is nearer to the model's own order.
    rising = sum(1 if rank.get(a, 0) <= rank.get(b, 0) else -1 for layer in layers for a, b in pairwise(layer))
    for layer in layers:
        layer.sort(key=lambda node: rank.get(node, 0), reverse=rising < 0)


def _order_by_inputs(layers: list[list[int]], before: Neighbours) -> None:
    rank = {node: at for at, node in enumerate(layers[0])}
    for layer in layers[1:]:
        layer.sort(key=lambda node: sum(rank[source] for source in before[node]) / max(1, len(before[node])))
        rank.update((node, at) for at, node in enumerate(layer))


def _sort_twins(layers: list[list[int]], before: Neighbours, after: Neighbours) -> None:
    """Nodes with the same neighbours can swap freely, so they keep the model's order."""
    for layer in layers:
        twins = defaultdict(list)
        for at, node in enumerate(layer):
            twins[frozenset(before[node]), frozenset(after[node])].append(at)
        for slots in twins.values():
            for at, node in zip(slots, sorted(layer[at] for at in slots), strict=True):
                layer[at] = node
