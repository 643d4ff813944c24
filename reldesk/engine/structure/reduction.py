"""Replaces series, parallel and voted vertices by modules, and drops arcs that cannot matter.

Every rule keeps the system's state for every state of the components. A mirrored vertex joins no module. A vertex is
looked at again only when its neighbourhood changes, so the cost is near linear.
"""

from collections.abc import Iterable

from reldesk.engine.arrays import Progress
from reldesk.engine.structure.graph import Graph
from reldesk.engine.structure.modules import Modules
from reldesk.engine.structure.network import NEVER_FAILS


def reduce_graph(graph: Graph, modules: Modules, progress: Progress) -> None:
    _Reduction(graph, modules).run(progress)


class _Reduction:
    """Each rule says whether it changed the graph."""

    def __init__(self, graph: Graph, modules: Modules) -> None:
        self.graph, self.modules = graph, modules
        self.inputs, self.outputs, self.item, self.threshold = graph.inputs, graph.outputs, graph.item, graph.threshold
        self.changed = set(graph.inputs)
        self.by_neighbours: dict[tuple[frozenset[int], frozenset[int]], int] = {}

    def run(self, progress: Progress) -> None:
        rules = (self._drop_needless, self._series, self._junction, self._vote, self._two_way_series, self._parallel)
        ends = (self.graph.start, self.graph.end)
        while self.changed:
            for count, vertex in enumerate(list(self.changed)):
                if count % 4096 == 0:
                    progress(0.0)
                self.changed.discard(vertex)
                if vertex in self.inputs and vertex not in ends:
                    for rule in rules:
                        if rule(vertex):
                            break

    def _remove(self, vertex: int) -> None:
        self.changed |= self.graph.remove(vertex)

    def _unlink(self, arcs: Iterable[tuple[int, int]]) -> None:
        for arc in list(arcs):
            self.graph.unlink(*arc)
            self.changed.update(arc)

    def _drop_needless(self, vertex: int) -> bool:
        inputs, outputs = self.inputs[vertex], self.outputs[vertex]
        if not outputs or len(inputs) < self.threshold[vertex]:
            self._remove(vertex)
        elif len(outputs) > 1 and self.graph.end in outputs:
            self._unlink((vertex, target) for target in outputs if target != self.graph.end)
        elif len(inputs) > 1 and self.graph.start in inputs and self.threshold[vertex] == 1:
            self._unlink((source, vertex) for source in inputs if source != self.graph.start)
        elif len(inputs) == 1 and inputs <= outputs:
            self._unlink((vertex, source) for source in inputs)
        elif len(outputs) == 1 and outputs <= inputs:
            self._unlink((target, vertex) for target in outputs)
        else:
            return False
        return True

    def _can_join(self, vertex: int) -> bool:
        graph = self.graph
        return self.threshold[vertex] == 1 and vertex not in (graph.start, graph.end) and not graph.is_mirrored(vertex)

    def _join(self, kept: int, item: int, gone: Iterable[int]) -> None:
        self.item[kept] = item
        for vertex in gone:
            self._remove(vertex)
        # Its neighbours may now be the like inputs of a vote, or have become twins.
        self.changed |= {kept} | self.inputs[kept] | self.outputs[kept]

    def _series(self, vertex: int) -> bool:
        if len(self.outputs[vertex]) != 1:
            return False
        (after,) = self.outputs[vertex]
        if len(self.inputs[after]) != 1 or not self._can_join(after) or not self._can_join(vertex):
            return False
        for target in self.outputs[after]:
            self.graph.link(vertex, target)
        self._join(vertex, self.modules.series((self.item[vertex], self.item[after])), [after])
        return True

    def _two_way_series(self, vertex: int) -> bool:
        if not self._is_two_way_link(vertex):
            return False
        for other in self.outputs[vertex]:
            if self._is_two_way_link(other):
                (beyond,) = self.outputs[other] - {vertex}
                if beyond not in self.outputs[vertex]:
                    self.graph.link(vertex, beyond)
                    self.graph.link(beyond, vertex)
                    self._join(vertex, self.modules.series((self.item[vertex], self.item[other])), [other])
                    return True
        return False

    def _is_two_way_link(self, vertex: int) -> bool:
        return len(self.inputs[vertex]) == 2 and self.inputs[vertex] == self.outputs[vertex] and self._can_join(vertex)

    def _junction(self, vertex: int) -> bool:
        """Takes out a junction with one input or one output, unless a vote would then count differently."""
        if self.item[vertex] != NEVER_FAILS or self.threshold[vertex] > 1:
            return False
        inputs, outputs = self.inputs[vertex], self.outputs[vertex]
        if min(len(inputs), len(outputs)) != 1:
            return False
        if any(self.threshold[t] > 1 and (len(inputs) > 1 or inputs <= self.inputs[t]) for t in outputs):
            return False
        # Along a bus of junctions the smaller goes first, or the same arcs would be moved again at each.
        (neighbour,) = inputs if len(inputs) == 1 else outputs
        if self._can_join(neighbour) and self._degree(neighbour) < self._degree(vertex) and self._junction(neighbour):
            return True
        for source in inputs:
            for target in outputs:
                self.graph.link(source, target)
        self._remove(vertex)
        return True

    def _degree(self, vertex: int) -> int:
        return len(self.inputs[vertex]) + len(self.outputs[vertex])

    def _vote(self, vertex: int) -> bool:
        if self.threshold[vertex] == 1:
            return False
        first, *others = voters = list(self.inputs[vertex])
        sources = self.inputs[first]
        if not all(len(self.outputs[v]) == 1 and self.inputs[v] == sources and self._can_join(v) for v in voters):
            return False
        needed, self.threshold[vertex] = self.threshold[vertex], 1
        self._join(first, self.modules.vote(needed, [self.item[voter] for voter in voters]), others)
        return True

    def _parallel(self, vertex: int) -> bool:
        inputs, outputs = self.inputs[vertex], self.outputs[vertex]
        if not self._can_join(vertex) or any(self.threshold[target] > 1 for target in outputs):
            return False
        neighbours = (frozenset(inputs), frozenset(outputs))
        twin = self.by_neighbours.setdefault(neighbours, vertex)
        if twin == vertex or self.inputs.get(twin) != inputs or self.outputs[twin] != outputs:
            self.by_neighbours[neighbours] = vertex
            return False
        self._join(twin, self.modules.parallel([self.item[twin], self.item[vertex]]), [vertex])
        return True
