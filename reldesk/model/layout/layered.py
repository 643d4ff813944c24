"""Lays a graph out in columns, from left to right.

Loops are cut, and each node goes in the column after its furthest input. fast-sugiyama orders each column so that few
arrows cross. A few sweeps then centre each node on its neighbours, which keeps chains straight and parallel branches
symmetric. The cost is about linear in the size of the graph.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise

from reldesk.model.layout.geometry import GRID, Place, Size, snapped, snapped_up
from reldesk.model.layout.ordering import ordered_layers

Edge = tuple[int, int]
_SWEEPS = 2
_LANE = 2 * GRID
# An arrow that skips columns gets a lane kept free in each, until there are this many lanes for each node.
_LANES_A_NODE = 3


@lru_cache(maxsize=8)
def layered(sizes: tuple[Size, ...], edges: tuple[Edge, ...], gaps: Size, last: int | None) -> tuple[Place, ...]:
    """The centre of each node. Node 0 is leftmost, at the origin, and `last` is rightmost."""
    forward, order = _without_loops(len(sizes), edges, last)
    columns = _columns(forward, order, last)
    short = _in_single_steps(forward, columns)
    heights = [snapped_up(height + gaps[1]) for _, height in sizes] + [_LANE] * (len(columns) - len(sizes))
    before: list[list[int]] = [[] for _ in columns]
    after: list[list[int]] = [[] for _ in columns]
    for source, target in short:
        after[source].append(target)
        before[target].append(source)
    layers = ordered_layers(columns, before, after)
    ys = [0.0] * len(columns)
    # The last sweep lines each fork up with the branches that it alone feeds.
    branches = [targets if all(len(before[target]) == 1 for target in targets) else [] for targets in after]
    sweeps = [(before, layers), (after, layers[::-1])] * _SWEEPS + [(before, layers), (branches, layers[::-1])]
    for neighbours, sweep in sweeps:
        for layer in sweep:
            _centre(layer, neighbours, heights, ys)
    _level(layers, ys)
    xs = _column_centres(layers, sizes, gaps[0], before, after)
    return tuple((xs[columns[node]], snapped(ys[node] - ys[0])) for node in range(len(sizes)))


def _without_loops(count: int, edges: Iterable[Edge], last: int | None) -> tuple[list[list[int]], list[int]]:
    """Each node's outputs once the loops are cut, and the nodes in an order that these follow."""
    arcs = dict.fromkeys(edge for edge in edges if edge[0] not in (edge[1], last) and edge[1] != 0)
    outputs: list[list[int]] = [[] for _ in range(count)]
    for source, target in arcs:
        outputs[source].append(target)
    steps = _steps_from_first(outputs)
    # A pair of opposite arrows points away from the first node, or lies within a column.
    outputs = [[b for b in row if (b, a) not in arcs or steps[a] < steps[b]] for a, row in enumerate(outputs)]
    finished: dict[int, int] = {}
    seen = set()
    for root in range(count):
        trail = [] if root in seen else [(root, iter(outputs[root]))]
        seen.add(root)
        while trail:
            node, rest = trail[-1]
            if (child := next((other for other in rest if other not in seen), None)) is None:
                finished[node] = len(finished)
                trail.pop()
            else:
                seen.add(child)
                trail.append((child, iter(outputs[child])))
    return [[b for b in row if finished[b] < finished[a]] for a, row in enumerate(outputs)], list(finished)[::-1]


def _steps_from_first(outputs: list[list[int]]) -> dict[int, int]:
    steps: dict[int, int] = {}
    for root in range(len(outputs)):
        waiting = [] if root in steps else [root]
        steps.setdefault(root, 1)
        for node in waiting:
            new = [other for other in outputs[node] if other not in steps]
            steps.update(dict.fromkeys(new, steps[node] + 1))
            waiting += new
    return steps


def _columns(forward: list[list[int]], order: list[int], last: int | None) -> list[int]:
    columns = [0] + [1] * (len(forward) - 1)
    for node in order:
        for other in forward[node]:
            columns[other] = max(columns[other], columns[node] + 1)
    if last is not None:
        columns[last] = 1 + max(column for node, column in enumerate(columns) if node != last)
    return columns


def _in_single_steps(forward: list[list[int]], columns: list[int]) -> list[Edge]:
    """Edges that each reach the next column. The lanes that this takes are added to `columns`."""
    edges = [(source, target) for source, row in enumerate(forward) for target in row]
    fed = {target for _, target in edges}
    edges += [(0, node) for node in range(1, len(forward)) if node not in fed]
    spare = _LANES_A_NODE * len(forward) + 200
    short: list[Edge] = []
    for source, target in sorted(edges, key=lambda edge: columns[edge[1]] - columns[edge[0]]):
        skipped = range(columns[source] + 1, columns[target])
        if (spare := spare - len(skipped)) < 0:
            break
        short += pairwise([source, *range(len(columns), len(columns) + len(skipped)), target])
        columns += skipped
    return short


def _centre(layer: list[int], neighbours: list[list[int]], heights: Sequence[float], ys: list[float]) -> None:
    """Moves each node as near to the middle of its neighbours as the column allows, by pooling those that collide."""
    offsets, offset = [], 0.0
    pools: list[tuple[float, int]] = []
    for node in layer:
        near = [ys[other] for other in neighbours[node]] or [ys[node]]
        offsets.append(offset + heights[node] / 2)
        offset += heights[node]
        total, count = (min(near) + max(near)) / 2 - offsets[-1], 1
        while pools and pools[-1][0] * count > total * pools[-1][1]:
            above = pools.pop()
            total, count = total + above[0], count + above[1]
        pools.append((total, count))
    tops = [total / count for total, count in pools for _ in range(count)]
    for node, top, offset in zip(layer, tops, offsets, strict=True):
        ys[node] = top + offset


def _level(layers: list[list[int]], ys: list[float]) -> None:
    """Keeps like columns in line. A mesh would otherwise creep up or down, a little at each."""
    creep = 0.0
    for previous, layer in pairwise(layers):
        if len(layer) == len(previous) > 2:
            steps = [ys[node] - creep - ys[other] for node, other in zip(layer, previous, strict=True)]
            creep += steps[0] if max(steps) - min(steps) < 1 and abs(steps[0]) < _LANE else 0
        for node in layer:
            ys[node] -= creep


def _column_centres(
    layers: list[list[int]], sizes: Sequence[Size], gap: float, before: list[list[int]], after: list[list[int]]
) -> list[int]:
    widths = [max((sizes[node][0] for node in layer if node < len(sizes)), default=0) for layer in layers]
    centres = [0]
    for layer, (left, right) in zip(layers[1:], pairwise(widths), strict=True):
        # Arrows that neither fan out nor fan in cannot share a track.
        bundles = Counter(frozenset(before[node]) for node in layer)
        tangled = sum(len(inputs) > 1 and any(len(after[a]) > n for a in inputs) for inputs, n in bundles.items())
        centres.append(centres[-1] + snapped((left + right) / 2 + gap + GRID * min(tangled, 5)))
    return centres
