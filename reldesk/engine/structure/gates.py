"""How a module's chances follow from those of its independent children: in series, in parallel and by vote.

Children's arrays are indexed by child and column. A column is one time, of one of the like modules that are solved
together. Nothing is subtracted. A vote of k out of n costs n min(k, n - k + 1) for each column.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from reldesk.engine.arrays import Floats, Progress, Tails
from reldesk.engine.structure.layers import WORKS

# The most numbers that a pass keeps at once.
MOST_KEPT = 60_000_000


class Gate(Protocol):
    def evaluate(self, children: Tails, progress: Progress) -> Tails:
        """The module's chances."""

    def birnbaum(self, children: Tails, progress: Progress) -> Floats:
        """For each child, the chance that the module works with it and fails without it."""

    def failure_if_perfect(self, children: Tails, progress: Progress) -> Floats:
        """For each child, the chance that the module fails though the child works."""

    def rest_of_cut_failed(self, children: Tails, progress: Progress) -> Floats:
        """For each child, the chance that all the others of some minimal cut set that holds it have failed."""


def column_chunks(columns: int, size: int, progress: Progress) -> Iterator[slice]:
    size = max(1, size)
    for first in range(0, columns, size):
        progress(first / columns)
        yield slice(first, first + size)


def _all_and_not_all(happens: Floats, does_not: Floats) -> tuple[Floats, Floats]:
    """The chances that all of some independent events happen, and that they do not. Halves the list in each round."""
    if not len(happens):
        return np.ones(happens.shape[1]), np.zeros(happens.shape[1])
    while len(happens) > 1:
        half = len(happens) // 2
        not_both = happens[:half] * does_not[half : 2 * half]
        not_both += does_not[:half]
        both = happens[:half] * happens[half : 2 * half]
        if len(happens) % 2:
            not_both[0] += both[0] * does_not[-1]
            both[0] *= happens[-1]
        happens, does_not = both, not_both
    return happens[0], does_not[0]


def _before(combine: np.ufunc, values: Floats) -> Floats:
    """Row i combines the rows before it."""
    result = np.full_like(values, combine.identity)
    combine.accumulate(values[:-1], axis=0, out=result[1:])
    return result


def _product_of_others(values: Floats) -> Floats:
    return _before(np.multiply, values) * _before(np.multiply, values[::-1])[::-1]


class _Series:
    def evaluate(self, children: Tails, progress: Progress) -> Tails:
        return Tails(*_all_and_not_all(children.works, children.fails))

    def birnbaum(self, children: Tails, progress: Progress) -> Floats:
        return _product_of_others(children.works)

    def failure_if_perfect(self, children: Tails, progress: Progress) -> Floats:
        works, fails = children
        earlier_work = _before(np.multiply, works)
        later_fail = _before(np.add, fails[::-1] * _before(np.multiply, works[::-1]))[::-1]
        return _before(np.add, fails * earlier_work) + earlier_work * later_fail

    def rest_of_cut_failed(self, children: Tails, progress: Progress) -> Floats:
        return np.ones_like(children.fails)


class _Parallel:
    def evaluate(self, children: Tails, progress: Progress) -> Tails:
        fails, works = _all_and_not_all(children.fails, children.works)
        return Tails(works, fails)

    def birnbaum(self, children: Tails, progress: Progress) -> Floats:
        return _product_of_others(children.fails)

    def failure_if_perfect(self, children: Tails, progress: Progress) -> Floats:
        return np.zeros_like(children.fails)

    def rest_of_cut_failed(self, children: Tails, progress: Progress) -> Floats:
        return _product_of_others(children.fails)


# With no children, the first always works and the second never does.
SERIES, PARALLEL = _Series(), _Parallel()


@dataclass(frozen=True)
class Vote:
    """Counts the children that work, or those that have failed if fewer of them decide it."""

    needed: int

    def evaluate(self, children: Tails, progress: Progress) -> Tails:
        counts_failures, enough, (counted, passed) = self._counting(children)
        reached, short = np.empty((2, counted.shape[1]))
        for chunk in column_chunks(counted.shape[1], max(16, 100_000 // enough), progress):
            *_, counts = _running_counts(counted[:, chunk], passed[:, chunk], enough, keep=False)
            reached[chunk], short[chunk] = counts[-1], counts[:-1].sum(axis=0)
        return Tails(short, reached) if counts_failures else Tails(reached, short)

    def birnbaum(self, children: Tails, progress: Progress) -> Floats:
        return self._of_others(children, progress, self.needed - 1, self.needed - 1)

    def failure_if_perfect(self, children: Tails, progress: Progress) -> Floats:
        return self._of_others(children, progress, 0, self.needed - 2)

    def rest_of_cut_failed(self, children: Tails, progress: Progress) -> Floats:
        return self._of_others(children, progress, 0, self.needed - 1)

    def _counting(self, children: Tails) -> tuple[bool, int, tuple[Floats, Floats]]:
        fatal = len(children.works) - self.needed + 1
        if fatal < self.needed:
            return True, fatal, (children.fails, children.works)
        return False, self.needed, (children.works, children.fails)

    def _of_others(self, children: Tails, progress: Progress, least: int, most: int) -> Floats:
        """For each child, the chance that between `least` and `most` of the others work."""
        counts_failures, enough, (counted, passed) = self._counting(children)
        count, columns = counted.shape
        if counts_failures:
            least, most = count - 1 - most, count - 1 - least
        result = np.empty_like(counted)
        for chunk in column_chunks(columns, MOST_KEPT // (4 * count * (enough + 1)), progress):
            yes, no = counted[:, chunk], passed[:, chunk]
            # The chance of ending in the range, from each count so far.
            ahead = np.zeros((enough + 1, yes.shape[1]))
            ahead[least : most + 1] = 1.0
            earlier = list(_running_counts(yes[:-1], no[:-1], enough, keep=True))
            for child in reversed(range(count)):
                result[child, chunk] = np.einsum("ij,ij->j", earlier.pop(), ahead)
                ahead[:-1] = ahead[:-1] * no[child] + ahead[1:] * yes[child]
        return result


def children_deciding(gate: Gate, count: int, state: int) -> int:
    """How many of its children put a series, parallel or voted module in their own state, WORKS or FAILS."""
    needed = gate.needed if isinstance(gate, Vote) else count if gate is SERIES else 1
    return needed if state == WORKS else count - needed + 1


def _running_counts(counted: Floats, passed: Floats, enough: int, keep: bool) -> Iterator[Floats]:
    """The chance of each count up to `enough` or more: at first, and after each child. Without `keep`, in one array."""
    counts = np.zeros((enough + 1, counted.shape[1]))
    counts[0] = 1.0
    yield counts
    for child, (yes, no) in enumerate(zip(counted, passed, strict=True)):
        counts = counts.copy() if keep else counts
        top = min(child + 1, enough)
        raised = counts[:top] * yes
        counts[:top] *= no
        counts[1 : top + 1] += raised
        yield counts
