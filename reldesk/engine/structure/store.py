"""A table of decision nodes, in which families of sets are subtracted and functions are joined.

A node is a level and two nodes below it, `low` and `high`; 0 and 1 are the ends. Read as a family of sets, its sets are
those of `low`, and those of `high` with the level's variable added; 0 is no set, and 1 the empty set. Read as a
function, it is `high` where the variable holds and `low` where not. An operation visits each pair of nodes about once.
"""

from typing import NamedTuple

import numpy as np

from reldesk.engine.arrays import Integers, Progress
from reldesk.engine.errors import TooLargeError
from reldesk.engine.kernels import Kernel, subroutine
from reldesk.engine.structure.layers import Nodes

MOST_STORED = 1 << 24
MOST_STEPS = 200_000_000

# What to do with a pair of nodes: make a family's node or a function's, subtract families, or join functions by "or".
FAMILY, FUNCTION, DIFFERENCE, EITHER = range(4)

# One step here is about this many of a kernel's plain steps.
_STEP_COST = 6
_STEPS_BETWEEN_REPORTS = 500_000
_UNKNOWN = -1
# The places in the array that lets `_combine` go on from where it stopped.
_COUNT, _DONE, _DEPTH, _ANSWER = range(4)


def sets_too_entangled() -> TooLargeError:
    return TooLargeError(
        f"the diagram's minimal sets are too entangled for this: it would pass the limit of {MOST_STORED:,} decision "
        f"nodes, or of {MOST_STEPS:,} steps. Birnbaum and criticality importance need no minimal sets."
    )


class Stacked(NamedTuple):
    """Nodes numbered from the lowest level up, after the two ends."""

    # Rows `low` and `high`.
    branches: Nodes
    # Each level that has nodes, the lowest first, and where they are.
    levels: list[tuple[int, slice]]
    roots: Nodes


class Store:
    def __init__(self, levels: int, progress: Progress) -> None:
        self._progress = progress
        self._nodes = np.array([[levels, 0, 0], [levels, 1, 1]], np.int32)
        self._stack = np.zeros((levels + 2, 4), np.int32)
        self._state = np.array([2, 0, 0, _UNKNOWN], np.int64)
        self._steps = 0
        self._cache = np.zeros((1 << 12, 3), np.int32)
        self._grow(1 << 10)

    def combine(self, operation: int, level: int, first: Nodes, second: Nodes) -> Nodes:
        """The operation on each pair. `level` is that of the nodes to be made."""
        pairs = np.array((first.ravel(), second.ravel()), np.int32)
        answers = np.empty(first.size, np.int32)
        self._state[_DONE] = 0
        while self._state[_DONE] < first.size:
            self._progress(level / len(self._stack))
            if self._state[_COUNT] == len(self._nodes):
                self._grow(4 * len(self._nodes))
            if self._steps > MOST_STEPS:
                raise sets_too_entangled()
            # A cache with no room for the pairs met so far would have them worked out again and again.
            if self._steps > 2 * len(self._cache) < 2 * MOST_STORED:
                self._cache = np.zeros((4 * len(self._cache), 3), np.int32)
            kernel = _combine.for_steps(_STEP_COST * self._steps)
            budget = 5_000 if kernel is _combine.plain else _STEPS_BETWEEN_REPORTS
            tables = (self._nodes, self._unique, self._cache, self._stack, self._state)
            self._steps += kernel(operation, level, pairs, answers, budget, *tables)
        return answers.reshape(first.shape)

    def _grow(self, capacity: int) -> None:
        if capacity > MOST_STORED:
            raise sets_too_entangled()
        count = len(self._nodes)
        self._nodes = np.concatenate((self._nodes, np.zeros((capacity - count, 3), np.int32)))
        self._unique = np.zeros(2 * capacity, np.int32)
        for first in range(2, count, _STEPS_BETWEEN_REPORTS):
            self._progress(0.0)
            last = min(count, first + _STEPS_BETWEEN_REPORTS)
            _enter.for_steps(_STEP_COST * count)(self._nodes, self._unique, first, last)

    def stacked(self, roots: Nodes) -> Stacked:
        """The nodes that these lead to, apart from the store."""
        nodes = self._nodes[: self._state[_COUNT]]
        order = np.argsort(nodes[2:, 0].astype(np.min_scalar_type(len(self._stack))), kind="stable") + 2
        bounds = np.append(0, np.bincount(nodes[2:, 0]).cumsum()).tolist()
        used = np.zeros(len(nodes), np.bool_)
        used[roots] = True
        groups = []
        for level in range(len(bounds) - 1):
            self._progress(1.0)
            group = order[bounds[level] : bounds[level + 1]]
            group = group[used[group]]
            used[nodes[group, 1:]] = True
            groups += [(level, group)] * bool(len(group))
        number = np.arange(len(nodes), dtype=np.int32)
        branches, levels, count = [nodes[:2, 1:]], [], 2
        for level, group in reversed(groups):
            self._progress(1.0)
            number[group] = np.arange(count, count + len(group))
            branches.append(number[nodes[group, 1:]])
            levels.append((level, slice(count, count := count + len(group))))
        return Stacked(np.concatenate(branches).T, levels, number[roots])


@subroutine
def _hashed(a: int, b: int, c: int, size: int) -> int:
    mixed = int(a) * 741_457 + int(b) * 2_654_435_761 + int(c) * 1_103_515_245
    return (mixed ^ (mixed >> 23)) & (size - 1)


@subroutine
def _place(nodes: Nodes, unique: Nodes, level: int, low: int, high: int) -> int:
    """Where this node is in the hash table, or else the free place where it belongs."""
    place = _hashed(level, low, high, len(unique))
    while unique[place]:
        node = unique[place]
        if nodes[node, 1] == low and nodes[node, 2] == high and nodes[node, 0] == level:
            break
        place = (place + 1) & (len(unique) - 1)
    return place


@Kernel
def _enter(nodes: Nodes, unique: Nodes, first: int, last: int) -> None:
    for node in range(first, last):
        unique[_place(nodes, unique, nodes[node, 0], nodes[node, 1], nodes[node, 2])] = node


@subroutine
def _made(nodes: Nodes, unique: Nodes, state: Integers, is_family: bool, level: int, low: int, high: int) -> int:
    if high == (0 if is_family else low):
        return int(low)
    place = _place(nodes, unique, level, low, high)
    if not unique[place]:
        node = unique[place] = state[_COUNT]
        nodes[node, 0], nodes[node, 1], nodes[node, 2] = level, low, high
        state[_COUNT] += 1
    return int(unique[place])


@subroutine
def _known(cache: Nodes, is_family: bool, a: int, b: int) -> int:
    if b == 0:
        return int(a)
    if a == 0 or a == b:
        return 0 if is_family else int(b)
    if not is_family and (a == 1 or b == 1):
        return 1
    place = _hashed(0, a, b, len(cache))
    return int(cache[place, 2]) if cache[place, 0] == a and cache[place, 1] == b else _UNKNOWN


@subroutine
def _branch(nodes: Nodes, is_family: bool, node: int, level: int, side: int) -> int:
    if nodes[node, 0] == level:
        return int(nodes[node, 1 + side])
    return 0 if is_family and side else int(node)


@Kernel
def _combine(
    operation: int,
    level: int,
    pairs: Nodes,
    answers: Nodes,
    budget: int,
    nodes: Nodes,
    unique: Nodes,
    cache: Nodes,
    stack: Nodes,
    state: Integers,
) -> int:
    """Works until it is done, the table is full or the budget of steps is spent, and returns the steps taken.

    The recursion is on `stack`, whose rows hold a pair, its level and its low answer. The cache does not note the
    operation, so a store serves either DIFFERENCE or EITHER.
    """
    is_family = operation in (FAMILY, DIFFERENCE)
    done, depth, answer = int(state[_DONE]), int(state[_DEPTH]), int(state[_ANSWER])
    steps = 0
    while done < len(answers) and steps < budget and state[_COUNT] < len(nodes):
        steps += 1
        top = depth - 1
        if operation in (FAMILY, FUNCTION):
            answer = _made(nodes, unique, state, is_family, level, pairs[0, done], pairs[1, done])
        elif answer != _UNKNOWN and stack[top, 3] != _UNKNOWN:
            answer = _made(nodes, unique, state, is_family, stack[top, 2], stack[top, 3], answer)
            place = _hashed(0, stack[top, 0], stack[top, 1], len(cache))
            cache[place, 0], cache[place, 1], cache[place, 2] = stack[top, 0], stack[top, 1], answer
            depth -= 1
        else:
            a, b = int(pairs[0, done]), int(pairs[1, done])
            if depth:
                side = int(answer != _UNKNOWN)
                stack[top, 3] = answer
                a = _branch(nodes, is_family, stack[top, 0], stack[top, 2], side)
                b = _branch(nodes, is_family, stack[top, 1], stack[top, 2], side)
            answer = _known(cache, is_family, a, b)
            if answer == _UNKNOWN:
                stack[depth, 0], stack[depth, 1], stack[depth, 2] = a, b, min(nodes[a, 0], nodes[b, 0])
                depth += 1
        if not depth:
            answers[done], answer = answer, _UNKNOWN
            done += 1
    state[_DONE], state[_DEPTH], state[_ANSWER] = done, depth, answer
    return steps
