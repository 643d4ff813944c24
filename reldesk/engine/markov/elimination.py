"""The mean visits to each state before a chain leaves them all, by eliminating states without subtracting.

This is the method of Grassmann, Taksar and Heyman: a pivot is the sum of what leaves a state, never 1 minus what
stays, so every result keeps its digits however stiff the chain. Sets of states that do not touch one another go first,
those with the fewest transitions before the rest, a sparse product for each set. What is left once that has filled in
goes in dense blocks, at a cost of n^3.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from reldesk.engine.arrays import Booleans, Floats, Integers, Progress
from reldesk.engine.errors import EngineError, TooLargeError
from reldesk.engine.markov.chain import Sparse, scale_rows

MOST_DENSE_STATES = 10_000
MOST_ENTRIES = 30_000_000
LEAST_ESCAPE = 1e-280
_BLOCK = 256
_LEAF = 32


class OutOfRangeError(EngineError):
    def __init__(self) -> None:
        super().__init__(
            f"some states are left less than once in {1 / LEAST_ESCAPE:.0e} transitions, "
            "which is past the range of double precision."
        )


class _Stage(NamedTuple):
    """Some states' elimination. Each matrix is [to, from]."""

    gone: Integers | slice
    kept: Integers | slice
    within: Sparse  # the visits to the states that go, for each entry into one
    onward: Sparse  # where such an entry ends among those kept
    back: Sparse  # the jumps from those kept


class Elimination:
    """`jumps[i, j]` is the chance of going from i to j, and `exits[i]` that of leaving. Every state leads out."""

    def __init__(self, jumps: Sparse, exits: Floats, progress: Progress) -> None:
        self._stages: list[_Stage] = []
        size, stored = len(exits), 0
        while (chosen := _next_set(jumps)) is not None:
            progress(1 - len(exits) / size)
            jumps, exits = self._eliminate_set(jumps, exits, chosen)
            stored += 2 * self._stages[-1].back.nnz
            if jumps.nnz + stored > MOST_ENTRIES:
                raise TooLargeError(f"eliminating its states would take over {MOST_ENTRIES:,} entries.")
        self._eliminate_blocks(jumps.toarray(), exits.copy(), progress)

    def visits(self, start: Floats) -> Floats:
        entries = []
        for stage in self._stages:
            entries.append(start[stage.gone])
            start = start[stage.kept] + stage.onward @ entries[-1]
        visits = start
        for stage, entered in zip(reversed(self._stages), reversed(entries), strict=True):
            later, visits = visits, np.empty(len(visits) + len(entered))
            visits[stage.kept] = later
            visits[stage.gone] = stage.within @ (entered + stage.back @ later)
        return visits

    def _eliminate_set(self, jumps: Sparse, exits: Floats, chosen: Booleans) -> tuple[Sparse, Floats]:
        gone, kept = np.flatnonzero(chosen), np.flatnonzero(~chosen)
        out, rest = jumps[gone][:, kept], jumps[kept]
        pivots = out.sum(axis=1) + exits[gone]
        if pivots.min() < LEAST_ESCAPE:
            raise OutOfRangeError
        onward, back = scale_rows(out, 1 / pivots), rest[:, gone]
        self._stages.append(_Stage(gone, kept, sparse.diags_array(1 / pivots), onward.T, back.T))
        left = rest[:, kept] + back @ onward
        left.data[left.indices == np.repeat(np.arange(len(kept)), np.diff(left.indptr))] = 0
        left.eliminate_zeros()
        return left, exits[kept] + back @ (exits[gone] / pivots)

    def _eliminate_blocks(self, jumps: Floats, exits: Floats, progress: Progress) -> None:
        size = len(exits)
        gone, kept = slice(_BLOCK), slice(_BLOCK, None)
        while len(exits):
            within = _all_visits(jumps[gone, gone], exits[gone] + jumps[gone, kept].sum(axis=1))
            onward, back = jumps[gone, kept], jumps[kept, gone]
            onward[:] = within @ onward
            self._stages.append(_Stage(gone, kept, within.T, onward.T, back.T))
            jumps, exits = jumps[kept, kept], exits[kept] + back @ (within @ exits[gone])
            for first in range(0, len(exits), 2 * _BLOCK):
                progress(1 - (len(exits) / size) ** 3)
                jumps[first : first + 2 * _BLOCK] += back[first : first + 2 * _BLOCK] @ onward


def _next_set(jumps: Sparse) -> Booleans | None:
    """States that make less fill than any neighbour; None once dense blocks would be quicker."""
    size = jumps.shape[0]
    if size <= _BLOCK:
        return None
    outputs = np.diff(jumps.indptr)
    sources, targets = np.repeat(np.arange(size, dtype=np.int32), outputs), jumps.indices
    # Ties are broken at random: in order, a long line of states would lose only its end.
    fill = outputs * np.bincount(targets, minlength=size) + np.random.default_rng(size).random(size)
    chosen: Booleans = fill <= 2 * np.median(fill)
    chosen[np.where(fill[sources] > fill[targets], sources, targets)] = False
    worthwhile = int(chosen.sum()) * size**2 > 1000 * (jumps.nnz + 40_000)
    if not worthwhile and size > MOST_DENSE_STATES:
        raise TooLargeError(f"eliminating its states would leave over {MOST_DENSE_STATES:,} that are all linked.")
    return chosen if worthwhile else None


def _all_visits(jumps: Floats, exits: Floats) -> Floats:
    """The visits [from, to] of a dense chain, by halves. The diagonal is ignored."""
    if len(exits) <= _LEAF:
        return _few_visits(jumps, exits)
    first, second = slice(len(exits) // 2), slice(len(exits) // 2, None)
    near = _all_visits(jumps[first, first], exits[first] + jumps[first, second].sum(axis=1))
    onward, back = near @ jumps[first, second], jumps[second, first] @ near
    far = _all_visits(jumps[second, second] + jumps[second, first] @ onward, exits[second] + back @ exits[first])
    across = onward @ far
    return np.block([[near + across @ back, across], [far @ back, far]])


def _few_visits(jumps: Floats, exits: Floats) -> Floats:
    size = len(exits)
    table = np.column_stack([jumps, exits, np.eye(size)])
    for state in range(size):
        pivot = table[state, state + 1 : size + 1].sum()
        if not pivot >= LEAST_ESCAPE:
            raise OutOfRangeError
        row = table[state, state + 1 :] / pivot
        table[:, state + 1 :] += table[:, state, None] * row
        table[state, state + 1 :] = row
    return table[:, size + 1 :]
