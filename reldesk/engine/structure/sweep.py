"""Builds the decision diagram of a piece by sweeping a boundary across it.

Vertices are eliminated one at a time. One that works joins all that led to it with all that it leads to; one that has
failed joins nothing. What is left to know is a state, as `plan` describes, and equal states are one node. A layer's
states take each step together, as array operations. The cost is their number, which grows exponentially with the
width of the boundary and only linearly with the length of the piece.
"""

from functools import lru_cache
from itertools import takewhile

import numpy as np
from numpy.typing import NDArray

from reldesk.engine.arrays import Booleans, Progress
from reldesk.engine.errors import TooLargeError
from reldesk.engine.structure.layers import Layer, Layers, Nodes
from reldesk.engine.structure.layout import lay_out
from reldesk.engine.structure.network import NEVER_FAILS
from reldesk.engine.structure.ordering import best_plan
from reldesk.engine.structure.pieces import Piece
from reldesk.engine.structure.plan import Plan, Step, Tally

MOST_NODES = 50_000_000
MOST_LAYER_BYTES = 100_000_000
# What a state takes in sorting, beside its own words.
_BYTES_TO_SORT = 16
# A sweep gives up once a layer takes this share of its limit, if its plan foresees this growth straight ahead.
_TELLING_SHARE, _HOPELESS_GROWTH = 0.1, 4096
# The plan's counts waver by less than this factor while the boundary widens.
_WAVER = 16

# Indexed by word and then by state: the rows' words first, and the votes' counters after them.
Words = NDArray[np.uint16]
_ALL = np.uint16(0xFFFF)


def too_entangled() -> TooLargeError:
    return TooLargeError(
        f"the diagram is too entangled to solve exactly: its decision diagram would pass the limit of {MOST_NODES:,} "
        f"nodes, or of {MOST_LAYER_BYTES // 10**6} MB for one layer. Use fewer cross-links or mirrors, or simulate it."
    )


def sweep(piece: Piece, progress: Progress, most_nodes: int) -> tuple[list[int], list[Layer]]:
    """The variables that matter, in the order in which they are decided, and a layer for each."""
    plan = best_plan(lay_out(piece), progress)
    if plan is None or max(piece.threshold) > _ALL:
        raise too_entangled()
    sweeper = _Sweeper(plan)
    states = np.zeros((len(sweeper.weights), 1), np.uint16)
    layers = Layers()
    for index, step in enumerate(plan.steps):
        most_nodes -= states.shape[1] * (step.variable != NEVER_FAILS)
        share = (states.nbytes + states.shape[1] * _BYTES_TO_SORT) / MOST_LAYER_BYTES
        if most_nodes < 0 or share > 1 or (share > _TELLING_SHARE and _is_hopeless(plan.steps[max(index - 1, 0) :])):
            raise too_entangled()
        progress(index / len(plan.steps))
        states = sweeper.advance(states, step)
        progress(index / len(plan.steps))
        states, nodes = sweeper.merge(states, step)
        layers.add(step.variable, nodes)
        if not states.shape[1]:
            break
    return layers.reduced(progress)


def _is_hopeless(steps: list[Step]) -> bool:
    """Going on to the limit would take ten times as long, and keep the user from the simulated curve."""
    present = steps[0].likely_states
    ahead = takewhile(lambda likely: likely * _WAVER > present, (step.likely_states for step in steps))
    return max(ahead) > _HOPELESS_GROWTH * present


class _Sweeper:
    def __init__(self, plan: Plan) -> None:
        self.rows, self.words = plan.rows, -(-plan.columns // 16)
        size = self.rows * self.words + plan.counters
        self.weights = np.frombuffer(np.random.default_rng(0).bytes(8 * size), np.uint64)
        self._mask = lru_cache(maxsize=1024)(self._as_words)

    def _as_words(self, columns: int) -> Words:
        return np.frombuffer(columns.to_bytes(2 * self.words, "little"), "<u2")[:, None]

    def _matrix(self, states: Words) -> Words:
        """A view, indexed by row, word and state."""
        return states[: self.rows * self.words].reshape(self.rows, self.words, -1)

    def advance(self, states: Words, step: Step) -> Words:
        """Where a variable is decided, the states come back twice: with it failed, and then with it working."""
        count = states.shape[1]
        if step.variable != NEVER_FAILS:
            states = np.concatenate((states, states), axis=1)
        matrix = self._matrix(states)
        self._pass_through(matrix[:, :, -count:], step)
        if step.tallies:
            self._count_votes(matrix, states[self.rows * self.words :], step.tallies)
        matrix &= ~self._mask(step.freed_columns)
        if self.rows > 1:
            self._forget_needless(matrix, step)
        return states

    def _pass_through(self, matrix: Words, step: Step) -> None:
        onward = self._mask(step.leads_to)
        for row in step.leads_through:
            onward = onward | matrix[row]
        if step.flag and step.variable == NEVER_FAILS:
            onward = onward * (matrix[0] & self._mask(step.flag)).any(axis=0)
        elif step.flag:
            matrix[0] |= self._mask(step.flag)
        fed = np.asarray((matrix & self._mask(step.fed_through)).any(axis=1, keepdims=True))
        for row in step.fed_by:
            fed[row] = True
        matrix |= fed * onward

    def _count_votes(self, matrix: Words, counters: Words, tallies: list[Tally]) -> None:
        for tally in tallies:
            if tally.initial:
                counters[tally.counter] = tally.initial
        ports = self._mask(sum(tally.ports for tally in tallies))
        while (arrived := matrix[0] & ports).any():
            matrix &= ~arrived
            for tally in tallies:
                needed = counters[tally.counter]
                inputs = np.bitwise_count(arrived & self._mask(tally.ports)).sum(axis=0, dtype=np.uint16)
                passes = (needed > 0) & (inputs >= needed)
                needed -= np.minimum(inputs, needed)
                matrix[0] |= (matrix[tally.row] | self._mask(tally.column)) * passes
        for tally in tallies:
            needed = counters[tally.counter]
            needed *= needed <= tally.to_come
            matrix[tally.row] *= needed > 0

    def _forget_needless(self, matrix: Words, step: Step) -> None:
        for row in step.freed_rows:
            matrix[row] = 0
        for row, columns in step.needless.items():
            matrix[row] &= ~self._mask(columns)
        # A second way to what START leads to adds nothing, and nor does another way on from what leads to END.
        others = matrix[1:]
        others &= ~matrix[0]
        to_end = others[:, :1] & 1
        others &= to_end - 1
        others[:, :1] |= to_end

    def merge(self, states: Words, step: Step) -> tuple[Words, Nodes]:
        """The distinct states that are still open, and the node of the next layer that each given state is."""
        works, is_open = self._outcomes(self._matrix(states), step)
        nodes = works.astype(np.int32)
        # Sorting by a hash brings equal states together. A clash of hashes at worst leaves two equal nodes.
        count = states.shape[1]
        keys = np.einsum("w,ws->s", self.weights, states)
        index_bits = np.uint64((1 << count.bit_length()) - 1)
        keys &= ~index_bits
        keys |= np.arange(count, dtype=np.uint64)
        keys = keys[is_open]
        keys.sort()
        order = (keys & index_bits).view(np.int64)
        states = states.take(order, axis=1)
        first = np.ones(len(order), np.bool_)
        first[1:] = (states[:, 1:] != states[:, :-1]).any(axis=0)
        nodes[order] = first.cumsum(dtype=np.int32) + 1
        return states.compress(first, axis=1), nodes

    def _outcomes(self, matrix: Words, step: Step) -> tuple[Booleans, Booleans]:
        works = (matrix[0, 0] & 1).astype(np.bool_)
        is_open = ~works
        if step.start_is_spent:
            is_open &= (matrix[0] & ~self._mask(step.flags)).any(axis=0)
        if step.end_is_spent:
            is_open &= (matrix[:, 0] & 1).any(axis=0)
        return works, is_open
