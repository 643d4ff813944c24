"""Chooses the order in which the sweep eliminates vertices: the narrower its boundary, the fewer the states.

Several greedy orders are planned, and the cheapest is taken. The search stops once it would cost more than it could
save.
"""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from math import inf

from reldesk.engine.arrays import Progress
from reldesk.engine.structure.graph import distances
from reldesk.engine.structure.layout import Layout
from reldesk.engine.structure.network import NEVER_FAILS
from reldesk.engine.structure.pieces import END, START
from reldesk.engine.structure.plan import Plan, make_plan

# Trying an order costs about as much, for each vertex, as this many of a plan's estimated states.
STATES_FOR_A_TRY = 1_000
_MOST_VERTICES_TRIED = 100_000
_MOST_ORIGINS = 16


def best_plan(layout: Layout, progress: Progress) -> Plan | None:
    best = None
    for tried, order in enumerate(_orders(layout), start=1):
        progress(0.0)
        best = make_plan(layout, order, inf if best is None else best.cost) or best
        spent = tried * len(order)
        if spent > _MOST_VERTICES_TRIED or (best is not None and best.cost < spent * STATES_FOR_A_TRY):
            break
    return best


def _orders(layout: Layout) -> Iterator[list[int]]:
    greedy = _Greedy(layout)
    vertices = range(len(layout.variable))
    flat = [0 for _ in vertices]
    depth = distances([START], dict(enumerate(layout.outputs)))
    yield greedy.order(START, [depth.get(vertex, 0) for vertex in vertices], newest_first=False)
    for newest_first in (True, False):
        yield greedy.order(START, flat, newest_first, downstream=True)
        yield greedy.order(START, flat, newest_first)
        yield greedy.order(END, flat, newest_first)
    # The terminals may lie in the middle, so go on from outlying vertices: each the furthest from those tried.
    origins, around = [START, END], dict(enumerate(greedy.neighbours))
    for _ in range(_MOST_ORIGINS):
        origins.append(max(vertices, key=distances(origins, around).__getitem__))
        depth = distances(origins[-1:], around)
        yield greedy.order(origins[-1], flat, newest_first=False)
        yield greedy.order(origins[-1], flat, newest_first=True)
        yield greedy.order(origins[-1], [depth[vertex] for vertex in vertices], newest_first=False)


class _Greedy:
    """Takes next the vertex that widens the boundary least."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.neighbours = [sorted(a | b) for a, b in zip(layout.inputs, layout.outputs, strict=True)]
        mirrors: dict[int, list[int]] = {}
        for vertex, variable in enumerate(layout.variable):
            mirrors.setdefault(variable, []).append(vertex)
        # A mirrored variable's flag widens the boundary like one more vertex, next to each of its mirrors.
        for variable, vertices in mirrors.items():
            if variable != NEVER_FAILS and len(vertices) > 1:
                for vertex in vertices:
                    self.neighbours[vertex].append(len(self.neighbours))
                self.neighbours.append(vertices)

    def order(self, origin: int, rank: Sequence[int], newest_first: bool, downstream: bool = False) -> list[int]:
        """Lower ranks come first. With `downstream`, a vertex waits if it can for its one-way inputs."""
        layout, neighbours = self.layout, self.neighbours
        growth = [len(around) for around in neighbours]
        waits = [len(a - b) * downstream for a, b in zip(layout.inputs, layout.outputs, strict=True)]
        order = [] if origin in layout.lasting else [origin]
        left = set(range(len(rank))) - layout.lasting - {origin}
        met: set[int] = set()
        heap: list[tuple[bool, int, int, int, int]] = []
        vertex = origin
        while True:
            touched = [*neighbours[vertex]]
            for new in (vertex, *neighbours[vertex]):
                if new not in met:
                    met.add(new)
                    touched += neighbours[new]
                    for other in (new, *neighbours[new]):
                        growth[other] -= 1
            for target in self._released(vertex, waits) if downstream else ():
                touched.append(target)
            age = -len(order) if newest_first else len(order)
            for other in left.intersection(touched):
                heappush(heap, (waits[other] > 0, rank[other], growth[other], age, other))
            if not left:
                return order
            while heap and heap[0][-1] not in left:
                heappop(heap)
            vertex = heappop(heap)[-1] if heap else min(left)
            left.remove(vertex)
            order.append(vertex)

    def _released(self, vertex: int, waits: list[int]) -> list[int]:
        """Those that no longer wait for this vertex. A vote passes that on once all its inputs are done."""
        layout, released, done = self.layout, [], [vertex]
        for source in done:
            for target in layout.outputs[source] - layout.inputs[source]:
                waits[target] -= 1
                released.append(target)
                if waits[target] == 0 and target in layout.lasting:
                    done.append(target)
        return released
