"""A module that is solved by a decision diagram. Its children are the diagram's variables, from the top layer down.

Birnbaum's difference is read from a second diagram, whose nodes are pairs of the first one's: the chance that one works
while the other fails. That needs no subtraction. Where it would be too large, the difference is taken at each node in
the smaller tail, and is then right to about 1e-14 of that tail.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from reldesk.engine.arrays import Floats, Progress, Tails
from reldesk.engine.structure.families import event_chances, minimal_sets, rest_of_cut_events
from reldesk.engine.structure.gates import MOST_KEPT, column_chunks
from reldesk.engine.structure.layers import FAILS, WORKS, Layer, Nodes, distinct_pairs
from reldesk.engine.structure.passes import Passes, passes_for, weigh_differences
from reldesk.engine.structure.store import Stacked

MOST_PAIRS = 10_000_000
# There are seldom fewer pairs than this for each node.
_PAIRS_A_NODE = 5
# A layer's values stay in the processor's cache if they are no more than this many.
_CACHED = 80_000
# With fewer times than this in a pass, its cost is in finding the nodes and not in the arithmetic.
_FEWEST_TIMES = 16
# A chance of working of at least this much loses under one digit in being taken from that of failing.
_LEAST_COMPLEMENT = 0.125
# Array operations go up this many times faster than they go down.
_ASCENT_SPEED = 15

# Given the children's chances and each layer's arrivals, yields a result for each layer from the last up.
_Sums = Callable[[Tails, list[Floats], Passes], Iterator[Floats]]


class _Pairs(NamedTuple):
    layers: list[Layer]
    # For each node of the diagram, the pair of its two branches in the next layer of pairs.
    branches: list[Nodes]


class Diagram:
    def __init__(self, layers: list[Layer]) -> None:
        self.layers = layers
        self.widths = [layer.shape[1] for layer in layers] + [2]
        self.size = sum(self.widths)
        self.has_subtracted = False
        self._times_at_once = max(_FEWEST_TIMES, _CACHED // max(self.widths))
        self._pairs: _Pairs | None = None
        self._sets: dict[int, Stacked] = {}
        self._cut_events: Stacked | None = None

    def evaluate(self, children: Tails, progress: Progress) -> Tails:
        fails = self._chance_of(FAILS, children, progress)
        works = 1 - fails
        if (faint := np.flatnonzero(works < _LEAST_COMPLEMENT)).size:
            works[faint] = self._chance_of(WORKS, Tails(*(tail[:, faint] for tail in children)), progress)
        return Tails(works, fails)

    def _chance_of(self, end: int, children: Tails, progress: Progress) -> Floats:
        result = np.empty(children.works.shape[1])
        passes = passes_for(self.size * len(result) / _ASCENT_SPEED)
        for chunk, part, report in _parts(children, self._times_at_once, progress):
            for values in _chances(self.layers, end, part, passes):
                report()
                result[chunk] = values[-1]
        return result

    def birnbaum(self, children: Tails, progress: Progress) -> Floats:
        if self._pairs is None and not self.has_subtracted:
            self._pairs = _pairs_of(self.layers, progress) if _PAIRS_A_NODE * self.size < MOST_PAIRS else None
            self.has_subtracted = self._pairs is None
        if (pairs := self._pairs) is None:
            return self._by_layer(children, progress, self._differences, 2 * self.size)

        def sums(part: Tails, arrivals: list[Floats], passes: Passes) -> Iterator[Floats]:
            return map(passes.weigh, pairs.branches[::-1], arrivals[::-1], _chances(pairs.layers, WORKS, part, passes))

        return self._by_layer(children, progress, sums, sum(layer.shape[1] for layer in pairs.layers))

    def _differences(self, children: Tails, arrivals: list[Floats], passes: Passes) -> Iterator[Floats]:
        weigh = weigh_differences.for_steps(self.size * children.works.shape[1])
        tails = (_chances(self.layers, end, children, passes) for end in (WORKS, FAILS))
        return map(weigh, self.layers[::-1], arrivals[::-1], *tails)

    def failure_if_perfect(self, children: Tails, progress: Progress) -> Floats:
        def sums(part: Tails, arrivals: list[Floats], passes: Passes) -> Iterator[Floats]:
            branches = (layer[WORKS] for layer in reversed(self.layers))
            return map(passes.weigh, branches, arrivals[::-1], _chances(self.layers, FAILS, part, passes))

        return self._by_layer(children, progress, sums, self.size)

    def rest_of_cut_failed(self, children: Tails, progress: Progress) -> Floats:
        if self._cut_events is None:
            self._cut_events = rest_of_cut_events(self.minimal_sets(FAILS, progress), len(self.layers), progress)
        return event_chances(self._cut_events, children, progress)

    def minimal_sets(self, state: int, progress: Progress) -> Stacked:
        """The path sets for WORKS, and the cut sets for FAILS."""
        if state not in self._sets:
            self._sets[state] = minimal_sets(self.layers, state, progress)
        return self._sets[state]

    def fatal_variables(self) -> list[int]:
        """Those whose failure alone fails the module."""
        node, fatal = self.widths[0] - 1, []
        for variable, layer in enumerate(self.layers):
            if layer[FAILS, node] == FAILS:
                fatal.append(variable)
            node = layer[WORKS, node]
        return fatal

    def _descend(self, children: Tails, arrivals: list[Floats], passes: Passes, report: Callable[[], None]) -> None:
        """Fills in the chance of coming to each node, for each layer and then for the two ends."""
        arrivals[0][:-1], arrivals[0][-1] = 0.0, 1.0
        for layer, works, fails, (above, below) in zip(self.layers, *children, pairwise(arrivals), strict=True):
            report()
            passes.descend(layer, works, fails, above, below)

    def _by_layer(self, children: Tails, progress: Progress, sums: _Sums, steps: int) -> Floats:
        result = np.empty_like(children.works)
        passes = passes_for((self.size + steps) * result.shape[1])
        width = max(1, min(MOST_KEPT // self.size, self._times_at_once, result.shape[1]))
        room = np.empty(self.size * width)
        for chunk, part, report in _parts(children, width, progress):
            rows = room[: self.size * part.works.shape[1]].reshape(self.size, -1)
            arrivals = [rows[first:last] for first, last in pairwise(accumulate(self.widths, initial=0))]
            self._descend(part, arrivals, passes, report)
            for row, found in zip(result[::-1], sums(part, arrivals[:-1], passes), strict=True):
                report()
                row[chunk] = found
        return result


def _parts(children: Tails, width: int, progress: Progress) -> Iterator[tuple[slice, Tails, Callable[[], None]]]:
    columns = children.works.shape[1]
    for chunk in column_chunks(columns, width, progress):
        part = Tails(*(np.ascontiguousarray(tail[:, chunk]) for tail in children))
        yield chunk, part, partial(progress, chunk.start / columns)


def _chances(layers: list[Layer], end: int, children: Tails, passes: Passes) -> Iterator[Floats]:
    """The chance that each node leads to that end, from the ends up to the top layer. Each overwrites an earlier."""
    room = np.empty((2, max(layer.shape[1] for layer in layers), children.works.shape[1]))
    below = room[len(layers) % 2, :2]
    below[end], below[1 - end] = 1.0, 0.0
    for level in reversed(range(len(layers))):
        yield below
        above = room[level % 2, : layers[level].shape[1]]
        passes.ascend(layers[level], children.works[level], children.fails[level], below, above)
        below = above
    yield below


def _pairs_of(layers: list[Layer], progress: Progress) -> _Pairs | None:
    """A pair leads to WORKS where its second node works and its first does not. The first never works alone."""
    result = _Pairs([], [])
    pairs = np.array([[FAILS, FAILS], [FAILS, WORKS]], np.int32)
    size = 0
    for index, layer in enumerate(layers):
        progress(index / len(layers))
        count = pairs.shape[1]
        if (size := size + count) > MOST_PAIRS:
            return None
        first = np.concatenate((layer[:, pairs[0]].ravel(), layer[FAILS]))
        second = np.concatenate((layer[:, pairs[1]].ravel(), layer[WORKS]))
        differ = first != second
        pairs, which = distinct_pairs(first * differ, second * differ)
        result.layers.append(which[: 2 * count].reshape(2, count))
        result.branches.append(which[2 * count :])
    return result
