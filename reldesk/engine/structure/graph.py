"""The network in a form that can be edited while it is reduced."""

from collections import Counter
from collections.abc import Iterable, Mapping

import numpy as np

from reldesk.engine.structure.network import NEVER_FAILS, Network


class Graph:
    """A vertex holds an item: a component, a module made of them, or NEVER_FAILS.

    A vote, which is a vertex with a threshold above 1, never fails and is never `end`.
    """

    def __init__(self, network: Network) -> None:
        self.start, self.end = network.start, network.end
        self.item: list[int] = network.component.tolist()
        self.threshold: list[int] = network.threshold.tolist()
        self.inputs: dict[int, set[int]] = {self.start: set(), self.end: set()}
        self.outputs: dict[int, set[int]] = {self.start: set(), self.end: set()}
        tails, heads = network.arcs
        for vertex in {*tails.tolist(), *heads.tolist()}:
            self.inputs[vertex], self.outputs[vertex] = set(), set()
        for tail, head in zip(tails.tolist(), heads.tolist(), strict=True):
            self.outputs[tail].add(head)
            self.inputs[head].add(tail)
        # How many vertices hold each item. A module that is made later is held by one.
        self.uses = Counter(self.item[vertex] for vertex in self.inputs)
        for vertex in np.flatnonzero(network.threshold > 1).tolist():
            if vertex == self.end or (vertex in self.inputs and self.item[vertex] != NEVER_FAILS):
                self._separate_vote(vertex)

    def _separate_vote(self, vertex: int) -> None:
        vote = len(self.item)
        self.item.append(NEVER_FAILS)
        self.threshold.append(self.threshold[vertex])
        self.threshold[vertex] = 1
        self.inputs[vote], self.outputs[vote] = set(), set()
        for source in list(self.inputs[vertex]):
            self.unlink(source, vertex)
            self.link(source, vote)
        self.link(vote, vertex)

    def link(self, tail: int, head: int) -> None:
        if tail != head:
            self.outputs[tail].add(head)
            self.inputs[head].add(tail)

    def unlink(self, tail: int, head: int) -> None:
        self.outputs[tail].discard(head)
        self.inputs[head].discard(tail)

    def remove(self, vertex: int) -> set[int]:
        """Returns its neighbours."""
        inputs, outputs = self.inputs.pop(vertex), self.outputs.pop(vertex)
        for source in inputs:
            self.outputs[source].remove(vertex)
        for target in outputs:
            self.inputs[target].remove(vertex)
        return inputs | outputs

    def is_mirrored(self, vertex: int) -> bool:
        item = self.item[vertex]
        return item != NEVER_FAILS and self.uses.get(item, 1) > 1

    def prune(self) -> bool:
        """Drops the vertices that are never reached or do not lead to end. Says if there is more to reduce."""
        before = (len(self.inputs), sum(count > 1 for item, count in self.uses.items() if item != NEVER_FAILS))
        missing: dict[int, int] = {}
        found = [self.start]
        for vertex in found:
            for target in self.outputs[vertex]:
                missing[target] = missing.get(target, self.threshold[target]) - 1
                if missing[target] == 0:
                    found.append(target)
        for vertex in self.inputs.keys() - {*found, self.end}:
            self.remove(vertex)
        for vertex in self.inputs.keys() - {*distances([self.end], self.inputs), self.start}:
            self.remove(vertex)
        self.uses = Counter(self.item[vertex] for vertex in self.inputs)
        return before != (len(self.inputs), sum(count > 1 for item, count in self.uses.items() if item != NEVER_FAILS))


def distances(origins: Iterable[int], neighbours: Mapping[int, Iterable[int]]) -> dict[int, int]:
    """The fewest steps to each vertex that can be got to, nearest first."""
    steps = dict.fromkeys(origins, 0)
    waiting = list(steps)
    for vertex in waiting:
        for other in neighbours[vertex]:
            if other not in steps:
                steps[other] = steps[vertex] + 1
                waiting.append(other)
    return steps
