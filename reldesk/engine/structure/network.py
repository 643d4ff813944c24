"""A block diagram as arrays, and what is reached in it for given states of its components."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reldesk.engine.arrays import Booleans, Integers

NEVER_FAILS = -1


@dataclass(frozen=True, eq=False)
class Network:
    """A vertex is reached when its component works and `threshold` of its distinct inputs are reached.

    `start` needs no input. Repeated arcs count once, and an arc from a vertex to itself not at all.
    """

    # For each vertex, or NEVER_FAILS. Mirrors share a component.
    component: Integers
    # For each vertex, at least 1.
    threshold: Integers
    # For each arc. A two-way link is two arcs.
    tails: Integers
    heads: Integers
    # Neither of these fails.
    start: int
    end: int
    component_count: int

    @cached_property
    def key(self) -> Hashable:
        """Equal for networks with equal arrays."""
        arrays = (self.component, self.threshold, self.tails, self.heads)
        return (self.start, self.end, self.component_count, *(np.asarray(a, np.int64).tobytes() for a in arrays))

    @cached_property
    def arcs(self) -> tuple[Integers, Integers]:
        """The tails and heads of the distinct arcs that can matter, sorted by tail."""
        tails, heads = np.asarray(self.tails, np.int64), np.asarray(self.heads, np.int64)
        useful = (tails != heads) & (tails != self.end) & (heads != self.start)
        codes = np.sort(tails[useful] * len(self.component) + heads[useful])
        return np.divmod(codes[np.diff(codes, prepend=-1) != 0], len(self.component))

    @cached_property
    def outputs(self) -> list[list[int]]:
        tails, heads = self.arcs
        bounds, targets = np.searchsorted(tails, np.arange(len(self.component) + 1)).tolist(), heads.tolist()
        return [targets[bounds[vertex] : bounds[vertex + 1]] for vertex in range(len(self.component))]


def reached(network: Network, working: Booleans) -> Booleans:
    """Which vertices are reached, given which components work. The system works if `network.end` is."""
    works = np.append(working, True)[network.component].tolist()
    missing = network.threshold.tolist()
    found = [network.start]
    for vertex in found:
        for target in network.outputs[vertex]:
            missing[target] -= 1
            if missing[target] == 0 and works[target]:
                found.append(target)
    result = np.zeros(len(works), dtype=np.bool_)
    result[found] = True
    return result
