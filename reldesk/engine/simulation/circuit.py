"""Rewrites a diagram's gates as a shallow circuit of votes, so that a change has not far to spread.

In the diagram itself a failure spreads to everything downstream. But a node is reached only if its immediate
dominator is, so "reached" is a product, along the dominator tree, of terms that each ask only about the stretch from
a dominator to the next node. Nested products and sums are then merged. A series of any length becomes one gate, and a
series-parallel diagram a tree as deep as its nesting. Meshes and loops keep their shape, within their own stretch.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import networkx as nx
import numpy as np

from reldesk.engine.arrays import Integers, Progress
from reldesk.engine.simulation import records as r
from reldesk.engine.simulation.description import Gate

_ROOT = -1
_CHECK_EVERY = 4096

# ("part", p, 0), ("vote", v, 0), ("step", v, 0): v given its dominator, or ("reach", v, d): v given d.
_Term = tuple[str, int, int]
_Vote = tuple[int, list[_Term]]


class Circuit(NamedTuple):
    """The parts come first among the signals, then one that is always on, then the votes. All start off."""

    signals: r.Records
    wires: Integers
    system: int


def build_circuit(parts: int, gates: Sequence[Gate], system: int, progress: Progress) -> Circuit:
    terms = _Terms(parts, gates)
    top = terms.reach(system, _ROOT)
    votes: dict[_Term, _Vote] = {}
    waiting = [top]
    while waiting:
        if (term := waiting.pop()) not in votes and term[0] != "part":
            votes[term] = terms.meaning(term)
            waiting += votes[term][1]
            if len(votes) % _CHECK_EVERY == 0:
                progress(0)
    top, votes = _merged(top, votes)
    progress(0)
    numbers = {("part", part, 0): part for part in range(parts)}
    numbers |= {term: parts + 1 + at for at, term in enumerate(votes)}
    wired = [(needs, [numbers[term] for term in inputs]) if needs else (1, [parts]) for needs, inputs in votes.values()]
    return _wired([(1, [])] * (parts + 1) + wired, numbers[top])


class _Terms:
    def __init__(self, parts: int, gates: Sequence[Gate]) -> None:
        self.parts = parts
        self.gates = dict(enumerate(gates, parts))
        self._share_votes()
        flow = nx.DiGraph((_ROOT, part) for part in range(parts))
        flow.add_node(_ROOT)
        for vertex, (needs, inputs, _) in self.gates.items():
            flow.add_edges_from((source, vertex) for source in (inputs if needs else (_ROOT,)))
        self.dominators: dict[int, int] = nx.immediate_dominators(flow, _ROOT)
        self.dominators.pop(_ROOT, None)
        tree = nx.DiGraph((above, below) for below, above in self.dominators.items())
        self._entered = {vertex: at for at, vertex in enumerate(nx.dfs_preorder_nodes(tree, _ROOT))}
        self._left = {vertex: at for at, vertex in enumerate(nx.dfs_postorder_nodes(tree, _ROOT))}

    def _share_votes(self) -> None:
        """Nodes with the same inputs get one junction before them, which then dominates them."""
        junctions: dict[tuple[int, tuple[int, ...]], int] = {}
        for vertex, (needs, inputs, hardware) in list(self.gates.items()):
            if len(inputs) > 1:
                junction = junctions.setdefault((needs, inputs), self.parts + len(self.gates))
                self.gates[junction] = (needs, inputs, ())
                self.gates[vertex] = (1, (junction,), hardware)

    def reach(self, vertex: int, given: int) -> _Term:
        if vertex < self.parts:
            return ("part", vertex, 0)
        return ("step", vertex, 0) if self.dominators.get(vertex, given) == given else ("reach", vertex, given)

    def meaning(self, term: _Term) -> _Vote:
        kind, vertex, given = term
        if vertex not in self.dominators:
            return 1, []
        above = self.dominators[vertex]
        if kind == "reach":
            return 2, [self.reach(vertex, above), self.reach(above, given)]
        needs, inputs, hardware = self.gates[vertex]
        needs -= inputs.count(above)
        if kind == "vote":
            return needs, [self.reach(source, above) for source in inputs if self._can_feed(source, vertex)]
        factors = [self.reach(signal, _ROOT) for signal in hardware]
        factors += [("vote", vertex, 0)] if needs > 0 else []
        return len(factors), factors

    def _can_feed(self, source: int, vertex: int) -> bool:
        """False for the dominator, which is given, and for what is reached only through the vertex, or never."""
        if source not in self.dominators or source == self.dominators[vertex]:
            return False
        return not (self._entered[vertex] <= self._entered[source] and self._left[source] <= self._left[vertex])


def _merged(top: _Term, votes: dict[_Term, _Vote]) -> tuple[_Term, dict[_Term, _Vote]]:
    """Leaves out votes of one input, and takes each product or sum that is read once into a reader of its kind."""

    def itself(term: _Term) -> _Term:
        passed = set()
        while term in votes and votes[term][0] == len(votes[term][1]) == 1:
            if term in passed:
                # Votes that wait for each other are never on.
                votes[term] = (1, [])
                break
            passed.add(term)
            term = votes[term][1][0]
        return term

    own = dict.fromkeys(term for term in map(itself, list(votes)) if term in votes)
    kept = {term: (votes[term][0], list(map(itself, votes[term][1]))) for term in own}
    top = itself(top)
    readers = Counter([top, *(source for _, inputs in kept.values() for source in inputs)])
    merged: dict[_Term, _Vote] = {}
    waiting = [top]
    while waiting:
        if (term := waiting.pop()) in merged or term not in kept:
            continue
        needs, inputs = kept[term]
        is_product, unread, found = needs == len(inputs), list(inputs), []
        while unread:
            source = unread.pop()
            inner_needs, inner = kept.get(source, (-1, []))
            alike = inner_needs == len(inner) if is_product else inner_needs == needs == 1
            if alike and (readers[source] == 1 or not inner):
                unread += inner
            else:
                found.append(source)
        merged[term] = (len(found) if is_product else needs, found)
        waiting += found
    return top, merged


def _wired(votes: list[tuple[int, list[int]]], system: int) -> Circuit:
    signals = np.zeros(len(votes), r.SIGNAL)
    sources = np.array([source for _, inputs in votes for source in inputs], dtype=np.int64)
    input_counts = np.array([len(inputs) for _, inputs in votes])
    readers = np.repeat(np.arange(len(votes)), input_counts)
    reader_counts = np.bincount(sources, minlength=len(votes))
    signals["needs"] = [needs for needs, _ in votes]
    signals["end_input"] = np.cumsum(input_counts)
    signals["first_input"] = signals["end_input"] - input_counts
    signals["end_reader"] = len(sources) + np.cumsum(reader_counts)
    signals["first_reader"] = signals["end_reader"] - reader_counts
    graph = nx.DiGraph(zip(sources.tolist(), readers.tolist(), strict=True))
    loops = [signal for group in nx.strongly_connected_components(graph) if len(group) > 1 for signal in group]
    signals["looped"][[*loops, *nx.nodes_with_selfloops(graph)]] = True
    return Circuit(signals, np.concatenate([sources, readers[np.argsort(sources, kind="stable")]]), system)
