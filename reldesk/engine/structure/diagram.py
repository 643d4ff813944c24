"""A module that is solved by a decision diagram. Its children are the diagram's variables, from the top layer down.

Birnbaum's difference is read from a second diagram, whose nodes are pairs of the first one's: the chance that one works
while the other fails. That needs no subtraction. Where it would be too large, the difference is taken at each node in
the smaller tail, and is then right to about 1e-14 of the module's smaller tail.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from reldesk.engine.arrays import Floats, Progress, Tails
from reldesk.engine.structure.families import event_chances, minimal_sets, rest_of_cut_events
from reldesk.engine.structure.gates import MOST_KEPT, column_chunks
from reldesk.engine.structure.layers import FAILS, WORKS, Layer, Nodes, Passes, distinct_pairs, passes_for
from reldesk.engine.structure.store import Stacked

MOST_PAIRS = 10_000_000
# A layer's values stay in the processor's cache if they are no more than this many.
_CACHED = 100_000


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
        self._pairs: _Pairs | None = None
        self._sets: dict[int, Stacked] = {}
        self._cut_events: Stacked | None = None

    def evaluate(self, children: Tails, progress: Progress) -> Tails:
        columns = children.works.shape[1]
        passes = passes_for(self.size * columns)
        ends = np.empty((2, columns))
        for chunk, part in _parts(children, max(8, _CACHED // max(self.widths)), progress):
            for arrivals in self._arrivals(part, passes):
                last = arrivals
            ends[:, chunk] = last
        return Tails(ends[WORKS], ends[FAILS])

    def _arrivals(self, children: Tails, passes: Passes) -> Iterator[Floats]:
        """The chance of coming to each node, for each layer and then for the two ends."""
        arrivals = np.zeros((self.widths[0], children.works.shape[1]))
        arrivals[-1] = 1.0
        yield arrivals
        for layer, works, fails, count in zip(self.layers, *children, self.widths[1:], strict=True):
            arrivals = passes.descend(layer, works, fails, arrivals, count)
            yield arrivals

    def _weighted(self, children: Tails, progress: Progress, terms: "_Terms", size: int) -> Floats:
        """For each layer, the sum over its nodes of the chance of coming there, times a term."""
        result = np.empty_like(children.works)
        passes = passes_for((self.size + size) * result.shape[1])
        width = min(MOST_KEPT // self.size, max(8, _CACHED // max(self.widths)))
        for chunk, part in _parts(children, width, progress):
            *arrivals, _ = self._arrivals(part, passes)
            for term in terms(part, passes):
                result[len(arrivals) - 1, chunk] = np.einsum("ij,ij->j", arrivals[-1], term)
                arrivals.pop()
        return result

    def failure_if_perfect(self, children: Tails, progress: Progress) -> Floats:
        def terms(part: Tails, passes: Passes) -> Iterator[Floats]:
            for layer, fails in zip(self.layers[::-1], chances(self.layers, FAILS, part, passes), strict=False):
                yield fails.take(layer[WORKS], axis=0)

        return self._weighted(children, progress, terms, self.size)

    def birnbaum(self, children: Tails, progress: Progress) -> Floats:
        if self._pairs is None and not self.has_subtracted:
            self._pairs = _pairs_of(self.layers, progress) if 3 * self.size < MOST_PAIRS else None
            self.has_subtracted = self._pairs is None
        if (pairs := self._pairs) is None:
            return self._weighted(children, progress, self._differences, 2 * self.size)

        def terms(part: Tails, passes: Passes) -> Iterator[Floats]:
            for branches, differs in zip(
                pairs.branches[::-1], chances(pairs.layers, WORKS, part, passes), strict=False
            ):
                yield differs.take(branches, axis=0)

        return self._weighted(children, progress, terms, sum(layer.shape[1] for layer in pairs.layers))

    def _differences(self, children: Tails, passes: Passes) -> Iterator[Floats]:
        tails = (chances(self.layers, end, children, passes) for end in (WORKS, FAILS))
        for (failed, working), works, fails in zip(self.layers[::-1], *tails, strict=False):
            works_with, fails_without = works.take(working, axis=0), fails.take(failed, axis=0)
            by_working, by_failing = (
                works_with - works.take(failed, axis=0),
                fails_without - fails.take(working, axis=0),
            )
            yield np.maximum(np.where(works_with < fails_without, by_working, by_failing), 0.0)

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


_Terms = Callable[[Tails, Passes], Iterator[Floats]]


def _parts(children: Tails, width: int, progress: Progress) -> Iterator[tuple[slice, Tails]]:
    for chunk in column_chunks(children.works.shape[1], width, progress):
        yield chunk, Tails(*(np.ascontiguousarray(tail[:, chunk]) for tail in children))


def chances(layers: list[Layer], end: int, children: Tails, passes: Passes) -> Iterator[Floats]:
    """Each node's chance of leading to that end: for the two ends, and then for each layer from the last up."""
    values = np.zeros((2, children.works.shape[1]))
    values[end] = 1.0
    yield values
    for layer, works, fails in zip(layers[::-1], children.works[::-1], children.fails[::-1], strict=True):
        values = passes.ascend(layer, works, fails, values)
        yield values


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
